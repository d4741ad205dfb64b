"""Answers to approval requests."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, descend, element, expect, fold, named, text
from ..api.errors import InputError
from ..engine.fields import Field, Table, Values
from ..engine.kinds import NAME, TEXT, Date, Unread
from ..engine.plan import Entity, Goal, Plan
from ..engine.resource import Job, Resource
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, converge
from ..session import Operation, Session
from .directory import existing_user
from .scope import Scope

_PENDING = "pending"


def read_approvals(scope: Scope, user: str | None, everything: bool) -> list[Element]:
    query = element("approvalresponses", filter="all") if everything else element("approvalresponses")
    holder = expect(scope.get(named("user", user, query)), "user", user) if user else scope.get(query)
    return holder.findall("approvalresponses/approvalresponse")


def describe_approval(subscription: Element) -> Values:
    """One approver's part in a request. Its id is what an answer refers to."""
    parent = subscription.getparent()
    request = subscription if parent is None else parent

    def date(path: str) -> str | None:
        return Date().read(expect(subscription, path)) if text(subscription, path) else None

    return {
        "id": text(subscription, "id"),
        "description": text(request, "description"),
        "state": fold(text(subscription, "status")),
        "request_state": fold(text(request, "status")),
        "reason": subscription.findtext("reason") or "",
        "approver": text(subscription, "user/name"),
        "requested_by": text(request, "requestedbyuser/name"),
        "customer": text(request, "customer/name"),
        "requested_on": date("requestdate"),
        "resolved_on": date("resolveddate"),
    }


class Approvals(Resource):
    kind = "approval"
    table = Table(Field("state", "status", NAME), Field("reason", "reason", Unread(TEXT)))
    has_status = False

    def __init__(self, scope: Scope, user: str | None) -> None:
        super().__init__(scope.session)
        self._scope = scope
        self._user = user

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        wanted = fold(jobs[0].name or "")
        for request in read_approvals(self._scope, self._user, everything=True):
            for subscription in request.iterfind("subscription"):
                if fold(text(subscription, "id")) == wanted:
                    if fold(text(subscription, "status")) == _PENDING and text(request, "status"):
                        # Another approver may have settled the request already.
                        descend(subscription, "status").text = text(request, "status")
                    return [subscription]
        raise InputError(
            f"There is no approval with the id '{jobs[0].name}' here. List them with cpsm_info and gather=approvals."
        )

    def resolve(self, job: Job) -> Values:
        answered = job.entity and NAME.same(job.entity.values["state"], job.goal.wanted["state"])
        return {} if answered else job.goal.wanted

    def guard(self, job: Job, plan: Plan) -> None:
        # If the customer itself is held, this may be the very answer that it waits for.
        if self._scope.customer and not self._scope.customer.held:
            self._scope.require_provisioned()
        if fold(plan.before["state"] or "") != _PENDING:
            raise InputError(
                f"It is {fold(plan.before['state'] or 'closed')} already, and an answer cannot be changed. "
                "Ask for the change again."
            )

    def select(self, job: Job) -> Element:
        return element("subscription", element("id", job.name))

    def wrap(self, selections: list[Element]) -> Element:
        answer = element("approvalresponses", element("approvalresponse", *selections))
        return self._scope.wrap(named("user", self._user, answer) if self._user else answer)

    def describe(self, entity: Entity) -> Values:
        return {**describe_approval(entity.node), "state": fold(entity.values["state"])}


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    scope = Scope.for_reading(session, options["customer"])
    user = existing_user(scope, options["user"]) if options.get("user") else None
    goal = Goal(Approvals.table.parse({"state": options["state"].capitalize(), "reason": options.get("reason")}))
    return converge(Job(Approvals(scope, user), f"Approval '{options['id']}'", goal, name=options["id"].strip()), "approval")


OPERATION = Operation(
    _run,
    {
        **CUSTOMER_OPTION,
        "user": {"type": "str"},
        "id": {"type": "str", "required": True},
        "state": {"type": "str", "required": True, "choices": ["accepted", "rejected"]},
        "reason": {"type": "str"},
        **WRITING_OPTIONS,
    },
)
