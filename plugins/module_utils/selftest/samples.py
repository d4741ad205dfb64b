"""Existing customers, in which the checks that only read find something to look at."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..api.documents import fold, text
from ..caching import cached_property
from ..resources.customer import find_customers
from ..resources.scope import Scope
from ..resources.service_kinds import has_instances
from ..session import Session
from ..tenant.snapshot import Snapshot, is_provisioned
from .checks import NotTriedError

_MOST_CUSTOMERS = 20
_MOST_USERS = 10  # of one customer


class Holding(NamedTuple):
    scope: Scope
    service: str
    user: str


class Samples:
    def __init__(self, session: Session, code: str | None) -> None:
        self._session = session
        self._named = [Snapshot(Scope.for_reading(session, code))] if code else []

    @cached_property
    def customers(self) -> list[Snapshot]:
        """The one that was named, and then the first few."""
        codes = [text(row, "name") for row in find_customers(self._session) if is_provisioned(row)][:_MOST_CUSTOMERS]
        return [*self._named, *self._session.each(lambda code: Snapshot(Scope.for_reading(self._session, code)), codes)]

    def services(self) -> Iterator[tuple[Snapshot, str]]:
        return ((customer, name) for customer in self.customers for name in customer.service_names)

    def with_service(self, wanted: str) -> Iterator[Snapshot]:
        return (customer for customer, name in self.services() if fold(name) == fold(wanted))

    def instances(self) -> Iterator[tuple[Snapshot, str, str]]:
        for customer, name in self.services():
            for instance in customer.instance_names(name) if has_instances(name) else ():
                yield customer, name, instance

    @staticmethod
    def users(customer: Snapshot) -> list[str]:
        return customer.active_users[:_MOST_USERS]


def lacking(what: str) -> NotTriedError:
    return NotTriedError(f"None of the customers that were read has {what}. Name one that has in selftest_customer.")
