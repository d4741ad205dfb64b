"""The users that fit the filters of cpsm_info, in one customer or in all."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable

from ..api.documents import FLAGS, Element, element, expect, fold, text
from ..engine.fields import Values
from ..engine.kinds import alternatives
from ..resources.estate import all_customers, each_customer, is_enabled
from ..resources.scope import Scope
from ..resources.user_fields import TABLE
from ..session import Session
from ..tenant.snapshot import Snapshot
from .estate_search import locate, users_with_address
from .info_filters import describe_row, find_filters, matching

# The filters that a FIND row cannot answer, and the fields that each adds to the row.
_NEED_DETAILS = {"address": ("primary_email", "email_addresses"), "role": ("roles",), "enabled": ("enabled",)}


def _name(row: Element) -> str:
    return text(row, "name")


class UserSearch:
    def __init__(
        self, reference: str | None, filters: Mapping[str, str], in_detail: Callable[[Snapshot, list[Values]], list[Values]]
    ) -> None:
        self._reference = reference  # a name or a UPN
        self._filters = filters
        self._conditions = {option: value for option, value in filters.items() if option not in _NEED_DETAILS}
        self._in_detail = in_detail
        self._roles_seen: set[str] = set()

    def inside(self, snapshot: Snapshot) -> list[Values]:
        users = self._users(snapshot)
        self._warn_of_unknown_role(snapshot.scope.session)
        return users

    def everywhere(self, session: Session) -> list[Values]:
        upn = self._filters.get("upn") or (self._reference if "@" in (self._reference or "") else None)
        if address := upn or self._filters.get("address"):
            located = locate(session, address.strip(), upn_only=bool(upn))
            # The rows that a UPN found have yet to be tried against an address.
            reusable = not (upn and "address" in self._filters)
            found = [self._with_customer(snapshot, rows if reusable else None) for snapshot, rows in located]
        else:
            customers = all_customers(session)
            found = each_customer(
                session, list(customers), lambda inner, code: self._with_customer(Snapshot(Scope.of(inner, customers[code])))
            )
        self._warn_of_unknown_role(session)
        return [user for inside in found for user in inside]

    def _with_customer(self, snapshot: Snapshot, candidates: list[Element] | None = None) -> list[Values]:
        return [{"customer": snapshot.scope.code, **user} for user in self._users(snapshot, candidates)]

    def _users(self, snapshot: Snapshot, candidates: list[Element] | None = None) -> list[Values]:
        rows = matching(list(map(describe_row, self._named(snapshot, candidates))), self._conditions)
        if fields := [field for option, added in _NEED_DETAILS.items() if option in self._filters for field in added]:
            details = snapshot.user_details([row["name"] for row in rows])
            fitting = {name: TABLE.read(user) for name, user in details.items() if self._fits(user)}
            rows = [{**row, **{field: fitting[row["name"]][field] for field in fields}} for row in rows if row["name"] in fitting]
        return self._in_detail(snapshot, rows)

    def _named(self, snapshot: Snapshot, candidates: list[Element] | None) -> list[Element]:
        if candidates is None and "address" in self._filters:
            candidates = users_with_address(snapshot, self._filters["address"], upn_only=False)
        if self._reference:
            row = snapshot.directory.lookup(self._reference)
            named = [] if row is None else [row]
            return named if candidates is None else [row for row in candidates if _name(row) in map(_name, named)]
        if candidates is None:
            return snapshot.scope.find(element("user", *find_filters(self._conditions))).findall("user")
        return candidates

    def _fits(self, user: Element) -> bool:
        if "role" in self._filters:
            roles = [text(role, ".") for role in expect(user, "roles")]
            self._roles_seen.update(roles)
            if fold(self._filters["role"]) not in map(fold, roles):
                return False
        return "enabled" not in self._filters or is_enabled(user) == FLAGS[fold(self._filters["enabled"])]

    def _warn_of_unknown_role(self, session: Session) -> None:
        """A misspelt role would look like a clean audit."""
        role = self._filters.get("role")
        if role and self._roles_seen and fold(role) not in map(fold, self._roles_seen):
            session.warn(f"No user who was read holds a role called '{role}'.{alternatives(role, sorted(self._roles_seen))}")
