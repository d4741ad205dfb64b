"""A user who is moved from one tenant's file to another's. CPSM cannot move one: it destroys one account and creates another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...module_utils.api.documents import fold
from ...module_utils.engine.plan import CREATE
from ...module_utils.engine.resource import Job
from ...module_utils.tenant.claims import UPN, Claim
from ...module_utils.tenant.rules.accidents import personal_marks
from .across import Claimants
from .member import Member

_NOTHING_MOVES = (
    "The mailbox does not move, nor do files or the password: the old account is destroyed, and the new one is empty."
)


def judge_movers(member: Member, claimants: Claimants) -> list[str]:
    """An account whose UPN is in another file goes only if that tenant creates it anew. Return the problems."""
    problems = []
    for job, upn in _doomed(member):
        for other, place in claimants.wanted_by.get(upn, {}).items():
            if other is member:
                continue
            if upn in claimants.gains.get(other, ()):
                member.needs[other] = f"It would destroy {upn.name}, who is to get a new account in {other.label}"
                for tenant in (member, other):
                    _warn(tenant, f"{upn.name} moves from {member.code} to {other.code}. {_NOTHING_MOVES}")
            else:
                problems.append(
                    f"{job.label} would be destroyed, and {upn.name} is now in {place}. That tenant must create the new "
                    f"account, and {claimants.why_not(other)}, so the user would have none. Apply both files in one run, or "
                    "take the user out of that file for now."
                )
    return problems


def warn_of_likely_movers(members: Sequence[Member], claimants: Claimants) -> None:
    """With a new UPN it is only a guess, so it is left unsaid where several new users fit."""
    joiners: dict[str, list[tuple[Member, Job]]] = {}
    for member in members:
        for person in member.run.tenant.people if member.run else ():
            for mark in personal_marks(person.account) if person.account.step == CREATE else ():
                joiners.setdefault(mark, []).append((member, person.account))
    for member in members:
        for job, upn in _doomed(member):
            fitting = (joiners[mark] for mark in sorted(personal_marks(job)) if len(joiners.get(mark, ())) == 1)
            other, new = next(fitting, [(member, job)])[0]
            if other is not member and other not in claimants.wanted_by.get(upn, ()):
                for tenant in (member, other):
                    _warn(
                        tenant, f"{job.ref.name} of {member.code} may be the new {new.ref.name} of {other.code}. {_NOTHING_MOVES}"
                    )


def _doomed(member: Member) -> Iterator[tuple[Job, Claim]]:
    for move in member.moves:
        if move.removes_user and move.job.entity:
            yield move.job, Claim(UPN, fold(move.job.entity.values.get("upn") or ""))


def _warn(member: Member, message: str) -> None:
    if member.session:
        member.session.warn(message)
