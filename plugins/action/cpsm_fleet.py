"""Runs a fleet on the controller, which has the files and the hosts' variables."""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping
from typing import Any

from ansible.errors import AnsibleFilterError
from ansible.module_utils.parsing.convert_bool import boolean

from ..filter.drift import drift_verdict
from ..module_utils.api.connection import ENVIRONMENT
from ..module_utils.api.errors import CpsmError, InputError
from ..module_utils.edge.runner import execute
from ..module_utils.operations import info
from ..plugin_utils.action import CpsmAction, report
from ..plugin_utils.fleet.hosts import TenantHost, fleet_of_folder, fleet_of_hosts
from ..plugin_utils.fleet.member import Member, members_of
from ..plugin_utils.fleet.run import Result
from ..plugin_utils.fleet.task import APPLY, DRIFT, FleetTask, Members
from ..plugin_utils.screen import show
from ..plugin_utils.tenant_file.document import Document
from ..plugin_utils.tenant_file.values import Templating
from ..plugin_utils.tenant_source import TenantSource


class ActionModule(CpsmAction):
    hides_vaulted = True
    _supports_async = False
    _requires_connection = False

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        self._variables = task_vars or {}
        self._hosts: dict[str, TenantHost] = {}
        self._documents: dict[str, Document] = {}  # so that a package is read once
        try:
            with self.on_controller(self._variables) as arguments:
                task = FleetTask(self._with_found_ca(arguments), bool(self._task.check_mode))
                verdict = {APPLY: self._fail_if_held, DRIFT: self._judge_drift}.get(task.mode)
                result = task.run(self._members(task), verdict, report)
        except CpsmError as error:
            return {**error.details, "failed": True, "changed": False, "msg": str(error)}
        show(result.pop("overview"))
        for tenant in () if self._task.diff else result["tenants"].values():
            tenant.pop("diff", None)
        return result

    def _with_found_ca(self, options: dict[str, Any]) -> dict[str, Any]:
        is_given = isinstance(options.get("ca_path"), str) and options["ca_path"]
        return {**options, "ca_path": self.find(options["ca_path"])} if is_given else options

    def _members(self, task: FleetTask) -> Members:
        src, hosts = task.options["src"], task.options["hosts"]
        if not src:
            return Members(members_of(task.descriptions, self._describe_given))
        first = Templating(self._loader, self._templar, self._variables)
        if hosts is None:
            fleet = fleet_of_folder(src, first)
        else:
            fleet = fleet_of_hosts(src, hosts, self._task, first, functools.partial(_customers, task.shared))
        self._hosts = {host.code: host for host in fleet.chosen}
        return Members(list(map(self._member, fleet.chosen)), list(map(self._member, fleet.others)), fleet.notes)

    def _member(self, host: TenantHost) -> Member:
        def describe() -> Any:
            source = TenantSource(self._loader, self._templar, host.variables, self._documents)
            source.in_fleet = True
            return source.describe(None, None)

        near = os.path.relpath(host.path)
        shown = host.path if near.startswith(os.pardir) else near
        return Member(host.code, shown, lambda: self._with_found_ca(host.connection()), describe)

    def _describe_given(self, tenant: dict[str, Any]) -> Any:
        return TenantSource(self._loader, self._templar, self._variables, self._documents).describe(tenant, None)

    def _host(self, member: Member) -> TenantHost:
        first = Templating(self._loader, self._templar, self._variables)
        return self._hosts.get(member.code) or TenantHost(member.code, "", lambda: self._variables, first)

    def _fail_if_held(self, member: Member, result: Result) -> tuple[list[str], bool]:
        if not result["approval_pending"] or boolean(self._host(member).value("fleet_accept_held"), strict=False):
            return [], False
        return [
            f"{member.code} is not as described yet: CPSM holds a change for approval. Have it answered, then plan and apply "
            "what is left. To let such a run pass, give fleet_accept_held=true."
        ], True

    def _judge_drift(self, member: Member, result: Result) -> tuple[list[str], bool]:
        host = self._host(member)
        names = [str(name) for name in host.variables if str(name).startswith("drift_")]
        try:
            verdict = drift_verdict(result, host.value("drift_strict"), host.value("drift_ignore"), names)
        except AnsibleFilterError as error:
            raise InputError(error.message) from None
        return verdict["lines"], verdict["differs"]


def _customers(shared: Mapping[str, Any]) -> list[str]:
    connection = {option: shared[option] for option in ENVIRONMENT if option in shared}
    result = execute(info.OPERATION, {**connection, "gather": "customers"})
    if result.get("failed"):
        raise CpsmError(result["msg"])
    return [customer["name"] for customer in result["customers"]]
