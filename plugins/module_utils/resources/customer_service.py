"""A customer's service."""

from __future__ import annotations

from collections.abc import Sequence

from ..api.documents import Element, element, expect, flag, fold, named, outermost, text
from ..api.errors import InputError, listing
from ..api.provisioning import NOT_PROVISIONED, PENDING, PROVISIONED, status_of
from ..engine.fields import Values
from ..engine.lists import Edit
from ..engine.plan import CREATE, DEPROVISION, REMOVALS, Entity, Goal, Plan
from ..engine.resource import AwaitsApprovalError, Job
from .directory import Directory, Extras, read_users
from .scope import Scope, at_rest
from .service import CUSTOMER_TABLE, Services
from .service_plans import FILE_SHARING, USER_PLAN_TAGS, is_service, plan_nodes

_FILE_SERVER = "FileShareServer"


class CustomerServices(Services):
    table = CUSTOMER_TABLE

    def __init__(self, scope: Scope, name: str, instance: str | None = None, detail: str = "full") -> None:
        super().__init__(scope, name, instance, detail)
        self.deletable = bool(self.instance)
        self._service: Element | None = None  # as last read; it stands in for an instance that does not exist yet

    def _get(self, queries: Sequence[tuple[Job, Extras]]) -> list[Element | None]:
        nodes: list[Element | None] = []
        for _job, extras in queries:
            if self.scope.customer:
                self._service = expect(self.scope.get(named("service", self.name, *extras())), "service", self.name)
            nodes.append(self._service)
        return nodes

    def _queries(self, job: Job) -> list[Element]:
        queries = super()._queries(job)
        if fold(self.name) == fold(FILE_SHARING) and not any(query.tag == "properties" for query in queries):
            queries.append(self._properties_query())
        return queries

    def _catalogue(self, node: Element | None) -> Element | None:
        return self._service if node is None else node

    def resolve(self, job: Job) -> Values:
        wanted, entity = super().resolve(job), job.entity
        catalogue = self._catalogue(entity.node if entity else None)
        if catalogue is None:
            return wanted
        plans, shown = wanted.pop("user_plans", None), self.table.read(catalogue)["user_plans"]
        if is_service(catalogue, FILE_SHARING):
            if plans and self.table.apply({"user_plans": plans}, {"user_plans": shown}, catalogue)[1]:
                raise InputError("File Sharing's user plans are built in and cannot be changed. Leave user_plans out.")
        elif entity is None or entity.status == NOT_PROVISIONED or CREATE in job.done:
            if plans or (shown and not (entity and entity.held)):
                wanted["user_plans"] = _first_plans(plans or Edit(), shown)
        elif plans:
            wanted["user_plans"] = plans
        return wanted

    def guard(self, job: Job, plan: Plan) -> None:
        if plan.step not in REMOVALS:
            self.scope.require_provisioned()
            self._guard_provisioning(job, plan)
        if job.options.get("force"):
            return
        if plan.step == DEPROVISION and (holders := self._holders(plan)):
            self.session.lacks(
                f"Users still hold {self.label}, and would lose it with its data: {listing(holders)}.",
                "Take it from them first, or give force: true.",
            )
        kept = {item["name"] for item in plan.after.get("user_plans") or []}
        dropped = [item["name"] for item in plan.before.get("user_plans") or [] if item.get("used") and item["name"] not in kept]
        if dropped:
            raise InputError(
                f"That would disable user plans that are in use: {listing(dropped)}. Move their users first, or give force: true."
            )

    def _guard_provisioning(self, job: Job, plan: Plan) -> None:
        service = self._service
        if self.instance and service is not None and service.find("instances") is None:
            self.session.lacks(
                f"Service '{self.name}' is not provisioned and lists no instances.", "Provision the service itself first."
            )
        if job.entity and is_service(job.entity.node, FILE_SHARING) and (plan.after["properties"] or {}).get(_FILE_SERVER) == "":
            raise InputError(f"File Sharing needs the property {_FILE_SERVER}. Give the name of a file server in properties.")

    def _holders(self, plan: Plan) -> list[str]:
        users = [text(row, "name") for row in Directory(self.scope).everybody() if status_of(row) != NOT_PROVISIONED]
        if not users or fold(self.name) not in map(fold, user_service_names(self.scope, users[0])):
            return [f"those on plan {item['name']}" for item in plan.before["user_plans"] if item.get("used")]

        def query() -> list[Element]:
            return [named("service", self.name, element("instances") if self.instance else None)]

        services = read_users(self.scope, [(user, query) for user in users], keep="service")
        nodes = [self._instance_in(service) if self.instance else service for service in services]
        return [user for user, node in zip(users, nodes) if node is not None and status_of(node) != NOT_PROVISIONED]

    def select(self, job: Job) -> Element:
        service, selection = self._selection(job)
        if (
            self.instance
            and job.step not in REMOVALS
            and self._service is not None
            and status_of(self._service) == NOT_PROVISIONED
        ):
            # The first instance brings the service with it, which must get its default plans in so many words.
            defaults = self.table.read(self._service)
            self.table.write(service, ("user_plans", "customer_plan"), {}, defaults, self._service)
        return selection

    def wrap(self, selections: list[Element]) -> Element:
        return self.scope.wrap(outermost(selections[0]))


