"""Properties: named values that differ between installations."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping
from typing import Any

from ..api.data import to_mapping
from ..api.documents import Element, element, flag, fold, named
from ..api.errors import InputError
from ..secrets import HIDDEN, hide
from .kinds import TEXT, Context, Merged, choose

_FLAG_WORDS = {"true": True, "1": True, "false": False, "0": False}


def same_value(wanted: object, found: object) -> bool:
    """Equal as text, or as flags: the server writes True as 1 in some places."""
    left, right = (unicodedata.normalize("NFC", str(value)) for value in (wanted, found))
    return left == right or _FLAG_WORDS.get(left.lower(), left) is _FLAG_WORDS.get(right.lower())


class Properties(Merged):
    asked_for = True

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

    def write(self, node: Element, value: Any, context: Context) -> None:
        for name, content in self.to_send(value, context).items():
            node.append(named("property", name, element("value", content)))


PROPERTIES = Properties()


def known_properties(wanted: dict[str, str], known: Mapping[str, str]) -> dict[str, str]:
    """Spell the names as the server does. If it lists none, they pass unchecked."""
    if not known:
        return wanted
    return {name if name in known else choose(name, known, "property"): value for name, value in wanted.items()}


def query(tag: str = "properties", detail: bool = False, hidden: bool = True) -> Element:
    """The element that asks a GET for properties."""
    attributes = {**({"detail": "true"} if detail else {}), **({"filter": "all"} if hidden else {})}
    return element(tag, **attributes)


def details(node: Element) -> list[dict[str, Any]]:
    """Each property with its description, validation and flags."""
    return [hide({**to_mapping(item), "value": item.findtext("value") or ""}) for item in node.iterfind("property")]


def keep_writable(entity: Element) -> None:
    """Cut an entity's properties down to the names and values that `writable` gives. The details are most of a reply."""
    for holder in (*entity.findall("properties"), *entity.findall("additionalproperties")):
        kept = writable(holder, frozenset())
        holder[:] = [named("property", name, element("value", value)) for name, value in kept.items()]


def writable(node: Element, derived: frozenset[str]) -> dict[str, str]:
    """The properties that are set, can be set, and do not follow from another field."""
    return {
        name: value
        for item in node.iterfind("property")
        if (value := item.findtext("value"))
        and not flag(item, "readonly")
        and fold(name := item.findtext("name") or "") not in derived
    }
