"""cpsm_users: the plans of cpsm_user and cpsm_service for a whole list, in batches."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.client import MAX_CONCURRENCY
from ..api.documents import fold, text
from ..api.errors import CpsmError, InputError, by_cause, listing, together
from ..api.provisioning import NOT_PROVISIONED
from ..engine.apply import Engine
from ..engine.plan import ABSENT, CREATE, DEPROVISIONED, PRESENT, Goal
from ..engine.resource import Job
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, diff_of
from ..resources import user, user_service
from ..resources.customer_service import Offer
from ..resources.scope import Scope
from ..session import Operation, Session

_UNLISTED_GOALS = {
    "disable": Goal({"enabled": False}),
    "deprovision": Goal({}, DEPROVISIONED),
    "delete": Goal({}, ABSENT),
}


@dataclasses.dataclass(eq=False)
class _Entry:
    """One user, and all the work on it."""

    given_name: str
    account: Job
    services: list[Job] = dataclasses.field(default_factory=list)
    disabling: Job | None = None  # put off until its services are done
    listed: bool = True
    existed: bool = False

    @property
    def jobs(self) -> list[Job]:
        return [self.account, *self.services, *([self.disabling] if self.disabling else [])]

    @property
    def name(self) -> str:
        return self.account.name or self.given_name

    @property
    def leaves(self) -> bool:
        return not self.listed or self.account.goal.state != PRESENT

    @property
    def errors(self) -> list[tuple[str, CpsmError]]:
        return [(job.label, job.error) for job in self.jobs if job.error]


class _BulkChange:
    def __init__(self, session: Session, options: Mapping[str, Any]) -> None:
        self._session = session
        self._options = options
        self._scope = Scope.for_writing(session, options)
        self._users = user.Users(self._scope)
        self._users.counts_users = False
        self._engine = Engine(self._users)
        self._service_engines: dict[tuple[str, str], tuple[Engine, user_service.UserServices]] = {}
        self._service_jobs: dict[Engine, list[Job]] = {}
        self._existing = [text(row, "name") for row in self._users.directory.everybody()]
        self._entries: list[_Entry] = []
        self._unlisted: list[str] = []
        self._problems: list[str] = []  # of the list as a whole
        self._unreadable: list[tuple[str, CpsmError]] = []  # entries and services that could not become jobs

    @property
    def errors(self) -> list[tuple[str, CpsmError]]:
        return [*self._unreadable, *(error for entry in self._entries for error in entry.errors)]

    def plan(self) -> None:
        """Read and check the whole list. Nothing is written."""
        for number, item in enumerate(self._options["users"], 1):
            self._add_entry(number, item)
        self._engine.look([entry.account for entry in self._entries])
        self._refuse_duplicates()
        for entry in self._entries:
            self._add_services(entry)
        for engine, jobs in self._service_jobs.items():
            engine.look(jobs)
        self._plan_entries()
        self._plan_unlisted()
        self._problems += by_cause(self.errors)
        if self._deletes_everybody(planned=True):
            self._problems.append(user.last_user_message(self._scope))
        if self._problems:
            raise InputError(f"Nothing was changed. {together(self._problems)}")

    def _add_entry(self, number: int, item: Mapping[str, Any]) -> None:
        name = item.get("name") or item.get("upn")
        try:
            job = user.user_job(item)
        except InputError as error:
            self._unreadable.append((f"User '{name}' (entry {number})", error))
            return
        given = job.goal.wanted
        self._entries.append(_Entry(self._users.directory.with_suffix(given["name"]) if "name" in given else given["upn"], job))

    def _refuse_duplicates(self) -> None:
        seen: dict[str, _Entry] = {}
        for entry in self._entries:
            entry.existed = entry.account.entity is not None
            for key in dict.fromkeys((fold(entry.name), fold(entry.account.goal.wanted.get("upn", entry.name)))):
                if seen.setdefault(key, entry) is not entry:
                    self._problems.append(
                        f"{entry.account.label} is listed twice: {seen[key].account.label} is also {key}. Keep one entry."
                    )
                    break

    def _add_services(self, entry: _Entry) -> None:
        account = entry.account
        stays_off = account.goal.wanted.get("enabled") is False and account.entity and account.entity.status == NOT_PROVISIONED
        if entry.leaves or stays_off:
            return
        for item in account.options.get("services") or []:
            try:
                engine, services = self._engine_for(item["name"], item.get("instance"))
                job = services.job(account, item)
                if any(other.label == job.label for other in entry.services):
                    raise InputError(f"{services.label} is listed twice. Keep one entry.")
            except InputError as error:
                self._unreadable.append((account.label, error))
                continue
            account.awaited = True
            entry.services.append(job)
            self._service_jobs[engine].append(job)

    def _engine_for(self, name: str, instance: str | None) -> tuple[Engine, user_service.UserServices]:
        given = (fold(name), fold(instance or ""))
        if given not in self._service_engines:
            canonical = (fold(self._scope.service_name(name)), given[1])
            if canonical not in self._service_engines:
                services = user_service.UserServices(Offer(self._scope, name, instance))
                self._service_engines[canonical] = (Engine(services), services)
                self._service_jobs[self._service_engines[canonical][0]] = []
            self._service_engines[given] = self._service_engines[canonical]
        return self._service_engines[given]

    def _plan_entries(self) -> None:
        for entry in self._entries:
            account = entry.account
            active = not (account.entity and account.entity.values["enabled"] is False)
            if entry.services and active and account.goal.wanted.get("enabled") is False:
                # A disabled user's services cannot be changed, so disabling comes last.
                rest = {option: value for option, value in account.goal.wanted.items() if option != "enabled"}
                account.goal = dataclasses.replace(account.goal, wanted=rest)
                entry.disabling = Job(account.label, _UNLISTED_GOALS["disable"], name=account.name, entity=account.entity)
                for job in entry.services:
                    job.awaited = True
        self._engine.plan([entry.account for entry in self._entries])
        self._engine.plan([entry.disabling for entry in self._entries if entry.disabling])
        for engine, jobs in self._service_jobs.items():
            engine.plan(jobs)

    def _plan_unlisted(self) -> None:
        listed = {entry.account.name for entry in self._entries}
        self._unlisted = [name for name in self._existing if name not in listed]
        action = self._options["unlisted"]
        if action == "keep":
            return
        if not self._options["users"]:
            self._problems.append(
                f"users is empty, so unlisted: {action} would hit everybody. Check the list, or use the role tenant_offboard."
            )
        # An entry that could not be read would make its user look unlisted.
        if self._problems or self.errors:
            return
        protected = self._protected()
        jobs = [
            Job(f"User '{name}'", _UNLISTED_GOALS[action], name=name)
            for name in self._unlisted
            if name not in protected and not self._users.is_caller(name)
        ]
        self._engine.look(jobs)
        self._engine.plan(jobs)
        affected = [job.name for job in jobs if job.step]
        if len(affected) > self._options["max_removals"]:
            self._problems.append(
                f"unlisted: {action} would hit {len(affected)} users, and max_removals is {self._options['max_removals']}: "
                f"{listing(affected)}. Check the list, or raise max_removals."
            )
        self._entries += [
            _Entry(job.name or "", job, listed=False, existed=True) for job in jobs if job.step or job.error or job.held
        ]

    def _protected(self) -> set[str]:
        names = set()
        for reference in self._options.get("protect") or []:
            row = self._users.directory.lookup(reference)
            if row is not None:
                names.add(text(row, "name"))
            elif self._existing:
                self._session.warn(f"protect names '{reference}', who is not a user of this customer. Check the spelling.")
        return names

    def _deletes_everybody(self, planned: bool) -> bool:
        doomed = [entry for entry in self._entries if entry.account.step and entry.account.goal.state == ABSENT]
        joining = [
            entry for entry in self._entries if not entry.existed and (entry.account.step if planned else entry.account.entity)
        ]
        return bool(doomed) and len(self._existing) + len(joining) <= len(doomed)

    def apply(self) -> None:
        staying = [entry for entry in self._entries if not entry.leaves]
        self._create_administrator(staying)
        self._engine.apply([entry.account for entry in staying])
        for engine, jobs in self._service_jobs.items():
            self._apply_services(engine, jobs)
        self._disable([entry for entry in staying if entry.disabling])
        if not self._session.check_mode and self._deletes_everybody(planned=False):
            raise InputError(user.last_user_message(self._scope))
        self._engine.apply([entry.account for entry in self._entries if entry.leaves])

    def _create_administrator(self, entries: Sequence[_Entry]) -> None:
        """A customer's first user becomes its administrator, so that one goes alone and first."""
        new = [entry.account for entry in entries if entry.account.step == CREATE]
        if self._existing or not new:
            return
        first = new[0]
        first.awaited = True
        self._engine.apply([first])
        if first.error and first.entity is None:
            for job in new[1:]:
                job.error = CpsmError(
                    f"Not created, because this user would have become the administrator in place of {first.label}."
                )

    def _apply_services(self, engine: Engine, jobs: Sequence[Job]) -> None:
        if not self._session.check_mode:
            for job in jobs:
                if job.owner and job.owner.error:
                    job.plan = None
            jobs = [job for job in jobs if job.owner and not job.owner.error]
            moved = [job for job in jobs if job.owner and job.owner.changed]
            # A new user has no services, so there is nothing to read unless more than a plan is wanted.
            engine.look([job for job in moved if job.entity or set(job.goal.wanted) - {"user_plans"}])
            engine.plan(moved)
        engine.apply(jobs)

    def _disable(self, entries: Sequence[_Entry]) -> None:
        jobs = []
        for entry in entries:
            if entry.disabling and entry.errors:
                entry.disabling.error = CpsmError("Not disabled yet, as the rest could not be mended afterwards.")
            elif entry.disabling and not any(job.held for job in entry.jobs):
                entry.disabling.name = entry.account.name
                jobs.append(entry.disabling)
        if not self._session.check_mode:
            self._engine.look(jobs)
            self._engine.plan(jobs)
        self._engine.apply(jobs)

    def result(self, stopped: bool = False) -> dict[str, Any]:
        """If the run `stopped` early, users whose work was not confirmed are failures."""
        names: dict[str, list[str]] = {"created": [], "updated": [], "removed": [], "unchanged": []}
        failures = []
        for entry in self._entries:
            failures += [{"name": entry.name, "msg": f"{label}: {error}", **error.details} for label, error in entry.errors]
            if entry.errors:
                continue
            if stopped and any(job.step for job in entry.jobs):
                failures.append({"name": entry.name, "msg": f"{entry.account.label}: not finished when the run stopped."})
            elif not any(job.changed for job in entry.jobs):
                names["unchanged"].append(entry.name)
            else:
                names["removed" if entry.leaves else "updated" if entry.existed else "created"].append(entry.name)
        jobs = [job for entry in self._entries for job in entry.jobs]
        return {
            "changed": any(job.changed for job in jobs),
            "diff": [_diff(entry) for entry in self._entries if any(job.changed for job in entry.jobs)],
            "approval_pending": any(job.held for job in jobs),
            "awaiting_approval": [entry.name for entry in self._entries if any(job.held for job in entry.jobs)],
            **names,
            "unlisted": self._unlisted,
            "failures": failures,
        }


