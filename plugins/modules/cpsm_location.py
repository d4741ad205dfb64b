#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_location
short_description: Manage a location
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Creates, changes or deletes a location, which is a directory that hosts customers. CPSM refuses to delete one that
    is in use.
  - What a location holds is not documented, so all of it goes through O(settings). Read one with
    M(cloudportal.cpsm.cpsm_info) first.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.create
options:
  name:
    description: The location's name.
    type: str
    required: true
  settings:
    description:
      - Whatever has no option of its own, such as a description.
      - It has the shape in which results show it. Only the keys given are compared. Items that have a C(name) are
        matched by it and merged; other lists are replaced whole.
    type: dict
  state:
    description: V(absent) deletes it.
    type: str
    choices: [present, absent]
    default: present
"""

EXAMPLES = r"""
- name: Describe a location
  cloudportal.cpsm.cpsm_location:
    name: Location Two
    settings:
      description: The second data centre

- name: Delete it
  cloudportal.cpsm.cpsm_location:
    name: Location Two
    state: absent
"""

RETURN = r"""
location:
  description: The location after the task, or as check mode predicts it. Null if there is none.
  returned: success
  type: dict
  contains:
    name:
      description: The location's name.
      type: str
    settings:
      description: Whatever has no option of its own, such as a description.
      type: dict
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
from ..module_utils.resources.location import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
