#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_approval_provider
short_description: Manage who must approve a customer's changes
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Configures the provider C(Workflow Managers), or the groups of C(Workflow Groups). What is not named stays.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.customer
options:
  name:
    description: The provider, V(Workflow Managers) or V(Workflow Groups).
    type: str
    required: true
  managers:
    description: The number of managers who are asked, for Workflow Managers.
    type: int
  timeout_days:
    description: After how many days an unanswered request lapses.
    type: int
  reminder_days:
    description: After how many days approvers are reminded.
    type: int
  subscriptions:
    description: The events that need approval. Those that are not named stay as they are.
    type: list
    elements: dict
    suboptions:
      scope:
        description: Whether it is about users, the customer's services or its users' services.
        type: str
        required: true
        choices: [users, services, user_services]
      service:
        description: The service, by internal or display name, for the two scopes that have one. Without it, V(All) is
          meant.
        type: str
      event:
        description: V(Provision) or V(Deprovision).
        type: str
        required: true
      access:
        description: V(Object) subscribes, and V(None) ends the subscription.
        type: str
        default: Object
  groups:
    description: The groups of approvers, for Workflow Groups.
    type: list
    elements: dict
    suboptions:
      name:
        description: The group's name.
        type: str
        required: true
      description:
        description: What the group is for.
        type: str
      members_to_approve:
        description: How many members must accept.
        type: int
      timeout_days:
        description: After how many days an unanswered request lapses.
        type: int
      reminder_days:
        description: After how many days approvers are reminded.
        type: int
      members:
        description: The approvers by user name or UPN, a list option.
        type: raw
      subscriptions:
        description: The events that need approval. Those that are not named stay as they are.
        type: list
        elements: dict
        suboptions:
          scope:
            description: Whether it is about users, the customer's services or its users' services.
            type: str
            required: true
            choices: [users, services, user_services]
          service:
            description: The service, by internal or display name, for the two scopes that have one. Without it, V(All)
              is meant.
            type: str
          event:
            description: V(Provision) or V(Deprovision).
            type: str
            required: true
          access:
            description: V(Object) subscribes, and V(None) ends the subscription.
            type: str
            default: Object
      state:
        description: V(absent) deletes the group.
        type: str
        choices: [present, absent]
        default: present
      create:
        description: Whether to create it if it is missing. If not, a missing one is an error, so that a mistyped name
          creates nothing.
        type: bool
        default: true
seealso:
  - module: cloudportal.cpsm.cpsm_approval
"""

EXAMPLES = r"""
- name: Have managers approve the removal of users
  cloudportal.cpsm.cpsm_approval_provider:
    customer: ACME
    name: Workflow Managers
    timeout_days: 4
    subscriptions:
      - scope: users
        event: Deprovision

- name: Have a group approve new mailboxes
  cloudportal.cpsm.cpsm_approval_provider:
    customer: ACME
    name: Workflow Groups
    groups:
      - name: Mailbox approvers
        members:
          add: [admin]
        subscriptions:
          - scope: user_services
            service: Hosted Exchange
            event: Provision
"""

RETURN = r"""
approval_provider:
  description: The provider after the task, or as check mode predicts it. Null if there is none.
  returned: success
  type: dict
  contains:
    name:
      description: The provider, V(Workflow Managers) or V(Workflow Groups).
      type: str
    managers:
      description: The number of managers who are asked, for Workflow Managers.
      type: int
    timeout_days:
      description: After how many days an unanswered request lapses.
      type: int
    reminder_days:
      description: After how many days approvers are reminded.
      type: int
    subscriptions:
      description: The events that need approval.
      type: list
      elements: dict
    groups:
      description: The groups of approvers, for Workflow Groups.
      type: list
      elements: dict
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
from ..module_utils.resources.approval_provider import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
