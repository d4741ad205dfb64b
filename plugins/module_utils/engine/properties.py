"""Properties: named values that differ between installations."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from typing import Any

from ..api.data import to_mapping
from ..api.documents import Element, element, flag, fold, named
from ..api.errors import InputError
from ..secrets import HIDDEN, hide
from .kinds import TEXT, Context, Kind, choose

_FLAG_WORDS = {"true": True, "1": True, "false": False, "0": False}


def same_value(wanted: object, found: object) -> bool:
    """Equal as text, or as flags: the server writes True as 1 in some places."""
    left, right = (unicodedata.normalize("NFC", str(value)) for value in (wanted, found))
    return left == right or _FLAG_WORDS.get(left.lower(), left) is _FLAG_WORDS.get(right.lower())


class Properties(Kind):
    spec: Mapping[str, Any] = {"type": "dict"}

    def parse(self, given: Any) -> Any:
        if not isinstance(given, dict):
            raise InputError("needs a mapping of property names to values.")
        wanted = {}
        for name, value in given.items():
            try:
                # A hidden value copied from a result must not overwrite the real one.
                if value not in (None, HIDDEN):
                    wanted[str(name)] = TEXT.parse(value)
            except InputError as error:
                raise InputError(f"{name} {error}") from None
        return wanted or None

    def read(self, node: Element) -> Any:
        # Names are not trimmed: both "Email" and "Email   " exist.
        return {item.findtext("name") or "": item.findtext("value") or "" for item in node.iterfind("property")}

    def resolve(self, wanted: Any, context: Context) -> Any:
        current = context.current or {}
        given = known_properties(wanted, current)
        return {
            **current,
            **{name: value for name, value in given.items() if name not in current or not same_value(value, current[name])},
        }

    def same(self, value: Any, current: Any) -> bool:
        return not _changed(current, value)

    def write(self, node: Element, value: Any, context: Context) -> None:
        for name, content in _changed(context.current, value).items():
            node.append(named("property", name, element("value", content)))

    def show(self, value: Any) -> Any:
        return hide(value)

    def contrast(self, current: Any, value: Any) -> tuple[Any, Any]:
        after = _changed(current, value)
        return contrast_hidden({name: (current or {}).get(name) for name in after}, after)


PROPERTIES = Properties()


def _changed(current: dict[str, str] | None, value: dict[str, str] | None) -> dict[str, str]:
    return {name: content for name, content in (value or {}).items() if content != (current or {}).get(name)}


def known_properties(wanted: dict[str, str], known: Mapping[str, str]) -> dict[str, str]:
    """Spell the names as the server does. If it lists none, they pass unchecked."""
    if not known:
        return wanted
    spellings = [(name,) for name in known]
    return {name if name in known else choose(name, spellings, "property"): value for name, value in wanted.items()}


def contrast_hidden(before: dict[str, Any], after: dict[str, Any]) -> tuple[Any, Any]:
    """Hide secrets on both sides, yet let a diff show that they change."""
    old, new = hide(before), hide(after)
    return old, {name: f"{HIDDEN} (changed)" if value == old.get(name) else value for name, value in new.items()}


def query(tag: str = "properties", detail: bool = False, hidden: bool = True) -> Element:
    """The element that asks a GET for properties."""
    attributes = {**({"detail": "true"} if detail else {}), **({"filter": "all"} if hidden else {})}
    return element(tag, **attributes)


def details(node: Element) -> list[dict[str, Any]]:
    """Each property with its description, validation and flags."""
    return [hide({**to_mapping(item), "value": item.findtext("value") or ""}) for item in node.iterfind("property")]


def writable(node: Element, derived: frozenset[str]) -> dict[str, str]:
    """The properties that are set, can be set, and do not follow from another field."""
    return {
        name: value
        for item in node.iterfind("property")
        if (value := item.findtext("value"))
        and not flag(item, "readonly")
        and fold(name := item.findtext("name") or "") not in derived
    }
