# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: tenant_problems
short_description: Check a tenant without a server
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Finds unknown options, retyped values, faults in the spreadsheet and the like.
  - The role P(cloudportal.cpsm.tenant#role) runs it before its first write.
options:
  _terms:
    description: Mappings of the role's variables, one for each tenant.
    type: list
    elements: dict
    required: true
"""

EXAMPLES = r"""
- name: Check a tenant file
  ansible.builtin.debug:
    msg: "{{ query('cloudportal.cpsm.tenant_problems', lookup('file', 'acme.yml') | from_yaml) }}"
"""

RETURN = r"""
_list:
  description: One message for each problem.
  type: list
  elements: str
"""

from typing import Any

from ansible.errors import AnsibleError
from ansible.plugins.loader import lookup_loader
from ansible.plugins.lookup import LookupBase

from ..module_utils.edge.arguments import plain
from ..plugin_utils.preflight import tenant_problems


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[Any], variables: dict[str, Any] | None = None, **options: Any) -> list[str]:
        problems = []
        for tenant in map(plain, terms):
            if path := tenant.get("tenant_users_file"):
                # Caught here, because Ansible buries a lookup's own error under several of its own.
                roster = lookup_loader.get("cloudportal.cpsm.roster", loader=self._loader, templar=self._templar)
                try:
                    tenant["roster"] = roster.run([path], variables, **tenant.get("tenant_users_file_options", {}))
                except AnsibleError as error:
                    problems.append(str(error))
            problems += tenant_problems(tenant)
        return problems
