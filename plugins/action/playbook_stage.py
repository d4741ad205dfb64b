"""The tasks with which the playbooks for single tenants begin, fail and end."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ansible.plugins.action import ActionBase
from ansible.utils.display import Display

from ..filter.outcomes import published
from ..module_utils.api.errors import CpsmError
from ..module_utils.rendering.record import steps_with_outcomes
from ..module_utils.rendering.terminal import step_lines
from ..plugin_utils.ansible_internals import host_variables, lookup_plugin, run_action
from ..plugin_utils.outputs import new_stamp
from ..plugin_utils.playbook import plans
from ..plugin_utils.playbook.hosts import Host, with_descriptions
from ..plugin_utils.playbook.records import WRITING_PLAYBOOKS, Records, result_of, run_of
from ..plugin_utils.screen import show
from ..plugin_utils.tenant_file.values import Templating

_OPTIONS = {
    "playbook": {"type": "str", "required": True, "choices": ["plan", "drift", *WRITING_PLAYBOOKS]},
    "stage": {"type": "str", "required": True, "choices": ["begin", "fail", "end"]},
}
# Where the playbooks register the stages begin and fail.
_BEGUN = "_cpsm_run"
_FAILED = "_cpsm_failure"

Result = dict[str, Any]


class ActionModule(ActionBase):  # type: ignore[misc]
    _supports_check_mode = True

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> Result:
        super().run(tmp, task_vars)
        _result, options = self.validate_argument_spec(_OPTIONS)
        self._playbook, self._variables = str(options["playbook"]), task_vars or {}
        try:
            if self._playbook == "drift":
                return self._begin_reading(self._hosts(self._variables["ansible_play_hosts"]))
            if options["stage"] == "begin":
                return self._begin_plan() if self._playbook == "plan" else self._begin_writing()
            if options["stage"] == "fail":
                return self._fail()
            return self._end_plan() if self._playbook == "plan" else self._end_writing()
        except CpsmError as error:
            return {"failed": True, "changed": False, "msg": str(error)}

    def _begin_plan(self) -> Result:
        hosts = self._hosts(self._variables["ansible_play_hosts"])
        if file := plans.plan_file(hosts):
            file.clear()
        if hosts[0].text("record_dest"):
            Display().warning("record_dest is not used, because a plan writes nothing to CPSM. To save the plan, give plan_dest.")
        return self._begin_reading(hosts)

    def _begin_reading(self, hosts: list[Host]) -> Result:
        hosts = self._described(hosts)
        return self._failed_login(hosts) or {"changed": False, "hosts": [host.name for host in hosts]}

    def _end_plan(self) -> Result:
        hosts = self._hosts(self._variables[_BEGUN]["hosts"])
        results = plans.plans_of(hosts, self._variables["ansible_play_hosts"])
        show(plans.shown(results))
        plans.save_plans(hosts, results)
        stats = {"data": published(results, "cpsm_plan"), "per_host": False, "aggregate": True}
        return {"changed": False, "ansible_stats": stats}

    def _begin_writing(self) -> Result:
        hosts, stamp = self._hosts(self._variables["ansible_play_hosts"]), new_stamp()
        if hosts[0].text("plan_dest"):
            Display().warning("plan_dest is not used: only the playbook plan saves a plan. To save this run, give record_dest.")
        try:
            hosts = self._described(hosts) if self._playbook == "onboard" else hosts
            failure = self._failed_login(hosts)
        except CpsmError as error:
            failure = {"failed": True, "changed": False, "msg": str(error)}
        records = self._records(hosts, stamp)
        if self._task.check_mode:
            if records:
                Display().warning("record_dest is not written in check mode, where nothing happens that could be recorded.")
        elif failure:
            records.finish({host.name: failure for host in hosts})
        else:
            records.begin()
        return failure or {"changed": False, "hosts": [host.name for host in hosts], "stamp": stamp}

    def _fail(self) -> Result:
        """In a rescue, which is the only place where Ansible tells of whichever task failed."""
        (host,) = self._hosts([self._variables["inventory_hostname"]])
        result = result_of(self._playbook, host, {**self._variables["ansible_failed_result"], "failed": True})
        if steps := steps_with_outcomes(result):
            show([f"What became of each step on {host.name}:", *step_lines(steps)])
        return {"failed": True, "changed": False, "msg": result.get("msg", "See above."), "run": self._variables[_BEGUN]["stamp"]}

    def _end_writing(self) -> Result:
        begun = self._variables[_BEGUN]
        hosts = self._hosts(begun["hosts"])
        records = self._records(hosts, str(begun["stamp"]))
        if self._task.check_mode or not records:
            return {"changed": False}
        results = {}
        for host in hosts:
            if host.variables.get(_FAILED, {}).get("run") == begun["stamp"]:
                results[host.name] = result_of(self._playbook, host, {**host.variables["ansible_failed_result"], "failed": True})
            elif host.name in self._variables["ansible_play_hosts"]:  # or else it was unreachable, and nobody knows
                results[host.name] = result_of(self._playbook, host)
        files = records.finish(results)
        show([f"The record is in {file}" for file in files])
        return {"changed": False, "files": files}

    def _hosts(self, names: Sequence[str]) -> list[Host]:
        hosts = []
        for name in map(str, names):
            is_own = name == self._variables["inventory_hostname"]
            variables = self._variables if is_own else host_variables(self._task, name, self._variables)
            hosts.append(Host(name, Templating(self._loader, self._templar, variables)))
        return hosts

    def _described(self, hosts: list[Host]) -> list[Host]:
        described = with_descriptions(hosts)
        show([f"{host.name} has no description, and is passed over." for host in hosts if host not in described])
        return described

    def _connection_options(self) -> Mapping[str, Any]:
        (options,) = lookup_plugin("cloudportal.cpsm.connection_options", self._loader, self._templar).run([], self._variables)
        return dict(options)

    def _records(self, hosts: Sequence[Host], stamp: str) -> Records:
        return Records(run_of(self._playbook, self._connection_options()), hosts, stamp)

    def _failed_login(self, hosts: Sequence[Host]) -> Result | None:
        """Otherwise each host would try a wrong password, and lock the API account."""
        if len(hosts) < 2:
            return None
        arguments = {**self._connection_options(), "gather": "identity"}
        result = run_action(self, "cloudportal.cpsm.cpsm_info", arguments, self._variables)
        return result if result.get("failed") else None
