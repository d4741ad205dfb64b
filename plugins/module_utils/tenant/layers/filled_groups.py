"""The members of the groups that rules fill."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...api.documents import fold
from ...edge.origins import EXEMPT, SOURCES
from ...engine.kinds import did_you_mean
from ...engine.plan import PRESENT
from ..description import ROSTER
from .identity import Entry, Identities
from .options import is_edit, list_of, parts_of
from .packages import GROUPS, USERS


class FilledGroups:
    def __init__(self, tenant: Mapping[str, Any], identities: Identities) -> None:
        self._groups: list[Entry] = tenant.get(GROUPS, [])
        self._identities = identities
        self._users: list[Entry] = [*tenant.get(USERS, ()), *tenant.get(ROSTER, ())]
        others = [*tenant.get("tenant_contacts", ()), *self._groups]
        identities.learn(self._users, others)
        self._display_names = {fold(entry.get("name", "")) for entry in others}
        for user in self._users:
            if fold(user.get("full_name", "")) != fold(user.get("name", "")):
                self._display_names.add(fold(user.get("full_name", "")))
        self._places: dict[str, int] = {}  # of the groups, by the names that the rules give
        self._added: dict[int, list[str]] = {}
        self._sources: dict[int, list[list[str]]] = {}

    def claim(self, name: str, origin: str | None) -> str | None:
        """A rule fills this group. Returns what is wrong with that, if anything."""
        for option in ("name", "email", "alias"):
            places = [place for place, group in enumerate(self._groups) if fold(group.get(option, "")) == fold(name) != ""]
            if len(places) > 1:
                return f"fills '{name}', and {len(places)} groups are called so. Give the email of the one that is meant."
            if places:
                self._places[name] = places[0]
                self._added.setdefault(places[0], [])
                self._sources.setdefault(places[0], []).extend([["members", origin]] if origin else [])
                return None
        hint = did_you_mean(name, (group["name"] for group in self._groups if "name" in group))
        return f"fills the group '{name}', which {GROUPS} does not list.{hint} Correct the name, or describe the group."

    def add(self, name: str, user: Entry) -> None:
        reference = user.get("name") or user["upn"]
        if fold(reference) in self._display_names:  # as with the user sales and the group Sales
            reference = self._identities.full_name(reference)
        self._added[self._places[name]].append(reference)

    def entries(self) -> list[Entry]:
        return [self._filled(place, group) for place, group in enumerate(self._groups)]

    def notes(self) -> list[str]:
        if self._added and any(user.get("also_listed") for user in self._users):
            return ["Rows that the roster leaves out match no rule, so those users leave the groups that rules fill."]
        return []

    def _filled(self, place: int, group: Entry) -> Entry:
        if place not in self._added or group.get("state", PRESENT) != PRESENT:
            return group
        given = group.get("members", [])
        listed, removed, _exact = parts_of("members", given)
        taken = {self._identities.member(str(name)) for name in (*listed, *removed, *group.get(EXEMPT, ()))}
        members = [*listed, *(name for name in dict.fromkeys(self._added[place]) if self._identities.member(name) not in taken)]
        # Whoever stops matching leaves the group, unless it says with `add` that it has other members too.
        exact = not (is_edit(given) and "add" in given)
        return {**group, "members": list_of(members, removed, exact), SOURCES: [*group.get(SOURCES, ()), *self._sources[place]]}
