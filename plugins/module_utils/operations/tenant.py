"""cpsm_tenant: plan a whole tenant, then carry the plan out."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..api.documents import fold
from ..api.errors import CpsmError, InputError, listing, together
from ..edge.arguments import validate_options
from ..engine.results import WRITING_OPTIONS
from ..secrecy import unpacked
from ..session import Operation, Session
from ..tenant.description import EXTENDS, PRIVATE_KEYS, ROSTER, VARIABLES, Description
from ..tenant.first_passwords import FIRST_PASSWORDS, FirstPasswords
from ..tenant.layers.user_rules import with_rules_applied
from ..tenant.model import Tenant
from ..tenant.offline import customer_problems, pattern_problems
from ..tenant.planner import TenantPlan, make_tenant_plan
from ..tenant.prune.survey import Survey
from ..tenant.report import Report
from ..tenant.resolve import resolve_tenant
from ..tenant.rules.accidents import warn_of_those_not_revived
from ..turns import ANY_TENANT
from .users import BATCH_OPTIONS, check_numbers

REFUSAL = "Nothing was changed."

# How a description is applied. Each is an option of the module, and as `tenant_...` a key of the description.
RUN_OPTIONS: dict[str, dict[str, Any]] = {
    "strict": {"type": "bool"},
    "revive": {"type": "bool"},
    "expect_plan": {"type": "list", "elements": "str"},
    "expect_customer": {"type": "str"},
    "first_passwords": FIRST_PASSWORDS,
    "unmanaged_fields": {"type": "bool"},
}
RUN_KEYS = {f"tenant_{option}": rules for option, rules in RUN_OPTIONS.items()}
FILE_KEYS = {**VARIABLES, **RUN_KEYS}


def read_variables(given: Mapping[str, Any]) -> dict[str, Any]:
    """A description's keys, typed, with their defaults, and with what its rules give."""
    # Any empty value stands for an empty list.
    kept = {key: value for key, value in given.items() if value or VARIABLES.get(key, {}).get("type") != "list"}
    return validate_options({**FILE_KEYS, **PRIVATE_KEYS}, with_rules_applied(kept))


def read_description(options: Mapping[str, Any]) -> tuple[Description, dict[str, Any]]:
    """The description in a task's options, and its `RUN_OPTIONS`. It needs no server."""
    tenant = options.get("tenant")
    if tenant is None or tenant.get(EXTENDS) or (tenant.get("tenant_users_file") and ROSTER not in tenant):
        raise InputError(
            f"Give tenant as a mapping. Only Ansible's controller reads src, {EXTENDS}, tenant_users_file and variables."
        )
    try:
        variables = read_variables(tenant)
    except InputError as error:
        raise InputError(f"{REFUSAL} {error}") from None
    run = {name: variables.get(f"tenant_{name}") if options.get(name) is None else options[name] for name in RUN_OPTIONS}
    description = Description.of(variables, revive=run["revive"] is not False)
    check_numbers(options, description.max_removals)
    if problems := [*customer_problems(description), *pattern_problems(description), *_expectation_problems(description, run)]:
        raise InputError(f"{REFUSAL} {together(problems)}")
    return description, run


class TenantRun:
    """Making one plans the tenant, and writes nothing. Then call `check`, and then `carry_out`. Each may raise CpsmError."""

    def __init__(self, session: Session, description: Description, run: Mapping[str, Any]) -> None:
        session.strict = run["strict"] is not False
        # An entry's own limit is for that entry. A higher one also counts for the users, whose entries can have none.
        session.wait_timeout = max([session.wait_timeout, *description.wait_timeouts])
        for note in description.notes:
            session.warn(note)
        self._expected = run["expect_plan"]
        self._passwords = FirstPasswords(run["first_passwords"], "tenant_first_passwords")
        self.tenant = self._passwords.add_to(resolve_tenant(session, description))
        survey = Survey(self.tenant, bool(run["unmanaged_fields"]))
        self.plan = make_tenant_plan(self.tenant, REFUSAL, survey)
        self._undescribed = survey.result()
        survey.note_idle_patterns()
        if self.tenant.left_off:
            _warn_of_left_off(self.tenant)
        if run["revive"]:  # asked for, not just the default
            warn_of_those_not_revived(self.tenant)

    def check(self) -> None:
        """The last refusals before the first write."""
        _require_expected(self.plan, self._expected)
        self._passwords.check(self.plan)

    def carry_out(self) -> dict[str, Any]:
        """Return the module's result."""
        tenant = self.tenant
        found = {**self._undescribed, "unknown": tenant.scope.unknown.keys, "left_off": tenant.left_off}
        found["plan_warnings"] = list(dict.fromkeys([*tenant.session.warnings, *tenant.notes]))
        report = self._passwords.carry_out(self.plan)
        users = {key: names for key, names in report.users().items() if key in ("created", "updated", "removed")}
        # As the description spells it, since outcomes are published by it.
        code = (tenant.description.customer or {}).get("name") or tenant.scope.title
        result = {"customer": code, **report.common(), **users, **report.steps(), **found, **self._passwords.result}
        if failure := report.failure():
            raise CpsmError(f"{report.line()}. {failure[0]}", **result, **failure[1])
        return {**result, "msg": report.line()}


def _writes_to(options: Mapping[str, Any]) -> list[str]:
    customer = unpacked((options.get("tenant") or {}).get("tenant_customer"))
    code = customer.get("name") if isinstance(customer, dict) else None
    return [code if isinstance(code, str) else ANY_TENANT]


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    run = TenantRun(session, *read_description(options))
    run.check()
    return run.carry_out()


def _warn_of_left_off(tenant: Tenant) -> None:
    if tenant.whole:
        cure = (
            "Bring the description up to date. To bring a user back, give its entry enabled: true, and give tenant_revive=true."
        )
    else:
        cure = "Nothing in that customer was compared. To bring it back, give it enabled: true, and give tenant_revive=true."
    tenant.session.warn(f"Disabled or deprovisioned, and left so because revive is false: {listing(tenant.left_off)}. {cure}")


def _expectation_problems(description: Description, run: Mapping[str, Any]) -> list[str]:
    problems = []
    if run["expect_plan"] is not None and not any(map(str.strip, run["expect_plan"])):
        problems.append("tenant_expect_plan is blank, so no plan was reviewed. Make a plan first, and give its plan_id.")
    code = run["expect_customer"]
    if code is not None and fold((description.customer or {}).get("name") or "") != fold(code):
        problems.append(f"The description of {code} must have that code in tenant_customer.name. Correct it.")
    return problems


def _require_expected(plan: TenantPlan, expected: list[str] | None) -> None:
    if expected is None or plan.id in map(str.strip, expected):
        return
    if not plan.steps:  # so that a pipeline can be run again
        plan.tenant.session.warn("The plan is not the expected one, but it is empty: the tenant is as described already.")
        return
    report = Report(plan, tried=False)
    raise InputError(
        f"{REFUSAL} The plan is {plan.id}, not {listing(expected)}: the server or the description has changed since it was "
        f"reviewed. Plan and review again. It is now {report.line()}.",
        **report.steps(),
    )


OPERATION = Operation(
    _run,
    {"tenant": {"type": "dict"}, "src": {"type": "path"}, **RUN_OPTIONS, **BATCH_OPTIONS, **WRITING_OPTIONS},
    {"mutually_exclusive": [("tenant", "src")]},
    _writes_to,
)
