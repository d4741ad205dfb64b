"""The fields that an entity's reply should have had, and has not. They are unknown, not blank."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from ...api.documents import fold, text
from ...api.errors import NotShownError
from ...resources.approval_provider import GROUPS_PROVIDER
from ...resources.scope import Scope
from ...resources.service_plans import CUSTOMER_PLAN_TAGS, EXCHANGE, USER_PLAN_TAGS, plan_nodes
from ...resources.service_reader import RESOURCES_TAG

if TYPE_CHECKING:
    from .contents import Item

_WITH_RESOURCES = ("mysql", "sharepoint2010")  # by the guide


def note_unshown(scope: Scope, items: Iterable[Item]) -> None:
    items = list(items)
    services = {item.name: item for item in items if item.kind == "service"}
    for item in items:
        paths = [option for option in item.unshown if _is_expected(scope, item, option)]
        if item.kind in ("service", "user_service"):
            paths += _plan_properties(item, services[item.selector["name"]])
        if item.kind == "service" and fold(item.selector["name"]) in _WITH_RESOURCES and item.node.find(RESOURCES_TAG) is None:
            paths.append(f"settings/{RESOURCES_TAG}")
        for path in paths:
            scope.unknown.note(f"{item.kind}_field", f"{item.name}/{path}", NotShownError("all that it was asked for"))


def _is_expected(scope: Scope, item: Item, option: str) -> bool:
    if item.kind == "approval_provider":
        return fold(item.name) != fold(GROUPS_PROVIDER)  # which has only groups
    if option == "version":
        return fold(item.name) == fold(EXCHANGE)
    return option != "parent" or fold(scope.code) != fold(text(scope.session.identity, "name"))


def _plan_properties(item: Item, service: Item) -> Iterator[str]:
    """A plan's properties are missed unless the customer's own service shows that the plan has none."""
    for option, tags in (("customer_plan", CUSTOMER_PLAN_TAGS), ("user_plans", USER_PLAN_TAGS)):
        for plan in plan_nodes(item.node, tags):
            name = text(plan, "name")
            if plan.find("properties") is None and (plan.tag, name) not in service.bare_plans:
                yield f"{option}/{name}/properties" if option == "user_plans" else f"{option}/properties"
