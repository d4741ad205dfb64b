"""A tenant file and the packages that it extends, as one description."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...api.documents import fold
from ...api.errors import InputError, together
from ...edge.arguments import shape_problems
from ...edge.origins import EXEMPT, SOURCES
from ..description import EXTENDS, KEEP, NOTES, PRUNE, ROSTER, RULES, SUSPECT, UNFINISHED, VARIABLES
from ..patterns import ALL, Patterns
from .entries import Merger, ranked
from .identity import Entry, Identities
from .options import as_items, is_edit, merged_mapping, parts_of

USERS, GROUPS = "tenant_users", "tenant_distribution_groups"

_ENTRY_LISTS = (USERS, "tenant_contacts", GROUPS, "tenant_services", "tenant_approval_providers")
# No layer takes away another's safeguard.
_ADDED_UP = ("tenant_protected_users", KEEP, "tenant_secret_properties", "tenant_left_out")
_SHAPES = {key: VARIABLES[key] for key in _ENTRY_LISTS}
_SHAPES["tenant_customer"] = {**VARIABLES["tenant_customer"], "required_one_of": ()}


def merge_layers(layers: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The packages from the first to the last, and then the tenant's own keys. A later one beats an earlier one.

    Raises InputError if an entry has the wrong shape."""
    prepared = [_prepared(layer, rank) for rank, layer in enumerate(layers)]
    result = merged_settings(prepared)
    notes: list[str] = []
    for customer in (layer["tenant_customer"] for layer in prepared if "tenant_customer" in layer):
        merger = Merger(Identities(customer), notes.append)
        result["tenant_customer"] = merger.entry(VARIABLES["tenant_customer"], result.get("tenant_customer", {}), customer)
    identities = Identities(result.get("tenant_customer"))
    merger = Merger(identities, notes.append)
    for key in _ENTRY_LISTS:
        if key == GROUPS:
            others = [entry for layer in prepared for name in ("tenant_contacts", GROUPS) for entry in layer.get(name, ())]
            identities.learn([*result.get(USERS, ()), *result.get(ROSTER, ())], others)
        for layer in (layer for layer in prepared if key in layer):
            higher = _with_exemptions(identities, result.get(key, []), layer[key]) if key == GROUPS else layer[key]
            result[key] = merger.lists(key, VARIABLES[key], result.get(key, []), higher)
    if result.get(ROSTER):
        _merge_roster(result, prepared[-1].get(USERS, []), merger, identities, len(layers) - 1)
    result.pop(EXTENDS, None)
    return {**result, NOTES: [*result.get(NOTES, ()), *notes]} if notes else result


def merged_settings(layers: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The keys that hold no entries."""
    result: dict[str, Any] = {}
    for layer in layers:
        for key, value in layer.items():
            if key not in _SHAPES:
                result[key] = _combined(key, result[key], value) if key in result else value
    return result


def with_ranks(user: Entry, rank: int) -> Entry:
    return {**user, "services": [ranked(service, rank) for service in user["services"]]} if "services" in user else user


def _prepared(layer: Mapping[str, Any], rank: int) -> dict[str, Any]:
    result = {key: value for key, value in layer.items() if value or key not in _SHAPES}
    entries = {key: value for key, value in result.items() if key in _SHAPES or key == SOURCES}
    if problems := shape_problems({**_SHAPES, SOURCES: {"type": "raw"}}, entries):
        raise InputError(together(problems))
    result.update(entries)  # JSON in a string is unpacked by now
    if "tenant_services" in result:
        result["tenant_services"] = [ranked(service, rank) for service in result["tenant_services"]]
    if USERS in result:
        result[USERS] = [with_ranks(user, rank) for user in result[USERS]]
    return result


def _combined(key: str, lower: Any, higher: Any) -> Any:
    if key in (*_ADDED_UP, RULES, SOURCES, NOTES, SUSPECT, UNFINISHED):
        return [*as_items(lower), *as_items(higher)]
    if key == PRUNE:
        # Patterns add up. But only the last layer that speaks can ask for `all`, and with none it switches pruning off.
        below, above = ([pattern.text for pattern in Patterns(given, PRUNE)] for given in (lower, higher))
        return [*above, *(text for text in below if fold(text) != ALL)] if above else []
    return merged_mapping(lower, higher)


def _with_exemptions(identities: Identities, lower: list[Entry], higher: list[Entry]) -> list[Entry]:
    """An edit of a whole list leaves no trace of whom it removed, so that is kept beside it."""
    groups = []
    for place, group in zip(identities.matches(GROUPS, lower, higher), higher):
        if "members" in group:
            add, remove, _exact = parts_of("members", group["members"])
            earlier = lower[place].get(EXEMPT, []) if place is not None and is_edit(group["members"]) else []
            back = {identities.member(str(name)) for name in add}
            exempt = [*(name for name in earlier if identities.member(str(name)) not in back), *remove]
            if exempt or (place is not None and EXEMPT in lower[place]):
                group = {**group, EXEMPT: exempt}
        groups.append(group)
    return groups


def _merge_roster(result: dict[str, Any], own: list[Entry], merger: Merger, identities: Identities, rank: int) -> None:
    """A roster's rows rank with the tenant's own users, and so beat a package's."""
    users = result.get(USERS, [])
    lent = users[len(own) :]
    if not lent:
        return
    rows = [with_ranks(row, rank) for row in result[ROSTER]]
    merged = merger.lists(USERS, VARIABLES[USERS], lent, rows)
    result[ROSTER], result[USERS] = merged[: len(rows)], [*users[: len(own)], *merged[len(rows) :]]
