"""Merging the entries of services once more, under the names that only the server's catalogue knows to be one."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
from collections.abc import Sequence
from typing import Any, Callable

from ...api.documents import Element, fold, text
from ...api.errors import InputError
from ...edge.origins import ORIGIN, RANKS, SOURCES, UNSURE
from ...resources.customer_service import CustomerServices
from ...resources.scope import Scope
from ...resources.service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, plan_nodes
from ..description import VARIABLES, Description
from .entries import Merger
from .identity import Entry, Identities, letters
from .options import ListMerge

_RULES = VARIABLES["tenant_services"]  # a user's service has some of the same options


def with_services_merged(description: Description, scope: Scope) -> Description:
    catalogue = _Catalogue(scope)
    users = [
        {**user, "services": catalogue.merged(user["services"])} if _has_layers(user.get("services") or ()) else user
        for user in description.users
    ]
    services = catalogue.merged(description.services) if _has_layers(description.services) else description.services
    return dataclasses.replace(description, users=users, services=services)


def is_from_rules(service: Entry) -> bool:
    return max((service.get(RANKS) or {}).values(), default=0) < 0


def _has_layers(services: Sequence[Entry]) -> bool:
    return any(entry.get(RANKS) for entry in services)


class _Catalogue:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._merger = Merger(Identities(None), scope.session.warn)
        self._name = functools.cache(self._spell)
        self._service = functools.cache(self._read)

    def merged(self, entries: Sequence[Entry]) -> list[Entry]:
        """What one layer lists twice stays twice, and is refused as that."""
        namesakes: dict[tuple[str, str], list[Entry]] = {}
        for entry in entries:
            namesakes.setdefault((self._name(entry["name"]), fold(entry.get("instance") or "")), []).append(entry)
        result: list[Entry] = []
        for same in namesakes.values():
            layers = {(entry.get(RANKS) or {}).get("name") for entry in same}
            result += [_merged(same, self._merger)] if len(layers) == len(same) > 1 and None not in layers else same
        return [self._with_known_plans(entry) for entry in result]

    def _with_known_plans(self, entry: Entry) -> Entry:
        for option, (value, *higher) in (entry.get(UNSURE) or {}).items():
            spell = _plan_speller(self._service(entry["name"]), USER_PLAN_TAGS if option == "user_plans" else CUSTOMER_PLAN_TAGS)
            for edit in higher:
                merge = ListMerge(option, value, edit, spell)
                self._merger.note_not_found(option, merge.not_found, entry)
                value = merge.value
            entry = {**entry, option: value}
        return entry

    def _spell(self, given: str) -> str:
        """A name that the catalogue lacks is left for the planner to refuse."""
        for name, row in self._scope.services_by_name.items():
            if letters(given) in (letters(name), letters(text(row, "fullname"))):
                return name
        return given

    def _read(self, given: str) -> Element | None:
        with contextlib.suppress(InputError):
            name = self._name(given)
            return CustomerServices(self._scope, name).stand_in() if name in self._scope.services_by_name else None
        return None


def _plan_speller(service: Element | None, tags: tuple[str, ...]) -> Callable[[str], str]:
    nodes = plan_nodes(service, tags)
    names = {letters(text(node, tag)): letters(text(node, "name")) for tag in ("fullname", "name") for node in nodes}
    return lambda name: names.get(letters(name), letters(name))


def _merged(entries: list[Entry], merger: Merger) -> Entry:
    """Each entry may be of several layers already, so they are taken apart first. That also drops their defaults."""
    parts: dict[int, dict[str, Any]] = {}
    for entry in entries:
        for option, rank in entry[RANKS].items():
            part = parts.setdefault(rank, {SOURCES: [], **({ORIGIN: entry[ORIGIN]} if entry.get(ORIGIN) else {})})
            part[option] = entry[option]
            part[SOURCES] += [pair for pair in entry.get(SOURCES) or () if pair[0] == option]
            if option in (entry.get(UNSURE) or ()):
                part[UNSURE] = {**part.get(UNSURE, {}), option: entry[UNSURE][option]}
    merged, *higher = (parts[rank] for rank in sorted(parts))
    for part in higher:
        merged = merger.entry(_RULES, merged, part)
    defaults = {option: rules["default"] for option, rules in _RULES["options"].items() if "default" in rules}
    return {**defaults, **merged, RANKS: {"name": max(parts)}}
