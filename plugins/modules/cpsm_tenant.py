#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_tenant
short_description: Plan a whole tenant, then bring it in line
version_added: 1.1.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Reads the tenant once, judges the state that the description would lead to, and reports every problem before the first
    write. Then it makes the changes in an order that works, whatever the order of the entries.
  - A step that fails stops what depends on it and everything that destroys. The rest goes on.
  - Given neither O(tenant) nor O(src), it takes the host's variables of the role P(cloudportal.cpsm.tenant#role).
  - It removes no customer. The role P(cloudportal.cpsm.tenant_offboard#role) does that.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.batches
  - cloudportal.cpsm.options.first_passwords
options:
  tenant:
    description:
      - The description, in the shape that M(cloudportal.cpsm.cpsm_tenant_info) returns. Its keys are the variables of the
        role P(cloudportal.cpsm.tenant#role).
      - It may also hold this module's options from O(strict) on and O(first_passwords), as C(tenant_strict) and so on.
        An option wins over its key.
    type: dict
  src:
    description:
      - A tenant file on the controller, in UTF-8 or UTF-16. It may use templates and Ansible Vault, as a variables file may.
      - Prefer it to O(tenant) and to variables. Only here is a key that is given twice refused, and does an error give its line.
      - A top-level key that is not known is an error, unless it begins with C(_). A spreadsheet is first looked for
        beside the file, and the packages of C(tenant_extends) only there.
    type: path
  strict:
    description:
      - If true, which is the default, whatever the plan cannot find or expects the server to refuse is an error, in check
        mode too. So if check mode passes, the real run passes and does just that.
      - If false, these are warnings, and the server decides. What an earlier task might supply, such as a member, is still
        an error in a real run.
    type: bool
  revive:
    description:
      - If true, which is the default, a disabled or deprovisioned user or customer is brought back where the description says
        so, with a warning.
      - If false, it stays as it is, is added to no group, and is listed in RV(left_off).
    type: bool
  expect_plan:
    description:
      - A RV(plan_id), or a list of them. The tenant is read and planned afresh, and nothing is written unless the plan is
        one of those. A tenant that needs no change passes.
    type: list
    elements: str
  expect_customer:
    description: The code that the description must have, so that a misplaced file changes no other customer.
    type: str
  unmanaged_fields:
    description:
      - If true, RV(unmanaged) also lists the fields, properties and list items that an export of a described entity would
        hold and the description does not name. That costs the reads of an export, so it is false by default.
    type: bool
seealso:
  - module: cloudportal.cpsm.cpsm_tenant_info
"""

EXAMPLES = r"""
- name: Plan a tenant
  cloudportal.cpsm.cpsm_tenant:
    tenant: &initech
      tenant_customer:
        name: INITECH
        full_name: Initech Ltd
        contact_name: IT Desk
        contact_email: it@initech.example
        primary_domain: initech.example
      tenant_services:
        - {name: Hosted Exchange, user_plans: [Ex Basic]}
      tenant_users:
        - name: admin
          password: "{{ first_password }}"
          services: [{name: Hosted Exchange}]
  check_mode: true
  register: planned

- name: Apply just that plan
  cloudportal.cpsm.cpsm_tenant:
    tenant: *initech
    expect_plan: "{{ planned.plan_id }}"
"""

RETURN = r"""
msg:
  description: The plan in one line, and after a real run what became of it.
  returned: always
  type: str
  sample: "ACME: 12 to create, 3 to update, 1 to delete (destroys data)"
customer:
  description: The customer's code, or V((new\)) while CPSM has yet to choose it.
  returned: once the plan is made
  type: str
plan:
  description: One step for each entity that changes, in the order in which they begin. Pruning its fields is a second one.
  returned: once the plan is made
  type: list
  elements: dict
  contains:
    ref:
      description: The entity as C(kind:name), which C(tenant_keep) and C(drift_ignore) take. A namesake has its address too.
      type: str
      version_added: 1.2.0
    kind:
      description: V(customer), V(service), V(user), V(user_service), V(contact), V(distribution_group), V(approval_provider)
        or V(approval_group).
      type: str
    name:
      description: The entity's name. A user's service is such as V(kim_ACME/HE), and an instance V(CRM2011/Site).
      type: str
    action:
      description: V(create), V(update), V(provision), V(deprovision) or V(delete).
      type: str
    before:
      description: The values that change, as they were. Secrets are hidden. A step that destroys also shows whom it hits,
        and under C(goes_with_it) what is lost too, such as V(user_service:kim_ACME/HE). Under C(taken_off) are the lists
        that a deleted user, contact or group leaves, such as V(Sales/members).
      type: dict
    after:
      description: The same, as they are to be.
      type: dict
    destroys:
      description: Whether the step removes something that cannot be brought back with its data.
      type: bool
    origin:
      description: The files and lines that ask for the step, such as V(packages/office.yml:4), where they are known.
      type: list
      elements: str
      version_added: 1.2.0
    not_in_file:
      description: For a step that prunes, or that hits an unlisted user, what it takes away, as C(kind:name).
      type: list
      elements: str
      version_added: 1.2.0
    outcome:
      description: After a real run, V(done), V(failed), V(held) for approval, or V(not_tried).
      type: str
summary:
  description: The number of steps for each action.
  returned: once the plan is made
  type: dict
  sample: {create: 12, update: 3, provision: 0, deprovision: 0, delete: 1}
plan_id:
  description: A hash of the server's address, the steps, the server's ids of what they touch, and what goes with them.
    The order of entries does not enter it, nor does any secret.
  returned: once the plan is made
  type: str
plan_warnings:
  description: The warnings that planning gave, and notes for a reviewer, such as a pattern that matches nothing.
  returned: once the plan is made
  type: list
  elements: str
unmanaged:
  description:
    - What the server has and the description does not name, nor lists in C(tenant_left_out).
    - The keys are kinds, as in RV(plan), and C(domain). With O(unmanaged_fields), there are also such as C(user_field).
  returned: once the plan is made
  type: dict
  sample: {user: [sam_ACME], user_service: [kim_ACME/FSS], user_field: [kim_ACME/phone]}
unknown:
  description:
    - What could not be read, as C(kind:name). A C(*) stands for any name. It is neither in RV(unmanaged) nor pruned.
    - A warning gives the cause.
  returned: once the plan is made
  type: list
  elements: str
  sample: ["approval_provider:*", "approval_group:*"]
  version_added: 1.2.0
unmanaged_defaults:
  description:
    - Those of RV(unmanaged) that CPSM may have filled in by itself, as C(kind:name).
    - A description with C(tenant_prune) has none, and RV(unmanaged) then leaves out whatever pruning spares.
  returned: once the plan is made
  type: list
  elements: str
  version_added: 1.2.0
kept:
  description: What the description does not name and C(tenant_keep) matches, as C(kind:name). It is not in RV(unmanaged).
  returned: once the plan is made
  type: list
  elements: str
  version_added: 1.2.0
left_off:
  description: The users, or the customer, that O(revive=false) left disabled or deprovisioned, or kept out of a group.
  returned: once the plan is made
  type: list
  elements: str
created:
  description: The users that were created.
  returned: once the plan is made
  type: list
  elements: str
updated:
  description: The users that were changed, or whose services were.
  returned: once the plan is made
  type: list
  elements: str
removed:
  description: The users that were deprovisioned or deleted, and unlisted ones that were disabled.
  returned: once the plan is made
  type: list
  elements: str
unlisted:
  description: The users that the description does not name, whatever was done with them.
  returned: once the plan is made
  type: list
  elements: str
approval_pending:
  description: Whether a change is held for approval. While it is, a rerun sends nothing for that entity.
  returned: once the plan is made
  type: bool
request_ids:
  description: The provisioning requests that the task started. CPSM does not name one for every write.
  returned: always
  type: list
  elements: int
failed_requests:
  description: The failed child requests of the first step that failed, each with its C(id), C(description) and C(log) lines.
  returned: when provisioning failed
  type: list
  elements: dict
error:
  description: What the API said to the first request that failed, as RV(cloudportal.cpsm.cpsm_customer#module:error).
  returned: when a request failed
  type: dict
"""

from ..module_utils.edge.module import run_module
from ..module_utils.operations.tenant import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
