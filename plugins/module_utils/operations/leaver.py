"""cpsm_leaver: lock a user out, whatever else fails, and tidy up what the user leaves behind."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..api.documents import fold
from ..api.errors import CpsmError, InputError, by_cause, listing, together
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED
from ..edge.arguments import validate_options
from ..engine.apply import Engine
from ..engine.plan import CREATE, Entity, Goal
from ..engine.resource import Job
from ..engine.results import CUSTOMER_OPTION, WAITING_OPTIONS, diff_of, raise_errors
from ..resources import user_service
from ..resources.approval_provider import PROVIDER_TABLE
from ..resources.offer import Offer
from ..resources.scope import Scope
from ..resources.user import Users
from ..session import Operation, Session
from ..staff.handover import Handover
from ..staff.identity import NoSuchUserError, find_user
from ..staff.steps import steps_of
from ..tenant.description import UNLISTED_GOALS, Description
from ..tenant.model import Person, Tenant
from ..tenant.rules.accidents import a_user_remains, open_groups_are_named
from ..tenant.rules.check import check_alone
from ..tenant.snapshot import Snapshot
from .adopt import ONLY_ON_THE_CONTROLLER

DISABLE = "disable"

_PARTICIPLES = {DISABLE: "disabled", "deprovision": "deprovisioned", "delete": "deleted"}
_ENTRIES = {
    DISABLE: "give its entry enabled: false",
    "deprovision": "give its entry state: deprovisioned",
    "delete": "remove its entry, and take it off every group's owners, approvers and send lists",
}
_UNDOES = "undo this. With tenant_revive: false it keeps the user out, but still takes a successor off the groups."
# A leaver is given no service unless the entry says so.
_SERVICE = {"type": "dict", "options": {**user_service.OPTIONS, "create": {"type": "bool", "default": False}}}


def _is_off(entity: Entity | None) -> bool:
    return entity is None or entity.is_off


class _Leaver:
    def __init__(self, snapshot: Snapshot, users: Users, user: Job, mode: str) -> None:
        self._snapshot = snapshot
        self._session = snapshot.scope.session
        self._engine = Engine(self._session)
        self._users = users
        self._user = user  # as first read
        self._mode = mode
        self._problems: list[tuple[str, CpsmError]] = []
        self._successor: Job | None = None
        self._services: list[Job] = []
        self._groups: list[Job] = []
        self._account: list[Job] = []

    def run(self, services: Sequence[Any], successor: str, file_problem: CpsmError | None) -> dict[str, Any]:
        self._problems += [("The tenant file", file_problem)] if file_problem else []
        probe = self._account_job(self._mode)
        with self._noting(probe.label):
            self._engine.plan([probe])
            alone = Tenant(Description([]), self._snapshot, people=[Person(probe, existed=True)])
            check_alone(alone, probe, [a_user_remains, open_groups_are_named])
        self._snapshot.book.expect({})  # the leaver is still there for all that follows
        raise_errors([probe])  # the API user or the last one: no other refusal comes before the lock-out

        for entry in services:
            with self._noting("services"):
                self._change_service(entry)
        if self._mode == DISABLE or not self._disabling_is_held():
            self._lock_out()
        self._tidy(successor)
        if self._mode != DISABLE:
            if not self._errors():
                self._change_account(self._mode)
            if self._errors() and not self._locked_out:
                self._lock_out()
        return self._result()

    @contextlib.contextmanager
    def _noting(self, label: str) -> Iterator[None]:
        try:
            yield
        except CpsmError as error:
            self._problems.append((label, error))

    @contextlib.contextmanager
    def _advising(self, subject: str) -> Iterator[None]:
        """What is read only to warn of it fails no run."""
        try:
            yield
        except CpsmError as error:
            self._session.warn(f"It is not known whether {self._user.label} is {subject}. {error}")

    def _converge(self, jobs: Sequence[Job]) -> None:
        try:
            self._engine.look(jobs)
            self._engine.plan(jobs)
            self._engine.apply(jobs)
        except CpsmError as error:
            for job in (job for job in jobs if job.step or not (job.plan or job.error)):
                self._engine.fail(job, error)

    def _account_job(self, mode: str) -> Job:
        goal = UNLISTED_GOALS[mode]
        user = self._user
        return Job(self._users, user.label, Goal(goal.wanted, goal.state, create=False), name=user.name, entity=user.entity)

    def _change_account(self, mode: str) -> None:
        self._account.append(self._account_job(mode))
        self._converge(self._account[-1:])

    def _lock_out(self) -> None:
        if self._user.entity and self._user.entity.status != NOT_PROVISIONED:
            self._change_account(DISABLE)

    def _disabling_is_held(self) -> bool:
        """A user with a change that awaits approval cannot be removed either, and would keep its access meanwhile."""
        with contextlib.suppress(CpsmError):
            providers = self._snapshot.providers
            approvers = [*providers, *(group for provider in providers for group in provider.iterfind("groups/group"))]
            return any(
                (item["scope"], fold(item["event"])) == ("users", "provision")
                for node in approvers
                for item in PROVIDER_TABLE.show(PROVIDER_TABLE.read(node))["subscriptions"] or ()
            )
        return False

    def _change_service(self, given: Any) -> None:
        entry = validate_options({"service": _SERVICE}, {"service": given})["service"]
        if self._user.entity and self._user.entity.status == NOT_PROVISIONED:
            return
        services = user_service.UserServices(Offer.for_writing(self._snapshot.scope, entry["name"], entry.get("instance")))
        # Without the user's entity or `create`, whose guards advise options that a leaver does not have.
        job = services.job(Job(self._users, self._user.label, Goal({}), name=self._user.name), {**entry, "create": True})
        self._engine.look([job])
        self._engine.plan([job])
        if job.step == CREATE and not entry["create"]:
            self._engine.fail(job, InputError("The user does not have it. Leave it out, or add create: true to provision it."))
        elif job.step and _is_off(self._user.entity):
            cure = "Leave it out, or enable the user with cpsm_user and run again."
            self._engine.fail(job, InputError(f"A disabled user's services cannot be changed. {cure}"))
        self._services.append(job)
        self._converge([job] if job.step else [])

    def _tidy(self, successor: str) -> None:
        if successor:
            with self._noting("successor"):
                self._successor = self._find_successor(successor)
        handover = Handover(self._snapshot, self._user, self._successor)
        with self._noting("Distribution groups"):
            self._groups += handover.distribution_groups()
            self._converge(self._groups)
            handover.require_every_list()
        with self._noting("Workflow groups") if self._successor else self._advising("an approver"):
            seats = handover.workflow_groups()
            self._groups += seats
            self._converge(seats)
        with self._advising("the only administrator"):
            handover.warn_of_roles()

    def _find_successor(self, reference: str) -> Job:
        successor = find_user(self._users, reference)
        if successor.name == self._user.name:
            raise InputError(f"'{reference}' is the leaver. Name somebody who stays.")
        if _is_off(successor.entity):
            raise InputError(f"{successor.label} is disabled or not provisioned. Name somebody who can log on.")
        return successor

    @property
    def _jobs(self) -> list[Job]:
        return [*self._services, *self._account, *self._groups]

    def _errors(self) -> list[tuple[str, CpsmError]]:
        return [*((job.label, job.error) for job in self._jobs if job.error), *self._problems]

    @property
    def _locked_out(self) -> bool:
        """What the server shows counts only if it was provisioned so."""
        found = self._user.entity
        if found and _is_off(found) and found.status in (PROVISIONED, NOT_PROVISIONED):
            return True
        settled = [job for job in self._account if not (job.error or (job.changed and job.held))]
        return any(_is_off(job.future if self._session.check_mode else job.entity) for job in settled)

    def _edited(self, jobs: Sequence[Job]) -> list[str]:
        return [job.goal.wanted["name"] for job in jobs if job.changed and not job.error]

    def _result(self) -> dict[str, Any]:
        name, errors, goal = self._user.name, self._errors(), _PARTICIPLES[self._mode]
        ownerships = [job for job in self._groups if "owners" in job.goal.wanted]
        lists = [job for job in self._groups if "owners" in job.resource.table]
        result: dict[str, Any] = {
            "changed": any(job.changed for job in self._jobs),
            "diff": [diff_of(job) for job in self._jobs if job.changed],
            "plan": steps_of(self._jobs, self._session.check_mode),
            "approval_pending": any(job.held for job in self._jobs),
            "user": name,
            "locked_out": self._locked_out,
            "groups": self._edited([job for job in lists if "members" in job.goal.wanted]),
            "handed_over": {
                "distribution_groups": self._edited(ownerships),
                "workflow_groups": self._edited([job for job in self._groups if job not in lists]),
            },
        }
        result["advice"] = self._advice(result)
        if self._session.check_mode:
            state = "would be locked out" if self._locked_out else "would NOT be locked out"
        else:
            state = "is locked out" if self._locked_out else "is NOT locked out"
        if errors:
            kept = "" if self._mode == DISABLE else f" It is not {goal} until a run has no problem."
            message = f"{name} {state}.{kept} Put this right and run again: {together(by_cause(errors))}"
            raise CpsmError(message, **result, **errors[0][1].details)
        if any(job.held for job in self._account):
            if not self._locked_out:
                self._session.warn(f"{name} {state}, because a change awaits approval. Have it answered, then run again.")
            return {**result, "msg": f"{name} {state}, and a change awaits approval."}
        return {**result, "msg": f"{name} {state}{'' if self._mode == DISABLE else f' and {goal}'}."}

    def _advice(self, result: Mapping[str, Any]) -> str:
        edits = [_ENTRIES[self._mode], f"take it off the members of {listing(result['groups'] or ['every distribution group'])}"]
        if self._successor:
            places = [name for names in result["handed_over"].values() for name in names] or ["every group"]
            edits.append(f"put {self._successor.name} in its place as owner or approver of {listing(places)}")
        if self._services and self._mode == DISABLE:
            edits.append("make its services agree with what was set here")
        return f"If a tenant file or spreadsheet describes {self._user.name}: {'; '.join(edits)}. Otherwise its next run can " + (
            "create the user again." if self._mode == "delete" else _UNDOES
        )


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    return offboard(session, options, InputError(ONLY_ON_THE_CONTROLLER) if options.get("tenant_file") else None)


def offboard(session: Session, options: Mapping[str, Any], file_problem: CpsmError | None = None) -> dict[str, Any]:
    """Like any other problem, one with the tenant file stops all that destroys, and never the lock-out."""
    snapshot = Snapshot(Scope.for_writing(session, {**options, "create": False}))
    users = Users(snapshot.scope, snapshot.book)
    try:
        user = find_user(users, options["user"].strip())
    except NoSuchUserError as error:
        if options["mode"] != "delete":
            raise InputError(f"{error} Nothing was changed. Give the leaver's name, UPN or address.") from None
        if file_problem:
            raise CpsmError(f"{error} {file_problem}") from None
        session.warn(f"{error} If it was not deleted earlier, check the spelling.")
        return {
            "changed": False,
            "diff": [],
            "plan": [],
            "approval_pending": False,
            "user": None,
            "locked_out": False,
            "groups": [],
            "handed_over": {"distribution_groups": [], "workflow_groups": []},
            "advice": f"If a tenant file or spreadsheet describes {options['user']}: {_ENTRIES['delete']}.",
            "msg": str(error),
        }
    leaver = _Leaver(snapshot, users, user, options["mode"])
    return leaver.run(options.get("services") or [], (options.get("successor") or "").strip(), file_problem)


OPERATION = Operation(
    _run,
    {
        **CUSTOMER_OPTION,
        "user": {"type": "str", "required": True},
        "mode": {"type": "str", "choices": list(UNLISTED_GOALS), "default": DISABLE},
        "successor": {"type": "str"},
        "services": {"type": "list", "elements": "raw"},  # checked one by one, so that a faulty one keeps nobody logged on
        "tenant_file": {"type": "path"},
        "wait_timeout": WAITING_OPTIONS["wait_timeout"],
    },
)
