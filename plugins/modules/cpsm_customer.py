#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_customer
short_description: Manage a customer
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Creates, changes, disables, deprovisions or deletes a customer.
  - The customer is found by the first given of O(name), O(full_name) and O(billing_id). Removing it needs O(name).
  - It refuses to remove a customer that has sub-customers, and to remove or disable the API user's own.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.create
  - cloudportal.cpsm.options.properties
  - cloudportal.cpsm.options.hidden_values
  - cloudportal.cpsm.options.provisioned_state
options:
  name:
    description: The short code. If it is left out on creation, CPSM makes one up.
    type: str
  full_name:
    description: The full name. Needed for creation.
    type: str
  billing_id:
    description: The customer's id in your billing system.
    type: str
  contact_name:
    description: The contact person. Needed for creation.
    type: str
  contact_email:
    description: The contact's address. Needed for creation.
    type: str
  primary_domain:
    description: The primary domain. Needed for creation.
    type: str
  domains:
    description: All domains, a list option. The primary one always stays, and one that users log on with cannot be removed.
    type: raw
  parent:
    description: The reseller's short code. It defaults to the API user's customer, and cannot be changed later.
    type: str
  location:
    description: The location that hosts the customer. It cannot be changed later.
    type: str
  address:
    description: The postal address.
    type: str
  phone:
    description: The phone number.
    type: str
  fax:
    description: The fax number.
    type: str
  roles:
    description: The security roles that its users may hold, a list option. CPSM grants roles by itself, so here a plain
      list adds.
    type: raw
  password_policy:
    description: The rules for its users' passwords.
    type: dict
    suboptions:
      minimum_length:
        description: The least number of characters.
        type: int
      banner_display_days:
        description: For how many days before a password expires the panel warns of it.
        type: int
      change_at_next_logon:
        description: Whether new users must change their password by default.
        type: bool
      allow_never_expires:
        description: Whether a password may be set never to expire.
        type: bool
  enabled:
    description: Whether the customer is enabled. V(false) never revives a deprovisioned customer.
    type: bool
  settings:
    description:
      - Whatever has no option of its own, such as C(customeroustructure).
      - It has the shape in which results show it. Only the keys given are compared. Items that have a C(name) are
        matched by it and merged; other lists are replaced whole.
    type: dict
seealso:
  - module: cloudportal.cpsm.cpsm_user
  - module: cloudportal.cpsm.cpsm_service
"""

EXAMPLES = r"""
- name: Create a customer, or bring it in line
  cloudportal.cpsm.cpsm_customer:
    name: GLOBEX
    full_name: Globex Ltd
    contact_name: IT Desk
    contact_email: it@globex.example
    primary_domain: globex.example
    properties:
      ZipCode: "01234"

- name: Add a domain and keep the others
  cloudportal.cpsm.cpsm_customer:
    name: GLOBEX
    create: false
    domains:
      add: [globex-shop.example]

- name: Deprovision and delete the customer
  cloudportal.cpsm.cpsm_customer:
    name: GLOBEX
    state: absent
"""

RETURN = r"""
customer:
  description: The customer after the task, or as check mode predicts it. Null if there is none.
  returned: success
  type: dict
  contains:
    name:
      description: The short code.
      type: str
    full_name:
      description: The full name.
      type: str
    billing_id:
      description: The customer's id in your billing system.
      type: str
    contact_name:
      description: The contact person.
      type: str
    contact_email:
      description: The contact's address.
      type: str
    primary_domain:
      description: The primary domain.
      type: str
    domains:
      description: All domains.
      type: list
      elements: str
    parent:
      description: The reseller's short code.
      type: str
    location:
      description: The location that hosts the customer.
      type: str
    address:
      description: The postal address.
      type: str
    phone:
      description: The phone number.
      type: str
    fax:
      description: The fax number.
      type: str
    roles:
      description: The security roles that its users may hold.
      type: list
      elements: str
    password_policy:
      description: The rules for its users' passwords.
      type: dict
    enabled:
      description: Whether the customer is enabled.
      type: bool
    properties:
      description: Property values by name.
      type: dict
    settings:
      description: Whatever has no option of its own, such as C(customeroustructure).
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
from ..module_utils.single import CUSTOMER as OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
