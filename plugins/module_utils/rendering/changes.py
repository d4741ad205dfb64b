"""What changes in a step of a result's `plan`, field by field. Every rendering is made from this."""

from __future__ import annotations

import dataclasses
import enum
from collections.abc import Iterator, Mapping
from typing import Any

from ..engine.kinds import UNLIMITED
from ..engine.plan import PROVISION
from ..secrets import HIDDEN

Step = Mapping[str, Any]
Path = tuple[str, ...]

_NOT_FIELDS = ("state", "goes_with_it", "taken_off")  # the action says the first, and the others have lines of their own
_PLAN_OPTIONS = ("customer_plan", "user_plans")
_PLAN_DEFAULTS = {"user_limit": UNLIMITED}  # a step leaves these out of a plan's mapping


class How(enum.Enum):
    SET = "has a value, with none to compare it to"
    REPLACED = "had one value and gets another"
    EDITED = "is a list that loses the old items and gains the new"
    SECRET = "changes, and neither value is shown"


@dataclasses.dataclass(frozen=True)
class Change:
    path: Path  # the option, then keys and names inside it: ("user_plans", "Ex Full", "user_limit")
    how: How
    old: tuple[str, ...] = ()
    new: tuple[str, ...] = ()


def changes_in(step: Step) -> list[Change]:
    before, after = step["before"], step["after"]
    changes: list[Change] = []
    for option in {**before, **after}:
        if option in _NOT_FIELDS and not (option == "state" and step["action"] == PROVISION):
            continue
        if option in before and option in after:
            changes += _compared((option,), before[option], after[option])
        else:
            changes += _stated((option,), after.get(option, before.get(option)))
    return changes


def _stated(path: Path, value: Any) -> Iterator[Change]:
    """A value of something new, or one that says who is removed."""
    if _is_named(value) and path[-1] in _PLAN_OPTIONS:
        value = [value]
    if isinstance(value, Mapping) and value:
        for key, item in value.items():
            yield from _stated((*path, str(key)), item)
    elif _is_hidden(value):
        yield Change(path, How.SET, new=(HIDDEN,))
    else:
        items = _by_name(value)
        yield Change(path, How.SET, new=tuple(items))
        for name, details in items.items():
            for key, item in details.items():
                yield from _stated((*path, name, key), item)


def _compared(path: Path, old: Any, new: Any) -> Iterator[Change]:
    if _is_hidden(old) or _is_hidden(new):
        yield Change(path, How.SECRET)
    elif isinstance(old, list) or isinstance(new, list) or path[-1] in _PLAN_OPTIONS:
        yield from _compared_items(path, old, new)
    elif _is_mapping_or_blank(old) and _is_mapping_or_blank(new) and (old or new):
        yield from _compared_keys(path, old or {}, new or {})
    else:
        yield Change(path, How.REPLACED, tuple(_by_name(old)), tuple(_by_name(new)))


def _compared_keys(path: Path, old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Change]:
    for key in {**old, **new}:
        if old.get(key) != new.get(key):
            yield from _compared((*path, str(key)), old.get(key), new.get(key))


def _compared_items(path: Path, old: Any, new: Any) -> Iterator[Change]:
    """Items are matched by name, so that a plan with another limit is one plan that changes."""
    if old == new:  # then what differs is a secret inside
        yield Change(path, How.SECRET)
        return
    olds, news = _by_name(old), _by_name(new)
    gone = tuple(name for name in olds if name not in news)
    come = tuple(name for name in news if name not in olds)
    if len(olds) == len(news) == len(come) == 1:
        yield Change(path, How.REPLACED, gone, come)
    elif gone or come:
        yield Change(path, How.EDITED, gone, come)
    defaults = _PLAN_DEFAULTS if path[-1] in _PLAN_OPTIONS else {}
    for name, details in news.items():
        if name in olds:
            yield from _compared_keys((*path, name), {**defaults, **olds[name]}, {**defaults, **details})
        else:
            for key, item in details.items():
                yield from _stated((*path, name, key), item)


def _by_name(value: Any) -> dict[str, dict[str, Any]]:
    """Each item as text, with what else a named item holds."""
    items: dict[str, dict[str, Any]] = {}
    for item in value if isinstance(value, list) else [value]:
        if _is_named(item):
            items[_text(item["name"])] = {str(key): part for key, part in item.items() if key != "name"}
        elif not _is_blank(item):
            items[_text(item)] = {}
    return items


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        return " ".join(f"{key}={_text(item)}" for key, item in value.items() if not _is_blank(item))
    if isinstance(value, list):
        return ", ".join(map(_text, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def _is_blank(value: Any) -> bool:
    return value in (None, "", [], {})


def _is_mapping_or_blank(value: Any) -> bool:
    return isinstance(value, Mapping) or _is_blank(value)


def _is_named(value: Any) -> bool:
    return isinstance(value, Mapping) and isinstance(value.get("name"), str)


def _is_hidden(value: Any) -> bool:
    return isinstance(value, str) and value.startswith(HIDDEN)
