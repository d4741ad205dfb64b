"""What the server has and the description does not name: a new entity, or a new part of a described one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, Callable

from ...module_utils.api.documents import fold
from ...module_utils.engine.lists import Names
from ...module_utils.engine.plan import DEPROVISIONED
from ...module_utils.engine.ref import APPROVAL_GROUP, SERVICE, USER, USER_SERVICE, Ref
from ...module_utils.resources.customer_service import FILE_SERVER
from ...module_utils.tenant.export.contents import Item, listed
from ...module_utils.tenant.export.refusals import refusal_of
from ...module_utils.tenant.snapshot import is_provisioned
from .difference import NEW, Difference
from .entry import Entry, name_in
from .lists import ListDifferences
from .naming import MEMBER_OPTIONS, Naming
from .subject import Subject
from .values import Place, option_value, written

# CPSM fills these by itself, so they are adopted only as far as pruning would take them away.
_FILLED_BY_CPSM = ("roles", "properties", "additional_properties", "settings")
# A wrong guess here only makes an entry a line longer or shorter.
_DEFAULTS = {
    "enabled": True,
    "billed": True,
    "hidden": False,
    "last_name": "Default Lastname",
    "group_type": "Universal_Distribution",
    "require_sender_authentication": False,
    "join_restriction": "Closed",
    "depart_restriction": "Closed",
    "moderation_notifications": False,
    "members_to_approve": 1,
    "timeout_days": 7,
    "reminder_days": 2,
}


def new_entry(ref: Ref, item: Item, naming: Naming, keeps: Callable[[Ref], bool]) -> dict[str, Any]:
    """The entry for an entity, without what the server gives by itself and what tenant_keep matches."""
    entry: dict[str, Any] = dict(item.selector)
    for option, value in item.options.items():
        is_said = option not in _FILLED_BY_CPSM and value != _default(item, option)
        is_needed = item.table[option].required or option == "name"
        if is_needed or (is_said and not keeps(ref.field(option)) and not refusal_of(item.table, option, value)):
            entry[option] = value
    for option in (option for option in MEMBER_OPTIONS if option in entry):
        entry[option] = [naming.member(shown, option, item.kind == APPROVAL_GROUP) for shown in entry[option]]
    if "email_addresses" in entry:
        primary = fold(item.options.get("primary_email") or item.options.get("email") or "")
        entry["email_addresses"] = [address for address in entry["email_addresses"] if fold(address) != primary]
    if item.kind == USER:
        parts = {ref.service(*part.selector.values()): part for part in item.parts if not part.held}
        services = [new_entry(service, part, naming, keeps) for service, part in parts.items() if not keeps(service)]
        return _new_user(item, {**entry, "name": naming.user(item.name)}, services)
    return _new_service(item, entry, naming) if item.kind in (SERVICE, USER_SERVICE) else entry


def _default(item: Item, option: str) -> Any:
    options = item.options
    if option == "primary_email":
        return options[option] if fold(options[option]) == fold(options.get("upn", "")) else None
    if option == "alias":
        name, address = options.get("name", ""), options.get("email", "")
        return (
            options[option]
            if fold(options[option]) in (re.sub("[^a-z0-9]", "", fold(name)), fold(address.partition("@")[0]))
            else None
        )
    if item.kind == USER and option in ("first_name", "full_name"):
        made_up = [item.name.rpartition("_")[0]] if options.get("last_name") == _DEFAULTS["last_name"] else []
        whole = [f"{options.get('first_name')} {options.get('last_name')}"] if option == "full_name" else []
        return options[option] if options[option] in (*made_up, *whole) else None
    return _DEFAULTS.get(option)


def _new_user(item: Item, entry: dict[str, Any], services: list[dict[str, Any]]) -> dict[str, Any]:
    if not is_provisioned(item.node):
        return {**{option: entry[option] for option in ("name", "upn") if option in entry}, "state": DEPROVISIONED}
    return {**entry, "services": services} if services else entry


def _new_service(item: Item, entry: dict[str, Any], naming: Naming) -> dict[str, Any]:
    service = item.selector["name"]
    entry["name"] = naming.service(service)
    if "customer_plan" in entry:
        entry["customer_plan"] = naming.plan(service, name_in(entry["customer_plan"]))
    if plans := [naming.plan(service, name_in(plan)) for plan in entry.pop("user_plans", ())]:
        entry.update(naming.plans(plans) if item.kind == USER_SERVICE else {"user_plans": plans})
    if item.kind == SERVICE and FILE_SERVER in item.options.get("properties", ()):  # without which it cannot be provisioned
        entry["properties"] = {FILE_SERVER: item.options["properties"][FILE_SERVER]}
    return entry


def new_part(subject: Subject, item: Item, path: Sequence[str], naming: Naming) -> Difference:
    """`path` leads through the item's options: through mappings by key, and through lists by name."""
    option, *inner = path
    value = item.options[option] if option in item.options else item.shown[option]
    if option == "subscriptions":
        return _new_subscription(subject, value, inner[0])
    if isinstance(subject.table[option].kind, Names):
        items = ListDifferences(subject, option, naming)
        name = items.given_name(fold(inner[0])) if inner[1:] else None
        if name is None:
            return items.addition(fold(inner[0]))
        plan = next(plan for plan in listed(value) if name_in(plan) == inner[0])
        return _new_value(subject, path, 2, lambda: subject.list_edit(option).item(name), plan)
    if not inner:
        if option == "customer_plan":
            return written(subject, (option,), lambda: subject.entry, None, naming.plan(subject.service_name, name_in(value)))
        return option_value(subject, option)
    return _new_value(subject, path, 1, lambda: subject.inside(option), value)


def _new_value(subject: Subject, path: Sequence[str], depth: int, holder: Place, value: Any) -> Difference:
    """`holder` gives the mapping in the file that stands for `value`, which is so far down the path."""
    key = path[depth]
    if depth == len(path) - 1:
        return written(subject, tuple(path), holder, None, value[key])
    if not isinstance(value[key], list):
        return _new_value(subject, path, depth + 1, lambda: holder().inside(key), value[key])
    name = path[depth + 1]
    found = next(item for item in value[key] if name_in(item) == name)
    if depth + 2 < len(path):
        return _new_value(subject, path, depth + 2, lambda: holder().item(key, name), found)

    def append() -> None:
        entry: Entry = holder()
        entry.editor.append(entry.path_of(key), found)

    return Difference(subject.ref.field(*path), NEW, append)


def _new_subscription(subject: Subject, shown: list[dict[str, str]], label: str) -> Difference:
    new = next(item for item in shown if " ".join(item[key] for key in ("scope", "service", "event") if key in item) == label)
    new = {key: value for key, value in new.items() if (key, value) != ("access", "Object")}
    entry = subject.entry
    return Difference(
        subject.ref.field("subscriptions", label), NEW, lambda: entry.editor.append(entry.path_of("subscriptions"), new)
    )
