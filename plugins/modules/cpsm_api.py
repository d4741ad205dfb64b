#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_api
short_description: Send a request as XML
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Sends a request that you already have, and waits for its provisioning. It is the only way to the C(template) entity.
  - FIND and GET never report a change. SET and DELETE always do, are not sent in check mode, and are never sent twice.
  - Nothing is compared or read back, and B(a DELETE does not deprovision first). A DELETE is refused unless it names
    just a customer, a user, a service instance or a location.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.no_diff
options:
  xml:
    description: The request.
    type: str
  src:
    description: A file on the controller that holds the request, in UTF-8, UTF-16 or the encoding that it declares.
    type: path
"""

EXAMPLES = r"""
- name: Send a request
  cloudportal.cpsm.cpsm_api:
    xml: |
      <request version="1.0" action="GET">
        <customer><name>ACME</name></customer>
      </request>
  register: reply

- name: Send a file that was made for the vendor's test tool
  cloudportal.cpsm.cpsm_api:
    src: find-customers.xml
"""

RETURN = r"""
request:
  description: The request, with its passwords hidden.
  returned: success
  type: str
xml:
  description: The reply as text, with its passwords hidden. Null for a write in check mode.
  returned: success
  type: str
data:
  description: The reply as data. A repeated element is a list, and an attribute is under C(@name).
  returned: success
  type: dict
request_ids:
  description: The provisioning requests that the task started. CPSM does not name one for every write.
  returned: always
  type: list
  elements: int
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
from ..module_utils.operations.raw_request import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
