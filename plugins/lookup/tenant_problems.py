# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: tenant_problems
short_description: Check a tenant without a server
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Finds unknown options, retyped values, faults in the spreadsheet, the packages and the rules, and the like.
  - M(cloudportal.cpsm.cpsm_tenant) finds these too, and in check mode also what only the server knows.
options:
  _terms:
    description:
      - For each tenant, the path of its file or a mapping of the role's variables.
      - A path can be given since 1.2.0. Only then are a key that is given twice, and the line of each problem, found.
    type: list
    elements: raw
    required: true
"""

EXAMPLES = r"""
- name: Check a tenant file
  ansible.builtin.debug:
    msg: "{{ query('cloudportal.cpsm.tenant_problems', 'acme.yml') }}"
"""

RETURN = r"""
_list:
  description: One message for each problem.
  type: list
  elements: str
"""

from typing import Any

from ansible.plugins.lookup import LookupBase

from ..module_utils.api.errors import InputError, separately
from ..module_utils.edge.arguments import plain
from ..module_utils.operations.tenant import REFUSAL
from ..plugin_utils.tenant_source import TenantSource, tenant_problems


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[Any], variables: dict[str, Any] | None = None, **options: Any) -> list[str]:
        problems: list[str] = []
        for tenant in map(plain, terms):
            source = TenantSource(self._loader, self._templar, variables or {})
            try:
                described = source.describe(None, source.located(tenant)) if isinstance(tenant, str) else source.from_keys(tenant)
            except InputError as error:
                problems += separately(str(error).removeprefix(f"{REFUSAL} "))
            else:
                problems += [*source.problems, *tenant_problems(described)]
        return problems
