"""A claim is something that only so many may hold at once: a seat, a plan, an offering, a UPN, an address or a domain.

Moving Kim from Ex Basic to Ex Full frees one claim and takes another. That is all that ordering needs to know of it."""

from __future__ import annotations

from typing import NamedTuple

from ..api.documents import fold
from ..engine.fields import Values
from ..engine.ref import CUSTOMER
from ..engine.resource import Resource
from ..resources.recipient import addresses_in
from ..resources.service import Services

SEAT, PLAN, OFFERING, UPN, ADDRESS, DOMAIN = "seat", "plan", "offering", "UPN", "address", "domain"

_WORDS = {SEAT: "a seat of {service}", PLAN: "a seat on plan {name} of {service}", OFFERING: "the offering {name} of {service}"}


class Claim(NamedTuple):
    kind: str
    name: str = ""  # in lower case, but for a plan or an offering, which is as the server spells it
    service: str = ""  # the label of the service that a seat, a plan or an offering is part of

    def __str__(self) -> str:
        return _WORDS.get(self.kind, "the {kind} {name}").format(**self._asdict())


Claims = frozenset[Claim]
NOTHING: Claims = frozenset()


class Change(NamedTuple):
    """What one entity holds before and after its step."""

    before: Claims = NOTHING
    after: Claims = NOTHING

    @property
    def frees(self) -> Claims:
        return self.before - self.after

    @property
    def takes(self) -> Claims:
        return self.after - self.before


def service_claims(service: Services, values: Values) -> Claims:
    """What a user holds who has the service with these values, or what a customer with them offers."""
    plans = (Claim(PLAN, plan["name"], service.label) for plan in values.get("user_plans") or ())
    offerings = (Claim(OFFERING, name, service.label) for name in values.get("offerings") or ())
    return frozenset((Claim(SEAT, "", service.label), *plans, *offerings))


def mail_claims(values: Values) -> Claims:
    upn = [Claim(UPN, fold(values["upn"]))] if values.get("upn") else []
    return frozenset((*upn, *(Claim(ADDRESS, fold(address)) for address in addresses_in(values))))


def domain_claims(values: Values) -> Claims:
    domains = (values.get("primary_domain"), *(values.get("domains") or ()))
    return frozenset(Claim(DOMAIN, fold(domain)) for domain in domains if domain)


def claims_of(resource: Resource, values: Values) -> Claims:
    if isinstance(resource, Services):
        return service_claims(resource, values)
    return domain_claims(values) if resource.kind == CUSTOMER else mail_claims(values)
