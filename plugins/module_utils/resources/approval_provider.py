"""Approval providers, and the groups of Workflow Groups."""

from __future__ import annotations

import collections
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, child_named, element, expect, fold, named, text
from ..api.errors import CpsmError, InputError, listing
from ..api.provisioning import NOT_PROVISIONED
from ..engine.apply import Engine
from ..engine.fields import Field, Table, Values
from ..engine.kinds import COUNT, NAME, Context, UnknownNameError, choose
from ..engine.lists import Edit, Names
from ..engine.plan import ABSENT, PRESENT, Entity, Goal, Plan
from ..engine.ref import APPROVAL_GROUP, APPROVAL_PROVIDER, Ref
from ..engine.resource import AwaitsApprovalError, Job, Resource, goal_from
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, diff_of, outcome, raise_errors, state_options
from ..session import Operation, Session
from .address_book import AddressBook
from .directory import Directory
from .mail import Mail
from .recipient import USER, Recipient
from .scope import Scope
from .subscriptions import ACCESS, ALL_SERVICES, EVENTS, Subscriptions

GROUPS_PROVIDER = "Workflow Groups"


class _Approvers(Names):
    def read(self, node: Element) -> Any:
        return [text(member, "username") for member in node.iterfind("member")]

    def write(self, node: Element, value: Any, context: Context) -> None:
        node.extend(element("member", element("username", name)) for name in value)


_SHARED_FIELDS = (
    Field("timeout_days", "configuration/timeoutdays", COUNT),
    Field("reminder_days", "configuration/reminderdays", COUNT),
    Field("subscriptions", "subscriptions", Subscriptions()),
)
PROVIDER_TABLE = Table(Field("managers", "configuration/managers", COUNT), *_SHARED_FIELDS)
GROUP_TABLE = Table(
    Field("name", "name", NAME, spec={"required": True}),
    Field("description", "description"),
    Field("members_to_approve", "configuration/memberstoapprove", COUNT),
    Field("members", "members", _Approvers("member")),
    *_SHARED_FIELDS,
)


def read_providers(scope: Scope) -> list[Element]:
    return expect(scope.get(element("approvalproviders")), "approvalproviders").findall("approvalprovider")


def describe_provider(node: Element) -> Values:
    groups = [GROUP_TABLE.show(GROUP_TABLE.read(group)) for group in node.iterfind("groups/group")]
    return {"name": text(node, "name"), **PROVIDER_TABLE.show(PROVIDER_TABLE.read(node)), "groups": groups}


class Providers(Resource):
    kind = APPROVAL_PROVIDER
    table = PROVIDER_TABLE
    has_status = False

    def __init__(self, scope: Scope, name: str) -> None:
        super().__init__(scope.session)
        self.scope = scope
        self.name = name

    def provider(self) -> Element | None:
        source = self.scope.catalogue
        if source is None:
            return None
        providers = {text(node, "name"): node for node in read_providers(source)}
        try:
            self.name = choose(self.name, providers, "enabled approval provider")
        except UnknownNameError as error:
            self.scope.unknown_name(error)
        return providers[self.name] if source is self.scope else None

    def read(self, jobs: Sequence[Job]) -> Sequence[Element | CpsmError | None]:
        try:
            provider = self.provider()
        except InputError as error:
            return [error] * len(jobs)
        return [None if provider is None else self._inside(provider, job) for job in jobs]

    def _inside(self, provider: Element, job: Job) -> Element | None:
        return provider

    def resolve(self, job: Job) -> Values:
        wanted = dict(job.goal.wanted)
        if "subscriptions" in wanted and self.scope.known:
            self._check_words(wanted["subscriptions"], job)
            wanted["subscriptions"] = [{**item, "service": self._label(item["service"], job)} for item in wanted["subscriptions"]]
        return wanted

    def _check_words(self, subscriptions: list[Values], job: Job) -> None:
        shown = (job.entity and job.entity.values["subscriptions"]) or []
        for key, usual in (("event", EVENTS), ("access", ACCESS)):
            known = dict.fromkeys([*usual, *(item[key] for item in shown)])
            if unknown := [item[key] for item in subscriptions if item[key] not in known]:
                self.session.doubt(f"subscriptions: the {key} {listing(unknown)} is not known. Give one of {listing(known)}.")

    def _label(self, service: str | None, job: Job) -> str | None:
        """Subscriptions name a service by its display name."""
        if service is None:
            return None
        shown = (job.entity and job.entity.values["subscriptions"]) or []
        labels = {label: label for label in (ALL_SERVICES, *(item["service"] for item in shown if item["service"]))}
        labels.update({text(row, "fullname"): text(row, "name") for row in self.scope.services})
        return choose(service, labels.items(), "service")

    def guard(self, job: Job, plan: Plan) -> None:
        self.scope.require_provisioned()

    def ref(self, job: Job) -> Ref:
        return Ref(self.kind, (job.goal.wanted.get("name") or job.options["name"],), job.server_id, self.scope.ref)

    def select(self, job: Job) -> Element:
        return named("approvalprovider", self.name)

    def wrap(self, selections: list[Element]) -> Element:
        return self.scope.wrap(element("approvalproviders", *selections))

    def describe(self, entity: Entity) -> Values:
        return {"name": self.name, **super().describe(entity)}


