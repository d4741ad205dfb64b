#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_user
short_description: Manage a user
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Creates, changes, disables, deprovisions or deletes one user of a customer. A customer's first user becomes its
    administrator.
  - The user is found by O(name) or O(upn). It is an error if they point at two users.
  - It refuses to remove or disable the API user, to take its roles, and to delete a customer's last user.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.customer
  - cloudportal.cpsm.options.create
  - cloudportal.cpsm.options.properties
  - cloudportal.cpsm.options.provisioned_state
options:
  name:
    description: The user name. It may be given with or without the customer's suffix, has at most 20 characters with
      it, and cannot be changed.
    type: str
  upn:
    description: The logon name, such as V(kim@acme.example).
    type: str
  full_name:
    description: The display name.
    type: str
  first_name:
    description: The first name.
    type: str
  last_name:
    description: The last name.
    type: str
  external_email:
    description: An address outside the customer's own mail.
    type: str
  location:
    description: The office within the customer.
    type: str
  department:
    description: The department.
    type: str
  phone:
    description: The phone number.
    type: str
  account_expires:
    description: The day on which the account expires, as V(2027-01-31), or V(never).
    type: str
  password:
    description: The password. Without one, CPSM makes one up for a new user.
    type: str
  update_password:
    description:
      - V(on_create) sets the password only for a new or deprovisioned user, so that one which the user changed
        survives.
      - V(always) resets it on every run, and so always reports a change.
      - The same goes for a property whose value the server hides behind asterisks.
    type: str
    choices: [on_create, always]
    default: on_create
  change_password_at_next_logon:
    description: Whether the user must change the password. Sent only together with a password.
    type: bool
  password_never_expires:
    description: Whether the password never expires. The customer's policy must allow that.
    type: bool
  password_expires:
    description:
      - The day on which the password expires, as V(2027-01-31), or V(never). A blank leaves it as it is.
      - The server moves the day when the password changes, and the next run would move it back. So exports leave it out.
    type: str
    version_added: 1.1.0
  primary_email:
    description: The primary address. The former one stays as an alias.
    type: str
  email_addresses:
    description: All addresses, a list option. The primary one always stays.
    type: raw
  roles:
    description: The security roles, a list option. CPSM grants roles by itself, so here a plain list adds.
    type: raw
  enabled:
    description: Whether the user may log on. V(false) never revives a deprovisioned user.
    type: bool
  locked:
    description: Whether the account is locked out. Only V(false) can be given, which unlocks it.
    type: bool
  additional_properties:
    description: Active Directory attributes by name. They follow the rules for properties.
    type: dict
  settings:
    description:
      - Whatever has no option of its own, such as C(customfield1).
      - It has the shape in which results show it. Only the keys given are compared. Items that have a C(name) are
        matched by it and merged; other lists are replaced whole.
    type: dict
seealso:
  - module: cloudportal.cpsm.cpsm_users
  - module: cloudportal.cpsm.cpsm_service
"""

EXAMPLES = r"""
- name: Create a user, or bring it in line
  cloudportal.cpsm.cpsm_user:
    customer: ACME
    name: robin
    upn: robin@acme.example
    first_name: Robin
    last_name: Example
    password: "{{ first_password }}"
    change_password_at_next_logon: true

- name: Reset the password and unlock the account
  cloudportal.cpsm.cpsm_user:
    customer: ACME
    upn: robin@acme.example
    create: false
    password: "{{ new_password }}"
    update_password: always
    locked: false

- name: Deprovision and delete the user
  cloudportal.cpsm.cpsm_user:
    customer: ACME
    name: robin
    state: absent
"""

RETURN = r"""
user:
  description: The user after the task, or as check mode predicts it. Null if there is none.
  returned: success
  type: dict
  contains:
    name:
      description: The user name.
      type: str
    upn:
      description: The logon name, such as V(kim@acme.example).
      type: str
    full_name:
      description: The display name.
      type: str
    first_name:
      description: The first name.
      type: str
    last_name:
      description: The last name.
      type: str
    external_email:
      description: An address outside the customer's own mail.
      type: str
    location:
      description: The office within the customer.
      type: str
    department:
      description: The department.
      type: str
    phone:
      description: The phone number.
      type: str
    account_expires:
      description: The day on which the account expires, as V(2027-01-31), or V(never).
      type: str
    password_never_expires:
      description: Whether the password never expires.
      type: bool
    password_expires:
      description: The day on which the password expires, as V(2027-01-31), or V(never).
      type: str
      version_added: 1.1.0
    primary_email:
      description: The primary address.
      type: str
    email_addresses:
      description: All addresses.
      type: list
      elements: str
    roles:
      description: The security roles.
      type: list
      elements: str
    enabled:
      description: Whether the user may log on.
      type: bool
    locked:
      description: Whether the account is locked out.
      type: bool
    properties:
      description: Property values by name.
      type: dict
    additional_properties:
      description: Active Directory attributes by name.
      type: dict
    settings:
      description: Whatever has no option of its own, such as C(customfield1).
      type: dict
    id:
      description: CPSM's own number for it.
      type: int
    status:
      description: V(Provisioned), V(NotProvisioned), V(Requested), V(InProgress), V(Pending) or V(Failed).
      type: str
    approval_pending:
      description: Whether a change to it is held for approval.
      type: bool
request_ids:
  description: The provisioning requests that the task started. CPSM does not name one for every write.
  returned: always
  type: list
  elements: int
approval_pending:
  description: Whether a change is held for approval. While it is, a rerun sends nothing.
  returned: success
  type: bool
failed_requests:
  description: The failed child requests, each with its C(id), C(description) and C(log) lines.
  returned: when provisioning failed
  type: list
  elements: dict
error:
  description: What the API, or the way to it, said.
  returned: when a request failed
  type: dict
  contains:
    id:
      description: The API's error code, or null if no API error came.
      type: int
    name:
      description: The code's name, such as V(CustomerNotFound).
      type: str
    message:
      description: The server's own words.
      type: str
    http_status:
      description: The HTTP status, if one came.
      type: int
"""

from ..module_utils.edge.module import run_module
from ..module_utils.single import USER as OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
