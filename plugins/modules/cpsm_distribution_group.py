#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_distribution_group
short_description: Manage an Exchange distribution group
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Creates, changes or removes a distribution group of a customer that has Hosted Exchange.
  - A member is a user, contact or group, given by address, user name, display name, path or sync id. Results show
    members by address.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.customer
  - cloudportal.cpsm.options.create
  - cloudportal.cpsm.options.recipient
options:
  email:
    description: The primary address.
    type: str
  email_addresses:
    description: All addresses, a list option. The primary one always stays.
    type: raw
  group_type:
    description: The scope and type in Active Directory.
    type: str
    choices:
      - Universal_Distribution
      - Global_Distribution
      - Local_Distribution
      - Universal_Security
      - Global_Security
      - Local_Security
  members:
    description: The members, a list option.
    type: raw
  owners:
    description: The owners, a list option. Only users can be owners.
    type: raw
  send_as:
    description: Who may send as the group, a list option.
    type: raw
  accept_from:
    description: The only senders whose mail is accepted, a list option. If it is empty, anybody's is.
    type: raw
  reject_from:
    description: The senders whose mail is rejected, a list option.
    type: raw
  require_sender_authentication:
    description: Whether only senders who have logged on may write to it.
    type: bool
  join_restriction:
    description: Who may join by themselves.
    type: str
    choices: [Open, Closed, ApprovalRequired]
  depart_restriction:
    description: Who may leave by themselves.
    type: str
    choices: [Open, Closed, ApprovalRequired]
  moderation_notifications:
    description: Whether senders are told when a moderator rejects their mail.
    type: bool
  settings:
    description:
      - Whatever has no option of its own, such as C(mailtoip).
      - It has the shape in which results show it. Only the keys given are compared. Items that have a C(name) are
        matched by it and merged; other lists are replaced whole.
    type: dict
seealso:
  - module: cloudportal.cpsm.cpsm_contact
"""

EXAMPLES = r"""
- name: Keep a group with exactly these members
  cloudportal.cpsm.cpsm_distribution_group:
    customer: ACME
    name: Support
    email: support@acme.example
    owners: [admin]
    members: [admin]

- name: Add one member and leave the others
  cloudportal.cpsm.cpsm_distribution_group:
    customer: ACME
    name: Support
    create: false
    members:
      add: [kim@acme.example]

- name: Remove the group
  cloudportal.cpsm.cpsm_distribution_group:
    customer: ACME
    name: Support
    state: absent
"""

RETURN = r"""
distribution_group:
  description: The group after the task, or as check mode predicts it. Null if there is none.
  returned: success
  type: dict
  contains:
    name:
      description: The display name.
      type: str
    email:
      description: The primary address.
      type: str
    email_addresses:
      description: All addresses.
      type: list
      elements: str
    group_type:
      description: The scope and type in Active Directory.
      type: str
    members:
      description: The members.
      type: list
      elements: str
    owners:
      description: The owners.
      type: list
      elements: str
    send_as:
      description: Who may send as the group.
      type: list
      elements: str
    accept_from:
      description: The only senders whose mail is accepted.
      type: list
      elements: str
    reject_from:
      description: The senders whose mail is rejected.
      type: list
      elements: str
    require_sender_authentication:
      description: Whether only senders who have logged on may write to it.
      type: bool
    join_restriction:
      description: Who may join by themselves.
      type: str
    depart_restriction:
      description: Who may leave by themselves.
      type: str
    moderation_notifications:
      description: Whether senders are told when a moderator rejects their mail.
      type: bool
    alias:
      description: The Exchange alias.
      type: str
    hidden:
      description: Whether it is hidden from address lists.
      type: bool
    sync_object_id:
      description: The SID or GUID of the object in another domain that it is synced from.
      type: str
    settings:
      description: Whatever has no option of its own, such as C(mailtoip).
      type: dict
    path:
      description: Its directory path.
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
from ..module_utils.single import DISTRIBUTION_GROUP as OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
