# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The filters that the roles and playbooks use. Each is documented in the YAML file of its name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

from ansible.errors import AnsibleFilterError

from ..module_utils.api.errors import InputError
from ..module_utils.edge.arguments import plain
from ..module_utils.rendering import documents
from ..plugin_utils.export_text import export_text
from ..plugin_utils.variables import misspelt_variables


def tenant_yaml(tenant: Mapping[str, Any], policy: Mapping[str, Any] | None = None) -> str:
    policy = plain(policy) or {"kept": {}, "text": ""}
    return export_text({key: value for key, value in plain(tenant).items() if key not in policy["kept"]}, policy["text"])


def plan_document(results: Any, path: str) -> str:
    try:
        return documents.plan_document(plain(results), str(path))
    except InputError as error:
        raise AnsibleFilterError(str(error)) from None


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {function.__name__: function for function in (tenant_yaml, plan_document, misspelt_variables)}
