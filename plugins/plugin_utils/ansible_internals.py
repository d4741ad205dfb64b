"""All that we use of Ansible which it does not promise to keep, or which differs between its versions.

A plugin's own attributes that Ansible's developer guide teaches, such as `self._task` and `self._execute_module`, are used
where they are needed. The test of this file names whichever has moved."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ansible import context, template
from ansible.plugins.loader import lookup_loader
from ansible.utils.vars import load_extra_vars

# From 2.19 on, text is a template only if it is marked so. Before that, it is one unless it is marked.
_MARKS_TEMPLATES = hasattr(template, "trust_as_template")


def as_template(text: str) -> Any:
    return template.trust_as_template(text) if _MARKS_TEMPLATES else text


def never_templated(value: Any) -> Any:
    if _MARKS_TEMPLATES:
        return value
    from ansible.utils.unsafe_proxy import wrap_var

    return wrap_var(value)


def decrypted(loader: Any, data: bytes) -> bytes:
    """A file that Ansible Vault encrypted as a whole."""
    return bytes(loader._vault.decrypt(data))


def extra_variables(loader: Any) -> Mapping[str, Any]:
    """Those given with -e."""
    variables: Mapping[str, Any] = load_extra_vars(loader)
    return variables


def command_line(option: str) -> Any:
    return context.CLIARGS.get(option)


def lookup_plugin(name: str, loader: Any, templar: Any) -> Any:
    return lookup_loader.get(name, loader=loader, templar=templar)


def task_environment(action: Any) -> dict[str, Any]:
    """The task's keyword `environment`, templated."""
    variables: dict[str, Any] = {}
    action._compute_environment_string(variables)
    return variables


def find_input(action: Any, path: str) -> str:
    """Where Ansible's usual search finds a task's file. Raises AnsibleError if nowhere."""
    return str(action._find_needle("files", path))


def remove_remote_files(action: Any) -> None:
    action._remove_tmp_path(action._connection._shell.tmpdir)
