"""The customer inside which a task works."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

from ..api.documents import Element, element, expect, named, text
from ..api.errors import InputError
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED
from ..engine.apply import Engine
from ..engine.kinds import choose
from ..engine.plan import PRESENT, Entity, Goal
from ..engine.resource import AwaitsApprovalError, Job, Resource
from ..engine.results import raise_errors
from ..session import Session
from .customer import Customers, get_customer, inherited_roles

_FIND_IT = "Give its short code, which cpsm_info lists with gather=customers."


class Scope:
    def __init__(self, session: Session, code: str, customer: Entity | None) -> None:
        self.session = session
        self.code: str = customer.values["name"] if customer else code
        self.customer = customer  # None where check mode, or a removal, goes on without one

    @classmethod
    def for_reading(cls, session: Session, code: str) -> Scope:
        node = get_customer(session, code.strip())
        if node is None:
            raise InputError(f"Customer '{code}' does not exist. {_FIND_IT}")
        return cls(session, code, Customers(session).entity(node))

    @classmethod
    def for_writing(cls, session: Session, options: Mapping[str, Any]) -> Scope:
        """Read the customer, waiting while it is busy."""
        code = options["customer"].strip()
        job = at_rest(Customers(session), Job(f"Customer '{code}'", Goal({"name": code})))
        if job.entity is None:
            report_missing(session, options, f"Customer '{code}' does not exist.", _FIND_IT)
        return cls(session, code, job.entity)

    def wrap(self, *children: Element | None) -> Element:
        return named("customer", self.code, *children)

    def get(self, *children: Element | None) -> Element:
        return expect(self.session.client.get(self.wrap(*children)), "customer", self.code)

    def find(self, *children: Element | None) -> Element:
        return expect(self.session.client.find(self.wrap(*children)), "customer", self.code)

    @functools.cached_property
    def services(self) -> list[Element]:
        return find_services(self.session, self.code) if self.customer else []

    @functools.cached_property
    def reseller_roles(self) -> list[str]:
        return inherited_roles(self.session, self.customer.values["parent"] if self.customer else None) or []

    def service_name(self, given: str) -> str:
        if self.customer is None:
            return given
        # A reseller has one row for each location, all with the same name.
        rows = {text(row, "name"): text(row, "fullname") for row in self.services}
        spellings = [(name, full_name, name.replace(" ", "")) for name, full_name in rows.items()]
        return choose(given, spellings, f"service of customer '{self.code}' called")

    def require_provisioned(self) -> None:
        """Any SET inside a customer may provision it, so none is sent while it is deprovisioned."""
        if self.customer and self.customer.held and self.customer.status != PROVISIONED:
            raise AwaitsApprovalError(f"Customer '{self.code}' awaits approval.")
        if self.customer and self.customer.status == NOT_PROVISIONED:
            self.session.lacks(f"Customer '{self.code}' is deprovisioned.", "Provision it with cpsm_customer first.")


def find_services(session: Session, code: str) -> list[Element]:
    """A row for each service that the customer has or could have."""
    return expect(session.client.find(named("customer", code, element("service"))), "customer", code).findall("service")


def at_rest(resource: Resource, job: Job) -> Job:
    """Read something that the task depends on, waiting while it is busy."""
    Engine(resource).look([job])
    raise_errors([job])
    return job


def report_missing(session: Session, options: Mapping[str, Any], problem: str, cure: str) -> None:
    """What is above the entity is missing. That is no fault if the entity is to go anyway."""
    if options.get("create") is False:
        raise InputError(f"{problem} {cure}")
    if options.get("state", PRESENT) == PRESENT:
        session.lacks(problem, cure)
    else:
        session.warn(f"{problem} So there is nothing to remove.")
