"""What a customer's service and a user's service have in common, instances included."""

from __future__ import annotations

import abc
import functools
from collections.abc import Sequence

from ..api.documents import Element, child_named, element, fold, named, text
from ..api.errors import InputError
from ..api.provisioning import NOT_PROVISIONED
from ..engine import properties
from ..engine.fields import Field, Table, Values
from ..engine.kinds import FLAG, LIMIT, Version
from ..engine.lists import Edit
from ..engine.plan import Entity
from ..engine.resource import Job, Resource
from ..secrets import hide
from .directory import Extras
from .scope import Scope
from .service_items import APPLICATIONS, OFFERINGS, SWITCHES
from .service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, CustomerPlan, HeldPlans, OfferedPlans, known_plan, plan_nodes

_SHARED_FIELDS = (
    Field("offerings", ".", OFFERINGS),
    Field("applications", ".", APPLICATIONS),
    Field("properties", "properties", properties.PROPERTIES),
)
_TAKEN = ("fullname", "location", "offerings", "servercollection", *CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS)

CUSTOMER_TABLE = Table(
    Field("version", "version", Version()),
    Field("user_limit", "userlimit", LIMIT),
    Field("billed", "isbilled", FLAG),
    Field("user_plans", ".", OfferedPlans(), always=True, spec={"aliases": ["user_plan"]}),
    Field("customer_plan", ".", CustomerPlan(), always=True),
    *_SHARED_FIELDS,
).with_settings(_TAKEN, derived=("customeraddressformats",))

USER_TABLE = Table(
    Field("user_plans", ".", HeldPlans(), always=True, spec={"aliases": ["user_plan"]}),
    *_SHARED_FIELDS,
).with_settings(_TAKEN, derived=("replyaddress",))

RESOURCES_TAG = "resourceconfiguration"  # a GET leaves it out unless asked


