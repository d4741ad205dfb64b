"""The ordinary module path, taken on another host or under async or become."""

from __future__ import annotations

from typing import Any

from ansible.module_utils.basic import AnsibleModule

from ..session import Operation
from .arguments import argument_spec
from .runner import CONTROLLER, execute


class _Module(AnsibleModule):  # type: ignore[misc]
    """Never repeats its arguments: secret properties and request XML are not covered by no_log."""

    def _load_params(self) -> None:
        super()._load_params()
        self.from_controller = self.params.pop(CONTROLLER, {})  # it is no option

    def _log_invocation(self) -> None:
        pass

    def fail_json(self, msg: str, **result: Any) -> Any:
        return super().fail_json(msg=msg, invocation={}, **result)


def run_module(operation: Operation) -> None:
    spec = argument_spec(operation)
    module = _Module(argument_spec=spec, supports_check_mode=True, **operation.rules)
    result = execute(operation, {**_without_aliases(spec, module.params), CONTROLLER: module.from_controller}, module.check_mode)
    # The result is masked already. Before 2.22, Ansible would do it again, one secret at a time.
    module.no_log_values.clear()
    for warning in result.pop("warnings", ()):
        module.warn(warning)
    if result.pop("failed", False):
        module.fail_json(**result)
    module.exit_json(invocation={}, **result)


def _without_aliases(spec: dict[str, Any], params: dict[str, Any]) -> dict[str, Any]:
    """AnsibleModule leaves an alias beside the option that it copied it to."""
    options: dict[str, Any] = {option: params.get(option) for option in spec}
    for option, rules in spec.items():
        if "options" in rules and isinstance(options[option], list):
            options[option] = [_without_aliases(rules["options"], item) for item in options[option]]
    return options
