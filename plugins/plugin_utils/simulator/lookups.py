"""What customers, users and services do alike: filters, lists and properties."""

from __future__ import annotations

import uuid
from collections.abc import Iterable, Mapping, Sequence
from typing import Callable
from xml.etree.ElementTree import Element

from . import catalogue
from .model import World
from .wire import Node, RefusalError, add, fill, like


def matcher(world: World, query: Node, tags: Iterable[str]) -> Callable[[Mapping[str, object]], bool]:
    """A test for the FIND filters that the query holds."""
    given = {tag: query.word(tag) for tag in tags if query.word(tag)}
    patterns = {tag: like(word) for tag, word in given.items() if world.switches.like_matching and tag not in ("id", "status")}

    def matches(values: Mapping[str, object]) -> bool:
        return all(
            patterns[tag].match(str(values.get(tag, ""))) if tag in patterns else str(values.get(tag, "")).lower() == word.lower()
            for tag, word in given.items()
        )

    return matches


def replaced(world: World, current: Sequence[str], given: Iterable[str]) -> list[str]:
    items = [*current, *given] if world.switches.lists_merge else given
    return list({item.lower(): item for item in items}.values())


def new_roles(world: World, node: Node, current: list[str], allowed: Sequence[str]) -> list[str]:
    if not node.has("roles"):
        return current
    spellings = {role.lower(): role for role in (*allowed, *current)}
    given = [role.value.strip() for role in node.all("roles/role")]
    for role in given:
        if role.lower() not in spellings:
            raise RefusalError(22, f"Role '{role}' not found.")
    return sorted(replaced(world, current, (spellings[role.lower()] for role in given)))


_ROLE_IDS = {role: f"{{{uuid.uuid5(uuid.NAMESPACE_OID, role)}}}" for role in catalogue.ROLES}


def add_roles(parent: Element, roles: Iterable[str]) -> None:
    holder = add(parent, "roles")
    for role in sorted(roles):
        add(holder, "role", role, id=_ROLE_IDS.get(role, ""))


def new_properties(node: Node, tag: str, current: Mapping[str, str], defaults: Mapping[str, str]) -> dict[str, str]:
    """Only values that differ from their default are kept."""
    values = dict(current)
    for item in node.all(f"{tag}/property"):
        name, value = item.text("name") or "", item.text("value") or ""
        if name not in defaults:
            raise RefusalError(19, f"Property '{name}' is not valid.")
        values[name] = {"true": "1", "false": "0"}.get(value.lower(), value) if name in catalogue.NUMERIC_FLAGS else value
    return {name: value for name, value in values.items() if value != defaults[name]}


def new_mirrored_properties(
    node: Node, current: Mapping[str, str], defaults: Mapping[str, str], mirrors: Mapping[str, str], fields: dict[str, str]
) -> dict[str, str]:
    values = new_properties(node, "properties", current, {**defaults, **mirrored(mirrors, fields)})
    fields.update({tag: values.pop(name) for name, tag in mirrors.items() if name in values})
    return values


def mirrored(mirrors: Mapping[str, str], fields: Mapping[str, str]) -> dict[str, str]:
    return {name: fields.get(tag, "") for name, tag in mirrors.items()}


def add_properties(
    parent: Element, query: Node | None, values: Mapping[str, str], hidden: Iterable[str] = (), readonly: Iterable[str] = ()
) -> None:
    """Properties come only when asked for, and hidden ones only with filter="all"."""
    if query is None:
        return
    holder = add(parent, query.tag)
    for name, value in values.items():
        if name in hidden and query.element.get("filter") != "all":
            continue
        item = fill(add(holder, "property"), name=name, value=value)
        if query.element.get("detail") == "true":
            fill(
                item,
                fullname=name.strip(),
                mandatory=False,
                category=None,
                description=f"The setting {name.strip()}",
                sortorder=0,
            )
            fill(item, visible=name not in hidden, readonly=name in readonly, adattribute=None)
            fill(add(item, "validation"), name="Text", type="Text", errormessage=None)
