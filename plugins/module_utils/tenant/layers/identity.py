"""Which entries of two layers describe one entity, as far as that can be told without the server."""

from __future__ import annotations

import collections
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...api.documents import fold
from ...resources.directory import with_suffix

Entry = Mapping[str, Any]


def letters(name: str) -> str:
    """In this form a plan's or a service's two names mostly agree, such as Ex Basic and EX_BASIC."""
    return re.sub(r"[\s_]", "", fold(name))


def _text(entry: Entry, option: str) -> str:
    value = entry.get(option)
    return fold(value) if isinstance(value, str) else ""


class Identities:
    """Matches the entries of one customer."""

    def __init__(self, customer: Any) -> None:
        customer = customer if isinstance(customer, dict) else {}
        self._code = _text(customer, "name")
        self._domain = _text(customer, "primary_domain")
        self._members: dict[str, str] = {}

    def full_name(self, name: str) -> str:
        return fold(with_suffix(name.strip(), self._code))

    def spellings(self, name: str) -> list[str]:
        full = self.full_name(name)
        return [full, full.removesuffix(f"_{self._code}")]

    def matches(self, key: str, lower: Sequence[Entry], higher: Sequence[Entry]) -> list[int | None]:
        """For each higher entry of the list `key`, the place of the lower one that is the same entity. No place comes twice,
        so that what one layer lists twice is still refused."""
        index: dict[tuple[str, ...], list[int]] = {}
        for place, entry in enumerate(lower):
            for mark in self._marks(key, entry):
                index.setdefault(mark, []).append(place)
        names = [collections.Counter(_text(entry, "name") for entry in layer) for layer in (lower, higher)]
        found: list[int | None] = []
        taken: set[int] = set()
        for entry in higher:
            has_namesakes = any(counts[_text(entry, "name")] > 1 for counts in names)
            places = (place for mark in self._marks(key, entry) for place in index.get(mark, ()) if place not in taken)
            match = next((place for place in places if self._agree(key, lower[place], entry, has_namesakes)), None)
            found.append(match)
            taken.update(() if match is None else [match])
        return found

    def _marks(self, key: str, entry: Entry) -> list[tuple[str, ...]]:
        """What an entry can be found by, the surest first."""
        name = _text(entry, "name")
        if key in ("tenant_services", "services"):
            return [(letters(name), _text(entry, "instance"), self.member(_text(entry, "user")))]
        if key == "tenant_users":
            upn = _text(entry, "upn")
            local, _at, domain = upn.partition("@")
            # CPSM makes a new user's name of its UPN, and its UPN of its name.
            name = name or (local if self._domain in ("", domain) else "")
            marks = [("upn", upn), ("name", name and self.full_name(name))]
        else:
            marks = [("sync", _text(entry, "sync_object_id")), ("name", name)]
        return [mark for mark in marks if mark[1]]

    def _agree(self, key: str, lower: Entry, higher: Entry, has_namesakes: bool) -> bool:
        def differ(option: str) -> bool:
            return bool(_text(lower, option) and _text(higher, option)) and _text(lower, option) != _text(higher, option)

        if key == "tenant_users":
            if _text(lower, "name") and _text(higher, "name"):
                return self.full_name(lower["name"]) == self.full_name(higher["name"])
            return not differ("upn")
        if _text(lower, "sync_object_id") and _text(higher, "sync_object_id"):
            return not differ("sync_object_id")
        return not (has_namesakes and differ("email"))

    def learn(self, users: Iterable[Entry], others: Iterable[Entry]) -> None:
        """From now on `member` knows these users, and these contacts and groups, by each of their names."""
        for entry in others:
            if name := _text(entry, "name"):
                self._members.update(dict.fromkeys((name, _text(entry, "email")), name))
        for entry in users:
            name, upn = _text(entry, "name"), _text(entry, "upn")
            full = self.full_name(name) if name else upn
            logons = [*self.spellings(name or upn.partition("@")[0]), upn or f"{name}@{self._domain}"]
            for spelling in (*logons, _text(entry, "primary_email"), _text(entry, "full_name")):
                self._members.setdefault(spelling, full)
        self._members.pop("", None)

    def member(self, reference: str) -> str:
        """The form in which two names of one recipient are equal."""
        name = fold(reference)
        return self._members.get(name) or (name if "@" in name or not name else self.full_name(name))

    def knows(self, reference: str) -> bool:
        return fold(reference) in self._members
