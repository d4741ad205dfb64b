#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_joiner
short_description: Give a joiner an account, services and groups
version_added: 1.1.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Everything is checked before the first write.
  - If the user exists with another UPN, first name or last name than those given, it is taken for a colleague and the
    task is refused. So is a disabled user, unless O(user) gives C(enabled).
    Any other is brought in line, so a rerun passes.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.customer
  - cloudportal.cpsm.options.first_passwords
options:
  user:
    description:
      - The joiner, as an item of O(cloudportal.cpsm.cpsm_users#module:users).
      - Here C(change_password_at_next_logon) is true by default.
    type: dict
    required: true
  groups:
    description: The distribution groups to join, each by its name or address. They must exist.
    type: list
    elements: str
  update:
    description: Whether to overwrite an existing user whose UPN or names differ.
    type: bool
    default: false
  strict:
    description: Whether to refuse, in check mode too, what will probably fail, such as a seat beyond a limit. If false, that
      and whatever an earlier task might supply are warnings.
    type: bool
    default: true
  tenant_file:
    description:
      - The customer's tenant file, which also gets the user and its places in groups, as by M(cloudportal.cpsm.cpsm_adopt).
      - A file that is another customer's, or cannot be edited, is refused before any write. It needs C(connection=local).
    type: path
    version_added: 1.2.0
seealso:
  - module: cloudportal.cpsm.cpsm_leaver
  - module: cloudportal.cpsm.cpsm_users
"""

EXAMPLES = r"""
- name: Keep a group for all staff
  cloudportal.cpsm.cpsm_distribution_group:
    customer: ACME
    name: Staff

- name: Welcome a joiner, with a generated password
  cloudportal.cpsm.cpsm_joiner:
    customer: ACME
    user:
      name: jo
      upn: jo@acme.example
      first_name: Jo
      last_name: Park
      services: [{name: HE, user_plans: [Ex Basic]}]
    groups: [Staff]
    first_passwords: first-passwords.csv
"""

RETURN = r"""
user:
  description: The user's name with its suffix, or the UPN while CPSM has yet to choose the name.
  returned: once everything has been checked
  type: str
plan:
  description: The steps, as in RV(cloudportal.cpsm.cpsm_tenant#module:plan).
  returned: once everything has been checked
  type: list
  elements: dict
  version_added: 1.2.0
summary:
  description: The number of steps for each action.
  returned: once everything has been checked
  type: dict
  version_added: 1.2.0
plan_id:
  description: As RV(cloudportal.cpsm.cpsm_tenant#module:plan_id).
  returned: once everything has been checked
  type: str
  version_added: 1.2.0
tenant_file:
  description: What became of the file, as M(cloudportal.cpsm.cpsm_adopt) returns it.
  returned: with O(tenant_file), unless that is refused
  type: dict
  version_added: 1.2.0
approval_pending:
  description: Whether a change is held for approval. The services and groups of a held user are left for a run after that.
  returned: once everything has been checked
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
from ..module_utils.operations.joiner import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
