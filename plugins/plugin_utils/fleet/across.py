"""Judging the plans of one server's tenants together. A domain, a UPN and an address each have one holder on the whole server.

If ACME drops shop.example and B2 adds it, B2's move needs ACME's, just as within a tenant. If ACME keeps it, B2 is refused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import InputError, listing
from ...module_utils.engine.ref import CONTACT, USER
from ...module_utils.resources.customer import domain_of
from ...module_utils.resources.estate import domain_owners
from ...module_utils.resources.mail import GROUP
from ...module_utils.resources.scope import Scope
from ...module_utils.session import Session
from ...module_utils.tenant.claims import ADDRESS, DOMAIN, UPN, Claim, Claims, mail_claims
from ...module_utils.tenant.moves import Move, Tie
from ...module_utils.tenant.rules.customer import taken_domain_problem
from ...module_utils.tenant.snapshot import Snapshot
from .member import Member
from .wishes import wishes

_SERVER_WIDE = (DOMAIN, UPN, ADDRESS)


def concerns_others(member: Member) -> bool:
    """Whether its plan takes something that has one holder, or destroys a user."""
    return bool(_gains(member)) or any(move.removes_user for move in member.moves)


class Claimants:
    """Who names, takes and frees each claim. `others` are the files outside the run."""

    def __init__(self, chosen: Sequence[Member], others: Sequence[Member]) -> None:
        self.chosen = set(chosen)
        self.by_code = {member.key: member for member in (*others, *chosen)}
        self.gains = {member: _gains(member) for member in chosen}
        self.wanted_by: dict[Claim, dict[Member, str]] = {}
        self.freed_by: dict[Claim, dict[Member, Move]] = {}
        for member in self.by_code.values():
            # What CPSM makes up for a new user is taken without being named.
            places = {**dict.fromkeys(self.gains.get(member, ()), member.file or member.code), **wishes(member)}
            for claim, place in places.items():
                self.wanted_by.setdefault(claim, {})[member] = place
        for member in chosen:
            frees, takes = _server_wide(member)
            for claim in frees.keys() - takes.keys():
                self.freed_by.setdefault(claim, {})[member] = frees[claim]

    def why_not(self, member: Member) -> str:
        """Why a tenant's plan does not do what another needs of it."""
        if member not in self.chosen:
            return "is not part of this run"
        return "was refused" if member.error else "does not do so in this run"


def judge_claims(member: Member, claimants: Claimants) -> list[str]:
    """Tie its moves to those that free what they take. Return what cannot be had."""
    assert member.session
    session, gains = member.session, claimants.gains[member]
    problems = []
    lacking: dict[str, dict[str, str]] = {}  # by the cause, as a copied file has the same one for each of its users
    for claim, move in gains.items():
        donors = claimants.freed_by.get(claim, {})
        for donor, freeing in donors.items():
            move.need(freeing, Tie.FINISHED, f"it needs {claim}, which {donor.code} has not given up")
            member.follow(donor, f"It takes {claim} from {donor.label}")
        rivals = [other for other in claimants.wanted_by[claim] if other is not member and other.description]
        holders = [code for code in _holders(session, member, claim) if claimants.by_code.get(fold(code)) not in donors]
        if not (rivals or holders):
            continue
        need, cause = f"{claim} ({claimants.wanted_by[claim][member]})", _cause(rivals, holders, claimants)
        if claim.kind != DOMAIN:
            lacking.setdefault(cause, {}).setdefault(claim.name, need)  # a UPN is mostly an address too
            continue
        problem = f"It needs {need}, {cause}"
        if not (rivals or fold(holders[0]) in claimants.by_code):
            problem = f"{member.label}: {taken_domain_problem(move.job, claim.name, holders)}"
        try:
            session.doubt(problem)  # nobody knows that every server refuses a shared domain
        except InputError as error:
            problems.append(str(error))
    return [*problems, *(f"It needs {listing(needs.values())}, {cause}" for cause, needs in lacking.items())]


def _cause(rivals: Sequence[Member], holders: Sequence[str], claimants: Claimants) -> str:
    if rivals:
        return f"which {listing(other.label for other in rivals)} names too. Only one tenant can have it, so take it out of one."
    if other := claimants.by_code.get(fold(holders[0])):
        return f"which customer {other.label} has. That tenant must give it up, and {claimants.why_not(other)}."
    return f"which customer {holders[0]} has. Choose another, or take it from its holder."


def _server_wide(member: Member) -> tuple[dict[Claim, Move], dict[Claim, Move]]:
    """What its moves free, and what they take. A contact's address is outside the server."""
    frees, takes = {}, {}
    for move in member.moves:
        if move.job.ref.kind != CONTACT:
            frees.update({claim: move for claim in sorted(move.frees) if claim.kind in _SERVER_WIDE})
            takes.update({claim: move for claim in sorted(move.takes) if claim.kind in _SERVER_WIDE})
    return frees, takes


def _gains(member: Member) -> dict[Claim, Move]:
    """Not what only passes from one of its own users to another."""
    frees, takes = _server_wide(member)
    return {claim: move for claim, move in takes.items() if claim not in frees}


def _holders(session: Session, member: Member, claim: Claim) -> Iterator[str]:
    """The other customers that have it now. A UPN or an address is looked for only in those that have its domain."""
    for code in domain_owners(session, domain_of(claim.name)):
        if fold(code) != member.key and (claim.kind == DOMAIN or claim in _mail_claims_of(session, code)):
            yield code


def _mail_claims_of(session: Session, code: str) -> Claims:
    def read() -> Claims:
        book = Snapshot(Scope.for_reading(session.around(), code)).book
        book.complete(book.recipients(USER))
        return frozenset(
            claim for kind in (USER, GROUP) for found in book.recipients(kind) for claim in mail_claims(found.before)
        )

    return session.estate.once(("mail claims", code), read)
