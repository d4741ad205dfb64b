"""Makes one tenant's part of a fleet's result the result of its host."""

from __future__ import annotations

from typing import Any

from ansible.plugins.action import ActionBase

_OPTIONS = {"registered": {"type": "str", "required": True}}


class ActionModule(ActionBase):  # type: ignore[misc]
    _supports_check_mode = True
    _requires_connection = False

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        super().run(tmp, task_vars)
        _result, options = self.validate_argument_spec(_OPTIONS)
        variables, name = task_vars or {}, options["registered"]
        # By name, because templating the whole fleet's result for each host would take quadratic time.
        fleet = variables.get(name)
        if not isinstance(fleet, dict) or "tenants" not in fleet:
            return {"failed": True, "msg": f"{name} is not the registered result of cpsm_fleet. Give that variable's name."}
        result = fleet["tenants"].get(variables["inventory_hostname"])
        if result is None:
            return {"skipped": True, "msg": "It has no tenant file."}
        # Ansible prints all of a failed result, and the fleet's task has shown the steps already.
        return {key: value for key, value in result.items() if not (result.get("failed") and key == "plan")}
