#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_usage_info
short_description: Count the seats of every customer
version_added: 1.1.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Returns one row for each customer, service, instance and user plan, and changes nothing.
  - A seat is a user's service whose status is C(Provisioned). It counts in each instance and plan that the user holds,
    and not again in the service above an instance.
  - A service that has failed, is under way, or awaits approval to be provisioned is not counted. The task warns of it
    and lists it in RV(uncounted).
  - If a customer cannot be read, the task fails with its code and returns no rows.
  - The playbook C(cloudportal.cpsm.usage) writes the result as CSV files and a web page.
notes:
  - These rules are the collection's own, and have not been compared with CPSM's billing reports.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.no_diff
options:
  customers:
    description: The short codes of the customers to count. By default, all that the API user can see. A reseller's code
      does not bring in its customers.
    type: list
    elements: str
  holders:
    description:
      - Whether to return who holds each seat. V(rows) returns RV(holders).
      - V(csv) returns RV(holders_csv), which takes Ansible far less time and memory when there are many seats.
    type: str
    choices: [none, rows, csv]
    default: none
  concurrency:
    description: How many reads run at once, from 1 to 32.
    type: int
    default: 4
seealso:
  - module: cloudportal.cpsm.usage_report
"""

EXAMPLES = r"""
- name: Count every customer's seats
  cloudportal.cpsm.cpsm_usage_info:
  register: counted

- name: Add up the mailboxes
  ansible.builtin.debug:
    msg: "{{ counted.usage | selectattr('service', '==', 'HE') | sum(attribute='seats') }}"

- name: List who holds one customer's seats
  cloudportal.cpsm.cpsm_usage_info:
    customers: [ACME]
    holders: rows
"""

RETURN = r"""
usage:
  description: The rows, sorted by customer, service, instance and plan. An enabled plan has one even with no seats.
  returned: success
  type: list
  elements: dict
  contains:
    customer:
      description: The customer's short code.
      type: str
    customer_name:
      description: Its full name.
      type: str
    billing_id:
      description: Its billing identifier.
      type: str
    reseller:
      description: The short code of its parent. Empty for the provider.
      type: str
    service:
      description: The service's name.
      type: str
      sample: HE
    instance:
      description: The instance's name, or empty.
      type: str
    plan:
      description: The user plan's name. Empty in the row of a service that has no user plans.
      type: str
      sample: EX_BASIC
    billed:
      description: Whether CPSM marks the customer's service or instance as billed. Null if it does not say.
      type: bool
    seats:
      description: The number of seats, those of disabled users included.
      type: int
    disabled_seats:
      description: How many of the seats belong to disabled users.
      type: int
    limit:
      description: The lower of the plan's user limit and that of its service or instance. Null if neither has one.
      type: int
    caution:
      description:
        - Why the row needs a second look before it is invoiced.
        - V(count may be short) where the server did not show every seat, or a seat has failed or is under way.
          V(customer suspended) where the customer is disabled. Both are joined by a slash.
      returned: only in such a row
      type: str
      sample: customer suspended
      version_added: 1.2.0
services:
  description:
    - One row for each of a customer's services and instances, with C(customer), C(service), C(instance), C(full_name),
      C(customer_plan), and the full name of each user plan in C(plan_names).
    - C(limit) is the limit that its plans share, and C(users) the number of users who have a seat in any of them.
  returned: success
  type: list
  elements: dict
uncounted:
  description: What was not counted, each with C(customer), C(service), C(instance), C(user), C(status) and
    C(approval_pending). C(user) is empty for a customer's own service.
  returned: success
  type: list
  elements: dict
holders:
  description: One row for each seat, with C(customer), C(service), C(instance), C(plan), C(user), C(upn), C(full_name),
    C(department), C(enabled) and C(test_user).
  returned: with O(holders=rows)
  type: list
  elements: dict
holders_csv:
  description: The same rows as CSV text with a header. It is meant for programs, so text that Excel would take for a
    formula is left as it is.
  returned: with O(holders=csv)
  type: str
failures:
  description: The customers that could not be read, each with C(customer) and C(msg).
  returned: when a customer could not be read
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
from ..module_utils.operations.usage import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
