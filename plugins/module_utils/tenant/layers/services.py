"""Merging the entries of services once more, under the names that only the server's catalogue knows to be one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable

from ...api.documents import Element, fold, text
from ...edge.origins import ORIGIN, RANKS, SOURCES, UNSURE
from ...resources.service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, plan_nodes
from ..description import VARIABLES
from .entries import Merger
from .identity import Entry, Identities, letters
from .options import ListMerge

_RULES = VARIABLES["tenant_services"]  # a user's service has some of the same options


def merged_services(entries: Sequence[Entry], spell: Callable[[str], str], warn: Callable[[str], None]) -> Sequence[Entry]:
    """`spell` gives the server's name for a service. What one layer lists twice stays twice."""
    if len(entries) < 2 or not any(entry.get(RANKS) for entry in entries):
        return entries
    namesakes: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        namesakes.setdefault((fold(spell(entry["name"])), fold(entry.get("instance") or "")), []).append(entry)
    result: list[Entry] = []
    for same in namesakes.values():
        layers = {(entry.get(RANKS) or {}).get("name") for entry in same}
        result += [_merged(same, warn)] if len(layers) == len(same) > 1 and None not in layers else same
    return result


def with_known_plans(entry: Entry, catalogue: Callable[[], Element | None], warn: Callable[[str], None]) -> Entry:
    """`catalogue` gives the service with its plans. It is asked only if that can change the entry."""
    for option, (value, *higher) in (entry.get(UNSURE) or {}).items():
        spell = _plan_speller(catalogue(), USER_PLAN_TAGS if option == "user_plans" else CUSTOMER_PLAN_TAGS)
        for edit in higher:
            merge = ListMerge(option, value, edit, spell)
            Merger(Identities(None), warn).note_not_found(option, merge.not_found, entry)
            value = merge.value
        entry = {**entry, option: value}
    return entry


def _plan_speller(service: Element | None, tags: tuple[str, ...]) -> Callable[[str], str]:
    nodes = plan_nodes(service, tags)
    names = {letters(text(node, tag)): letters(text(node, "name")) for tag in ("fullname", "name") for node in nodes}
    return lambda name: names.get(letters(name), letters(name))


def _merged(entries: list[Entry], warn: Callable[[str], None]) -> Entry:
    """Each entry may be of several layers already, so they are taken apart first. That also drops their defaults."""
    parts: dict[int, dict[str, Any]] = {}
    for entry in entries:
        for option, rank in entry[RANKS].items():
            part = parts.setdefault(rank, {SOURCES: [], **({ORIGIN: entry[ORIGIN]} if entry.get(ORIGIN) else {})})
            part[option] = entry[option]
            part[SOURCES] += [pair for pair in entry.get(SOURCES) or () if pair[0] == option]
            if option in (entry.get(UNSURE) or ()):
                part[UNSURE] = {**part.get(UNSURE, {}), option: entry[UNSURE][option]}
    merger = Merger(Identities(None), warn)
    merged, *higher = (parts[rank] for rank in sorted(parts))
    for part in higher:
        merged = merger.entry(_RULES, merged, part)
    defaults = {option: rules["default"] for option, rules in _RULES["options"].items() if "default" in rules}
    return {**defaults, **merged}
