#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_contact
short_description: Manage an Exchange contact
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Creates, changes or removes a contact, which is an outside address in the address book of a customer that has Hosted
    Exchange.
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
    description: The outside address. Needed for creation.
    type: str
  first_name:
    description: The first name.
    type: str
  last_name:
    description: The last name.
    type: str
  initials:
    description: The initials.
    type: str
  job_title:
    description: The job title.
    type: str
  company:
    description: The company.
    type: str
  phone:
    description: The business phone number.
    type: str
  fax:
    description: The business fax number.
    type: str
  home_phone:
    description: The home phone number.
    type: str
  mobile:
    description: The mobile number.
    type: str
  web_page:
    description: The web page.
    type: str
  street:
    description: The street and number.
    type: str
  city:
    description: The city.
    type: str
  state_province:
    description: The state or province.
    type: str
  country:
    description: The country. Quote a code that YAML would read as a boolean, such as V(NO).
    type: str
  postcode:
    description: The postcode. Quote it.
    type: str
seealso:
  - module: cloudportal.cpsm.cpsm_distribution_group
"""

EXAMPLES = r"""
- name: Keep the auditor in the address book
  cloudportal.cpsm.cpsm_contact:
    customer: ACME
    name: Auditor
    email: audit@ledger.example
    country: "NO"
    postcode: "0150"

- name: Remove the contact
  cloudportal.cpsm.cpsm_contact:
    customer: ACME
    name: Auditor
    state: absent
"""

RETURN = r"""
contact:
  description: The contact after the task, or as check mode predicts it. Null if there is none.
  returned: success
  type: dict
  contains:
    name:
      description: The display name.
      type: str
    email:
      description: The outside address.
      type: str
    first_name:
      description: The first name.
      type: str
    last_name:
      description: The last name.
      type: str
    initials:
      description: The initials.
      type: str
    job_title:
      description: The job title.
      type: str
    company:
      description: The company.
      type: str
    phone:
      description: The business phone number.
      type: str
    fax:
      description: The business fax number.
      type: str
    home_phone:
      description: The home phone number.
      type: str
    mobile:
      description: The mobile number.
      type: str
    web_page:
      description: The web page.
      type: str
    street:
      description: The street and number.
      type: str
    city:
      description: The city.
      type: str
    state_province:
      description: The state or province.
      type: str
    country:
      description: The country.
      type: str
    postcode:
      description: The postcode.
      type: str
    alias:
      description: The Exchange alias.
      type: str
    hidden:
      description: Whether it is hidden from address lists.
      type: bool
    sync_object_id:
      description: The SID or GUID of the object in another domain that it is synced from.
      type: str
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
from ..module_utils.single import CONTACT as OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
