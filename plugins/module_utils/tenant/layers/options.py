"""What one option is, when a higher layer gives it too."""

from __future__ import annotations

from typing import Any, Callable

from ...api.documents import fold

_LIST_ADDS = ("roles",)


def merged_mapping(lower: Any, higher: Any) -> Any:
    """Key by key, in any letter case, as properties are compared."""
    if not (isinstance(lower, dict) and isinstance(higher, dict)):
        return higher
    below = {fold(str(key)): (key, value) for key, value in lower.items()}
    result = {key: merged_mapping(below.pop(fold(str(key)), (None, None))[1], value) for key, value in higher.items()}
    return {**dict(below.values()), **result}


def is_edit(value: Any) -> bool:
    return isinstance(value, dict) and value.keys() <= {"add", "remove"}


def parts_of(option: str, value: Any) -> tuple[list[Any], list[Any], bool]:
    """A list option's items to have, those not to have, and whether the rest goes too. It judges no item."""
    if is_edit(value):
        return as_items(value.get("add", [])), as_items(value.get("remove", [])), False
    if isinstance(value, dict) and value.keys() == {"set"}:
        return as_items(value["set"]), [], True
    return as_items(value), [], (isinstance(value, list) or value == "") and option not in _LIST_ADDS


def list_of(add: list[Any], remove: list[Any], exact: bool) -> dict[str, list[Any]]:
    return {"set": add} if exact else {"add": add, **({"remove": remove} if remove else {})}


def name_of(item: Any) -> str:
    return str(item.get("name") if isinstance(item, dict) else item)


class ListMerge:
    """A list replaces the lower one, and `add` and `remove` edit it. A plan that both name keeps its lower options."""

    def __init__(self, option: str, lower: Any, higher: Any, spell: Callable[[str], str]) -> None:
        def by_name(items: list[Any]) -> dict[str, Any]:
            return {spell(name_of(item)): item for item in items}

        lower_add, lower_remove, lower_exact = parts_of(option, lower)
        add, remove, exact = parts_of(option, higher)
        below, added, removed = by_name(lower_add), by_name(add), by_name(remove)
        items = [_merged_item(below.get(spell(name_of(item))), item) for item in add]
        self.not_found = [name_of(item) for name, item in removed.items() if name not in below and lower_exact]
        # The server may know that a name which is new here is another name of a lower item.
        passed_over = [item for name, item in below.items() if name not in added and name not in removed]
        has_options = any(isinstance(item, dict) for item in passed_over)
        self.is_unsure = bool(passed_over and (removed.keys() - below.keys() or (has_options and added.keys() - below.keys())))
        self.value: Any
        if is_edit(higher):
            still_removed = [item for name, item in by_name(lower_remove).items() if name not in added and name not in removed]
            # What one layer both adds and removes stays so, and is refused.
            exact = lower_exact and not added.keys() & removed.keys()
            self.value = list_of([*passed_over, *items], [*still_removed, *remove], exact)
        elif items == add:
            self.value = higher
        else:
            self.value = items[0] if option == "customer_plan" else list_of(items, [], exact)


def _merged_item(lower: Any, higher: Any) -> Any:
    if not isinstance(lower, dict):
        return higher
    return merged_mapping(lower, higher if isinstance(higher, dict) else {"name": higher})


def as_items(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value == "" else [value]
