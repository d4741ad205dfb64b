#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_selftest
short_description: Check this collection's assumptions against a server
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Tries what the other modules assume of the API, and reports whether each assumption holds. By default it only reads.
  - The playbook C(cloudportal.cpsm.selftest) runs it and prints the table.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.no_diff
options:
  write:
    description: Also create a throwaway customer under a fresh code, try the writes on it, and remove it again. It gets
      users and an unbilled Hosted Exchange.
    type: bool
    default: false
  sample_customer:
    description:
      - A customer in which the checks that only read look first for users, groups and instances. It is never written to.
      - They then look in the first 20 customers.
    type: str
    version_added: 1.2.0
  parent:
    description: The reseller under which the throwaway customer is made.
    type: str
  location:
    description: The location in which the throwaway customer is made.
    type: str
  transcript:
    description: Return the exchanges, without credentials or other customers' data.
    type: bool
    default: false
"""

EXAMPLES = r"""
- name: Check the server without writing
  cloudportal.cpsm.cpsm_selftest:
  register: outcome
  failed_when: outcome.problems | length > 0
"""

RETURN = r"""
version:
  description: The API's version.
  returned: success
  type: str
customer:
  description: The throwaway customer's code, or null.
  returned: success
  type: str
checks:
  description: The checks.
  returned: success
  type: list
  elements: dict
  contains:
    check:
      description: The assumption.
      type: str
    result:
      description: V(holds), V(differs) or V(not tried).
      type: str
    tolerated:
      description: Whether the modules work either way.
      type: bool
    detail:
      description: What was seen, or why it was not tried.
      type: str
    costs:
      description: Which features are lost or slower if the assumption does not hold. Blank for some checks.
      type: str
      version_added: 1.2.0
table:
  description: The same as lines of text.
  returned: success
  type: list
  elements: str
problems:
  description: The checks that differ in a way that the modules cannot cope with.
  returned: success
  type: list
  elements: str
exchanges:
  description: With O(transcript), each C(request) with its C(http_status) and C(reply).
  returned: success
  type: list
  elements: dict
request_ids:
  description: The provisioning requests that the task started. CPSM does not name one for every write.
  returned: always
  type: list
  elements: int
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
from ..module_utils.operations.selftest import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
