#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: playbook_stage
short_description: Begin and end this collection's own playbooks
version_added: 1.2.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Checks and writes C(plan_dest) and C(record_dest), tries the login once for all hosts, and prints plans.
  - It is private to the playbooks, whose variables it reads, and may change in any release.
  - To save a plan in a playbook of your own, use P(cloudportal.cpsm.plan_document#filter).
attributes:
  check_mode:
    description: Can predict its changes without making them.
    details: A plan is saved in check mode too. A record is not.
    support: partial
  diff_mode:
    description: Shows what changes, or what would change in check mode.
    support: none
options:
  playbook:
    description: The playbook that the task is in.
    type: str
    choices: [plan, drift, onboard, joiner, leaver, offboard]
    required: true
  stage:
    description: V(begin) and V(end) run once for all hosts. V(fail) shows each step of a host that failed, and fails again.
    type: str
    choices: [begin, fail, end]
    required: true
"""

EXAMPLES = r"""
- name: Check where the plan goes
  cloudportal.cpsm.playbook_stage: {playbook: plan, stage: begin}
  run_once: true
  register: _cpsm_run
"""

RETURN = r"""
hosts:
  description: The hosts that have work to do.
  returned: at the stage V(begin)
  type: list
  elements: str
"""
