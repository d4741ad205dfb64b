"""A user's service."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, fold, named, outermost
from ..api.errors import InputError, listing
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED
from ..engine.fields import Values
from ..engine.plan import ABSENT, PRESENT, REMOVALS, Plan
from ..engine.resource import AwaitsApprovalError, Job, goal_from
from ..engine.results import state_options
from .customer_service import Offer
from .directory import Extras, read_users
from .service import CUSTOMER_TABLE, USER_TABLE, Services
from .service_plans import EXCHANGE, FILE_SHARING

SELECTING_OPTIONS = {"name": {"type": "str", "required": True}, "instance": {"type": "str"}, **state_options(PRESENT, ABSENT)}
OPTIONS = {**SELECTING_OPTIONS, **USER_TABLE.spec}


class UserServices(Services):
    """One service for many users. Each job's `owner` is its user."""

    table = USER_TABLE
    chains = True

    def __init__(self, offer: Offer, detail: str = "full") -> None:
        super().__init__(offer.scope, offer.name, offer.instance, detail)
        self._offer = offer

    def job(self, owner: Job, options: Mapping[str, Any]) -> Job:
        misplaced = [
            field.option for field in CUSTOMER_TABLE if field.option not in USER_TABLE and options.get(field.option) is not None
        ]
        if misplaced:
            raise InputError(f"A user's service has no {listing(misplaced)}. Set that on the customer's service.")
        return Job(f"{owner.label}, {self.label}", goal_from(USER_TABLE, options), options, owner)

    def _get(self, queries: Sequence[tuple[Job, Extras]]) -> list[Element | None]:
        def inside(extras: Extras) -> list[Element]:
            return [named("service", self.name, *extras())]

        # Nobody can hold a service that the customer does not have.
        asked = {
            job: (job.owner.name, functools.partial(inside, extras))
            for job, extras in queries
            if self._offer.exists and job.owner and job.owner.name
        }
        nodes = dict(zip(asked, read_users(self.scope, list(asked.values()), keep="service")))
        return [nodes.get(job) for job, _extras in queries]

    def _catalogue(self, node: Element | None) -> Element | None:
        return self._offer.entity.node if self._offer.entity else None

    def resolve(self, job: Job) -> Values:
        wanted = super().resolve(job)
        plans = {plan["name"] for plan in wanted["user_plans"].add} if "user_plans" in wanted else set()
        if len(plans) > 1 and fold(self.name) in (fold(EXCHANGE), fold(FILE_SHARING)):
            raise InputError(f"A user holds one plan of this service, not {len(plans)}. Give one of {listing(sorted(plans))}.")
        return wanted

    def guard(self, job: Job, plan: Plan) -> None:
        if plan.step not in REMOVALS:
            self._offer.require_provisioned()
            if "user_plans" in plan.differing:
                self._offer.require_plans([item["name"] for item in plan.after["user_plans"]])
            if "offerings" in plan.differing:
                self._offer.require_offerings(
                    [name for name in plan.after["offerings"] if name not in plan.before.get("offerings", ())]
                )
        if job.owner:
            self._require_active(job.owner)

    def _require_active(self, owner: Job) -> None:
        user = owner.entity
        if user and user.held and user.status != PROVISIONED:
            raise AwaitsApprovalError(f"{owner.label} awaits approval, so the services are left for now.")
        if owner.plan and owner.step:  # in a bulk change, the user's own step comes first
            enabled = owner.plan.after.get("enabled")
        elif user is None:
            return
        elif user.status == NOT_PROVISIONED:
            self.session.lacks(f"{owner.label} is deprovisioned.", "Provision the user first.")
            return
        else:
            enabled = user.values["enabled"]
        if enabled is False:
            problem, cure = "A disabled user's services cannot be changed.", "Enable the user first, with enabled: true."
            if owner.plan:
                raise InputError(f"{problem} {cure}")
            self.session.lacks(problem, cure)

    def select(self, job: Job) -> Element:
        service, selection = self._selection(job)
        named("user", (job.owner and job.owner.name) or "", service)
        return selection

    def wrap(self, selections: list[Element]) -> Element:
        return self.scope.wrap(*map(outermost, selections))
