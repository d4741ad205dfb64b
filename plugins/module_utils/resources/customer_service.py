"""A customer's service."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, descend, flag, fold, outermost, text
from ..api.errors import ApiError, CpsmError, InputError, listing
from ..api.provisioning import NOT_PROVISIONED, status_of
from ..engine import properties
from ..engine.fields import Values
from ..engine.lists import Edit
from ..engine.plan import CREATE, REMOVALS, Entity, Plan
from ..engine.ref import SERVICE, Ref
from ..engine.resource import Job, goal_from
from . import mail_domains
from .scope import Scope
from .service import CUSTOMER_TABLE, SELECTING_OPTIONS, Services
from .service_kinds import has_instances
from .service_plans import (
    CUSTOMER_PLAN_TAGS,
    EXCHANGE,
    FILE_SHARING,
    USER_PLAN_TAGS,
    check_plan_properties,
    is_service,
    known_plan,
    plan_nodes,
)
from .service_reader import PLAIN, Depth, ServiceReader

FILE_SERVER = "FileShareServer"

OPTIONS = {**SELECTING_OPTIONS, "user": {"type": "str"}, **CUSTOMER_TABLE.spec, "force": {"type": "bool", "default": False}}


class CustomerServices(Services):
    kind = SERVICE
    table = CUSTOMER_TABLE

    def __init__(self, scope: Scope, name: str, instance: str | None = None, follows_service: bool = False) -> None:
        """An instance `follows_service` if the same run provisions the service before it."""
        super().__init__(scope, instance)
        self.deletable = bool(self.instance)
        self._name, self._name_is_borrowed = scope.service_name(name), scope.customer is None
        self._follows_service = follows_service
        self._stand_ins: dict[Depth, Element | None] = {}
        self._lenders_version = ""

    @property
    def name(self) -> str:
        return self._name

    def job(self, options: Mapping[str, Any]) -> Job:
        return Job(self, f"Customer '{self.scope.title}', {self.label}", goal_from(CUSTOMER_TABLE, options), options)

    def reader(self) -> ServiceReader:
        return ServiceReader(self.scope, self.name, self.instance)

    def read(self, jobs: Sequence[Job]) -> list[Element | CpsmError | None]:
        if self.scope.customer is None:
            return [None] * len(jobs)
        self._stand_ins = {}
        try:
            if self._name_is_borrowed:
                self._name, self._name_is_borrowed = self.scope.service_name(self._name), False
            return [self.reader().of_customer(self.deepened(Depth.to_compare(job.goal.wanted))) for job in jobs]
        except (InputError, ApiError) as error:
            if isinstance(error, ApiError) and error.name != "ServiceNotFound":
                raise
            return [error] * len(jobs)

    def deepened(self, depth: Depth) -> Depth:
        """File Sharing's server is a hidden property, without which it cannot be judged."""
        if depth.properties or fold(self.name) != fold(FILE_SHARING):
            return depth
        return dataclasses.replace(depth, properties=True, hidden=True)

    def stand_in(self, depth: Depth = PLAIN) -> Element | None:
        """The service itself, for an instance that does not exist yet. For a new customer, the borrowed one."""
        source = self.scope.catalogue
        if source is None or self.name not in source.services_by_name:
            return None
        if depth not in self._stand_ins:
            node = ServiceReader(source, self.name).of_customer(dataclasses.replace(depth, instances=bool(self.instance)))
            self._stand_ins[depth] = node if node is None or source is self.scope else _as_new(node)
        return self._stand_ins[depth]

    def _catalogue(self, job: Job) -> Element | None:
        return job.entity.node if job.entity else self.stand_in()

    def _check_new(self, wanted: Values) -> Values:
        sample = self.stand_in(Depth.to_compare(wanted))
        if sample is None:
            return wanted
        check_plan_properties(wanted, sample)
        return self._check_against(wanted, sample)

    def resolve(self, job: Job) -> Values:
        wanted, entity, catalogue = super().resolve(job), job.entity, self._catalogue(job)
        self._resolve_domains(wanted, entity)
        if catalogue is None:
            return wanted
        plans, shown = wanted.pop("user_plans", None), self.table.read(catalogue)["user_plans"]
        if is_service(catalogue, FILE_SHARING):
            if plans and self.table.apply({"user_plans": plans}, {"user_plans": shown}, catalogue)[1]:
                raise InputError("File Sharing's user plans are built in and cannot be changed. Leave user_plans out.")
            if entity and entity.status == NOT_PROVISIONED and (server := (entity.values["properties"] or {}).get(FILE_SERVER)):
                given = properties.known_properties(wanted.get("properties", {}), entity.values["properties"])
                wanted["properties"] = {FILE_SERVER: server, **given}
        elif entity is None or entity.status == NOT_PROVISIONED or CREATE in job.done:
            if plans or (shown and not (entity and entity.held)):
                wanted["user_plans"] = _first_plans(plans or Edit(), shown)
        elif plans:
            wanted["user_plans"] = plans
        is_new = entity is None or (entity.status == NOT_PROVISIONED and not entity.held)
        if is_new and is_service(catalogue, EXCHANGE) and job.goal.create:
            self._add_exchange_defaults(wanted, catalogue, borrowed=entity is None)
        return wanted

    def _resolve_domains(self, wanted: Values, entity: Entity | None) -> None:
        if fold(self.name) != fold(EXCHANGE):
            if "mail_domains" in wanted and self.scope.known:
                raise InputError("mail_domains is for Hosted Exchange only. Leave it out.")
            return
        mail_domains.refuse_both_ways(wanted)
        for domain in wanted.get("mail_domains", {}).keys() - mail_domains.domain_types(entity).keys():
            self.scope.require_own_domain(domain)
        if entity and "settings" in wanted:
            after = self.table.apply({"settings": wanted["settings"]}, entity.values, entity.node)[0]
            wanted["settings"] = mail_domains.with_both_blocks(wanted["settings"], entity.values["settings"], after["settings"])

    def _add_exchange_defaults(self, wanted: Values, catalogue: Element, borrowed: bool) -> None:
        """Hosted Exchange needs a version, a customer plan and a user plan. Those that the task leaves out are the server's."""
        unknown, version = [], text(catalogue, "version")
        if "version" not in wanted:
            if borrowed:  # the lender's may be its own choice, so the new customer's default comes first
                self._lenders_version = version
            elif version or self._lenders_version:
                wanted["version"] = chosen = version or self._lenders_version
                if not version:
                    self.session.warn(f"The server shows no default version of Exchange. Like its neighbour, it gets {chosen}.")
            if not (version or self._lenders_version):
                unknown.append("version")
        for option, tags in (("customer_plan", CUSTOMER_PLAN_TAGS), ("user_plans", USER_PLAN_TAGS)):
            nodes = plan_nodes(catalogue, tags)
            defaults = [node for node in nodes if flag(node, "enabled")] or nodes
            if option in wanted or not nodes:
                continue
            if len(defaults) == 1:
                plan = known_plan({"name": text(defaults[0], "name")}, catalogue, tags)
                wanted[option] = plan if option == "customer_plan" else Edit((plan,), exact=True)
            else:
                unknown.append(f"{option} (from {listing(text(node, 'name') for node in nodes)})")
        if unknown:
            problem = f"The server shows no single default for Hosted Exchange. Give {' and '.join(unknown)}."
            if not borrowed:
                raise InputError(problem)
            self.session.doubt(problem)

    def _described(self, job: Job, depth: Depth) -> Element | None:
        return self.reader().of_customer(depth) if job.entity else self.stand_in(depth)

    def _guard_new_instance(self) -> None:
        service, by_the_guide = self.stand_in(), has_instances(self.name)
        if service is None or service.find("instances") is not None or by_the_guide:
            return
        problem = f"Service '{self.name}' is not provisioned and lists no instances."
        if not self._follows_service:
            self.session.lacks(problem, "Provision the service itself first.")
        elif by_the_guide is None:
            self.session.warn(f"{problem} It is not known whether it can have any.")
        else:
            self.session.doubt(f"{problem} If it has none, leave instance out.")

    def guard(self, job: Job, plan: Plan) -> None:
        if plan.step in REMOVALS:
            return
        self.scope.require_provisioned()
        if self.instance and not job.entity:
            self._guard_new_instance()
        server = (plan.after.get("properties") or {}).get(FILE_SERVER)
        if fold(self.name) == fold(FILE_SHARING) and (server == "" or (server is None and self.scope.known and not job.entity)):
            problem = f"File Sharing needs the property {FILE_SERVER}. Give the name of a file server in properties."
            if job.entity:
                raise InputError(problem)
            self.session.doubt(problem)
        if plan.step == CREATE or "properties" in plan.differing or Depth.to_compare(job.goal.wanted).plans:
            self._warn_of_breaches(job, plan, job.label)

    def ref(self, job: Job) -> Ref:
        return self.scope.ref.service(self.name, self.instance)

    def select(self, job: Job) -> Element:
        service, selection = self._selection(job)
        parent = self.stand_in() if self.instance and job.step not in REMOVALS else None
        if parent is not None and status_of(parent) == NOT_PROVISIONED:
            # The first instance brings the service with it, which must get its default plans in so many words.
            self.table.write(service, ("user_plans", "customer_plan"), {}, self.table.read(parent), parent)
        return selection

    def amend(self, job: Job, selection: Element) -> None:
        if job.plan and job.step not in REMOVALS and fold(self.name) == fold(EXCHANGE):
            mail_domains.send_both_blocks(selection, job.plan.after.get("settings") or {})

    def wrap(self, selections: list[Element]) -> Element:
        return self.scope.wrap(outermost(selections[0]))


def dropped_plans(plan: Plan) -> list[Values]:
    kept = {item["name"] for item in plan.after.get("user_plans") or []}
    return [item for item in plan.before.get("user_plans") or [] if item["name"] not in kept]


def _first_plans(wanted: Edit, defaults: list[Values]) -> Edit:
    """A new service gets just the plans that are named, or else the default ones. Nothing is left to the server."""
    if wanted.add or wanted.exact:
        return Edit(wanted.add, exact=True)
    gone = {plan["name"] for plan in wanted.remove}
    return Edit(
        tuple({key: plan[key] for key in ("name", "full_name")} for plan in defaults if plan["name"] not in gone), exact=True
    )


def _as_new(service: Element) -> Element:
    """Another customer's service with the plans that the guide says a new one shows: every user plan, and the first package."""
    descend(service, "status").text = NOT_PROVISIONED
    for plan in plan_nodes(service, USER_PLAN_TAGS):
        descend(plan, "enabled").text = "True"
    for place, plan in enumerate(plan_nodes(service, CUSTOMER_PLAN_TAGS)):
        descend(plan, "enabled").text = str(place == 0)
    return service
