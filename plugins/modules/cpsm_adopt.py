#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_adopt
short_description: Write what was done on the server into a tenant file
version_added: 1.2.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Edits a tenant file so that applying it would change nothing, even with C(tenant_prune=all). It writes nothing to CPSM.
    The playbooks C(cloudportal.cpsm.adopt) and C(cloudportal.cpsm.fleet_adopt) are calls to it.
  - Comments, order, quoting, indentation, encoding and line ends stay. Packages and spreadsheets are never edited, a vaulted
    or templated value is never replaced, and no secret is written.
  - If anything cannot be written, it writes the rest and then fails.
  - It needs C(connection=local), and waits for a run that is writing to the same tenant.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.attributes
attributes:
  diff_mode:
    description: Shows the edit, without the secrets on the lines around it.
    support: full
options:
  src:
    description: The tenant file. With O(hosts), the folder of a fleet's files.
    type: path
    required: true
  only:
    description: Takes only the differences that match one of these C(kind:name) patterns. One for a user, contact or group also
      takes its fields, its services and its places in groups.
    type: raw
  hosts:
    description:
      - Edits the files in O(src) that are named for these hosts, each with its host's variables, such as C(adopt_only).
      - The task then does not fail for a tenant. M(cloudportal.cpsm.fleet_outcome) gives each host its result.
    type: list
    elements: str
seealso:
  - module: cloudportal.cpsm.cpsm_tenant
  - module: cloudportal.cpsm.cpsm_tenant_info
"""

EXAMPLES = r"""
- name: Show how the new users and contacts would go into the file
  cloudportal.cpsm.cpsm_adopt:
    src: kept.yml
    only: [user, contact]
  check_mode: true
  diff: true
"""

RETURN = r"""
msg:
  description: How much was adopted, and what is left to do.
  returned: without O(hosts)
  type: str
  sample: "acme.yml: 3 changes adopted."
customer:
  description: The customer's code.
  returned: once the file has been compared
  type: str
file:
  description: The path of the file.
  returned: once the file has been compared
  type: str
adopted:
  description: What the file now says too.
  returned: once the file has been compared
  type: list
  elements: str
  sample: ['user_field:kim_ACME/department is now "Legal"', "user:lee_ACME is gone"]
not_adopted:
  description: What could not be written, each with what to do about it.
  returned: once the file has been compared
  type: list
  elements: str
tenants:
  description: By code, each tenant's result, with the keys above.
  returned: with O(hosts)
  type: dict
"""

from ..module_utils.edge.module import run_module
from ..module_utils.operations.adopt import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