def _first_plans(wanted: Edit, defaults: list[Values]) -> Edit:
    """A new service gets just the plans that are named, or else the default ones. Nothing is left to the server."""
    if wanted.add or wanted.exact:
        return Edit(wanted.add, exact=True)
    gone = {plan["name"] for plan in wanted.remove}
    return Edit(
        tuple({key: plan[key] for key in ("name", "full_name")} for plan in defaults if plan["name"] not in gone), exact=True
    )


def user_service_rows(scope: Scope, user: str) -> list[Element]:
    """A row for each service that a user has or could have."""
    return expect(scope.find(named("user", user, element("service"))), "user", user).findall("service")


def user_service_names(scope: Scope, user: str) -> list[str]:
    return [text(row, "name") for row in user_service_rows(scope, user)]


class Offer:
    """A customer's service, as something that its users' services, groups and contacts depend on."""

    def __init__(self, scope: Scope, name: str, instance: str | None = None, wait: bool = True) -> None:
        services = CustomerServices(scope, name, instance)
        job = Job(f"The customer's {services.label}", Goal({}))
        if wait:
            self.entity: Entity | None = at_rest(services, job).entity
        else:
            node = services.read([job])[0]
            self.entity = None if node is None else services.entity(node)
        self.scope, self.name, self.instance, self.label = scope, services.name, services.instance, services.label

    @property
    def exists(self) -> bool:
        return self.entity is not None and self.entity.status != NOT_PROVISIONED

    def require_provisioned(self) -> None:
        self.scope.require_provisioned()
        if self.scope.customer and not (self.entity and self.entity.status in (PROVISIONED, PENDING) and not self._held_as_new):
            found = f"its status is {self.entity.status}" if self.entity else "it does not exist"
            self._lacks(
                f"Customer '{self.scope.code}' does not have {self.label}: {found}.", "Provision it for the customer first."
            )

    @property
    def _held_as_new(self) -> bool:
        return bool(self.entity and self.entity.held and self.entity.status == PENDING)

    def require_plans(self, plans: list[str]) -> None:
        if not (self.entity and self.exists):
            return
        disabled = {text(node, "name") for node in plan_nodes(self.entity.node, USER_PLAN_TAGS) if flag(node, "enabled") is False}
        if lacking := sorted(disabled.intersection(plans)):
            enabled = listing(plan["name"] for plan in self.entity.values["user_plans"])
            self._lacks(
                f"The customer has not enabled the user plan {listing(lacking)} of {self.label}; it has {enabled}.",
                "Add the plan to user_plans of the customer's service first.",
            )

    def require_offerings(self, offerings: list[str]) -> None:
        if self.entity and self.exists and (lacking := sorted(set(offerings) - set(self.entity.values["offerings"]))):
            self._lacks(
                f"The customer has not enabled the offering {listing(lacking)} of {self.label}.",
                "Add it to offerings of the customer's service first.",
            )

    def _lacks(self, problem: str, cure: str) -> None:
        if self.entity and self.entity.held:
            raise AwaitsApprovalError(f"The customer's {self.label} awaits approval.")
        self.scope.session.lacks(problem, cure)
