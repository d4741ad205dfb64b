"""Reading many customers, so that none is left out in silence."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Callable, TypeVar

from ..api.documents import Element, flag, fold, text
from ..api.errors import AccessError, ApiError, CpsmError, LostAnswerError, ReplyError, by_cause, listing, together
from ..session import Session
from ..unknown import advisory
from .customer import TABLE, find_customers, get_customer

Result = TypeVar("Result")


def all_customers(session: Session) -> dict[str, Element]:
    """Their FIND rows by code, in the order of the codes."""
    rows = {text(row, "name"): row for row in find_customers(session)}
    if not rows or "" in rows:
        raise ReplyError("The server's list of customers is empty, or has a customer without a code.")
    return {code: rows[code] for code in sorted(rows, key=fold)}


def domain_owners(session: Session, domain: str) -> list[str]:
    """The codes of the customers that have it. No search shows more than primary domains, so the first call reads each."""
    with advisory(session, "another customer has a domain, UPN or address that this one takes"):
        owners, unread = session.estate.once("domains", lambda: _read_domains(session.around()))
        if unread:
            session.warn(f"Only the primary domains of {listing(unread)} were compared, as those customers could not be read.")
        return owners.get(fold(domain), [])
    return []


def _read_domains(session: Session) -> tuple[dict[str, list[str]], list[str]]:
    """The codes by domain, and those of the customers that could not be read."""
    rows = all_customers(session)

    def domains_of(inner: Session, code: str) -> list[str] | None:
        if fold(code) in session.estate.known_domains:
            return session.estate.known_domains[fold(code)]
        try:
            node = get_customer(inner, code)
        except ApiError:
            return None
        return [] if node is None else TABLE.read(node)["domains"] or []

    found = dict(zip(rows, each_customer(session, list(rows), domains_of)))
    owners: dict[str, list[str]] = {}
    for code, row in rows.items():
        for domain in {fold(name) for name in (text(row, "primarydomain"), *(found[code] or ()))}:
            owners.setdefault(domain, []).append(code)
    return owners, [code for code in rows if found[code] is None]


def is_enabled(user: Element) -> bool:
    """A user who is not shown either way must not pass for one or the other."""
    if (enabled := flag(user, "enabled")) is None:
        raise ReplyError(f"The server does not show whether '{text(user, 'name')}' is enabled.")
    return enabled


def each_customer(session: Session, codes: Sequence[str], read: Callable[[Session, str], Result]) -> list[Result]:
    """What `read` gives for each, or one error that names every customer for which it failed."""
    inner, finished = session.inside_each(len(codes)), itertools.count(1)
    errors: dict[str, CpsmError] = {}

    def attempt(code: str) -> list[Result]:
        try:
            return [read(inner, code)]
        except CpsmError as error:
            errors[code] = error
            if isinstance(error, (AccessError, LostAnswerError)):  # the rest would wait out the same retries
                raise
            return []
        finally:
            session.progress(f"read {next(finished)} of {len(codes)} customers")

    try:
        results = session.each(attempt, codes)
    except CpsmError:
        raise _unread(codes, errors, " The task stopped there.") from None
    if errors:
        raise _unread(codes, errors, "")
    return [result for found in results for result in found]


def _unread(codes: Sequence[str], errors: dict[str, CpsmError], ending: str) -> CpsmError:
    failed = [(code, errors[code]) for code in codes if code in errors]
    return CpsmError(
        f"Not every customer could be read, so nothing is returned. {together(by_cause(failed))}{ending}",
        **failed[0][1].details,
        failures=[{"customer": code, "msg": str(error)} for code, error in failed],
    )
