# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: tenant_description
short_description: The tenant as the role would read it
version_added: 1.2.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Reads the file in C(tenant_src) with its packages, or else the host's C(tenant_*) variables, as the role
    P(cloudportal.cpsm.tenant#role) does. It does not contact CPSM.
  - The result holds the description's passwords, so do not print it whole.
"""

EXAMPLES = r"""
- name: Show the tenant's reseller
  ansible.builtin.debug:
    msg: "{{ lookup('cloudportal.cpsm.tenant_description').tenant_customer.parent | default('none') }}"
  vars:
    tenant_src: acme.yml
"""

RETURN = r"""
_raw:
  description: One mapping, with the keys of a tenant file.
  type: list
  elements: dict
"""

from typing import Any

from ansible.errors import AnsibleLookupError
from ansible.plugins.lookup import LookupBase

from ..module_utils.api.errors import CpsmError
from ..plugin_utils.tenant_source import TenantSource


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[Any], variables: dict[str, Any] | None = None, **options: Any) -> list[dict[str, Any]]:
        try:
            description = TenantSource(self._loader, self._templar, variables or {}).describe(None, None)
        except CpsmError as error:
            raise AnsibleLookupError(str(error)) from None
        return [{key: value for key, value in description.items() if key.startswith("tenant_")}]
