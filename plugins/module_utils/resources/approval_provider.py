"""Approval providers, and the groups of Workflow Groups."""

from __future__ import annotations

import collections
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, child_named, element, expect, fold, named, text
from ..api.errors import InputError, listing
from ..api.provisioning import NOT_PROVISIONED, status_of
from ..engine.apply import Engine
from ..engine.fields import Field, Table, Values
from ..engine.kinds import COUNT, NAME, Context, choose
from ..engine.lists import Edit, Names
from ..engine.plan import ABSENT, PRESENT, Entity, Plan
from ..engine.resource import Job, Resource, goal_from
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, diff_of, outcome, raise_errors, state_options
from ..session import Operation, Session
from .directory import Directory
from .scope import Scope
from .subscriptions import ALL_SERVICES, Subscriptions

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
    table = PROVIDER_TABLE
    has_status = False

    def __init__(self, scope: Scope, name: str) -> None:
        super().__init__(scope.session)
        self.scope = scope
        self.name = name

    def provider(self) -> Element | None:
        if self.scope.customer is None:
            return None
        providers = {text(node, "name"): node for node in read_providers(self.scope)}
        self.name = choose(self.name, providers, "enabled approval provider")
        return providers[self.name]

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        return [self.provider()]

    def resolve(self, job: Job) -> Values:
        wanted = dict(job.goal.wanted)
        if "subscriptions" in wanted and self.scope.customer:
            wanted["subscriptions"] = [{**item, "service": self._label(item["service"], job)} for item in wanted["subscriptions"]]
        return wanted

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

    def select(self, job: Job) -> Element:
        return named("approvalprovider", self.name)

    def wrap(self, selections: list[Element]) -> Element:
        return self.scope.wrap(element("approvalproviders", *selections))

    def describe(self, entity: Entity) -> Values:
        return {"name": self.name, **super().describe(entity)}


class Groups(Providers):
    table = GROUP_TABLE

    def __init__(self, scope: Scope, name: str) -> None:
        super().__init__(scope, name)
        self._directory = Directory(scope)

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        provider = self.provider()
        return [None if provider is None else child_named(provider, "groups/group", job.goal.wanted["name"]) for job in jobs]

    def resolve(self, job: Job) -> Values:
        wanted = super().resolve(job)
        if "members" in wanted and self.scope.customer:
            edit, present = wanted["members"], set(map(fold, (job.entity and job.entity.values["members"]) or []))
            add = tuple(self._user_name(reference, present, adding=True) for reference in edit.add)
            wanted["members"] = Edit(
                add, tuple(self._user_name(reference, present, adding=False) for reference in edit.remove), edit.exact
            )
        return wanted

    def _user_name(self, reference: str, present: set[str], adding: bool) -> str:
        if fold(reference) in present:
            return reference
        row = self._directory.lookup(reference)
        if row is None:
            self.session.lacks(
                f"members: the customer has no user called {reference}.", "Create it first, or correct the spelling."
            )
            return reference
        if adding and status_of(row) == NOT_PROVISIONED and fold(text(row, "name")) not in present:
            self.session.lacks(f"members: {reference} is deprovisioned, and cannot approve.", "Provision that user first.")
        return text(row, "name")

    def select(self, job: Job) -> Element:
        return named("group", job.name or job.goal.wanted["name"])

    def wrap(self, selections: list[Element]) -> Element:
        return super().wrap([named("approvalprovider", self.name, element("groups", *selections))])

    def delete(self, selection: Element) -> str:
        selection.append(element("action", "delete"))
        return "SET"


def _jobs(options: Mapping[str, Any]) -> tuple[Job, list[Job]]:
    job = Job(f"Approval provider '{options['name']}'", goal_from(PROVIDER_TABLE, options))
    groups = [Job(f"Approval group '{item['name']}'", goal_from(GROUP_TABLE, item)) for item in options.get("groups") or []]
    if fold(options["name"]) == fold(GROUPS_PROVIDER) and job.goal.wanted:
        raise InputError(f"{GROUPS_PROVIDER} has no {listing(job.goal.wanted)} of its own. Give that for each of its groups.")
    if fold(options["name"]) != fold(GROUPS_PROVIDER) and groups:
        raise InputError(f"Only {GROUPS_PROVIDER} has groups. Correct name, or leave groups out.")
    counts = collections.Counter(fold(group.goal.wanted["name"]) for group in groups)
    if twice := [name for name, count in counts.items() if count > 1]:
        raise InputError(f"groups lists {listing(twice)} more than once. Keep one entry for each.")
    return job, groups


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    job, groups = _jobs(options)
    scope = Scope.for_writing(session, options)
    provider_engine, group_engine = Engine(Providers(scope, options["name"])), Engine(Groups(scope, options["name"]))
    work = ((provider_engine, [job]), (group_engine, groups))
    for engine, jobs in work:
        engine.look(jobs)
        engine.plan(jobs)
    raise_errors([job, *groups])
    for engine, jobs in work:
        engine.apply(jobs)

    described = describe_provider(job.entity.node) if job.entity else {"groups": []}
    shown, diff = {fold(group["name"]): group for group in described["groups"]}, diff_of(job)
    for group in groups:
        shown[fold(group.goal.wanted["name"])] = outcome(group_engine.resource, group)
        for side in ("before", "after") if group.changed else ():
            diff[side] = {
                **diff[side],
                "groups": {**diff[side].get("groups", {}), group.goal.wanted["name"]: diff_of(group)[side]},
            }
    result = {
        "changed": any(item.changed for item in (job, *groups)),
        "diff": diff,
        "approval_pending": any(item.held for item in (job, *groups)),
        "approval_provider": {**(outcome(provider_engine.resource, job) or {}), "groups": list(filter(None, shown.values()))},
    }
    raise_errors([job, *groups], **result)
    return result


OPERATION = Operation(
    _run,
    {
        **CUSTOMER_OPTION,
        "name": {"type": "str", "required": True},
        **PROVIDER_TABLE.spec,
        "groups": {"type": "list", "elements": "dict", "options": {**GROUP_TABLE.spec, **state_options(PRESENT, ABSENT)}},
        **WRITING_OPTIONS,
    },
)
