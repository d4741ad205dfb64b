"""The kinds of value for a service's customer plan and user plans."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping
from typing import Any

from ..api.documents import Element, element, flag, fold, named, text
from ..api.errors import InputError, listing
from ..engine.fields import Field, Table, Values
from ..engine.kinds import LIMIT, NAME, UNLIMITED, Context, Hides, Kind, choose
from ..engine.lists import Edit, Names
from ..engine.properties import PROPERTIES
from ..secrets import hide

EXCHANGE = "HE"
FILE_SHARING = "FSS"
HOSTED_APPS = "HostedAppsandDesktops"

CUSTOMER_PLAN_TAGS = ("package",)
USER_PLAN_TAGS = ("userplan", "userpackage")

_PLAN = Table(
    Field("name", "name", NAME, required=True),
    Field("user_limit", "userlimit", LIMIT),
    Field("properties", "properties", PROPERTIES),
)
_SHOWN_ONLY = {"full_name", "used"}  # accepted, so that a result can be given back


def is_service(node: Element | None, name: str) -> bool:
    return node is not None and node.tag == "service" and fold(text(node, "name")) == fold(name)


def plan_nodes(node: Element | None, tags: tuple[str, ...]) -> list[Element]:
    return [] if node is None else [child for child in node if child.tag in tags and text(child, "name")]


def known_plan(plan: Values, catalogue: Element, tags: tuple[str, ...], offered: Container[str] | None = None) -> Values:
    """The wanted plan under the server's own names for it."""
    names = {text(node, "name"): text(node, "fullname") for node in plan_nodes(catalogue, tags)}
    name = choose(plan["name"], names.items(), "user plan" if tags == USER_PLAN_TAGS else "customer plan", offered)
    return {**plan, "name": name, "full_name": names[name]}


def plan_properties(wanted: Values, service: Element) -> Iterator[tuple[Element, dict[str, str]]]:
    """Each plan of the service for which properties are wanted, with those."""
    for plans, tags in (
        (wanted.get("user_plans", Edit()).add, USER_PLAN_TAGS),
        ([wanted.get("customer_plan", {})], CUSTOMER_PLAN_TAGS),
    ):
        given = {fold(plan["name"]): plan["properties"] for plan in plans if "properties" in plan}
        for node in plan_nodes(service, tags):
            if properties := given.get(fold(text(node, "name"))) or given.get(fold(text(node, "fullname"))):
                yield node, properties


def check_plan_properties(wanted: Values, catalogue: Element) -> None:
    """Raise for a property that a wanted plan does not have."""
    plans = [(plan, USER_PLAN_TAGS) for plan in wanted.get("user_plans", Edit()).add]
    for plan, tags in [*plans, *([(wanted["customer_plan"], CUSTOMER_PLAN_TAGS)] if "customer_plan" in wanted else [])]:
        _merge_plan(plan, {fold(text(node, "name")): _read_plan(node) for node in plan_nodes(catalogue, tags)})


def _parse_plan(given: Any, allowed: set[str]) -> Values:
    if not isinstance(given, dict):
        return _PLAN.parse({"name": "" if given is None else given})
    unknown = set(given) - allowed - _SHOWN_ONLY
    if unknown or given.get("name") is None:
        raise InputError(f"takes a plan's name, or a mapping with {listing(sorted(allowed))}. This one has {listing(given)}.")
    return _PLAN.parse(given)


def _read_plan(node: Element) -> Values:
    values = {**_PLAN.read(node), "full_name": text(node, "fullname"), "used": flag(node, "used")}
    return {key: value for key, value in values.items() if value is not None}


def _shown(context: Context, tags: tuple[str, ...]) -> dict[str, Values]:
    return {fold(text(node, "name")): _read_plan(node) for node in plan_nodes(context.node, tags)}


def _merge_plan(wanted: Values, shown: Mapping[str, Values]) -> Values:
    base = shown.get(fold(wanted["name"]), {})
    return {**wanted, **_PLAN.apply(wanted, base, None)[0]}


def _plan_element(
    tag: str, plan: Values, shown: Mapping[str, Values], enabled: bool | None, insisted: Values | None = None
) -> Element:
    node = named(tag, plan["name"], None if enabled is None else element("enabled", str(enabled)))
    base = shown.get(fold(plan["name"]), {})
    sends = (insisted or {}).get("properties") or not PROPERTIES.same(plan.get("properties"), base.get("properties"))
    _PLAN.write(node, ["user_limit", "properties"] if sends else ["user_limit"], base, plan, None, insisted)
    return node


def _insisted(context: Context) -> dict[str, Values]:
    return {fold(plan["name"]): plan for plan in (context.insisted or Edit()).add}


def _plan_without_hidden(plan: Values, shown: Mapping[str, Values], hides: Hides) -> Values:
    return _PLAN.without_hidden(plan, shown.get(fold(plan["name"]), {}), None, hides)


def _brief(plan: Values, name_key: str = "name") -> Any:
    """A plan as a user would write it: its name alone, unless there is more to say."""
    name = plan.get(name_key) or plan["name"]
    more = {key: plan[key] for key in ("user_limit", "properties") if plan.get(key) not in (None, UNLIMITED, {})}
    return {"name": name, **more} if more else name


def _meaning(plan: Values) -> tuple[str, Any, Any]:
    return fold(plan["name"]), plan.get("user_limit"), plan.get("properties") or {}


