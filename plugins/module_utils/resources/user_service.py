"""A user's service."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, flag, fold, named, outermost, text
from ..api.errors import InputError, listing
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED, status_of
from ..engine.fields import Values
from ..engine.lists import Edit
from ..engine.plan import CREATE, REMOVALS, Plan
from ..engine.ref import USER_SERVICE, Ref
from ..engine.resource import AwaitsApprovalError, Job, goal_from
from .directory import Directory
from .offer import Offer
from .service import CUSTOMER_TABLE, SELECTING_OPTIONS, USER_TABLE, Services
from .service_items import APPLICATIONS
from .service_plans import EXCHANGE, FILE_SHARING, USER_PLAN_TAGS, check_plan_properties, known_plan, plan_nodes
from .service_reader import Depth, ServiceReader

OPTIONS = {**SELECTING_OPTIONS, **USER_TABLE.spec}

_CUSTOMERS_ONLY = [field.option for field in CUSTOMER_TABLE if field.option not in USER_TABLE]
_SHOWN_BY_USERS_ONLY = ("properties", "applications", "settings")


class UserServices(Services):
    """One service for many users. Each job's `owner` is its user."""

    kind = USER_SERVICE
    table = USER_TABLE
    chains = True

    def __init__(self, offer: Offer) -> None:
        super().__init__(offer.scope, offer.services.instance)
        self.offer = offer
        self._samples: dict[Depth, Element | None] = {}
        self._unshown: set[Job] = set()  # those whose user exists, though the server shows no such service for it
        self._leaves_out_plans: set[Job] = set()

    @property
    def name(self) -> str:
        return self.offer.name

    def job(self, owner: Job, options: Mapping[str, Any]) -> Job:
        if misplaced := [option for option in _CUSTOMERS_ONLY if options.get(option) is not None]:
            raise InputError(f"A user's service has no {listing(misplaced)}. Set that on the customer's service.")
        return Job(self, f"{owner.label}, {self.label}", goal_from(USER_TABLE, options), options, owner)

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        # Nobody can hold a service that the customer does not have.
        users = {job: job.owner.name for job in jobs if self.offer.exists and job.owner and job.owner.name}
        asked = [(user, Depth.to_compare(job.goal.wanted)) for job, user in users.items()]
        nodes = dict(zip(users, self.offer.services.reader().of_users(asked)))
        self._unshown.update(job for job, node in nodes.items() if node is None)
        return [nodes.get(job) for job in jobs]

    def _catalogue(self, job: Job) -> Element | None:
        return self.offer.catalogue

    def _offered_plans(self) -> list[str] | None:
        return self.offer.plans

    def _check_new(self, wanted: Values) -> Values:
        depth = Depth.to_compare(wanted)
        if depth.plans and (service := self.offer.services.stand_in(Depth(plans=depth.plans))) is not None:
            check_plan_properties(wanted, service)
        options = [option for option in _SHOWN_BY_USERS_ONLY if option in wanted]
        sample = self._sample(Depth(depth.properties, resources=depth.resources)) if options else None
        if sample is None:
            self._unchecked(options)
            return wanted
        if "applications" in wanted:
            wanted = {**wanted, "applications": APPLICATIONS.known(wanted["applications"], sample)}
        return self._check_against(wanted, sample)

    def _sample(self, depth: Depth) -> Element | None:
        """The service as any user of the customer, or of the one that lends its catalogue, would have it."""
        source = self.scope.catalogue
        if depth not in self._samples:
            rows = [row for row in self.scope.services if text(row, "name") == self.name and status_of(row) != NOT_PROVISIONED]
            users = [(text(row, "name"), depth) for row in Directory(source).everybody()[:1]] if source and rows else []
            self._samples[depth] = ServiceReader(source, self.name).of_users(users)[0] if source and users else None
        return self._samples[depth]

    def resolve(self, job: Job) -> Values:
        wanted = super().resolve(job)
        if "user_plans" not in wanted and (default := self._default_plans(job)):
            wanted["user_plans"] = Edit(tuple(default), exact=True)
        plans = {plan["name"] for plan in wanted["user_plans"].add} if "user_plans" in wanted else set()
        if len(plans) > 1 and fold(self.name) in (fold(EXCHANGE), fold(FILE_SHARING)):
            raise InputError(f"A user holds one plan of this service, not {len(plans)}. Give one of {listing(sorted(plans))}.")
        return wanted

    def _default_plans(self, job: Job) -> list[Values]:
        """For a new service whose task names no plan: what the server shows for the user, or the customer's only plan."""
        entity, enabled, catalogue = job.entity, self.offer.plans, self.offer.catalogue
        if not enabled or catalogue is None or (entity and (entity.status != NOT_PROVISIONED or entity.held)):
            return []
        shown = [plan["name"] for plan in self.table.read(entity.node)["user_plans"]] if entity else []
        names = shown if len(shown) == 1 and shown[0] in enabled else enabled
        if len(names) == 1:
            return [known_plan({"name": names[0]}, catalogue, USER_PLAN_TAGS)]
        if entity is None and job in self._unshown and fold(self.name) == fold(EXCHANGE):
            self.session.warn(f"The server shows no default plan for a mailbox, so one that names none gets {enabled[0]}.")
            return [known_plan({"name": enabled[0]}, catalogue, USER_PLAN_TAGS)]
        if entity and (len(shown) == 1 or fold(self.name) == fold(EXCHANGE)) and job.goal.create:
            raise InputError(
                f"The server shows no single default plan that the user can have. Give one of {listing(enabled)} in user_plans."
            )
        return []

    def guard(self, job: Job, plan: Plan) -> None:
        if plan.step not in REMOVALS:
            self.offer.require_provisioned()
            if "user_plans" in plan.differing or plan.step == CREATE:
                plans = [item["name"] for item in plan.after.get("user_plans") or ()]
                self.offer.require_plans(plans)
                self.offer.require_limits_in_force(plans, is_new_holder=plan.step == CREATE)
            if "offerings" in plan.differing:
                self.offer.require_offerings(
                    [name for name in plan.after["offerings"] if name not in plan.before.get("offerings", ())]
                )
            if "properties" in plan.differing or Depth.to_compare(job.goal.wanted).plans:
                self._warn_of_breaches(job, plan, f"A user's {self.label}")
        if job.owner:
            self._require_active(job.owner)

    def _described(self, job: Job, depth: Depth) -> Element | None:
        user = job.owner.name if job.entity and job.owner else None
        return self.offer.services.reader().of_users([(user, depth)])[0] if user else self._sample(depth)

    def _require_active(self, owner: Job) -> None:
        """In a run over several entities, a user is enabled before its services change, and disabled after."""
        user, future = owner.entity, owner.future
        if user is None or future is None or owner.error:
            return
        enabling_is_held = user.is_off and owner.is_waiting and owner.goal.wanted.get("enabled")
        if (user.held and user.status != PROVISIONED) or enabling_is_held:
            raise AwaitsApprovalError(f"{owner.label} awaits approval, so the services are left for now.")
        if future.status == NOT_PROVISIONED:
            self.session.lacks(f"{owner.label} is deprovisioned.", "Provision the user first.")
        elif owner.stays_off:
            problem, cure = "A disabled user's services cannot be changed.", "Enable the user first, with enabled: true."
            if owner.plan:
                raise InputError(f"{problem} {cure}")
            self.session.lacks(problem, cure)

    def ref(self, job: Job) -> Ref:
        assert job.owner
        return job.owner.ref.service(self.name, self.instance)

    def select(self, job: Job) -> Element:
        service, selection = self._selection(job)
        named("user", (job.owner and job.owner.name) or "", service)
        return selection

    def tries_another_way(self, job: Job) -> bool:
        """A plan that is to go is first sent as disabled. A server that ignores that may drop one that is left out."""
        plan = job.plan
        if (
            plan is None
            or job in self._leaves_out_plans
            or len(plan.before.get("user_plans") or ()) <= len(plan.after.get("user_plans") or ())
        ):
            return False
        self._leaves_out_plans.add(job)
        return True

    def amend(self, job: Job, selection: Element) -> None:
        for plan in plan_nodes(selection, USER_PLAN_TAGS) if job in self._leaves_out_plans else ():
            if flag(plan, "enabled") is False:
                selection.remove(plan)

    def wrap(self, selections: list[Element]) -> Element:
        return self.scope.wrap(*map(outermost, selections))
