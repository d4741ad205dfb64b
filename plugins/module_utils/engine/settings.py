"""`settings`: the elements that have no option of their own, in the server's shape."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ..api.data import TEXT_KEY, append_data, as_list, to_data
from ..api.documents import Element, fold
from ..api.errors import InputError, listing
from ..secrets import HIDDEN, is_mask
from ..session import Session
from .kinds import UNLIMITED, Context, Merged
from .properties import same_value

# These select an entity or change its state, so setting them here would get round every guard.
_RESERVED = frozenset(
    {"name", "id", "status", "approvalpending", "enabled", "user", "service", "instances", "path"}
    | {"distributiongroups", "contacts", "approvalproviders", "approvalresponses"}
)
_XML_NAME = re.compile(r"@?[A-Za-z_][A-Za-z0-9_.-]*")
_NAME_LIKE = re.compile("(^name|domain|address|role|email)$")


class Settings(Merged):
    def __init__(self, taken: Iterable[str], derived: Iterable[str] = ()) -> None:
        self._taken = _RESERVED | frozenset(taken)
        self._derived = frozenset(derived)  # shown, but computed by the server and so not exported

    def parse(self, given: Any) -> Any:
        for key in given:
            if str(key).lower() in self._taken or str(key).startswith(("@", "#")):
                raise InputError(f"cannot hold '{key}'. Use the option or module that is made for it.")
        return _checked(given) or None

    def read(self, node: Element) -> Any:
        found: dict[str, list[Any]] = {}
        for child in node:
            if child.tag not in self._taken:
                found.setdefault(child.tag, []).append(to_data(child))
        return {tag: values if len(values) > 1 else values[0] for tag, values in found.items()}

    def resolve(self, wanted: Any, context: Context) -> Any:
        return _merged("", {tag: "" if data == [] else data for tag, data in wanted.items()}, context.current or {})

    def write(self, node: Element, value: Any, context: Context) -> None:
        # Each changed block goes whole, since nobody knows whether the server merges a partial one.
        for tag, data in self.to_send(value, context).items():
            append_data(node, tag, _without_masks(data))

    def export(self, value: Any) -> Any:
        return portable({tag: data for tag, data in value.items() if tag not in self._derived})


def doubt_unshown(session: Session, wanted: Mapping[str, Any], shown: Mapping[str, Any]) -> None:
    """Otherwise only reading back would find a misspelt setting, after the write."""
    if session.strict and (paths := _unshown(wanted.get("settings"), shown.get("settings"))):
        session.doubt(f"settings: the server does not show {listing(paths)}, and would probably ignore that. Check the spelling.")


def _unshown(wanted: Any, found: Any, above: str = "") -> list[str]:
    """The wanted elements that the server does not show beside their like, and so may ignore."""
    if not (isinstance(wanted, dict) and isinstance(found, dict)):
        return []
    paths = []
    for key, value in wanted.items():
        if key in found:
            paths += _unshown(value, found[key], f"{above}{key}.")
        elif not key.startswith(("@", "#")):
            paths.append(f"{above}{key}")
    return paths


def _checked(data: Any) -> Any:
    """Refuse keys that are not XML names, and drop what means "leave as it is"."""
    if isinstance(data, list):
        if any(isinstance(item, list) for item in data):
            raise InputError("has a list directly inside a list. Use the shape that results show.")
        return [_checked(item) for item in data if item is not None]
    if not isinstance(data, dict):
        return data
    for key in data:
        if key != TEXT_KEY and not _XML_NAME.fullmatch(str(key)):
            raise InputError(f"has the key '{key}', which is not an XML element name. Use the names that results show.")
    return {str(key): _checked(value) for key, value in data.items() if value not in (None, HIDDEN)}


def _merged(tag: str, wanted: Any, found: Any) -> Any:
    """Apply what is wanted to what is there. Whatever means the same keeps the server's spelling."""
    if isinstance(wanted, list) or isinstance(found, list):
        items = _merged_items(tag, as_list(wanted), as_list(found))
        return found if items == as_list(found) else items
    if isinstance(wanted, dict):
        as_mapping = {TEXT_KEY: found} if found and TEXT_KEY in wanted else {}
        base = found if isinstance(found, dict) else as_mapping
        merged = dict(base)
        for key, value in wanted.items():
            twin = next((other for other in base if other != key and other.lower() == key.lower()), None)
            if twin and key not in base:
                raise InputError(f"has '{key}', which the server would ignore. It spells that element '{twin}'.")
            merged[key] = _merged(tag if key == TEXT_KEY else key, value, base.get(key))
        merged = {key: value for key, value in merged.items() if value not in (None, [])}
        return found if merged == base else merged or ""
    if isinstance(found, dict) and TEXT_KEY in found:
        return _merged(tag, {TEXT_KEY: wanted}, found)
    return found if found is not None and _same_leaf(tag, wanted, found) else wanted


def _merged_items(tag: str, wanted: list[Any], found: list[Any]) -> list[Any]:
    if wanted and all(isinstance(item, dict) and "name" in item for item in wanted):
        items = list(found)
        places = {fold(str(item.get("name"))): place for place, item in enumerate(found) if isinstance(item, dict)}
        for item in wanted:
            place = places.get(fold(str(item["name"])))
            if place is None:
                items.append(item)
            else:
                items[place] = _merged(tag, item, items[place])
        return items
    # Items without a name are the whole list, in any order.
    left = list(found)
    items = []
    for item in wanted:
        match = next((other for other in left if _merged(tag, item, other) == other), None)
        if match is not None:
            left.remove(match)
        items.append(item if match is None else match)
    return found if not left and len(items) == len(found) else items


def _same_leaf(tag: str, wanted: Any, found: Any) -> bool:
    if _NAME_LIKE.search(tag) or fold(str(found)) == UNLIMITED:
        return fold(str(wanted)) == fold(str(found))
    return same_value(wanted, found)


def _without_masks(data: Any) -> Any:
    """A block goes whole, but the asterisks that stand for a secret in it must not become the secret."""
    if isinstance(data, list):
        return [_without_masks(item) for item in data]
    if not isinstance(data, dict):
        return data
    return {key: _without_masks(value) for key, value in data.items() if not is_mask(value)}


def portable(data: Any) -> Any:
    """Without ids, usage figures and blanks, which would not carry over to another server."""
    if isinstance(data, list):
        return [portable(item) for item in data]
    if not isinstance(data, dict):
        return data
    kept = {key: portable(value) for key, value in data.items() if key not in ("id", "@id", "used", "inuse", "status")}
    return {key: value for key, value in kept.items() if value not in ("", {}, [])}