def _are_switched(service: Element, tags: tuple[str, ...]) -> bool:
    return all(flag(plan, "enabled") is not None for plan in plan_nodes(service, tags))


class CustomerPlan(Kind):
    spec: Mapping[str, Any] = {"type": "raw"}

    def parse(self, given: Any) -> Any:
        return _parse_plan(given, {"name", "properties"})

    def read(self, node: Element) -> Any:
        return next((_read_plan(plan) for plan in plan_nodes(node, CUSTOMER_PLAN_TAGS) if flag(plan, "enabled")), None)

    def is_whole(self, entity: Element, path: str) -> bool:
        return _are_switched(entity, CUSTOMER_PLAN_TAGS)

    def without_hidden(self, wanted: Any, context: Context, hides: Hides) -> Any:
        return _plan_without_hidden(wanted, _shown(context, CUSTOMER_PLAN_TAGS), hides)

    def resolve(self, wanted: Any, context: Context) -> Any:
        return _merge_plan(wanted, _shown(context, CUSTOMER_PLAN_TAGS))

    def key(self, value: Any) -> Any:
        return value and _meaning(value)

    def write(self, node: Element, value: Any, context: Context) -> None:
        node.append(_plan_element("package", value, _shown(context, CUSTOMER_PLAN_TAGS), True, context.insisted))

    def show(self, value: Any) -> Any:
        return value and value["name"]

    def contrast(self, current: Any, value: Any) -> tuple[Any, Any]:
        return current and hide(_brief(current, "full_name")), hide(_brief(value, "full_name"))

    def export(self, value: Any) -> Any:
        return _brief(value)


class _UserPlans(Names):
    def __init__(self, *keys: str) -> None:
        super().__init__("userplan")
        self._keys = {"name", *keys}

    def parse(self, given: Any) -> Any:
        return super().parse({"add": [given]} if isinstance(given, dict) and "name" in given else given)

    def parse_item(self, given: Any) -> Any:
        return _parse_plan(given, self._keys)

    def item_key(self, item: Any) -> str:
        return fold(item["name"])

    def without_hidden(self, wanted: Any, context: Context, hides: Hides) -> Any:
        if not any("properties" in plan for plan in wanted.add):
            return wanted
        shown = _shown(context, USER_PLAN_TAGS)
        return wanted.map(lambda plan: _plan_without_hidden(plan, shown, hides))

    def merge_item(self, wanted: Any, current: Any, context: Context) -> Any:
        return _merge_plan(wanted, _shown(context, USER_PLAN_TAGS))

    def read(self, node: Element) -> Any:
        # A user's service lists only the plans that it holds, with no <enabled>.
        return [_read_plan(plan) for plan in plan_nodes(node, USER_PLAN_TAGS) if flag(plan, "enabled") is not False]

    def key(self, value: Any) -> Any:
        return {self.item_key(plan): _meaning(plan) for plan in value or []}

    def show(self, value: Any) -> Any:
        return hide(super().show(value))

    def contrast(self, current: Any, value: Any) -> tuple[Any, Any]:
        old, new = ([_brief(plan, "full_name") for plan in self.show(plans or [])] for plans in (current, value))
        return old, new

    def export(self, value: Any) -> Any:
        return [_brief(plan) for plan in value]


def user_plan_tag(service: Element) -> str:
    return "userpackage" if is_service(service, EXCHANGE) else "userplan"


class OfferedPlans(_UserPlans):
    """The user plans that a customer has enabled."""

    def __init__(self) -> None:
        super().__init__("user_limit", "properties")

    def is_whole(self, entity: Element, path: str) -> bool:
        return _are_switched(entity, USER_PLAN_TAGS)

    def write(self, node: Element, value: Any, context: Context) -> None:
        if is_service(node, FILE_SHARING):
            return  # its plans are built in
        # Every plan is sent, as the guide says both that an omitted one is enabled and that it is disabled.
        shown, enabled = _shown(context, USER_PLAN_TAGS), {self.item_key(plan): plan for plan in value}
        for key, plan in {**shown, **enabled}.items():
            node.append(_plan_element(user_plan_tag(node), plan, shown, key in enabled, _insisted(context).get(key)))


class HeldPlans(_UserPlans):
    """The user plans that a user holds: one, except in Hosted Apps and Desktops."""

    def __init__(self) -> None:
        super().__init__("properties")

    def resolve(self, wanted: Any, context: Context) -> Any:
        if wanted.add and not _holds_several(context):
            wanted = Edit(wanted.add, wanted.remove, exact=True)  # a new plan takes the old one's place
        plans = super().resolve(wanted, context)
        if not plans:
            raise InputError("would leave the user with no plan. Name one, or take the service away with state: absent.")
        return plans

    def write(self, node: Element, value: Any, context: Context) -> None:
        shown, tag = _shown(context, USER_PLAN_TAGS), user_plan_tag(node)
        node.extend(
            _plan_element(tag, {**plan, "user_limit": None}, shown, None, _insisted(context).get(self.item_key(plan)))
            for plan in value
        )
        if _holds_several(context):
            kept = self.key(value)
            node.extend(
                named(tag, plan["name"], element("enabled", "False"))
                for plan in context.current or []
                if self.item_key(plan) not in kept
            )


def _holds_several(context: Context) -> bool:
    return is_service(context.node, HOSTED_APPS) or len(context.current or []) > 1
