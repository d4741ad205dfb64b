"""What a customer's service and a user's service have in common, instances included."""

from __future__ import annotations

import abc
from collections.abc import Container, Mapping
from typing import Any

from ..api.documents import Element, element, fold, named, text
from ..api.errors import listing
from ..api.provisioning import NOT_PROVISIONED
from ..engine import properties
from ..engine.fields import Field, Table, Values
from ..engine.hidden import UPDATE_PASSWORD
from ..engine.kinds import FLAG, LIMIT, UnknownNameError, Version
from ..engine.plan import ABSENT, CREATE, PRESENT, Entity, Plan
from ..engine.resource import Job, Resource
from ..engine.results import state_options
from ..engine.settings import doubt_unshown
from ..secrets import hide
from ..unknown import advisory
from .mail_domains import MailDomains
from .owned_properties import OWNED_IN_A_SERVICE, without_owned
from .property_rules import KEEPS_THE_RULES, PropertyRules, written
from .scope import Scope
from .service_items import APPLICATIONS, OFFERINGS, SWITCHES
from .service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, CustomerPlan, HeldPlans, OfferedPlans, known_plan, plan_properties
from .service_reader import Depth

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
    Field("mail_domains", ".", MailDomains()),
    *_SHARED_FIELDS,
).with_settings(_TAKEN)

USER_TABLE = Table(
    Field("user_plans", ".", HeldPlans(), always=True, spec={"aliases": ["user_plan"]}),
    *_SHARED_FIELDS,
).with_settings(_TAKEN, derived=("replyaddress",))

SELECTING_OPTIONS: Mapping[str, Any] = {
    "name": {"type": "str", "required": True},
    "instance": {"type": "str"},
    **UPDATE_PASSWORD,
    **state_options(PRESENT, ABSENT),
}