class Groups(Providers):
    kind = APPROVAL_GROUP
    table = GROUP_TABLE

    def __init__(self, scope: Scope, name: str, book: AddressBook) -> None:
        super().__init__(scope, name)
        self._book = book
        self.named: dict[Job, list[Recipient]] = {}  # each group's approvers

    def _inside(self, provider: Element, job: Job) -> Element | None:
        if job.goal.state == ABSENT and provider.find("groups") is None:
            self.session.warn(f"{job.label}: the server does not show any groups, so it is not known whether it is gone.")
        return child_named(provider, "groups/group", job.goal.wanted["name"])

    def resolve(self, job: Job) -> Values:
        wanted = super().resolve(job)
        self.named[job] = []
        if "members" in wanted and self.scope.known:
            edit, present = wanted["members"], set(map(fold, (job.entity and job.entity.values["members"]) or []))
            add = (self._joining(job, reference, present) for reference in edit.add)
            remove = (self._leaving(job, reference) for reference in edit.remove)
            wanted["members"] = Edit(tuple(filter(None, add)), tuple(remove), edit.exact)
        return wanted

    def _joining(self, job: Job, reference: str, present: set[str]) -> str | None:
        user = self._book.find_account(reference)
        if user is None:
            if (former := self._book.find_account(reference, former=True)) and not former.after:
                raise InputError(f"members: {reference} is to be absent. Take it off the list.")
            if fold(reference) not in present:  # an approver may be a user of the reseller
                hint = self._book.suggestion(reference, (USER,))
                self.session.lacks(
                    f"members: the customer has no user called {reference}.{hint}", "Create it first, or correct the spelling."
                )
            return reference
        self.named[job].append(user)
        if fold(user.name) in present:
            return user.name
        if not self._book.may_join(user):
            return None
        if user.status == NOT_PROVISIONED and user.awaits_approval:
            raise AwaitsApprovalError(f"{job.label} is left for now, because its member {reference} awaits approval.")
        if user.status == NOT_PROVISIONED:
            self.session.lacks(f"members: {reference} is deprovisioned, and cannot approve.", "Provision that user first.")
        return user.name

    def _leaving(self, job: Job, reference: str) -> str:
        user = self._book.find_account(reference) or self._book.find_account(reference, former=True)
        if user is None and fold(reference) not in map(fold, (job.entity and job.entity.values["members"]) or []):
            self.session.warn(
                f"{job.label}: {reference} cannot be taken off members, because the customer has no such user. "
                "If it was not removed earlier, check the spelling."
            )
        return user.name if user else reference

    def select(self, job: Job) -> Element:
        return named("group", job.name or job.goal.wanted["name"])

    def wrap(self, selections: list[Element]) -> Element:
        return super().wrap([named("approvalprovider", self.name, element("groups", *selections))])

    def delete(self, selection: Element) -> str:
        selection.append(element("action", "delete"))
        return "SET"


def provider_goals(options: Mapping[str, Any]) -> tuple[Goal, list[Goal]]:
    """The goals of a task's provider and of its groups."""
    goal, groups = goal_from(PROVIDER_TABLE, options), [goal_from(GROUP_TABLE, item) for item in options.get("groups") or []]
    if fold(options["name"]) == fold(GROUPS_PROVIDER) and goal.wanted:
        raise InputError(f"{GROUPS_PROVIDER} has no {listing(goal.wanted)} of its own. Give that for each of its groups.")
    if fold(options["name"]) != fold(GROUPS_PROVIDER) and groups:
        raise InputError(f"Only {GROUPS_PROVIDER} has groups. Correct name, or leave groups out.")
    counts = collections.Counter(fold(group.wanted["name"]) for group in groups)
    if twice := [name for name, count in counts.items() if count > 1]:
        raise InputError(f"groups lists {listing(twice)} more than once. Keep one entry for each.")
    return goal, groups


def provider_jobs(book: AddressBook, options: Mapping[str, Any]) -> tuple[Job, list[Job]]:
    (goal, group_goals), name = provider_goals(options), options["name"]
    groups = Groups(book.scope, name, book)
    return Job(Providers(book.scope, name), f"Approval provider '{name}'", goal, options), [
        Job(groups, f"Approval group '{group.wanted['name']}'", group, {**options, **entry})
        for group, entry in zip(group_goals, options.get("groups") or ())
    ]


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    provider_goals(options)  # faulty input is refused before any request
    scope = Scope.for_writing(session, options)
    job, groups = provider_jobs(AddressBook(Directory(scope), Mail(scope)), options)
    engine = Engine(session)
    engine.look([job, *groups])
    engine.plan([job, *groups])
    raise_errors([job, *groups])
    engine.apply([job, *groups])

    described = describe_provider(job.entity.node) if job.entity else {"groups": []}
    shown, diff = {fold(group["name"]): group for group in described["groups"]}, diff_of(job)
    for group in groups:
        shown[fold(group.goal.wanted["name"])] = outcome(group)
        for side in ("before", "after") if group.changed else ():
            diff[side] = {
                **diff[side],
                "groups": {**diff[side].get("groups", {}), group.goal.wanted["name"]: diff_of(group)[side]},
            }
    result = {
        "changed": any(item.changed for item in (job, *groups)),
        "diff": diff,
        "approval_pending": any(item.held for item in (job, *groups)),
        "approval_provider": {**(outcome(job) or {}), "groups": list(filter(None, shown.values()))},
    }
    raise_errors([job, *groups], **result)
    return result


OPTIONS = {
    "name": {"type": "str", "required": True},
    **PROVIDER_TABLE.spec,
    "groups": {"type": "list", "elements": "dict", "options": {**GROUP_TABLE.spec, **state_options(PRESENT, ABSENT)}},
}
OPERATION = Operation(_run, {**CUSTOMER_OPTION, **OPTIONS, **WRITING_OPTIONS})
