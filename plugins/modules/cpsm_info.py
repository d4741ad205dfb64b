#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_info
short_description: Read customers, users, services and the rest
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Reads anything that the API shows, and changes nothing. Each subset is returned under its own name.
  - Customers, users, services, groups and contacts have the keys that their modules return, as far as O(detail)
    reaches.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.no_diff
options:
  gather:
    description:
      - What to read. From V(services) to V(approvals) they need O(customer), and V(requests) needs O(request_id).
      - Without O(customer), V(users) searches every customer, and fails if one of them cannot be read.
    type: list
    elements: str
    choices:
      - identity
      - version
      - customers
      - users
      - services
      - distribution_groups
      - contacts
      - approval_providers
      - approvals
      - locations
      - reports
      - requests
    default: [identity, version]
  customer:
    description: The short code of the customer to read, or to read in.
    type: str
  user:
    description: Narrows users to this one, and services, groups and approvals to this user's. Give a name or a UPN.
    type: str
  service:
    description: Narrows services, and the services of locations, to this one.
    type: str
  instance:
    description: Reads this instance of O(service).
    type: str
  location:
    description: Narrows locations to this one.
    type: str
  request_id:
    description: The provisioning request to read, with its children.
    type: int
  approval_id:
    description: Narrows approvals to this one, and adds its document.
    type: str
  approval_status:
    description: Which approvals to list.
    type: str
    choices: [pending, all]
    default: pending
  filters:
    description:
      - Values that must match exactly, in any letter case.
      - Customers take C(name), C(full_name), C(id), C(billing_id), C(primary_domain), C(status) and C(parent),
        and C(domain), which is any of their domains. Several customers can hold one domain, so that reads every customer.
      - Users take C(name), C(full_name), C(id), C(upn), C(location), C(department) and C(status).
      - Users also take C(address), which is the UPN or any mail address, C(role) and C(enabled). These read each user
        in full, and add the field that they tried to a summary.
      - Services take C(name), C(full_name), C(location) and C(status).
      - Groups and contacts take C(name), C(email) and C(sync_object_id).
    type: dict
  detail:
    description:
      - V(summary) is what one search returns.
      - V(full) adds every field, a group's members, a service's instances, a location's services, and a request's log
        and times.
      - V(properties) adds properties too.
      - V(all) adds hidden properties, and under C(property_details) their descriptions.
    type: str
    choices: [summary, full, properties, all]
    default: summary
"""

EXAMPLES = r"""
- name: Check the login
  cloudportal.cpsm.cpsm_info:

- name: List the provisioned customers
  cloudportal.cpsm.cpsm_info:
    gather: customers
    filters:
      status: Provisioned

- name: Find whose address this is, in any customer
  cloudportal.cpsm.cpsm_info:
    gather: users
    filters:
      address: kim@acme.example

- name: Show a service's plans and properties
  cloudportal.cpsm.cpsm_info:
    gather: services
    customer: ACME
    service: HE
    detail: all

- name: List a user's groups
  cloudportal.cpsm.cpsm_info:
    gather: distribution_groups
    customer: ACME
    user: kim
"""

RETURN = r"""
identity:
  description: The API user under C(user), and its customer under C(customer).
  returned: when gathered
  type: dict
version:
  description: The versions of the API and the database.
  returned: when gathered
  type: dict
  sample: {api: 11.0.0.0, database: 11.0.0.0}
customers:
  description: As RV(cloudportal.cpsm.cpsm_customer#module:customer).
  returned: when gathered
  type: list
  elements: dict
users:
  description: As RV(cloudportal.cpsm.cpsm_user#module:user). Without O(customer), each has its customer's code in C(customer).
  returned: when gathered
  type: list
  elements: dict
services:
  description: As RV(cloudportal.cpsm.cpsm_service#module:service), unprovisioned ones too. Beyond a summary,
    C(available_user_plans) and C(available_customer_plans) name every plan.
  returned: when gathered
  type: list
  elements: dict
distribution_groups:
  description: As RV(cloudportal.cpsm.cpsm_distribution_group#module:distribution_group).
  returned: when gathered
  type: list
  elements: dict
contacts:
  description: As RV(cloudportal.cpsm.cpsm_contact#module:contact).
  returned: when gathered
  type: list
  elements: dict
approval_providers:
  description: As RV(cloudportal.cpsm.cpsm_approval_provider#module:approval_provider).
  returned: when gathered
  type: list
  elements: dict
approvals:
  description: As RV(cloudportal.cpsm.cpsm_approval#module:approval), and with O(approval_id) the C(document).
  returned: when gathered
  type: list
  elements: dict
locations:
  description: Each with C(name), and by O(detail) C(settings), C(services), C(customer_properties) and
    C(user_properties).
  returned: when gathered
  type: list
  elements: dict
reports:
  description: Each with C(name), C(description) and C(parameters).
  returned: when gathered
  type: list
  elements: dict
requests:
  description: The request with C(id), C(status), C(description) and C(children), and whatever else the server shows.
  returned: when gathered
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
from ..module_utils.operations.info import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
