#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_approval
short_description: Accept or reject an approval request
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Answers a change that CPSM holds for approval. The same answer again is no change, and the opposite one is an error.
  - CPSM may carry the change out without naming a request. To wait for it, run the task that asked for it again.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.customer
options:
  user:
    description: Answer as this approver, given by name or UPN.
    type: str
  id:
    description: The approval's id, from M(cloudportal.cpsm.cpsm_info).
    type: str
    required: true
  state:
    description: The answer.
    type: str
    required: true
    choices: [accepted, rejected]
  reason:
    description: The reason, which is kept with the answer.
    type: str
seealso:
  - module: cloudportal.cpsm.cpsm_approval_provider
"""

EXAMPLES = r"""
- name: Find what is waiting
  cloudportal.cpsm.cpsm_info:
    gather: approvals
    customer: ACME
  register: waiting

- name: Accept it
  cloudportal.cpsm.cpsm_approval:
    customer: ACME
    id: "{{ item.id }}"
    state: accepted
    reason: Agreed in ticket 4711
  loop: "{{ waiting.approvals }}"
"""

RETURN = r"""
approval:
  description: The approval after the task.
  returned: success
  type: dict
  contains:
    id:
      description: The id that an answer refers to. Each approver of a request has one.
      type: str
    description:
      description: What is asked for.
      type: str
    state:
      description: This approver's answer, V(pending), V(accepted) or V(rejected).
      type: str
    request_state:
      description: The same for the whole request.
      type: str
    reason:
      description: The reason given with the answer.
      type: str
    approver:
      description: The approver's user name.
      type: str
    requested_by:
      description: Who asked.
      type: str
    customer:
      description: The customer that it concerns.
      type: str
    requested_on:
      description: The day of the request.
      type: str
    resolved_on:
      description: The day of the answer, or null.
      type: str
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
from ..module_utils.resources.approval import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
