"""The rules by which one customer's seats are counted. Nothing here talks to the server."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ..api.documents import fold
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED

Row = dict[str, Any]

USAGE_COLUMNS = (
    *("customer", "customer_name", "billing_id", "reseller"),
    *("service", "instance", "plan", "billed", "seats", "disabled_seats", "limit"),
)
HOLDER_COLUMNS = ("customer", "service", "instance", "plan", "user", "upn", "full_name", "department", "enabled", "test_user")

# Only a row that needs a second look before it is invoiced has this key, with one or both of the marks.
CAUTION = "caution"
SHORT, SUSPENDED = "count may be short", "customer suspended"


@dataclasses.dataclass(frozen=True)
class Customer:
    code: str
    full_name: str = ""
    billing_id: str = ""
    reseller: str = ""
    suspended: bool = False


@dataclasses.dataclass(frozen=True)
class User:
    name: str
    upn: str = ""
    full_name: str = ""
    department: str = ""
    enabled: bool = True
    test_user: bool = False


@dataclasses.dataclass(frozen=True)
class Plan:
    name: str
    full_name: str = ""
    enabled: bool = True
    limit: int | None = None


@dataclasses.dataclass(frozen=True)
class Service:
    """A service or an instance, as a customer or a user has it."""

    name: str
    status: str = PROVISIONED
    held: bool = False
    plans: Sequence[Plan] = ()
    instances: Sequence[Service] = ()
    full_name: str = ""
    customer_plan: str = ""
    billed: bool | None = None
    limit: int | None = None
    short: bool = False  # of a customer's service: the server may not have shown all its seats

    @property
    def begun(self) -> bool:
        """Whether it is there, or somebody has asked for it."""
        return self.status != NOT_PROVISIONED or self.held


@dataclasses.dataclass
class Count:
    usage: list[Row] = dataclasses.field(default_factory=list)
    services: list[Row] = dataclasses.field(default_factory=list)
    holders: list[Row] = dataclasses.field(default_factory=list)
    uncounted: list[Row] = dataclasses.field(default_factory=list)


Holdings = Sequence[tuple[User, Service]]


def is_marked(row: Row, mark: str) -> bool:
    return mark in fold(row.get(CAUTION) or "")


def caution(short: bool, suspended: bool) -> Row:
    marks = [mark for mark, applies in ((SHORT, short), (SUSPENDED, suspended)) if applies]
    return {CAUTION: " / ".join(marks)} if marks else {}


def count(customer: Customer, services: Iterable[tuple[Service, Holdings]]) -> Count:
    """Each of the customer's services comes with what its users have of it."""
    counted = Count()
    for service, holdings in sorted(services, key=lambda pair: fold(pair[0].name)):
        _count_service(counted, customer, service, sorted(holdings, key=lambda pair: fold(pair[0].name)))
    return counted


def _count_service(counted: Count, customer: Customer, service: Service, holdings: Holdings) -> None:
    offers = {"": service, **{fold(instance.name): instance for instance in service.instances}}
    held_in: dict[str, list[tuple[User, Service]]] = {key: [] for key in offers}
    for user, holding in holdings:
        # Whoever has an instance has the service above it too, and that is no second seat.
        instances = {fold(instance.name): instance for instance in holding.instances if instance.begun}
        for key, held in (instances or {"": holding}).items():
            offers.setdefault(key, Service(held.name, NOT_PROVISIONED))
            held_in.setdefault(key, []).append((user, held))
    seats_in = {key: [pair for pair in pairs if pair[1].status == PROVISIONED] for key, pairs in held_in.items()}
    has_instances = any(instance.status == PROVISIONED for instance in service.instances)
    rows_before = len(counted.usage)

    for key, offer in sorted(offers.items()):
        place = {"customer": customer.code, "service": service.name, "instance": offer.name if key else ""}
        counted.uncounted += [
            _uncounted(place, user, held)
            for user, held in ((None, offer), *held_in[key])
            if held.begun and held.status != PROVISIONED
        ]
        users = {user for pairs in ([seats_in[key]] if key else seats_in.values()) for user, _held in pairs}
        if offer.status == PROVISIONED or users:
            counted.services.append(_service_row(place, service, offer, len(users)))
        shows_empty_rows = offer.status == PROVISIONED and bool(key or not has_instances)
        billed = service.billed if offer.billed is None else offer.billed
        # A mailbox whose last change failed, or is under way, may well be in use.
        asked_for = [(user, held) for user, held in held_in[key] if held.status != NOT_PROVISIONED]
        for plan, pairs in _by_plan(offer, asked_for, shows_empty_rows):
            holders = [user for user, held in pairs if held.status == PROVISIONED]
            marks = caution(service.short or len(holders) < len(pairs), customer.suspended)
            counted.usage.append({**_usage_row(customer, place, plan, holders, billed, offer.limit), **marks})
            counted.holders += [_holder_row(place, plan, user) for user in holders]
    if service.short and len(counted.usage) == rows_before:
        place = {"customer": customer.code, "service": service.name, "instance": ""}
        row = _usage_row(customer, place, Plan(""), [], service.billed, service.limit)
        counted.usage.append({**row, **caution(True, customer.suspended)})


def _by_plan(offer: Service, seats: Holdings, with_empty: bool) -> list[tuple[Plan, Holdings]]:
    """No seat is dropped: one on a plan that the customer does not list, or on no plan, makes a row of its own."""
    plans = {fold(plan.name): plan for plan in offer.plans}
    holders: dict[str, list[tuple[User, Service]]] = {key: [] for key, plan in plans.items() if plan.enabled and with_empty}
    for user, held in seats:
        for key, plan in ({fold(plan.name): plan for plan in held.plans if plan.enabled} or {"": Plan("")}).items():
            plans.setdefault(key, plan)
            holders.setdefault(key, []).append((user, held))
    if with_empty and not holders:
        return [(Plan(""), [])]
    return [(plans[key], holders[key]) for key in sorted(holders)]


def _usage_row(
    customer: Customer, place: Mapping[str, str], plan: Plan, holders: Sequence[User], billed: bool | None, limit: int | None
) -> Row:
    return {
        "customer": customer.code,
        "customer_name": customer.full_name,
        "billing_id": customer.billing_id,
        "reseller": customer.reseller,
        **place,
        "plan": plan.name,
        "billed": billed,
        "seats": len(holders),
        "disabled_seats": sum(not user.enabled for user in holders),
        "limit": min((number for number in (plan.limit, limit) if number is not None), default=None),
    }


def _service_row(place: Mapping[str, str], service: Service, offer: Service, users: int) -> Row:
    return {
        **place,
        "full_name": service.full_name,
        "customer_plan": offer.customer_plan,
        "plan_names": {plan.name: plan.full_name for plan in offer.plans},
        "users": users,
        "limit": offer.limit,
    }


def _holder_row(place: Mapping[str, str], plan: Plan, user: User) -> Row:
    return {
        **place,
        "plan": plan.name,
        "user": user.name,
        "upn": user.upn,
        "full_name": user.full_name,
        "department": user.department,
        "enabled": user.enabled,
        "test_user": user.test_user,
    }


def _uncounted(place: Mapping[str, str], user: User | None, service: Service) -> Row:
    return {**place, "user": user.name if user else "", "status": service.status, "approval_pending": service.held}
