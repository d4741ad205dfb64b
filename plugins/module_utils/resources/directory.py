"""Finding a customer's users by name or UPN, and reading many of them at once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Callable

from ..api.client import request
from ..api.documents import Element, detached, element, expect, fold, named, text
from ..api.errors import ApiError, InputError, TimedOutError, TooLargeError, listing
from ..api.items import identified
from ..session import batches
from .customer import find_filter
from .scope import Scope

_MOST_SEARCHES = 3  # beyond this, one list of everybody is cheaper

Extras = Callable[[], Sequence[Element]]


def selector(reference: str) -> dict[str, str]:
    """A `user` option as the name or the UPN that it is."""
    return {"upn" if "@" in reference else "name": reference.strip()}


def with_suffix(name: str, code: str) -> str:
    return name if not code or fold(name).endswith(fold(f"_{code}")) else f"{name}_{code}"


class Directory:
    """The FIND rows of the users seen so far."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.complete = False
        self.passed_on: set[str] = set()  # UPNs that their holders give up in this run
        self._details: dict[str, Element] = {}
        self._by_name: dict[str, Element] = {}
        self._by_upn: dict[str, dict[str, Element]] = {}

    def with_suffix(self, name: str) -> str:
        return with_suffix(name, self.scope.code)

    def everybody(self, fresh: bool = False) -> list[Element]:
        if fresh or not self.complete:
            self._by_name, self._by_upn, self.complete = {}, {}, False
            self._search(None)
            self.complete = True
        return list(self._by_name.values())

    def seen(self) -> list[Element]:
        return list(self._by_name.values())

    def load(self, selectors: Sequence[Mapping[str, str]]) -> None:
        """Ask the server afresh for these users."""
        searches = {search for given in selectors[: _MOST_SEARCHES + 1] for search in self._searches(given)}
        if len(searches) > _MOST_SEARCHES:
            self.everybody(fresh=True)
            return
        for given in selectors:
            for tag, value in self._searches(given):
                self._search(find_filter(tag, value))
                if self._agreed(given):
                    break

    def _searches(self, given: Mapping[str, str]) -> list[tuple[str, str]]:
        by_upn = [("upn", given["upn"])] if "upn" in given else []
        return by_upn + [("name", name) for name in self._names(given)]

    def _names(self, given: Mapping[str, str]) -> list[str]:
        return list(dict.fromkeys((self.with_suffix(given["name"]), given["name"]))) if "name" in given else []

    def _agreed(self, given: Mapping[str, str]) -> list[Element]:
        """The row at which both the name and the UPN point. No further search can change that."""
        rows = self._by_upn.get(fold(given["upn"]), {}) if "upn" in given else {}
        return [rows[name] for name in map(fold, self._names(given)) if name in rows]

    def _search(self, condition: Element | None) -> None:
        if self.scope.customer is None:
            return
        for row in self.scope.find(element("user", condition)).iterfind("user"):
            name = fold(text(row, "name"))
            if name in self._by_name:
                del self._by_upn[fold(text(self._by_name[name], "upn"))][name]
            self._by_name[name] = row
            self._by_upn.setdefault(fold(text(row, "upn")), {})[name] = row

    def match(self, given: Mapping[str, str]) -> Element | None:
        """The one loaded row that a name, a UPN or both point at."""
        if agreed := self._agreed(given):
            return agreed[0]
        names = sorted(set(map(fold, self._names(given))))
        by_name = [self._by_name[name] for name in names if name in self._by_name]
        by_upn = list(self._by_upn.get(fold(given["upn"]), {}).values()) if "upn" in given else []
        if by_upn and names and fold(given["upn"]) in self.passed_on:
            by_upn = []
        if by_upn and names:
            other = f", but the name points at {listing(map(_label, by_name))}" if by_name else f", not to '{given['name']}'"
            raise InputError(
                f"The UPN belongs to {listing(map(_label, by_upn))}{other}. A name cannot change: correct one of the two."
            )
        rows = by_name or by_upn
        if len(rows) > 1:
            raise InputError(
                f"That matches {len(rows)} users: {listing(map(_label, rows))}. Give the name with its suffix, or the UPN."
            )
        return rows[0] if rows else None

    def details(self, names: Sequence[str]) -> dict[str, Element]:
        """These users in full, each read at most once. One that has gone is left out."""
        unread = [name for name in names if name not in self._details]
        nodes = read_users(self.scope, [(name, list) for name in unread])
        self._details.update({name: node for name, node in zip(unread, nodes) if node is not None})
        return {name: self._details[name] for name in names if name in self._details}

    def lookup(self, reference: str) -> Element | None:
        if not self.complete:
            self.load([selector(reference)])
        return self.match(selector(reference))


def existing_user(scope: Scope, reference: str) -> str:
    row = Directory(scope).lookup(reference)
    if row is None:
        raise InputError(f"Customer '{scope.code}' has no user '{reference}'. Give a name or a UPN that cpsm_info lists.")
    return text(row, "name")


def _label(row: Element) -> str:
    return f"{text(row, 'name')} ({text(row, 'upn')})"


def read_users(
    scope: Scope,
    queries: Sequence[tuple[str, Extras]],
    keep: str = ".",
    trim: Callable[[Element], None] | None = None,
    means_none: Callable[[str, ApiError], bool] | None = None,
) -> list[Element | None]:
    """GET users by exact name, chained where the server allows it. Only what `trim` leaves of the part at `keep` is held.

    The answer is None for a user who has gone, and for one whose refusal `means_none`."""
    session = scope.session

    def kept(user: Element) -> Element:
        part = expect(user, keep)
        if trim:
            trim(part)
        return detached(part)

    def chained(batch: Sequence[tuple[str, Extras]]) -> dict[str, Element]:
        if len(batch) < 2 or not session.chains_reads:
            return {}
        try:
            query = request("GET", scope.wrap(*(named("user", name, *extras()) for name, extras in batch)))
            reply = identified(expect(session.client.read(query, divisible=True), "customer", scope.code))
        except ApiError as error:
            # One missing user or service fails the whole request, and single reads tell which.
            session.chains_reads &= error.name in ("UserNotFound", "ServiceNotFound")
            return {}
        users = {fold(text(user, "name")): kept(user) for user in reply.iterfind("user") if user.find(keep) is not None}
        if len(users) < len(batch):
            session.chains_reads = False
        return users

    def single(query: tuple[str, Extras]) -> Element | None:
        name, extras = query
        try:
            return kept(expect(scope.get(named("user", name, *extras())), "user", name))
        except ApiError as error:
            if error.name == "UserNotFound" or (means_none and means_none(name, error)):
                return None
            raise

    found: list[Element | None] = []
    # The first request goes alone: it shows whether the server answers for several users, and for so many.
    at_once = 1
    while part := queries[len(found) : len(found) + session.batch_size * at_once]:
        chains = batches(part, session.batch_size)
        try:
            replies = session.each(chained, chains)
        except (TooLargeError, TimedOutError):
            session.halve_batches(len(chains[0]))
            at_once = 1
            continue
        at_once = session.concurrency
        users: dict[str, Element | None] = {name: user for reply in replies for name, user in reply.items()}
        missing = [query for query in part if fold(query[0]) not in users]
        users.update(zip((fold(name) for name, _extras in missing), session.each(single, missing)))
        found += [users[fold(name)] for name, _extras in part]
        if len(found) < len(queries):
            session.progress(f"read {len(found)} of {len(queries)} users")
    return found
