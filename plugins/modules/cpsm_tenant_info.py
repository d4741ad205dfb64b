#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_tenant_info
short_description: Describe an existing tenant
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Reads a customer with all that is in it, as the variables of the role P(cloudportal.cpsm.tenant#role). Passwords,
    secret-looking properties, ids and what the server maintains itself are left out.
  - Applied to the same server, the result changes nothing. Applied to an empty one, it rebuilds the tenant. What could not be
    created again, such as a deprovisioned member or an address in a dropped domain, is left out with a warning.
  - The playbook C(cloudportal.cpsm.export) writes the result to a file.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.no_diff
  - cloudportal.cpsm.options.customer
"""

EXAMPLES = r"""
- name: Read the tenant
  cloudportal.cpsm.cpsm_tenant_info:
    customer: ACME
  register: export

- name: Count its users
  ansible.builtin.debug:
    msg: "{{ export.tenant.tenant_users | length }}"
"""

RETURN = r"""
tenant:
  description: The variables that describe the tenant.
  returned: success
  type: dict
  contains:
    tenant_revive:
      description: Always V(false), so that applying the file later undoes no leaver and no suspension.
      type: bool
      version_added: 1.1.0
    tenant_customer:
      description: The customer.
      type: dict
    tenant_services:
      description: Its provisioned services and instances.
      type: list
      elements: dict
    tenant_users:
      description: Its users with their services, an administrator first.
      type: list
      elements: dict
    tenant_contacts:
      description: Its contacts.
      type: list
      elements: dict
    tenant_distribution_groups:
      description: Its distribution groups.
      type: list
      elements: dict
    tenant_approval_providers:
      description: Its approval providers.
      type: list
      elements: dict
    tenant_left_out:
      description: What could not be created again, each as C(kind:name).
      returned: if anything was left out
      type: list
      elements: str
      sample: ["distribution_group_field:Sales/members/kim@acme.example"]
      version_added: 1.1.0
unknown:
  description:
    - What the server did not show, and the export therefore lacks, as C(kind:name). A C(*) stands for any name.
    - A warning gives the cause.
  returned: success
  type: list
  elements: str
  sample: ["approval_group:*", "distribution_group_field:Sales/members"]
  version_added: 1.2.0
secrets_left_out:
  description: The secret-looking properties and settings that have a value, which the description lacks.
  returned: success
  type: list
  elements: str
  sample: ["service:MARCH/ArchivePassword"]
  version_added: 1.1.0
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
from ..module_utils.operations.export import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
