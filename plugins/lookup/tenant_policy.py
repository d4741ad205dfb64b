# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: tenant_policy
short_description: What an export keeps of the tenant file that it replaces
version_added: 1.2.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Gives the keys that say how a tenant file is applied, such as C(tenant_protected_users) and C(tenant_prune), for the filter
    P(cloudportal.cpsm.tenant_yaml#filter). Those that come from its packages count too.
  - For a file that exists, it warns that all else would be lost. A file that is missing or cannot be read has no such keys.
options:
  _terms:
    description: The paths of tenant files.
    type: list
    elements: str
    required: true
"""

EXAMPLES = r"""
- name: Export a tenant, with the safeguards of its present file
  ansible.builtin.debug:
    msg: "{{ export.tenant | cloudportal.cpsm.tenant_yaml(policy=lookup('cloudportal.cpsm.tenant_policy', 'acme.yml')) }}"
"""

RETURN = r"""
_list:
  description: For each file, the keys with their values in C(kept), and as YAML in C(text).
  type: list
  elements: dict
"""

import contextlib
import os
from typing import Any

from ansible.plugins.lookup import LookupBase
from ansible.utils.display import Display

from ..module_utils.api.errors import InputError, listing
from ..module_utils.edge.arguments import plain
from ..plugin_utils.policy import policy_of
from ..plugin_utils.tenant_file.document import Document, shown_path
from ..plugin_utils.tenant_source import TenantSource


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[Any], variables: dict[str, Any] | None = None, **options: Any) -> list[dict[str, Any]]:
        return [self._policy(os.path.abspath(plain(term)), variables or {}) for term in terms]

    def _policy(self, path: str, variables: dict[str, Any]) -> dict[str, Any]:
        kept: dict[str, Any] = {}
        if not os.path.isfile(path):
            return {"kept": kept, "text": ""}
        source, text = TenantSource(self._loader, self._templar, variables), ""
        with contextlib.suppress(InputError):  # a faulty entry or roster does not hide the policy
            source.describe(None, path)
        if source.own:
            kept, text = policy_of(Document.read(path, self._loader), source)
            outcome = f"Of what it says, only this is kept: {listing(kept)}." if kept else "Nothing of it is kept."
        else:
            outcome = "It cannot be read, so none of its safeguards is kept, such as tenant_protected_users."
        Display().warning(
            f"The export replaces {shown_path(path)}. {outcome} To keep its comments, packages and layout too, use the "
            f"playbook adopt instead: ansible-playbook cloudportal.cpsm.adopt -e tenant_src={shown_path(path)}"
        )
        return {"kept": kept, "text": text}
