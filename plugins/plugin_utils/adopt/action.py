"""The action of a module that can also make its change in a tenant file."""

from __future__ import annotations

import dataclasses
import functools
from typing import Any, Callable, ClassVar

from ...module_utils.session import Operation
from ..action import CpsmAction
from ..tenant_file.values import Templating
from .staff import OPTION


class StaffAction(CpsmAction):
    with_file: ClassVar[Callable[..., dict[str, Any]]]  # in place of the operation's own work

    def read_files(self, arguments: dict[str, Any], task_vars: dict[str, Any]) -> None:
        self._host = Templating(self._loader, self._templar, task_vars)

    def _run_here(self, operation: Operation, arguments: dict[str, Any]) -> dict[str, Any]:
        if arguments.get(OPTION):
            operation = dataclasses.replace(operation, run=functools.partial(type(self).with_file, self._host))
        return super()._run_here(operation, arguments)
