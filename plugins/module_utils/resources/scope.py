"""The customer inside which a task works."""

from __future__ import annotations

import collections
from collections.abc import Container, Mapping
from typing import Any

from ..api.documents import Element, element, expect, fold, named, text
from ..api.errors import InputError, NotShownError, ReplyError, listing
from ..api.items import identified
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED, status_of
from ..caching import cached_property
from ..engine.fields import Values
from ..engine.kinds import UnknownNameError, choose
from ..engine.plan import PRESENT, Entity, Goal
from ..engine.ref import CUSTOMER, Ref
from ..engine.resource import AwaitsApprovalError, Job, Subject, Untouched
from ..engine.results import at_rest
from ..session import Session
from ..unknown import Unknown
from .customer import Customers, domain_of, get_customer, inherited_roles

BUILT_IN_SERVICES = ("proxy", "serviceadmins")

_FIND_IT = "Give its short code, which cpsm_info lists with gather=customers."


class Scope:
    def __init__(self, session: Session, code: str, subject: Subject) -> None:
        self.session = session
        self.subject = subject
        self._code = code  # blank while CPSM has yet to choose it
        # A customer that does not exist yet lists nothing. If these are set, they stand in for it.
        self.reseller: Scope | None = None
        self.lender: Scope | None = None
        self.unknown = Unknown(session, lambda: self.title)

    @classmethod
    def of(cls, session: Session, node: Element) -> Scope:
        return cls(session, "", Untouched(Customers(session).entity(node)))

    @classmethod
    def for_reading(cls, session: Session, code: str) -> Scope:
        node = get_customer(session, code.strip())
        if node is None:
            raise InputError(f"Customer '{code}' does not exist. {_FIND_IT}")
        return cls.of(session, node)

    @classmethod
    def for_writing(cls, session: Session, options: Mapping[str, Any]) -> Scope:
        """Read the customer, waiting while it is busy."""
        code = options["customer"].strip()
        job = at_rest(Job(Customers(session), f"Customer '{code}'", Goal({"name": code})))
        if job.entity is None:
            report_missing(session, options, f"Customer '{code}' does not exist.", _FIND_IT)
        return cls(session, code, job)

    @property
    def customer(self) -> Entity | None:
        """As the server shows it. None while it is only planned, and where check mode or a removal goes on without one."""
        return self.subject.entity

    @property
    def future(self) -> Values:
        """Its values once its own plan is carried out. Empty if those cannot be told."""
        entity = None if self.subject.error else self.subject.future
        return entity.values if entity else {}

    @property
    def known(self) -> bool:
        """Whether there is anything to check the names inside it against."""
        return self.catalogue is not None

    @property
    def catalogue(self) -> Scope | None:
        """The customer that lists this one's services, plans and properties."""
        return self if self.customer else self.lender

    @property
    def code(self) -> str:
        return str(self.customer.values["name"]) if self.customer else self._code

    @property
    def title(self) -> str:
        return self.code or "(new)"

    @property
    def as_lender(self) -> str:
        return f"the catalogue of '{self.code}'"

    @property
    def other_services(self) -> list[str]:
        """The names of those that a new customer could have, though its lender has no row for them."""
        return []

    @property
    def ref(self) -> Ref:
        return Ref(CUSTOMER, (self.title,), text(self.customer.node, "id") if self.customer else "")

    def wrap(self, *children: Element | None) -> Element:
        return named("customer", self.code, *children)

    def get(self, *children: Element | None) -> Element:
        return identified(expect(self.session.client.get(self.wrap(*children)), "customer", self.code))

    def find(self, *children: Element | None) -> Element:
        return identified(expect(self.session.client.find(self.wrap(*children)), "customer", self.code))

    @property
    def services(self) -> list[Element]:
        """A row for each service that it has or could have."""
        return self.catalogue._service_rows if self.catalogue else []

    @cached_property
    def _service_rows(self) -> list[Element]:
        return find_services(self.session, self.code)

    @cached_property
    def reseller_roles(self) -> list[str]:
        if self.reseller:  # one that is new itself can get any that its own reseller has
            return (self.reseller.future["roles"] or []) if self.reseller.customer else self.reseller.reseller_roles
        return inherited_roles(self.session, self.customer.values["parent"] if self.customer else None) or []

    @property
    def roles(self) -> list[str]:
        """Those that its users may hold."""
        return self.future.get("roles") or []

    @property
    def password_policy(self) -> Values:
        policy = dict(self.future.get("password_policy") or {})
        if self.reseller and self.future and not self.customer:
            # What a new customer starts with is not known. Its reseller's length is the best guess.
            policy.setdefault("minimum_length", self.reseller.password_policy.get("minimum_length"))
            policy.setdefault("allow_never_expires", False if self.session.strict else None)
        return policy

    @property
    def services_by_name(self) -> dict[str, Element]:
        """A reseller has a row for each location, all with one name. Those go by their full names."""
        return self.catalogue._rows_by_name if self.catalogue else {}

    @cached_property
    def _rows_by_name(self) -> dict[str, Element]:
        counts = collections.Counter(text(row, "name") for row in self._service_rows)
        return {(counts[text(row, "name")] > 1 and text(row, "fullname")) or text(row, "name"): row for row in self._service_rows}

    def service_name(self, given: str, offered: Container[str] | None = None) -> str:
        """The one name that a service goes by here."""
        if not self.known:
            return given
        rows = self.services_by_name
        if namesakes := [name for name, row in rows.items() if fold(text(row, "name")) == fold(given) != fold(name)]:
            return self._only_provisioned(given, namesakes)
        spellings = [(name, text(row, "fullname"), name.replace(" ", "")) for name, row in rows.items()]
        spellings += [(name, "", name.replace(" ", "")) for name in (self.catalogue or self).other_services]
        offered = [name for name in rows if fold(name) not in BUILT_IN_SERVICES] if offered is None else offered
        try:
            return choose(given, spellings, f"service of customer '{self.title}' called", offered)
        except UnknownNameError as error:
            self.unknown_name(error)
            return given

    def _only_provisioned(self, given: str, namesakes: list[str]) -> str:
        held = [name for name in namesakes if self.customer and status_of(self.services_by_name[name]) != NOT_PROVISIONED]
        if len(held) != 1:
            raise InputError(f"There is a service '{given}' for each location. Give one of: {listing(namesakes)}.")
        self.session.warn(f"There is a service '{given}' for each location. The customer has only {held[0]}: give that name.")
        return held[0]

    def _service_selector(self, name: str) -> str:
        row = self.services_by_name.get(name)
        return "name" if row is None or text(row, "name") == name else "fullname"

    def select_service(self, name: str, *children: Element | None) -> Element:
        """Never both names: a server might go by the one that several services share."""
        return element("service", element(self._service_selector(name), name), *children)

    def get_service(self, name: str, *children: Element | None) -> Element:
        shown = self.get(self.select_service(name, *children)).iterfind("service")
        node = next((node for node in shown if fold(text(node, self._service_selector(name))) == fold(name)), None)
        if node is None:
            raise ReplyError(f"The server's reply has neither the service '{name}' nor an error.")
        return node

    def unknown_name(self, error: UnknownNameError) -> None:
        """Raise the error, unless the name was only missing from a borrowed catalogue and the run is not strict."""
        if self.customer or not self.lender:
            raise error
        self.session.doubt(f"{error} The customer does not exist yet, so that is by {self.lender.as_lender}.")

    def require_own_domain(self, address: str) -> None:
        future = self.future
        domains = future.get("domains") or ([] if self.customer or not future else [future["primary_domain"]])
        if domains and domain_of(address) not in map(fold, domains):
            self.session.doubt(
                f"{domain_of(address)} is not a domain of customer '{self.title}', so CPSM may refuse UPNs and addresses in it. "
                "Correct the spelling, or add it to the customer's domains."
            )

    def require_provisioned(self) -> None:
        """Any SET inside a customer may provision it, so none is sent while it is deprovisioned."""
        customer = None if self.subject.error else self.subject.future
        if customer and customer.held and customer.status != PROVISIONED:
            raise AwaitsApprovalError(f"Customer '{self.code}' awaits approval.")
        if customer and customer.status == NOT_PROVISIONED:
            self.session.lacks(f"Customer '{self.code}' is deprovisioned.", "Provision it with cpsm_customer first.")


def find_services(session: Session, code: str) -> list[Element]:
    """A row for each service that the customer has or could have."""
    rows = expect(session.client.find(named("customer", code, element("service"))), "customer", code).findall("service")
    if not rows:
        raise NotShownError(f"any service of customer '{code}', not even the built-in ones")
    return rows


def report_missing(session: Session, options: Mapping[str, Any], problem: str, cure: str) -> None:
    """What is above the entity is missing. That is no fault if the entity is to go anyway."""
    if options.get("create") is False:
        raise InputError(f"{problem} {cure}")
    if options.get("state", PRESENT) == PRESENT:
        session.lacks(problem, cure)
    else:
        session.warn(f"{problem} So there is nothing to remove.")
