# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The filters that the roles and playbooks use. Each is documented in the YAML file of its name."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, Callable

from ansible.errors import AnsibleFilterError

from ..module_utils.edge.arguments import plain
from ..module_utils.tenant.markdown import plan_markdown
from ..plugin_utils.export_text import export_text
from ..plugin_utils.variables import misspelt_variables


def tenant_yaml(tenant: Mapping[str, Any], policy: Mapping[str, Any] | None = None) -> str:
    policy = plain(policy) or {"kept": {}, "text": ""}
    return export_text({key: value for key, value in plain(tenant).items() if key not in policy["kept"]}, policy["text"])


def plan_document(results: Any, path: str) -> str:
    results, ending = plain(results), str(path).lower().rpartition(".")[2]
    if ending == "md":
        return "\n".join(map(plan_markdown, results if isinstance(results, list) else [results]))
    if ending == "json":
        document = {result["customer"]: result for result in results} if isinstance(results, list) else results
        return json.dumps(document, ensure_ascii=False, indent=2) + "\n"
    raise AnsibleFilterError(f"A plan is saved as Markdown or JSON, so '{path}' must end in .md or .json.")


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {function.__name__: function for function in (tenant_yaml, plan_document, misspelt_variables)}
