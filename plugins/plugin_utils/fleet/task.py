"""cpsm_fleet: from a task's options and its tenants to its result."""

from __future__ import annotations

import dataclasses
import pathlib
from collections.abc import Mapping, Sequence
from typing import Any, Callable

from ...filter.outcomes import published
from ...module_utils.api.client import MAX_CONCURRENCY
from ...module_utils.api.connection import ENVIRONMENT
from ...module_utils.api.errors import InputError, by_cause, listing, together
from ...module_utils.edge.arguments import validate_options
from ...module_utils.edge.runner import CONTROLLER, require_libraries
from ...module_utils.secrecy import VAULTED
from .documents import Records, cleared_plan_file, save_plan
from .member import Member
from .overview import Overview
from .rendering import overview_lines
from .run import FleetRun, Result

APPLY, PLAN, DRIFT = "apply", "plan", "drift"

# These go to each tenant as options of cpsm_tenant, which checks them.
_PASSED_ON = (*ENVIRONMENT, "strict", "revive", "expect_plan", "wait_timeout", "secret_properties")
_OPTIONS = {
    "src": {"type": "path"},
    "hosts": {"type": "list", "elements": "str"},
    "mode": {"type": "str", "choices": [APPLY, PLAN, DRIFT], "default": APPLY},
    "plan_dest": {"type": "str"},
    "record_dest": {"type": "str"},
    "report_by_host": {"type": "bool", "default": False},
    "publish": {"type": "bool", "default": False},
    "concurrency": {"type": "int", "default": 5},
    "tenants_at_once": {"type": "int"},
}
_WAITING_PER_REQUEST = 10
_STATS = {APPLY: "cpsm_onboard", PLAN: "cpsm_plan", DRIFT: "cpsm_drift"}
_NOT_OUTCOMES = ("diff", "request_ids", "warnings")

# Given a tenant's result, what to tell of it, and whether that is a failure.
Verdict = Callable[[Member, Result], "tuple[list[str], bool]"]


@dataclasses.dataclass
class Members:
    chosen: Sequence[Member]
    others: Sequence[Member] = ()
    notes: Sequence[str] = ()


