"""All that we use of Ansible which it does not promise to keep, or which differs between its versions.

A plugin's own attributes that Ansible's developer guide teaches, such as `self._task` and `self._execute_module`, are used
where they are needed. The test of this file names whichever has moved."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ansible import context, template
from ansible.inventory.host import Host
from ansible.parsing import vault
from ansible.plugins.loader import action_loader, lookup_loader
from ansible.utils.vars import load_extra_vars

# From 2.19 on, text is a template only if it is marked so. Before that, it is one unless it is marked.
_MARKS_TEMPLATES = hasattr(template, "trust_as_template")


def as_template(text: str) -> Any:
    return template.trust_as_template(text) if _MARKS_TEMPLATES else text


def file_of(variable: Any) -> str | None:
    """The file in which Ansible read a variable's text or list, if it still knows."""
    if not _MARKS_TEMPLATES:
        path = (getattr(variable, "ansible_pos", None) or [None])[0]
    else:
        from ansible._internal._datatag._tags import Origin

        path = getattr(Origin.get_tag(variable), "path", None)
    return str(path) if path else None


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


def host_variables(task: Any, name: str, own: Mapping[str, Any]) -> Mapping[str, Any]:
    """What the task would have on another host. `hostvars` will not do, as it lacks the play's variables.

    A host that the inventory lacks, as in a job slice, still gets those of `all` and of its file in host_vars."""
    manager = task.get_variable_manager()
    host = manager._inventory.hosts.get(name)
    if host is None:
        host = Host(name)
        host.set_variable("cpsm_name", name)
    # Given these two lists, Ansible does not match the play's pattern anew for each host.
    hosts = {"_hosts": list(own["ansible_play_batch"]), "_hosts_all": list(own["ansible_play_hosts_all"])}
    variables: Mapping[str, Any] = manager.get_vars(play=task.get_play(), host=host, task=task, **hosts)
    return {"ansible_search_path": own.get("ansible_search_path", []), **variables}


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
