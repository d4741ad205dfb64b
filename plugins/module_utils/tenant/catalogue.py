"""A customer that does not exist yet lists no services, plans or roles, so another's stand in."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator

from ..api.documents import Element, fold, text
from ..api.errors import InputError
from ..engine.lists import Edit
from ..engine.plan import PRESENT, Goal
from ..resources import user_fields
from ..resources.customer import get_customer, listed_under
from ..resources.reseller import ResellersRange
from ..resources.scope import Scope
from ..session import Session, batches
from .description import Entry
from .snapshot import is_provisioned

_MOST_SIBLINGS_READ = 40  # where the server ignores the filter by parent, this bounds the search


def borrow(scope: Scope, goal: Goal) -> None:
    """Take the catalogue of a customer with the same reseller and location, or else what the reseller can resell."""
    session = scope.session.around()
    parent = goal.wanted.get("parent") or text(session.identity, "name")
    planned, reseller = session.estate.planned_resellers.get(fold(parent)), get_customer(session, parent)
    if reseller is None:
        if planned:  # it is new too, and has borrowed in its turn
            scope.reseller, scope.lender = planned, planned.lender
        return
    place = (fold(text(reseller, "name")), fold(goal.wanted.get("location") or text(reseller, "location")))
    siblings = (
        node
        for node in _customers(session, listed_under(session, text(reseller, "name"))[:_MOST_SIBLINGS_READ])
        if (fold(text(node, "parent/name")), fold(text(node, "location"))) == place and is_provisioned(node)
    )
    present = Scope.of(session, reseller)
    scope.reseller = planned or present
    sibling = next(siblings, None)
    scope.lender = ResellersRange(present, location=place[1]) if sibling is None else Scope.of(session, sibling)


def _customers(session: Session, codes: list[str]) -> Iterator[Element]:
    for batch in [codes[:1], *batches(codes[1:], session.concurrency)]:
        yield from (node for node in session.each(lambda code: get_customer(session, code), batch) if node is not None)


def with_users_roles(scope: Scope, goal: Goal, users: Iterable[Entry]) -> Goal:
    """Which roles a new customer starts with is not known. So it is given those that its users are to hold."""
    passed_on = {fold(role): role for role in scope.reseller_roles}
    own: Edit = goal.wanted.get("roles", Edit())
    decided = set(map(fold, (*own.add, *own.remove)))
    needed = [passed_on[role] for role in dict.fromkeys(map(fold, _roles(users))) if role in passed_on and role not in decided]
    if own.exact or not needed:
        return goal
    return dataclasses.replace(goal, wanted={**goal.wanted, "roles": Edit((*own.add, *needed), own.remove)})


def _roles(users: Iterable[Entry]) -> Iterator[str]:
    for entry in users:
        if entry.get("roles") is not None and (entry.get("state") or PRESENT) == PRESENT:
            try:
                yield from user_fields.TABLE["roles"].kind.parse(entry["roles"]).add
            except InputError:
                continue  # it is reported with its user
