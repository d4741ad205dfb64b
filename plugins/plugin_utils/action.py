"""The one action behind every module. With a local connection it saves starting a module process for each task.

Ansible loads a file in action/ that has a task's name before it forks, and keeps no bytecode of a collection. So each
module has such a file, and its code is compiled once for a run, not once for each task and host."""

from __future__ import annotations

import contextlib
import functools
import gc
import os
from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from ansible.errors import AnsibleError
from ansible.plugins.action import ActionBase
from ansible.utils.display import Display

from ..module_utils.api.client import Client
from ..module_utils.api.connection import ENVIRONMENT, Connection, api_address
from ..module_utils.api.errors import CpsmError
from ..module_utils.edge.arguments import plain, validate
from ..module_utils.edge.runner import CONTROLLER, execute, refusal
from ..module_utils.passwords import relay
from ..module_utils.secrecy import VAULTED
from ..module_utils.session import Operation
from ..module_utils.turns import turns
from .ansible_internals import find_input, remove_remote_files, task_environment, written_options
from .blanks import blank_options
from .vault_trail import VaultTrail


@functools.cache
def _client(connection: Connection, _environment: frozenset[tuple[str, str]]) -> Client:
    """The items of a loop share a process, and so one connection and one attempt at a wrong password."""
    return Client(connection)


@functools.cache
def _spare_inherited_objects() -> None:
    """Once in a worker. Otherwise each full collection walks, and so copies, all that Ansible had loaded before it forked."""
    gc.freeze()
    gc.set_threshold(20_000)  # a plan makes many objects that live to its end, and hardly any cycles that do not


@contextlib.contextmanager
def _environment(variables: Mapping[str, str]) -> Iterator[None]:
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


def report(message: str) -> None:
    # Standard error, so that a JSON callback's output stays whole.
    Display().display(f"cpsm: {message}", stderr=True)


class CpsmAction(ActionBase):  # type: ignore[misc]
    operation: ClassVar[Operation]
    hides_vaulted: ClassVar[bool] = False  # for what makes a plan, which others will read
    _supports_check_mode = True
    _supports_async = True

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        super().run(tmp, task_vars)
        _spare_inherited_objects()
        operation, arguments = self.operation, self._arguments(task_vars or {})
        local = self._connection.transport.rpartition(".")[2] == "local"
        try:
            self.read_files(arguments, task_vars or {})
            # A CA bundle is on the host that makes the requests.
            if local and isinstance(arguments.get("ca_path"), str) and arguments["ca_path"]:
                arguments["ca_path"] = self.find(arguments["ca_path"])
        except CpsmError as error:
            return {"failed": True, "changed": False, "msg": str(error)}
        if local and not self._task.async_val and not self._connection.become:
            return self._run_here(operation, arguments)
        return refusal(operation, arguments) or self._run_there_in_turn(arguments, task_vars)

    @contextlib.contextmanager
    def on_controller(self, task_vars: dict[str, Any]) -> Iterator[dict[str, Any]]:
        """For a `run` that never starts a module. It gives the arguments, with the task's environment in force."""
        ActionBase.run(self, None, task_vars)
        _spare_inherited_objects()
        with _environment(self._task_environment()):
            yield self._arguments(task_vars)

    def _arguments(self, task_vars: dict[str, Any]) -> dict[str, Any]:
        given, written = self._task.args, written_options(self._task)
        arguments = {**plain(given), **blank_options(given, written.get, task_vars)}
        if isinstance(arguments.get("tenant"), dict):
            arguments["tenant"].update(blank_options(given["tenant"], lambda _key: written.get("tenant"), task_vars))
        if self.hides_vaulted:
            trail = VaultTrail()
            described = {option: value for option, value in arguments.items() if option not in ENVIRONMENT}
            trail.follow(written, described, task_vars, lambda data: plain(self._templar.template(data)))
            arguments[CONTROLLER] = {VAULTED: trail.places(described)}
        return arguments

    def read_files(self, arguments: dict[str, Any], task_vars: dict[str, Any]) -> None:
        """Replace the options that name a file on the controller with what it holds."""

    def find(self, path: str) -> str:
        try:
            return find_input(self, path)
        except AnsibleError:
            return os.path.abspath(os.path.expanduser(path))

    def _task_environment(self) -> dict[str, str]:
        return {str(name): str(value) for name, value in plain(task_environment(self)).items()}

    def _run_here(self, operation: Operation, arguments: dict[str, Any]) -> dict[str, Any]:
        variables = self._task_environment()
        # A task that retries asks for another attempt, also at a login that was rejected.
        retries = self._task.until or self._task.retries
        with _environment(variables):
            return execute(
                operation,
                arguments,
                bool(self._task.check_mode),
                connect=None if retries else lambda connection: _client(connection, frozenset(variables.items())),
                report=report,
            )

    def _run_there_in_turn(self, arguments: dict[str, Any], task_vars: dict[str, Any] | None) -> dict[str, Any]:
        """The turn is taken here, so that it counts on whichever host a run makes its requests.

        The module takes it if it outlasts this action, or if only its host knows the server."""
        variables = self._task_environment()
        url = arguments.get("api_url") or variables.get("CPSM_URL") or os.environ.get("CPSM_URL")
        if self._task.check_mode or self._task.async_val or not url:
            return self._run_there(arguments, task_vars)
        controller = arguments.pop(CONTROLLER, {})
        try:
            options = validate(self.operation, arguments)
            codes = self.operation.customers_written(options)
            with contextlib.ExitStack() as turn:
                with _environment(variables):
                    turn.enter_context(turns(api_address(url), codes, options.get("wait_timeout", 0), report))
                return self._run_there({**arguments, CONTROLLER: {**controller, "has_turn": True}}, task_vars)
        except CpsmError as error:
            return {"failed": True, "changed": False, "msg": str(error)}

    def _run_there(self, arguments: dict[str, Any], task_vars: dict[str, Any] | None) -> dict[str, Any]:
        is_async = bool(self._task.async_val)
        if (path := relay.path_in(arguments)) is None:
            return self._run_as_module(arguments, task_vars, is_async)

        def run(passwords: dict[str, Any], in_background: bool) -> dict[str, Any]:
            return self._run_as_module({**arguments, relay.OPTION: passwords}, task_vars, in_background)

        try:
            return relay.run_relayed(path, run, bool(self._task.check_mode), is_async)
        except CpsmError as error:
            return {"failed": True, "changed": False, "msg": str(error)}

    def _run_as_module(self, arguments: dict[str, Any], task_vars: dict[str, Any] | None, is_async: bool) -> dict[str, Any]:
        result: dict[str, Any] = self._execute_module(module_args=arguments, task_vars=task_vars, wrap_async=is_async)
        if not is_async:
            remove_remote_files(self)
        result.pop("invocation", None)
        return result
