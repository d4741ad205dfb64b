"""Merging two layers' entries, option by option. The entries must have the shape that their rules ask for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Callable

from ...api.documents import fold
from ...api.errors import listing
from ...edge.origins import ORIGIN, RANKS, SOURCES, UNSURE, origin_of, placed
from ...resources.distribution_group import MEMBER_FIELDS
from .identity import Entry, Identities, letters
from .options import ListMerge, merged_mapping

PLAN_OPTIONS = ("user_plans", "customer_plan")
_MEMBER_OPTIONS = tuple(field.option for field in MEMBER_FIELDS)
_SINGLE_VALUES = ("version", "user_limit")
_ONE_OF = ("password_expires", "password_never_expires")


def ranked(service: Entry, rank: int) -> dict[str, Any]:
    """A service's entry, ready to be merged."""
    entry = dict(service)
    if "user_plan" in entry:
        entry["user_plans"] = entry.pop("user_plan")
        if SOURCES in entry:
            entry[SOURCES] = [["user_plans" if option == "user_plan" else option, place] for option, place in entry[SOURCES]]
    entry.setdefault(RANKS, {option: rank for option in entry if not option.startswith("_")})
    return entry


class Merger:
    def __init__(self, identities: Identities, note: Callable[[str], None]) -> None:
        self._identities = identities
        self._note = note

    def lists(self, key: str, rules: Mapping[str, Any], lower: Sequence[Entry], higher: Sequence[Entry]) -> list[Entry]:
        """The higher entries first, because a new customer's first user becomes its administrator."""
        if not (lower and higher):
            return [*higher, *lower]
        matches = self._identities.matches(key, lower, higher)
        merged = [entry if place is None else self.entry(rules, lower[place], entry) for place, entry in zip(matches, higher)]
        taken = set(matches)
        return [*merged, *(entry for place, entry in enumerate(lower) if place not in taken)]

    def entry(self, rules: Mapping[str, Any], lower: Entry, higher: Entry, keeps_state: bool = False) -> dict[str, Any]:
        """To list an entity says that it is present, so a lower `state` lapses unless `keeps_state`."""
        spec = rules["options"]
        lapsed = {*(() if keeps_state else ["state"]), *(_ONE_OF if higher.keys() & _ONE_OF else ())}
        result = {option: value for option, value in lower.items() if option not in lapsed}
        replaced = set(lapsed)
        for option, value in higher.items():
            if option in result and not option.startswith("_"):
                result[option] = self._option(option, spec[option], result, higher)
                if result[option] == value:
                    replaced.add(option)
            elif option not in (RANKS, UNSURE, SOURCES):
                result[option] = value
        if RANKS in lower:
            result[RANKS] = {**{name: rank for name, rank in lower[RANKS].items() if name in result}, **higher.get(RANKS, {})}
        sources = [pair for pair in lower.get(SOURCES, ()) if pair[0] not in replaced] + list(higher.get(SOURCES, ()))
        result.pop(SOURCES, None)
        if ORIGIN not in higher:
            result.pop(ORIGIN, None)
        return {**result, SOURCES: sources} if sources else result

    def _option(self, option: str, rules: Mapping[str, Any], result: dict[str, Any], higher: Entry) -> Any:
        lower, value = result[option], higher[option]
        if rules["type"] == "dict":
            return merged_mapping(lower, value)
        if ORIGIN in rules.get("options", ()) and "name" in rules["options"]:
            return self.lists(option, rules, lower, value)
        if rules["type"] != "raw" or option in _SINGLE_VALUES:
            return value
        spell = self._identities.member if option in _MEMBER_OPTIONS else letters if option in PLAN_OPTIONS else fold
        merge = ListMerge(option, lower, value, spell)
        earlier = result.get(UNSURE, {}).get(option)
        if option in PLAN_OPTIONS and (merge.is_unsure or earlier):
            result[UNSURE] = {**result.get(UNSURE, {}), option: [*(earlier or [lower]), value]}
        else:
            # A described user who is on no list yet may be one whom a rule would add.
            strangers = [name for name in merge.not_found if not (option == "members" and self._identities.knows(name))]
            self.note_not_found(option, strangers, higher)
        return merge.value

    def note_not_found(self, option: str, names: list[str], entry: Entry) -> None:
        if names:
            problem = f"{option} removes {listing(names)}, which the list that it edits does not have. Spell it as that does."
            self._note(placed(problem, origin_of(entry, option)))