class Services(Resource):
    """One service, or one instance of it."""

    deletable = False

    def __init__(self, scope: Scope, instance: str | None) -> None:
        super().__init__(scope.session)
        self.scope = scope
        self._known_plans: dict[tuple[str, Element], Values] = {}  # thousands of users name the same few
        self.instance = instance.strip() if instance else None
        self._descriptions: dict[Depth, Element | None] = {}

    @property
    @abc.abstractmethod
    def name(self) -> str:
        """The internal name, as the server spells it. The full name, where several services share that."""

    @property
    def label(self) -> str:
        return f"instance '{self.instance}' of service '{self.name}'" if self.instance else f"service '{self.name}'"

    @abc.abstractmethod
    def _catalogue(self, job: Job) -> Element | None:
        """The element that lists the valid plans."""

    def _offered_plans(self) -> Container[str] | None:
        """The user plans that an error may suggest. None for all."""
        return None

    @abc.abstractmethod
    def _check_new(self, wanted: Values) -> Values:
        """For an entity that the server cannot show yet: check the names in what is wanted against one like it."""

    def entity(self, node: Element) -> Entity:
        entity = super().entity(node)
        if entity.status == NOT_PROVISIONED:
            # The plans that it shows as enabled are only the defaults.
            entity.values.update(
                {option: value for option, value in (("user_plans", []), ("customer_plan", None)) if option in self.table}
            )
        return entity

    def resolve(self, job: Job) -> Values:
        wanted, catalogue = without_owned(self.session, job.goal.wanted, OWNED_IN_A_SERVICE), self._catalogue(job)
        if catalogue is None:
            return wanted
        try:
            wanted = self._spelt(wanted, catalogue, job.entity.node if job.entity else None)
            if job.entity is None:
                return self._check_new(wanted)
        except UnknownNameError as error:
            self.scope.unknown_name(error)
        else:
            doubt_unshown(self.session, wanted, job.entity.values)
        for plan, _given in plan_properties(wanted, job.entity.node) if job.entity else ():
            if plan.find("properties") is None:
                self.session.doubt(f"The server does not show the properties of plan {text(plan, 'name')}. Leave them out.")
        return wanted

    def _spelt(self, given: Values, catalogue: Element, node: Element | None) -> Values:
        wanted = dict(given)
        if "customer_plan" in wanted:
            wanted["customer_plan"] = known_plan(wanted["customer_plan"], catalogue, CUSTOMER_PLAN_TAGS)
        if "user_plans" in wanted:
            wanted["user_plans"] = wanted["user_plans"].map(lambda plan: {**plan, **self._plan_names(plan["name"], catalogue)})
        for option, kind in SWITCHES.items():
            if option in wanted:
                # The customer's service lists every offering, but applications show only on a user's.
                source = catalogue if kind.lists_any(catalogue) else node
                wanted[option] = wanted[option] if source is None else kind.known(wanted[option], source)
        return wanted

    def _plan_names(self, given: str, catalogue: Element) -> Values:
        if (given, catalogue) not in self._known_plans:
            self._known_plans[given, catalogue] = known_plan({"name": given}, catalogue, USER_PLAN_TAGS, self._offered_plans())
        return self._known_plans[given, catalogue]

    def _check_against(self, wanted: Values, sample: Element) -> Values:
        """Raise for a property or setting that a like entity lacks. Return what is wanted, in its spelling."""
        shown = self.table.read(sample)
        self.table.apply({option: wanted[option] for option in ("settings",) if option in wanted}, shown, sample)
        doubt_unshown(self.session, wanted, shown)
        if "properties" in wanted:
            return {**wanted, "properties": properties.known_properties(wanted["properties"], shown["properties"] or {})}
        return wanted

    @abc.abstractmethod
    def _described(self, job: Job, depth: Depth) -> Element | None:
        """The entity, or one like it, with its properties in detail."""

    def _warn_of_breaches(self, job: Job, plan: Plan, subject: str) -> None:
        asked = Depth.to_compare(job.goal.wanted)
        depth = Depth(properties=True, descriptions=True, plans=asked.plans)
        if depth not in self._descriptions:
            self._descriptions[depth] = None
            with advisory(self.session, KEEPS_THE_RULES):
                self._descriptions[depth] = self._described(job, depth)
        if (node := self._descriptions[depth]) is None:
            return
        defaults = {**(self.table.read(node)["properties"] or {}), **(plan.before.get("properties") or {})}
        rules = PropertyRules(node.find("properties"))
        rules.warn_of_breaches(self.session, subject, written(plan, {}), defaults if plan.step == CREATE else None)
        for shown, given in plan_properties(job.goal.wanted, node):
            named_so = {fold(name): (f"the property {name}", value) for name, value in given.items()}
            rules = PropertyRules(shown.find("properties"))
            rules.warn_of_breaches(self.session, f"{subject}, plan {text(shown, 'name')}", named_so)

    def _unchecked(self, options: list[str]) -> None:
        if self.session.strict and options:
            self.session.warn(
                f"No user has {self.label} yet, so its users' {listing(options)} can be checked only as they are applied."
            )

    def _selection(self, job: Job) -> tuple[Element, Element]:
        """The <service> element, and the one in it that takes the changes."""
        if not self.instance:
            service = self.scope.select_service(self.name)
            return service, service
        instance = named("instance", text(job.entity.node, "name") if job.entity else self.instance)
        return self.scope.select_service(self.name, element("instances", instance)), instance

    def describe(self, entity: Entity) -> Values:
        described = {"name": self.name, "instance": self.instance, **super().describe(entity)}
        if self.instance:
            described["instance"] = text(entity.node, "name") or self.instance
        if (entity.values.get("customer_plan") or {}).get("properties"):
            described["customer_plan_properties"] = hide(entity.values["customer_plan"]["properties"])
        row = self.scope.services_by_name.get(self.name)
        return {
            **described,
            **({"full_name": None} if row is None else {"name": text(row, "name"), "full_name": text(row, "fullname")}),
        }
