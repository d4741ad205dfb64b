"""The members of a distribution group: how they are named, found, read and written."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..api.documents import Element, element, flag, fold, text
from ..api.errors import InputError, listing
from ..api.provisioning import PROVISIONED, status_of
from ..engine.kinds import Context
from ..engine.lists import Names
from .customer_service import Offer
from .directory import Directory, read_users, selector
from .exchange import copied, is_listed, read_pages
from .user_fields import TABLE as USER_TABLE

_IDENTIFIERS = ("email", "path", "syncobjectid", "displayname")
_PATH = re.compile(r"(ldap://.*)?cn=", re.IGNORECASE)
_SYNC_ID = re.compile(r"S-1-[0-9-]+|\{?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?", re.IGNORECASE)


def identity_of(node: Element) -> str:
    """What a recipient is compared by: its address, where it has one."""
    return next((value for tag in _IDENTIFIERS if (value := text(node, tag))), "")


class Members(Names):
    """A list of recipients. The server edits it item by item, unless it is `replaced` whole."""

    def __init__(self, tag: str, replaced: bool = False) -> None:
        super().__init__(tag)
        self._replaced = replaced

    def read(self, node: Element) -> Any:
        return [identity_of(item) for item in node if is_listed(item)]

    def write(self, node: Element, value: Any, context: Context) -> None:
        shown = [] if context.node is None else context.node.findall(f"{node.tag}/*")
        current = {fold(identity_of(item)): item for item in shown if is_listed(item)}
        wanted = {fold(item): item for item in value}
        for key in {**current, **wanted}:
            sent = key in wanted if self._replaced else (key in wanted) != (key in current)
            if not sent:
                continue
            item = element(self._tag, *(copied(current[key], _IDENTIFIERS) if key in current else [_identifier(wanted[key])]))
            if not self._replaced:
                # The guide's prose says <selected> and its template says <enabled>.
                item.extend(element(tag, str(key in wanted)) for tag in ("enabled", "selected"))
            node.append(item)


def _identifier(identity: str) -> Element:
    return element("path" if _PATH.match(identity) else "email" if "@" in identity else "syncobjectid", identity)


def _index(nodes: Iterable[Element], tags: Sequence[str]) -> dict[str, set[str]]:
    index: dict[str, set[str]] = {}
    for node in nodes:
        for value in (text(item, ".") for tag in tags for item in node.iterfind(tag)):
            index.setdefault(fold(value), set()).add(identity_of(node))
    return index


class Recipients:
    """Turns the ways of naming a user, contact or group into the identity that the lists are compared by."""

    def __init__(self, offer: Offer) -> None:
        self._offer = offer
        self._directory = Directory(offer.scope)
        self._addresses: dict[str, list[str]] = {}  # by user name, the primary one first
        self.awaiting_approval: set[str] = set()

    def identities(self, references: Sequence[str], members: Sequence[Element], users_only: bool) -> dict[str, str]:
        """The identity of each reference that is known. `members` are the list's present items."""
        exact = _index(members, _IDENTIFIERS[:3])
        found = {reference: min(exact[fold(reference)]) for reference in references if fold(reference) in exact}
        open_references = [reference for reference in references if reference not in found]
        if not open_references:
            return found
        users = {reference: self._users_called(reference) for reference in open_references}
        others = {} if users_only else self._contacts_and_groups
        if any("@" in reference and not (rows or fold(reference) in others) for reference, rows in users.items()):
            users = {reference: rows or self._by_address.get(fold(reference), []) for reference, rows in users.items()}
        self._read_addresses([row for rows in users.values() for row in rows])
        shown = _index(members, ("displayname",))
        for reference, rows in users.items():
            matches = {*(self._addresses[text(row, "name")][0] for row in rows), *others.get(fold(reference), ())}
            matches = matches or shown.get(fold(reference), set())
            if len(set(map(fold, matches))) > 1:
                raise InputError(f"'{reference}' is ambiguous: it could be {listing(sorted(matches))}. Give the address.")
            if rows and flag(rows[0], "approvalpending") and status_of(rows[0]) != PROVISIONED:
                self.awaiting_approval.add(reference)
            if matches:
                found[reference] = min(matches)
            elif _PATH.match(reference) or _SYNC_ID.fullmatch(reference):
                found[reference] = reference  # users show neither, so only the server can look these up
        return found

    @functools.cached_property
    def _contacts_and_groups(self) -> dict[str, set[str]]:
        nodes = [*read_pages(self._offer, "contact"), *read_pages(self._offer, "distributiongroup")]
        return _index(nodes, (*_IDENTIFIERS, "emailaddresses/emailaddress"))

    @functools.cached_property
    def _by_full_name(self) -> dict[str, list[Element]]:
        index: dict[str, list[Element]] = {}
        for row in self._directory.everybody():
            index.setdefault(fold(text(row, "fullname")), []).append(row)
        return index

    @functools.cached_property
    def _by_address(self) -> dict[str, list[Element]]:
        """Costs a read of every user, so it is only built for an address that nothing else explains."""
        rows = self._directory.everybody()
        self._read_addresses(rows)
        return {fold(address): [row] for row in rows for address in self._addresses[text(row, "name")]}

    def _users_called(self, reference: str) -> list[Element]:
        by_full_name = self._by_full_name.get(fold(reference), [])
        row = self._directory.match(selector(reference))
        return by_full_name if row is None else [row]

    def _read_addresses(self, rows: Sequence[Element]) -> None:
        unread = {text(row, "name"): row for row in rows if text(row, "name") not in self._addresses}
        for (name, row), node in zip(unread.items(), read_users(self._offer.scope, [(name, list) for name in unread])):
            values = {} if node is None else USER_TABLE.read(node)
            self._addresses[name] = [values.get("primary_email") or text(row, "upn"), *(values.get("email_addresses") or [])]
