#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: fleet_outcome
short_description: Give each host its own part of a fleet's result
version_added: 1.2.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - A fleet is planned in one task, which runs once. After it, this task is ok, changed or failed on each host as that
    host's tenant was, so that the recap and AWX show each tenant. A host without a tenant is skipped.
  - It returns that tenant's result. It always runs on the controller, and does not contact CPSM.
attributes:
  check_mode:
    description: Can predict its changes without making them.
    support: full
  diff_mode:
    description: Shows what changes, or what would change in check mode.
    support: full
options:
  registered:
    description: The name of the variable in which the fleet's task was registered, without braces.
    type: str
    required: true
"""

EXAMPLES = r"""
- name: Apply the file of every host
  cloudportal.cpsm.cpsm_fleet:
    src: tenants
    hosts: "{{ ansible_play_hosts }}"
    report_by_host: true
  run_once: true
  register: fleet

- name: Report each tenant
  cloudportal.cpsm.fleet_outcome:
    registered: fleet
  register: tenant_result
"""

RETURN = r"""
msg:
  description: What became of the tenant.
  returned: always
  type: str
"""
