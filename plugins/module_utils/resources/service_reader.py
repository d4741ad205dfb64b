"""Reading one service, or one instance of it, as a customer or its users have it."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Mapping, Sequence
from typing import Any, Optional

from ..api.documents import Element, child_named, descend, element, expect, fold, named, text
from ..api.errors import ApiError, InputError, NotShownError
from ..api.provisioning import NOT_PROVISIONED
from ..engine import properties
from ..engine.fields import Values
from ..engine.lists import Edit
from .directory import Extras, read_users
from .scope import Scope
from .service_kinds import has_instances
from .service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, plan_nodes
from .user_holdings import has_begun, instance_rows, is_refused_as_unheld

RESOURCES_TAG = "resourceconfiguration"

Holder = Optional[str]  # a user's exact name, or None for the customer


@dataclasses.dataclass(frozen=True)
class Depth:
    """What a GET leaves out unless it is asked for."""

    properties: bool = False
    hidden: bool = True  # hidden properties too
    descriptions: bool = False  # of the properties
    resources: bool = False
    instances: bool = False
    plans: frozenset[str] | None = frozenset()  # those whose properties are read; None for all

    @classmethod
    def to_compare(cls, wanted: Values) -> Depth:
        plans = [*wanted.get("user_plans", Edit()).add, wanted.get("customer_plan", {})]
        return cls(
            properties="properties" in wanted,
            resources=RESOURCES_TAG in wanted.get("settings", ()),
            plans=frozenset(fold(plan["name"]) for plan in plans if "properties" in plan),
        )

    def property_query(self) -> Element:
        return properties.query(detail=self.descriptions, hidden=self.hidden)


PLAIN = Depth()
EVERYTHING = Depth(properties=True, descriptions=True, resources=True, instances=True, plans=None)


class ServiceReader:
    def __init__(self, scope: Scope, name: str, instance: str | None = None, only_writable: bool = False) -> None:
        """With `only_writable`, users' services keep just the properties that are set and can be set."""
        self._trim = properties.keep_writable if only_writable else None
        self._scope = scope
        self._name = name  # as the server spells it
        self._instance = instance

    def of_customer(self, depth: Depth = PLAIN) -> Element | None:
        return self._read([(None, depth)])[0]

    def of_users(self, asked: Sequence[tuple[str, Depth]]) -> list[Element | None]:
        return self._read(asked)

    def _read(self, asked: Sequence[tuple[Holder, Depth]]) -> list[Element | None]:
        depths = dict(asked)
        nodes: dict[Holder, Element | None] = dict.fromkeys(depths)
        holders = list(depths)
        if self._instance:
            # Listing first: what a server says to a GET of a missing instance is not known.
            listed = dict(zip(holders, self._get([(holder, lambda: [element("instances")]) for holder in holders])))
            self.add_instances(listed)
            nodes = {holder: self._instance_in(service) for holder, service in listed.items()}
            holders = [holder for holder in holders if nodes[holder] is not None and self._queries(depths[holder])]
        queries = [(holder, functools.partial(self._queries, depths[holder])) for holder in holders]
        nodes.update(zip(holders, self._fetch(queries)))
        if has_instances(self._name) and not self._instance:
            self.add_instances({holder: node for holder, node in nodes.items() if depths[holder].instances})
        self._add_plan_properties(nodes, depths)
        return [nodes[holder] for holder, _depth in asked]

    def add_instances(self, services: Mapping[Any, Element | None]) -> None:
        """Complete users' services, in which a GET has asked for <instances>. A server may list those only by FIND."""
        held = {user: node for user, node in services.items() if user and node is not None and has_begun(node)}
        get_lists_them = any(node.find("instances/instance") is not None for node in held.values())
        unsure = [user for user, node in held.items() if node.find("instances") is None or not get_lists_them]
        for user, instances in zip(unsure, self._scope.session.each(self._found_instances, unsure)):
            descend(held[user], "instances")[:] = instances

    def _found_instances(self, user: str) -> list[Element]:
        instances = []
        for row in instance_rows(self._scope, self._name, user).iterfind("instance"):
            name = text(row, "name")
            if self._instance and fold(name) != fold(self._instance):
                continue
            query = named("user", user, named("service", self._name, element("instances", named("instance", name))))
            instances.append(expect(self._scope.get(query), "user/service/instances/instance", name) if has_begun(row) else row)
        return instances

    def _queries(self, depth: Depth) -> list[Element]:
        queries = [depth.property_query()] if depth.properties else []
        if depth.resources:
            queries.append(element(RESOURCES_TAG))
        if depth.instances and not self._instance and has_instances(self._name) is not False:
            queries.append(element("instances"))
        return queries

    def _get(self, queries: Sequence[tuple[Holder, Extras]]) -> list[Element | None]:
        """The <service> of each holder, asked for with the given elements in it."""

        def service(extras: Extras) -> list[Element]:
            return [named("service", self._name, *extras())]

        if queries and queries[0][0] is None:
            return [self._get_for_customer(queries[0][1])]
        asked = [(str(user), functools.partial(service, extras)) for user, extras in queries]
        means_none = functools.partial(is_refused_as_unheld, self._scope, self._name)
        return read_users(self._scope, asked, "service", self._trim, means_none)

    def _get_for_customer(self, extras: Extras) -> Element:
        try:
            return self._scope.get_service(self._name, *extras())
        except ApiError as error:
            # That is how a server may say that the service is not of the kind that has instances.
            others = [query for query in extras() if query.tag != "instances"]
            if error.name != "InvalidService" or has_instances(self._name) or len(others) == len(extras()):
                raise
            return self._scope.get_service(self._name, *others)

    def _fetch(self, queries: Sequence[tuple[Holder, Extras]]) -> list[Element | None]:
        instance = self._instance
        if not instance:
            return self._get(queries)

        def inside(extras: Extras) -> list[Element]:
            # The guide asks for properties and resources beside <instances>, and shows no question inside an instance.
            beside = [query for query in extras() if query.tag in ("properties", RESOURCES_TAG)]
            return [*beside, element("instances", named("instance", instance, *extras()))]

        services = self._get([(holder, functools.partial(inside, extras)) for holder, extras in queries])
        return [None if service is None else expect(service, "instances/instance", instance) for service in services]

    def _instance_in(self, service: Element | None) -> Element | None:
        if service is None or not self._instance:
            return None
        if service.find("instances") is None and fold(text(service, "status")) != fold(NOT_PROVISIONED):
            if has_instances(self._name):
                raise NotShownError(f"the instances of {self._name}")
            raise InputError(f"Service '{self._name}' has no instances. Leave instance out.")
        return child_named(service, "instances/instance", self._instance)

    def _add_plan_properties(self, nodes: dict[Holder, Element | None], depths: dict[Holder, Depth]) -> None:
        """A plan shows its properties only when asked by name, which may hide the other plans. So that is a second GET."""
        asked = {holder: plans for holder, node in nodes.items() if (plans := _plans_to_ask(node, depths[holder].plans))}
        self._ask_plans(asked, depths)
        # The guide names one plan at a time, so those that got no answer among others are asked for alone.
        left = {
            holder: [plan for plan in plans if plan.find("properties") is None] for holder, plans in asked.items() if plans[1:]
        }
        for turn in range(max(map(len, left.values()), default=0)):
            self._ask_plans({holder: [plans[turn]] for holder, plans in left.items() if turn < len(plans)}, depths)

    def _ask_plans(self, asked: dict[Holder, list[Element]], depths: dict[Holder, Depth]) -> None:
        def queries(holder: Holder) -> list[Element]:
            return [named(plan.tag, text(plan, "name"), depths[holder].property_query()) for plan in asked[holder]]

        for holder, reply in zip(asked, self._fetch([(holder, functools.partial(queries, holder)) for holder in asked])):
            for plan in asked[holder]:
                shown = None if reply is None else child_named(reply, plan.tag, text(plan, "name"))
                plan.extend([] if shown is None else shown.findall("properties"))


def _plans_to_ask(node: Element | None, names: frozenset[str] | None) -> list[Element]:
    plans = [] if names == frozenset() else plan_nodes(node, (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS))
    return [plan for plan in plans if names is None or names & {fold(text(plan, "name")), fold(text(plan, "fullname"))}]
