"""Reading one service, or one instance of it, as a customer or its users have it."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Sequence
from typing import Optional

from ..api.documents import Element, child_named, element, expect, fold, named, text
from ..api.errors import InputError
from ..api.provisioning import NOT_PROVISIONED
from ..engine import properties
from ..engine.fields import Values
from ..engine.lists import Edit
from .directory import Extras, read_users
from .scope import Scope
from .service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, plan_nodes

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
            listed = self._get([(holder, lambda: [element("instances")]) for holder in holders])
            nodes = {holder: self._instance_in(service) for holder, service in zip(holders, listed)}
            holders = [holder for holder in holders if nodes[holder] is not None and self._queries(depths[holder])]
        queries = [(holder, functools.partial(self._queries, depths[holder])) for holder in holders]
        nodes.update(zip(holders, self._fetch(queries)))
        self._add_plan_properties(nodes, depths)
        return [nodes[holder] for holder, _depth in asked]

    def _queries(self, depth: Depth) -> list[Element]:
        queries = [depth.property_query()] if depth.properties else []
        if depth.resources:
            queries.append(element(RESOURCES_TAG))
        if depth.instances and not self._instance:
            queries.append(element("instances"))
        return queries

    def _get(self, queries: Sequence[tuple[Holder, Extras]]) -> list[Element | None]:
        """The <service> of each holder, asked for with the given elements in it."""

        def service(extras: Extras) -> list[Element]:
            return [named("service", self._name, *extras())]

        if queries and queries[0][0] is None:
            return [self._scope.get_service(self._name, *queries[0][1]())]
        asked = [(str(user), functools.partial(service, extras)) for user, extras in queries]
        return read_users(self._scope, asked, "service", self._trim)

    def _fetch(self, queries: Sequence[tuple[Holder, Extras]]) -> list[Element | None]:
        instance = self._instance
        if not instance:
            return self._get(queries)

        def inside(extras: Extras) -> list[Element]:
            return [element("instances", named("instance", instance, *extras()))]

        services = self._get([(holder, functools.partial(inside, extras)) for holder, extras in queries])
        return list(map(self._instance_in, services))

    def _instance_in(self, service: Element | None) -> Element | None:
        if service is None or not self._instance:
            return None
        if service.find("instances") is None and fold(text(service, "status")) != fold(NOT_PROVISIONED):
            raise InputError(f"Service '{self._name}' has no instances. Leave instance out.")
        return child_named(service, "instances/instance", self._instance)

    def _add_plan_properties(self, nodes: dict[Holder, Element | None], depths: dict[Holder, Depth]) -> None:
        """A plan shows its properties only when asked by name, which may hide the other plans. So that is a second GET."""
        asked = {holder: plans for holder, node in nodes.items() if (plans := _plans_to_ask(node, depths[holder].plans))}

        def queries(holder: Holder) -> list[Element]:
            return [named(plan.tag, text(plan, "name"), depths[holder].property_query()) for plan in asked[holder]]

        for holder, reply in zip(asked, self._fetch([(holder, functools.partial(queries, holder)) for holder in asked])):
            for plan in asked[holder]:
                shown = None if reply is None else child_named(reply, plan.tag, text(plan, "name"))
                plan.extend([] if shown is None else shown.findall("properties"))


def _plans_to_ask(node: Element | None, names: frozenset[str] | None) -> list[Element]:
    plans = [] if names == frozenset() else plan_nodes(node, (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS))
    return [plan for plan in plans if names is None or names & {fold(text(plan, "name")), fold(text(plan, "fullname"))}]


def user_service_rows(scope: Scope, user: str) -> list[Element]:
    """A row for each service that a user has or could have."""
    return expect(scope.find(named("user", user, element("service"))), "user", user).findall("service")


def user_service_names(scope: Scope, user: str) -> list[str]:
    return [text(row, "name") for row in user_service_rows(scope, user)]
