"""Finding who has an address or a domain. The likely customers are asked first, and only all of them can prove a miss."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..api.client import request
from ..api.documents import Element, element, expect, fold, text
from ..api.errors import CpsmError
from ..engine.fields import Values
from ..resources.customer import domain_of, find_customers, find_filter
from ..resources.estate import all_customers, each_customer
from ..resources.scope import Scope
from ..session import Session
from ..tenant.snapshot import Snapshot
from .info_filters import describe_row, find_filters, matching

Found = tuple[Snapshot, list[Element]]  # a customer, and the FIND rows of some of its users


def matching_customers(session: Session, conditions: Mapping[str, str]) -> list[Values]:
    return matching(list(map(describe_row, find_customers(session, *find_filters(conditions)))), conditions)


def customers_with_domain(session: Session, domain: str, conditions: Mapping[str, str]) -> list[Values]:
    """Several customers can hold one domain, so finding the one whose primary domain it is ends no search."""
    rows = matching_customers(session, conditions)
    owners = set(_owners(session, domain, [row["name"] for row in rows]))
    return [row for row in rows if row["name"] in owners]


def _with_primary_domain(session: Session, domain: str) -> list[Element]:
    rows = find_customers(session, find_filter("primarydomain", domain))
    return [row for row in rows if fold(text(row, "primarydomain")) == domain]


def _owners(session: Session, domain: str, codes: Sequence[str]) -> list[str]:
    """No search shows a customer's other domains, so each is read."""

    def owns(inner: Session, code: str) -> bool:
        customer = Scope.for_reading(inner, code).customer
        return customer is not None and fold(domain) in _texts(expect(customer.node, "domains"), "domain")

    return [code for code, owner in zip(codes, each_customer(session, codes, owns)) if owner]


def _texts(node: Element, path: str) -> set[str]:
    return {fold(text(item, ".")) for item in node.iterfind(path)}


def users_with_address(snapshot: Snapshot, address: str, upn_only: bool, likely: bool = True) -> list[Element]:
    """The rows of one customer's users whose UPN it is, or one of whose mail addresses."""

    def has_upn(row: Element) -> bool:
        return fold(text(row, "upn")) == fold(address)

    def receiving(rows: list[Element]) -> set[str]:
        details = snapshot.user_details([text(row, "name") for row in rows])
        return {name for name, user in details.items() if fold(address) in _texts(expect(user, "addresses"), "address")}

    if likely:
        rows = list(filter(has_upn, snapshot.scope.find(element("user", find_filter("upn", address))).iterfind("user")))
        # One user's UPN may be another's mail address, unless its owner gets that mail too.
        if rows and (upn_only or receiving(rows)):
            return rows
    recipients = set() if upn_only else receiving(snapshot.users)
    return [row for row in snapshot.users if has_upn(row) or text(row, "name") in recipients]


def locate(session: Session, address: str, upn_only: bool) -> list[Found]:
    """The customers in which somebody has this address."""
    asked: set[str] = set()
    for customers, likely in _ever_wider(session, address, upn_only):
        rows = {code: row for row in customers if (code := text(row, "name")) not in asked}
        asked.update(rows)
        if found := _search(session, rows, address, upn_only, likely):
            return found
    return []


def _search(session: Session, customers: dict[str, Element], address: str, upn_only: bool, likely: bool) -> list[Found]:
    def search(inner: Session, code: str) -> Found | None:
        snapshot = Snapshot(Scope.of(inner, customers[code]))
        rows = users_with_address(snapshot, address, upn_only, likely)
        return (snapshot, rows) if rows else None

    return list(filter(None, each_customer(session, list(customers), search)))


def _ever_wider(session: Session, address: str, upn_only: bool) -> Iterator[tuple[list[Element], bool]]:
    """Rows of customers, and whether the address is likely to be a UPN there."""
    yield _with_primary_domain(session, domain_of(address)), True
    yield _with_upn(session, address), True
    everybody = all_customers(session)
    if not upn_only:  # a UPN costs no more to look for than a domain
        yield [everybody[code] for code in _owners(session, domain_of(address), list(everybody))], True
    yield list(everybody.values()), False


def _with_upn(session: Session, upn: str) -> list[Element]:
    """The guide searches users only in a named customer. A server that will not do more, or not in time, just gives no hint."""
    if (condition := find_filter("upn", upn)) is None:
        return []
    try:
        rows = session.client.send(request("FIND", element("customer", element("user", condition)))).findall("customer")
    except CpsmError:
        return []
    return [row for row in rows if fold(upn) in _texts(row, "user/upn")]