class FleetTask:
    """Making one checks the options, and removes the last plan. Raises CpsmError only for what concerns all tenants."""

    def __init__(self, arguments: Mapping[str, Any], check_mode: bool) -> None:
        own = {name: value for name, value in arguments.items() if name not in (*_PASSED_ON, "tenants", CONTROLLER)}
        self.options = options = validate_options(_OPTIONS, own)
        self.mode: str = options["mode"]
        self.shared = {name: arguments[name] for name in _PASSED_ON if name in arguments}
        self.descriptions = arguments.get("tenants")
        self._vaulted = arguments.get(CONTROLLER, {}).get(VAULTED, {})
        self._check_mode = check_mode or self.mode != APPLY
        self._warnings: list[str] = []
        if ("tenants" in arguments) == bool(options["src"]) or ("hosts" in arguments and not options["src"]):
            raise InputError("Give either tenants, or src and perhaps hosts.")
        if options["concurrency"] < 1 or (options["tenants_at_once"] is not None and options["tenants_at_once"] < 1):
            raise InputError("concurrency and tenants_at_once must be 1 or more.")
        require_libraries()
        folder = pathlib.Path(options["src"]) if options["src"] else None
        self._plan_file = cleared_plan_file(options["plan_dest"], folder) if self._wants("plan_dest", self.mode == PLAN) else None
        self._records = Records(options["record_dest"], folder) if self._wants("record_dest", not self._check_mode) else None

    def _wants(self, option: str, applies: bool) -> bool:
        if self.options[option] and not applies:
            use = "Only a plan is saved there" if option == "plan_dest" else "Only a run that writes is recorded there"
            self._warnings.append(f"{option} is not used. {use}.")
        return bool(self.options[option] and applies)

    def run(self, members: Members, verdict: Verdict | None = None, report: Callable[[str], None] | None = None) -> Result:
        results = self._fleet_run(members, report).results()
        if not any(member.is_logged_in for member in members.chosen):
            _stop_if_all_fail_alike(results)
        overview = Overview(results, {member.code: member.customer.get("primary_domain") or "" for member in members.chosen})
        lines = [*overview_lines(overview), *members.notes]
        total, warnings = overview.total, [*self._warnings, *_warnings(results)]
        lost = [code for code, result in results.items() if result.get("failed")]
        outcomes = {
            code: {key: value for key, value in result.items() if key not in _NOT_OUTCOMES}
            for code, result in results.items()
            if not result.get("failed")
        }
        if self.mode == PLAN and lost:
            lines += ["", f"There is no plan for {listing(lost)}, so none is saved or published."]
            outcomes = {}
        elif self.mode == PLAN and overview.rows:
            lines += ["", f"To apply just this plan, give -e tenant_expect_plan={','.join(overview.plan_ids)}"]
        if self._plan_file and outcomes:
            save_plan(self._plan_file, overview, outcomes)

        tenants, verdicts = {}, []
        for member in members.chosen:
            tenants[member.code], said = self._judged(member, results[member.code], verdict)
            verdicts += said
        lines += ["", *verdicts] if verdicts else []
        result = {"changed": any(one["changed"] for one in tenants.values()), "tenants": tenants, "msg": total}
        result.update(overview=lines, plan_ids=[] if lost else overview.plan_ids, warnings=warnings)
        if self.options["publish"] and outcomes:
            stats = published(outcomes.values(), _STATS[self.mode])
            result["ansible_stats"] = {"data": stats, "per_host": False, "aggregate": True}
        if self.options["report_by_host"]:
            result["changed"] = False
        elif failures := [(code, one["msg"]) for code, one in tenants.items() if one.get("failed")]:
            result.update(failed=True, msg=f"{total} {together(by_cause(failures))}")
        return result

    def _fleet_run(self, members: Members, report: Callable[[str], None] | None) -> FleetRun:
        concurrency = min(self.options["concurrency"], MAX_CONCURRENCY)
        at_once = self.options["tenants_at_once"] or (1 if concurrency == 1 else concurrency * _WAITING_PER_REQUEST)
        shared = {**self.shared, "unmanaged_fields": True} if self.mode == DRIFT else self.shared
        run = FleetRun(members.chosen, members.others, shared, self._check_mode, concurrency, at_once, self._vaulted, report)
        if records := self._records:
            run.before_writing, run.on_result = lambda: records.begin(members.chosen), records.end
        return run

    def _judged(self, member: Member, result: Result, verdict: Verdict | None) -> tuple[Result, list[str]]:
        """Its result as its host gets it, and what to show of it."""
        result = {key: value for key, value in result.items() if key != "warnings"}
        if self._records and member.code in self._records.problems:
            return {**result, "failed": True, "msg": f"{result['msg']} But {self._records.problems[member.code]}"}, []
        if result.get("failed") or verdict is None:
            return result, []
        try:
            lines, fails = verdict(member, result)
        except InputError as error:
            lines, fails = [str(error)], True
        shown = lines if self.mode == DRIFT else []
        return ({**result, "failed": True, "msg": lines[0]} if fails else result), shown


def _stop_if_all_fail_alike(results: Mapping[str, Result]) -> None:
    """Such as a wrong password, which is told once and not for each of a thousand hosts."""
    messages = {result["msg"] for result in results.values()}
    if len(results) > 1 and len(messages) == 1:
        first = next(iter(results.values()))
        raise InputError(first["msg"], **{key: first[key] for key in ("error",) if key in first})


def _warnings(results: Mapping[str, Result]) -> list[str]:
    """Each once, with the tenants that it concerns."""
    return by_cause((code, warning) for code, result in results.items() for warning in result.get("warnings", ()))
