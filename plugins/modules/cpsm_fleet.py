#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_fleet
short_description: Plan many tenants as a whole, then bring them in line
version_added: 1.2.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Plans each tenant as M(cloudportal.cpsm.cpsm_tenant) does, then judges the plans together, and only then writes. The
    playbooks C(fleet_plan), C(fleet_apply) and C(fleet_drift) are calls to it.
  - A domain, UPN or address that another file or customer has is refused. A reseller comes before its customers, and a
    tenant that gives something up before the one that takes it.
  - A tenant that fails stops only those that depend on it. The task then fails, and RV(tenants) says what became of each.
  - A change that is held for approval fails its tenant, unless the variable C(fleet_accept_held) is true.
  - It always runs on the controller, and prints an overview of the changes.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.attributes
attributes:
  diff_mode:
    description: Each tenant's result has its diff, which M(cloudportal.cpsm.fleet_outcome) shows.
    support: partial
    details: The task itself shows the overview.
options:
  src:
    description:
      - A folder of tenant files, each named for its code, relative to where the command was started.
      - Variables such as C(tenant_strict) count beside the files as they do in the playbooks.
    type: path
  hosts:
    description:
      - Takes only the files in O(src) that are named for these hosts, each with its host's variables. The other files still
        count for the domains, UPNs and addresses that they name.
      - A host's variable C(fleet_connection) may hold connection options of its own, such as C(api_url).
    type: list
    elements: str
  tenants:
    description: In place of O(src), a list of descriptions as for O(cloudportal.cpsm.cpsm_tenant#module:tenant).
    type: list
    elements: dict
  mode:
    description:
      - V(plan) and V(drift) write nothing to CPSM.
      - With V(drift), a tenant fails if it differs from its description. The variables C(drift_strict) and C(drift_ignore) count.
    type: str
    choices: [apply, plan, drift]
    default: apply
  expect_plan:
    description: The ids of the plans that were reviewed. A tenant is changed only if its plan has one of them.
    type: list
    elements: str
  strict:
    description: As O(cloudportal.cpsm.cpsm_tenant#module:strict), for all tenants.
    type: bool
  revive:
    description: As O(cloudportal.cpsm.cpsm_tenant#module:revive), for all tenants.
    type: bool
  plan_dest:
    description: With O(mode=plan), a file that ends in C(.md) or C(.json) for the plan. None is saved if a tenant fails.
    type: str
  record_dest:
    description: A folder in which a run that writes saves what happened to each tenant, as JSON, also when it fails.
    type: str
  report_by_host:
    description:
      - If true, the task is neither changed nor failed for any one tenant, as that would count for the wrong hosts.
      - M(cloudportal.cpsm.fleet_outcome) must then follow it.
    type: bool
    default: false
  publish:
    description: Whether to publish the outcomes for an AWX workflow, as C(cpsm_plan), C(cpsm_onboard) or C(cpsm_drift).
    type: bool
    default: false
  concurrency:
    description: The most requests that one server gets at once, for all tenants together. More than 32 counts as 32.
    type: int
    default: 5
  tenants_at_once:
    description:
      - The most tenants that are being changed at once. They share their waits for provisioning.
      - By default it is ten times O(concurrency), or 1 if that is 1.
    type: int
seealso:
  - module: cloudportal.cpsm.fleet_outcome
"""

EXAMPLES = r"""
- name: Plan a new reseller with its first customer
  cloudportal.cpsm.cpsm_fleet:
    mode: plan
    tenants: &both
      - tenant_customer:
          name: NORTH
          full_name: North Hosting
          contact_name: IT Desk
          contact_email: it@north.example
          primary_domain: north.example
        tenant_services:
          - name: Reseller
      - tenant_customer:
          name: BAKERY
          parent: NORTH
          full_name: The Bakery
          contact_name: IT Desk
          contact_email: it@bakery.example
          primary_domain: bakery.example
  register: planned

- name: Apply just that plan
  cloudportal.cpsm.cpsm_fleet:
    tenants: *both
    expect_plan: "{{ planned.plan_ids }}"
"""

RETURN = r"""
msg:
  description: The total, and why each tenant that failed did so.
  returned: always
  type: str
  sample: "200 tenants: 3 with changes, 197 unchanged. In all, 4 to create."
tenants:
  description: By code, each tenant's result as M(cloudportal.cpsm.cpsm_tenant) returns it, with C(failed) if it failed.
  returned: unless the fleet as a whole was refused
  type: dict
plan_ids:
  description: What to give as O(expect_plan). It is empty if a tenant has no plan.
  returned: unless the fleet as a whole was refused
  type: list
  elements: str
"""
