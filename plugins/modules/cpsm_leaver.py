#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_leaver
short_description: Lock a leaver out, and hand over what the leaver held
version_added: 1.1.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Applies O(services), disables the account, takes it out of the members of every distribution group, and hands over to
    O(successor). Only then is the account deprovisioned or deleted, if O(mode) says so.
  - Whatever else fails, the account is disabled. The task then fails, and destroys nothing.
  - It warns of each ownership, each seat in a workflow group and the administrator's roles that stay with the leaver.
  - The API user, and the deletion of a customer's last user, are refused before any write.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.customer
options:
  user:
    description: The leaver, by name, UPN or any mail address. A UPN wins over another user's address.
    type: str
    required: true
  mode:
    description: V(disable) keeps the mailbox. V(deprovision) and V(delete) B(destroy it).
    type: str
    choices: [disable, deprovision, delete]
    default: disable
  successor:
    description: An enabled user, by name, UPN or address, who replaces the leaver as an owner of distribution groups and as a
      member of workflow groups. Roles are not handed over.
    type: str
  services:
    description:
      - Changes to the leaver's services, such as a forwarding property, each as in
        O(cloudportal.cpsm.cpsm_users#module:users[].services). Here C(create) is false by default.
      - They come first, because a disabled user's services cannot be changed. So try them in check mode.
    type: list
    elements: raw
  tenant_file:
    description:
      - The customer's tenant file, which also gets this change, as by M(cloudportal.cpsm.cpsm_adopt).
      - If it is another customer's, or cannot be edited, the account is only disabled, and the task fails.
      - It needs C(connection=local).
    type: path
    version_added: 1.2.0
seealso:
  - module: cloudportal.cpsm.cpsm_joiner
  - module: cloudportal.cpsm.cpsm_user
"""

EXAMPLES = r"""
- name: Lock a leaver out, forward the mail and hand the groups over
  cloudportal.cpsm.cpsm_leaver:
    customer: ACME
    user: jo@acme.example
    successor: admin
    services:
      - name: HE
        properties: {ForwardTo: admin@acme.example}
"""

RETURN = r"""
msg:
  description: What became of the account.
  returned: always
  type: str
  sample: jo_ACME is locked out.
user:
  description: The leaver's name with its suffix. Null if O(mode=delete) finds no such user.
  returned: unless the task is refused
  type: str
locked_out:
  description: Whether the account was found, and is now disabled, deprovisioned or deleted. Not while that awaits approval.
  returned: unless the task is refused
  type: bool
groups:
  description: The distribution groups that the leaver was taken out of.
  returned: unless the task is refused
  type: list
  elements: str
handed_over:
  description: The groups in which O(successor) took the leaver's place.
  returned: unless the task is refused
  type: dict
  sample: {distribution_groups: [Sales], workflow_groups: []}
advice:
  description: What to change in the tenant file, so that its next run does not undo this.
  returned: unless the task is refused
  type: str
plan:
  description: What was changed or tried, as the steps of RV(cloudportal.cpsm.cpsm_tenant#module:plan).
  returned: once the user is found
  type: list
  elements: dict
  version_added: 1.2.0
tenant_file:
  description: What became of the file, as M(cloudportal.cpsm.cpsm_adopt) returns it.
  returned: with O(tenant_file), unless that is refused
  type: dict
  version_added: 1.2.0
approval_pending:
  description: Whether a change is held for approval.
  returned: unless the task is refused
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
from ..module_utils.operations.leaver import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
