"""Adopts into one tenant file, or into those of a fleet one after the other."""

from __future__ import annotations

import functools
from typing import Any

from ..module_utils.api.connection import ENVIRONMENT
from ..module_utils.api.errors import CpsmError, InputError
from ..module_utils.edge.arguments import validate
from ..module_utils.operations import info
from ..module_utils.operations.adopt import OPERATION
from ..module_utils.session import Operation
from ..plugin_utils.action import CpsmAction
from ..plugin_utils.adopt.task import Result, TenantFile, adopting
from ..plugin_utils.fleet.hosts import TenantHost, fleet_of_hosts
from ..plugin_utils.screen import show
from ..plugin_utils.tenant_file.document import Document
from ..plugin_utils.tenant_file.values import Templating
from ..plugin_utils.variables import misspelt


class ActionModule(CpsmAction):
    operation = OPERATION

    def read_files(self, arguments: dict[str, Any], task_vars: dict[str, Any]) -> None:
        self._host = Templating(self._loader, self._templar, task_vars)
        self._packages: dict[str, Document] = {}
        # A misspelt filter would take everything.
        if problems := misspelt([str(name) for name in task_vars if str(name).startswith("adopt")], ["adopt_only"], ()):
            raise InputError(" ".join(problems).replace("this role", "this playbook"))

    def _run_here(self, operation: Operation, arguments: dict[str, Any]) -> Result:
        try:
            options = validate(operation, dict(arguments))
            if options["hosts"] is not None:
                return self._adopt_fleet(arguments, options["hosts"])
            return self._adopt(TenantFile(arguments["src"], self._host), arguments, may_be_new=False)
        except CpsmError as error:
            return {"failed": True, "changed": False, "msg": str(error)}

    def _adopt(self, file: TenantFile, arguments: dict[str, Any], may_be_new: bool) -> Result:
        result = super()._run_here(adopting(file, may_be_new, bool(self._task.diff)), arguments)
        lines = [f"{result['customer']}: {line}" for line in result.get("adopted", ())]
        lines += [f"{result['customer']}: NOT adopted: {line}" for line in result.get("not_adopted", ())]
        if result.get("failed") and "diff" in result:  # Ansible shows no diff of a task that fails
            lines[:0] = result.pop("diff")["prepared"].splitlines()
        show([] if self._task.no_log else lines)
        return result

    def _adopt_fleet(self, arguments: dict[str, Any], hosts: list[str]) -> Result:
        fleet = fleet_of_hosts(arguments["src"], hosts, self._task, self._host, functools.partial(self._customers, arguments))
        show(fleet.notes)
        tenants = {host.code: self._adopt_for(host, arguments) for host in fleet.chosen}
        return {"changed": any(result["changed"] for result in tenants.values()), "tenants": tenants}

    def _adopt_for(self, host: TenantHost, arguments: dict[str, Any]) -> Result:
        try:
            own = {**host.connection(), **({} if "only" in arguments else {"only": host.value("adopt_only")})}
            own.update({"ca_path": self.find(own["ca_path"])} if own.get("ca_path") else {})
            file = TenantFile(host.path, Templating(self._loader, self._templar, host.variables), self._packages)
            return self._adopt(file, {**arguments, **own}, may_be_new=True)
        except CpsmError as error:
            return {"failed": True, "changed": False, "customer": host.code, "msg": str(error)}

    def _customers(self, arguments: dict[str, Any]) -> list[str]:
        connection = {option: value for option, value in arguments.items() if option in ENVIRONMENT}
        result = super()._run_here(info.OPERATION, {**connection, "gather": "customers"})
        if result.get("failed"):
            raise CpsmError(result["msg"])
        return [customer["name"] for customer in result["customers"]]
