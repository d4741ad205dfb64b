"""A customer's service, as something that its users' services, groups and contacts depend on."""

from __future__ import annotations

from ..api.documents import Element, fold, text
from ..api.errors import listing
from ..api.provisioning import NOT_PROVISIONED, PENDING, PROVISIONED
from ..engine.plan import Entity, Goal
from ..engine.resource import AwaitsApprovalError, Job, Subject, Untouched
from ..engine.results import at_rest
from .customer_service import CustomerServices
from .scope import Scope
from .service_plans import FILE_SHARING, USER_PLAN_TAGS, plan_nodes


def limits_of(service: Entity | None) -> dict[str, int]:
    """The limit of each user plan that has one, and under "" that of the whole service."""
    values = service.values if service and service.status != NOT_PROVISIONED else {}
    limits = {"": values.get("user_limit"), **{plan["name"]: plan.get("user_limit") for plan in values.get("user_plans") or ()}}
    return {name: limit for name, limit in limits.items() if isinstance(limit, int)}


class Offer:
    def __init__(self, services: CustomerServices, subject: Subject) -> None:
        self.services = services
        self.subject = subject
        self.scope = services.scope

    @classmethod
    def for_reading(cls, scope: Scope, name: str, instance: str | None = None) -> Offer:
        services = CustomerServices(scope, name, instance)
        node = services.reader().of_customer() if scope.customer else None
        return cls(services, Untouched(None if node is None else services.entity(node)))

    @classmethod
    def for_writing(cls, scope: Scope, name: str, instance: str | None = None) -> Offer:
        """Read the service, waiting while it is busy."""
        services = CustomerServices(scope, name, instance)
        return cls(services, at_rest(Job(services, f"The customer's {services.label}", Goal({}))))

    @property
    def name(self) -> str:
        return self.services.name

    @property
    def entity(self) -> Entity | None:
        return self.subject.entity

    @property
    def exists(self) -> bool:
        return self.entity is not None and self.entity.status != NOT_PROVISIONED

    @property
    def future(self) -> Entity | None:
        """As the run will leave it. None if the customer will not have it, or if that cannot be told."""
        entity = None if self.subject.error else self.subject.future
        return entity if entity and entity.status != NOT_PROVISIONED else None

    @property
    def eventual(self) -> Entity | None:
        """As it will be once a change that awaits approval is also carried out."""
        return self.subject.eventual if isinstance(self.subject, Job) and self.subject.is_waiting else self.future

    @property
    def catalogue(self) -> Element | None:
        return self.entity.node if self.entity else self.services.stand_in()

    @property
    def plans(self) -> list[str] | None:
        """The user plans that will be enabled, if that can be told."""
        future = self.future
        if future is None or self.catalogue is None:
            return None
        if fold(self.name) == fold(FILE_SHARING):
            return [text(node, "name") for node in plan_nodes(self.catalogue, USER_PLAN_TAGS)]
        return [plan["name"] for plan in future.values.get("user_plans") or []]

    def require_provisioned(self) -> None:
        self.scope.require_provisioned()
        future = self.future
        ready = future and (future.status == PROVISIONED or (future.status == PENDING and not future.held))
        if ready or self.subject.error or not self.scope.known:
            return
        if future or (self.entity and not self.exists):
            found = f"does not have {self.services.label}: its status is {self.entity and self.entity.status}"
        else:
            found = f"{'is to lose' if self.exists else 'does not have'} {self.services.label}"
        self._lacks(f"Customer '{self.scope.title}' {found}.", "Provision it for the customer first.")

    def require_plans(self, plans: list[str]) -> None:
        enabled = self.plans
        if enabled is None or (enabled and set(plans) <= set(enabled)):
            return
        listed = {text(node, "name") for node in plan_nodes(self.catalogue, USER_PLAN_TAGS)}
        if listed and not (enabled or plans):
            self._lacks(
                f"The customer has no user plan of {self.services.label} enabled, and a user must hold one.",
                f"Add one of {listing(sorted(listed))} to user_plans of the customer's service first.",
            )
        if lacking := sorted(listed.intersection(plans).difference(enabled)):
            self._lacks(
                f"The customer has not enabled the user plan {listing(lacking)} of {self.services.label}; "
                f"it has {listing(enabled)}.",
                "Add the plan to user_plans of the customer's service first.",
            )

    def require_limits_in_force(self, plans: list[str], is_new_holder: bool) -> None:
        """The run has counted its seats by the limits to come, so it takes none while such a limit awaits approval."""
        now, later = (limits_of(entity) for entity in (self.entity, self.eventual))
        is_held = self.entity and self.entity.held
        if is_held and any(name in now and now[name] != later.get(name) for name in (*plans, *([""] if is_new_holder else []))):
            raise AwaitsApprovalError(f"A new limit of the customer's {self.services.label} awaits approval.")

    def require_offerings(self, offerings: list[str]) -> None:
        future = self.future
        if future and (lacking := sorted(set(offerings) - set(future.values.get("offerings") or ()))):
            self._lacks(
                f"The customer has not enabled the offering {listing(lacking)} of {self.services.label}.",
                "Add it to offerings of the customer's service first.",
            )

    def _lacks(self, problem: str, cure: str) -> None:
        if self.entity and self.entity.held:
            raise AwaitsApprovalError(f"The customer's {self.services.label} awaits approval.")
        self.scope.session.lacks(problem, cure)
