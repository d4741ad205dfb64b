#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_wait
short_description: Wait for provisioning requests
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Waits for work that was started with C(wait=false), and fails with the log lines of any request that failed.
  - CPSM does not name a request for every write. To wait for such a write, run its task again.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.no_diff
options:
  request_ids:
    description: The requests to wait for. An empty list returns at once.
    type: list
    elements: int
    required: true
"""

EXAMPLES = r"""
- name: Start a change without waiting
  cloudportal.cpsm.cpsm_customer:
    name: ACME
    phone: "555 0100"
    wait: false
  register: started

- name: Wait for it
  cloudportal.cpsm.cpsm_wait:
    request_ids: "{{ started.request_ids }}"
"""

RETURN = r"""
requests:
  description: Each request's C(id) and last C(status).
  returned: success
  type: list
  elements: dict
request_ids:
  description: The requests that were waited for.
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
from ..module_utils.operations.wait import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
