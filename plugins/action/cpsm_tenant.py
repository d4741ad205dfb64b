from __future__ import annotations

from typing import Any

from ..module_utils.operations.tenant import OPERATION
from ..plugin_utils.action import CpsmAction
from ..plugin_utils.tenant_source import TenantSource


class ActionModule(CpsmAction):
    operation = OPERATION
    hides_vaulted = True

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        self._code: str | None = None
        result = super().run(tmp, task_vars)
        if result.get("failed") and self._code:
            result.setdefault("customer", self._code)  # for the record of a run that is refused
        if (task_vars or {}).get("_tenant_hides_diff"):
            result.pop("diff", None)  # --diff beats a task's diff: false
        return result

    def read_files(self, arguments: dict[str, Any], task_vars: dict[str, Any]) -> None:
        if not ("tenant" in arguments and "src" in arguments):
            src = self.find(str(arguments.pop("src"))) if "src" in arguments else None
            arguments["tenant"] = TenantSource(self._loader, self._templar, task_vars).describe(arguments.get("tenant"), src)
        customer = arguments["tenant"].get("tenant_customer") if isinstance(arguments.get("tenant"), dict) else None
        if isinstance(customer, dict) and isinstance(customer.get("name"), str):
            self._code = customer["name"]
