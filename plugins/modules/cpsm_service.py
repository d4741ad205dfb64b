#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_service
short_description: Manage a customer's or a user's service
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Provisions, changes or deprovisions a service, or one instance of it. The customer must have a service before its
    users can.
  - O(customer_plan), O(user_limit), O(billed), O(version) and O(mail_domains) are for a customer's service only.
  - Hosted Exchange needs a version and plans. Where the task names none, the defaults that the server shows are sent. If it
    shows no single one, the task fails and lists the choices.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.waiting
  - cloudportal.cpsm.waiting.wait
  - cloudportal.cpsm.waiting.verify
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.diff
  - cloudportal.cpsm.options.customer
  - cloudportal.cpsm.options.properties
  - cloudportal.cpsm.options.hidden_values
options:
  name:
    description: The service's internal or display name, such as V(HE) or V(Hosted Exchange). With several locations,
      a reseller's service goes by its display name, which tells the location.
    type: str
    required: true
  user:
    description: The user whose service it is, by name or UPN. Without it, the customer's own service is meant.
    type: str
  instance:
    description: The instance, for a service that has several, such as CRM, SharePoint, SQL or web hosting.
    type: str
  customer_plan:
    description: The customer plan. Give a name, or a mapping with C(name) and C(properties).
    type: raw
  user_plans:
    description:
      - The plans that the customer offers or the user holds, a list option. An item is a name, or a mapping with
        C(name), C(user_limit) and C(properties).
      - A user holds one plan, which a new one replaces. Only in Hosted Apps and Desktops can a user hold several.
      - Without it, a customer's new service gets every plan. File Sharing's plans are built in.
    type: raw
    aliases: [user_plan]
  user_limit:
    description: How many users may hold the service, or V(unlimited).
    type: raw
  billed:
    description: Whether the customer is billed for the service.
    type: bool
  version:
    description: The product's version, such as V(2013) for Hosted Exchange.
    type: raw
  mail_domains:
    description:
      - For Hosted Exchange, the type of each domain, which is V(authoritative), V(internal_relay) or V(external_relay).
        Domains that are not named stay as they are.
      - A domain that the customer gets after Hosted Exchange may start as a relay, and its mail is then not delivered.
      - It cannot be given beside C(domains) or C(authoritativedomains) in O(settings).
    type: dict
    version_added: 1.1.0
  offerings:
    description: The enabled offerings of Hosted Apps and Desktops, a list option. Each goes by its name or display
      name.
    type: raw
  applications:
    description: The enabled applications of the Citrix service, a list option. Where two collections have the same one,
      write V(Collection/Name).
    type: raw
  settings:
    description:
      - Whatever has no option of its own, such as C(publicfolder), C(domains), C(resourceconfiguration) or a reseller's
        services.
      - It has the shape in which results show it. Only the keys given are compared. Items that have a C(name) are
        matched by it and merged; other lists are replaced whole.
    type: dict
  state:
    description: V(present) provisions it. V(absent) deprovisions it, B(which destroys its data); a customer's instance
      is then deleted.
    type: str
    choices: [present, absent]
    default: present
  create:
    description: Whether to provision it if it is not. If not, that is an error.
    type: bool
    default: true
  force:
    description: Allows disabling a plan that is in use, and removing a service that users hold.
    type: bool
    default: false
seealso:
  - module: cloudportal.cpsm.cpsm_users
"""

EXAMPLES = r"""
- name: Give the customer Hosted Exchange
  cloudportal.cpsm.cpsm_service:
    customer: ACME
    name: Hosted Exchange
    version: "2013"
    customer_plan: Basic
    user_plans: [Ex Basic, {name: Ex Full, user_limit: 10}]
    settings:
      publicfolder:
        create: true

- name: Deliver a domain's mail here instead of relaying it
  cloudportal.cpsm.cpsm_service:
    customer: ACME
    name: Hosted Exchange
    mail_domains:
      acme.example: authoritative

- name: Move a user to a larger mailbox
  cloudportal.cpsm.cpsm_service:
    customer: ACME
    user: kim
    name: HE
    user_plan: Ex Full

- name: Add a SharePoint site
  cloudportal.cpsm.cpsm_service:
    customer: ACME
    name: SharePoint 2010
    instance: Intranet
    properties:
      SiteTitle: Acme intranet

- name: Remove the site
  cloudportal.cpsm.cpsm_service:
    customer: ACME
    name: SharePoint 2010
    instance: Intranet
    state: absent
"""

RETURN = r"""
service:
  description: The service after the task, or as check mode predicts it. Null if there is none.
  returned: success
  type: dict
  contains:
    name:
      description: The internal name.
      type: str
    instance:
      description: The instance, for a service that has several, such as CRM, SharePoint, SQL or web hosting.
      type: str
    customer_plan:
      description: The customer plan.
      type: str
    user_plans:
      description: The enabled or held plans, each with C(name) and C(full_name), and for a customer C(user_limit) and
        C(used).
      type: list
      elements: dict
    user_limit:
      description: How many users may hold the service, or V(unlimited).
      type: raw
    billed:
      description: Whether the customer is billed for the service.
      type: bool
    version:
      description: The product's version, such as V(2013) for Hosted Exchange.
      type: str
    mail_domains:
      description: For a customer's Hosted Exchange, the type of each domain.
      type: dict
      version_added: 1.1.0
    offerings:
      description: The enabled offerings of Hosted Apps and Desktops.
      type: list
      elements: str
    applications:
      description: The enabled applications of the Citrix service.
      type: list
      elements: str
    properties:
      description: Property values by name.
      type: dict
    settings:
      description: Whatever has no option of its own, such as C(publicfolder), C(domains), C(resourceconfiguration) or a
        reseller's services.
      type: dict
    full_name:
      description: The display name.
      type: str
    customer_plan_properties:
      description: The customer plan's properties, if the task gave some.
      type: dict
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
from ..module_utils.single import SERVICE as OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
