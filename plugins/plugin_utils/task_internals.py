"""To join ansible_internals.py."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ansible.parsing import vault
from ansible.plugins.loader import action_loader


def run_action(caller: Any, name: str, arguments: Mapping[str, Any], variables: Mapping[str, Any]) -> dict[str, Any]:
    """Another action, as part of the caller's task and over its connection."""
    task = caller._task.copy()
    task.action, task.args = name, dict(arguments)
    action = action_loader.get(
        name, task, caller._connection, caller._play_context, caller._loader, caller._templar, caller._shared_loader_obj
    )
    return dict(action.run(task_vars=variables))


def is_vaulted(value: Any) -> bool:
    """Whether it was written as !vault."""
    if hasattr(vault, "VaultHelper"):
        return vault.VaultHelper.get_ciphertext(value, with_tags=False) is not None
    return bool(getattr(value, "__ENCRYPTED__", False))


def written_options(task: Any) -> Mapping[str, Any]:
    """The module's options before templating. If they are not written as a mapping, whatever may hold them."""
    written: Mapping[str, Any] = task.get_ds() or {}
    for key, value in written.items():
        if str(key).rpartition(".")[2] == str(task.action).rpartition(".")[2] and isinstance(value, Mapping):
            return {**value, "args": written.get("args")}
    return {key: value for key, value in written.items() if key != "vars"}