def _diff(entry: _Entry) -> dict[str, Any]:
    diff = diff_of(entry.account)
    for side in ("before", "after"):
        services = {
            job.label.removeprefix(f"{entry.account.label}, "): diff_of(job)[side] for job in entry.services if job.changed
        }
        disabling = {"enabled": side == "before"} if entry.disabling and entry.disabling.changed else {}
        diff[side] = {**diff[side], **disabling, **services}
    return diff


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    if options["batch_size"] < 1 or options["max_removals"] < 0 or not 1 <= options["concurrency"] <= MAX_CONCURRENCY:
        raise InputError(f"batch_size must be 1 or more, max_removals 0 or more, and concurrency from 1 to {MAX_CONCURRENCY}.")
    change = _BulkChange(session, options)
    change.plan()
    try:
        change.apply()
    except CpsmError as error:
        raise CpsmError(
            f"{error} The run stopped; failures lists who is not finished.", **change.result(stopped=True), **error.details
        ) from None
    result = change.result()
    if result["failures"]:
        raise CpsmError(together(by_cause(change.errors)), **result)
    return result


_USER_OPTIONS = {**user.OPTIONS, "services": {"type": "list", "elements": "dict", "options": user_service.OPTIONS}}

OPERATION = Operation(
    _run,
    {
        **CUSTOMER_OPTION,
        "users": {
            "type": "list",
            "elements": "dict",
            "required": True,
            "options": _USER_OPTIONS,
            "required_one_of": [("name", "upn")],
        },
        "unlisted": {"type": "str", "choices": ["keep", *_UNLISTED_GOALS], "default": "keep"},
        "protect": {"type": "list", "elements": "str"},
        "max_removals": {"type": "int", "default": 10},
        "batch_size": {"type": "int", "default": 50},
        "concurrency": {"type": "int", "default": 4},
        **WRITING_OPTIONS,
    },
)