class Services(Resource):
    """One service, or one instance of it."""

    deletable = False

    def __init__(self, scope: Scope, name: str, instance: str | None = None, detail: str = "full") -> None:
        super().__init__(scope.session)
        self.scope = scope
        self.name = scope.service_name(name)
        self.instance = instance.strip() if instance else None
        self._detail = detail  # as in cpsm_info

    @property
    def label(self) -> str:
        return f"instance '{self.instance}' of service '{self.name}'" if self.instance else f"service '{self.name}'"

    @abc.abstractmethod
    def _get(self, queries: Sequence[tuple[Job, Extras]]) -> list[Element | None]:
        """GET the <service> of each job, with the given elements in the request's <service>."""

    @abc.abstractmethod
    def _catalogue(self, node: Element | None) -> Element | None:
        """The element that lists the valid plans."""

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        nodes: dict[Job, Element | None] = dict.fromkeys(jobs)
        if self.instance:
            # Listing first: what a server says to a GET of a missing instance is not known.
            listed = self._get([(job, lambda: [element("instances")]) for job in jobs])
            nodes = {job: self._instance_in(service) for job, service in zip(jobs, listed)}
            jobs = [job for job in jobs if nodes[job] is not None and self._queries(job)]
        nodes.update(zip(jobs, self._fetch([(job, functools.partial(self._queries, job)) for job in jobs])))
        self._add_plan_properties({job: node for job, node in nodes.items() if node is not None})
        return list(nodes.values())

    def _fetch(self, queries: Sequence[tuple[Job, Extras]]) -> list[Element | None]:
        instance = self.instance
        if not instance:
            return self._get(queries)

        def inside(extras: Extras) -> list[Element]:
            return [element("instances", named("instance", instance, *extras()))]

        return [
            self._instance_in(node) for node in self._get([(job, functools.partial(inside, extras)) for job, extras in queries])
        ]

    def _instance_in(self, service: Element | None) -> Element | None:
        if service is None or not self.instance:
            return None
        if service.find("instances") is None and fold(text(service, "status")) != fold(NOT_PROVISIONED):
            raise InputError(f"Service '{self.name}' has no instances. Leave instance out.")
        return child_named(service, "instances/instance", self.instance)

    def _queries(self, job: Job) -> list[Element]:
        wanted, queries = job.goal.wanted, []
        everything = job.options.get("everything")  # set by those that only read
        if "properties" in wanted or self._detail != "full":
            queries.append(self._properties_query())
        if RESOURCES_TAG in wanted.get("settings", ()) or everything:
            queries.append(element(RESOURCES_TAG))
        if everything and not self.instance:
            queries.append(element("instances"))
        return queries

    def _properties_query(self) -> Element:
        return properties.query(detail=self._detail == "all", hidden=self._detail != "properties")

    def _add_plan_properties(self, nodes: dict[Job, Element]) -> None:
        """A plan shows its properties only when asked by name, which may hide the other plans. So that is a second GET."""
        asked = {job: plans for job, node in nodes.items() if (plans := self._plans_to_ask(job, node))}

        def queries(job: Job) -> list[Element]:
            return [named(plan.tag, text(plan, "name"), self._properties_query()) for plan in asked[job]]

        for job, reply in zip(asked, self._fetch([(job, functools.partial(queries, job)) for job in asked])):
            for plan in asked[job]:
                shown = None if reply is None else child_named(reply, plan.tag, text(plan, "name"))
                plan.extend([] if shown is None else shown.findall("properties"))

    def _plans_to_ask(self, job: Job, node: Element) -> list[Element]:
        plans = plan_nodes(node, (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS))
        if self._detail != "full":
            return plans
        wanted = job.goal.wanted
        given = [*wanted.get("user_plans", Edit()).add, wanted.get("customer_plan", {})]
        names = {fold(plan["name"]) for plan in given if "properties" in plan}
        return [plan for plan in plans if names and names & {fold(text(plan, "name")), fold(text(plan, "fullname"))}]

    def entity(self, node: Element) -> Entity:
        entity = super().entity(node)
        if entity.status == NOT_PROVISIONED:
            # The plans that it shows as enabled are only the defaults.
            entity.values.update(
                {option: value for option, value in (("user_plans", []), ("customer_plan", None)) if option in self.table}
            )
        return entity

    def resolve(self, job: Job) -> Values:
        wanted, node = dict(job.goal.wanted), job.entity.node if job.entity else None
        catalogue = self._catalogue(node)
        if catalogue is None:
            return wanted
        if "customer_plan" in wanted:
            wanted["customer_plan"] = known_plan(wanted["customer_plan"], catalogue, CUSTOMER_PLAN_TAGS)
        if "user_plans" in wanted:
            wanted["user_plans"] = wanted["user_plans"].map(lambda plan: known_plan(plan, catalogue, USER_PLAN_TAGS))
        for option, kind in SWITCHES.items():
            # The customer's service lists every offering, but applications show only on a user's.
            source = catalogue if kind.lists_any(catalogue) else node
            if option in wanted and source is not None:
                wanted[option] = kind.known(wanted[option], source)
        return wanted

    def _selection(self, job: Job) -> tuple[Element, Element]:
        """The <service> element, and the one in it that takes the changes."""
        if not self.instance:
            service = named("service", self.name)
            return service, service
        instance = named("instance", text(job.entity.node, "name") if job.entity else self.instance)
        return named("service", self.name, element("instances", instance)), instance

    def describe(self, entity: Entity) -> Values:
        described = {"name": self.name, "instance": self.instance, **super().describe(entity)}
        if self.instance:
            described["instance"] = text(entity.node, "name") or self.instance
        if (entity.values.get("customer_plan") or {}).get("properties"):
            described["customer_plan_properties"] = hide(entity.values["customer_plan"]["properties"])
        row = next((row for row in self.scope.services if text(row, "name") == self.name), None)
        return {**described, "full_name": None if row is None else text(row, "fullname")}
