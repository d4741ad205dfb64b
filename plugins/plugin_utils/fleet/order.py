"""The order among tenants: a reseller before its customers, and one that frees a claim before one that takes it."""

from __future__ import annotations

import graphlib
from collections.abc import Iterator, Mapping, Sequence

from ...module_utils.api.documents import fold, text
from ...module_utils.api.errors import InputError, listing
from ...module_utils.engine.plan import PRESENT
from ...module_utils.engine.ref import CUSTOMER, SERVICE
from ...module_utils.engine.resource import Job
from ...module_utils.operations.tenant import REFUSAL
from ...module_utils.resources.customer import get_customer
from ...module_utils.resources.customer_service import CustomerServices
from ...module_utils.resources.reseller import RESELLER
from ...module_utils.tenant.moves import Tie
from .member import Member


def reseller_of(member: Member, by_code: Mapping[str, Member]) -> Member | None:
    parent = member.customer.get("parent")
    reseller = by_code.get(fold(parent)) if isinstance(parent, str) else None
    return None if reseller is member else reseller


def resellers_first(members: Sequence[Member]) -> Iterator[list[Member]]:
    """The rounds in which to plan them, since a customer is planned against what its reseller will be."""
    by_code = {member.key: member for member in members}
    left = list(members)
    while left:
        unplanned = set(left)
        ready = [member for member in left if reseller_of(member, by_code) not in unplanned] or left  # a ring fails by itself
        yield ready
        unplanned.difference_update(ready)
        left = [member for member in left if member in unplanned]


def follow_reseller(member: Member, reseller: Member) -> None:
    """A customer needs its reseller to exist and to have the roles that it passes on. Its services follow what that resells."""
    own, customer = [move for move in member.moves if move.opens], member.run and member.run.tenant.customer
    for theirs in (move for move in reseller.moves if move.opens):
        plan, ref = theirs.job.plan, theirs.job.ref
        if ref.kind == CUSTOMER and plan and (plan.state_before != PRESENT or "roles" in plan.differing):
            needing = [
                move for move in own if move.job is customer and (plan.state_before != PRESENT or "roles" in move.goal.wanted)
            ]
        elif _is_reselling(theirs.job):
            # A server may take as a parent only a customer that has this service.
            needing = [move for move in own if move.job.ref.kind == SERVICE or (move.job is customer and not move.job.entity)]
        else:
            continue
        for move in needing:
            move.need(theirs, Tie.FINISHED, f"its reseller {reseller.code} is not ready: {theirs.job.label} was not finished")
            member.follow(reseller, f"It needs a change to its reseller, {reseller.label}")


def warn_if_no_reseller(member: Member, reseller: Member) -> None:
    theirs = reseller.run.tenant if reseller.run else None
    if member.session and theirs and not theirs.scope.customer and not any(map(_is_reselling, theirs.services)):
        member.session.warn(f"Its new reseller {reseller.label} does not get the service Reseller, so CPSM may refuse it.")


def _is_reselling(job: Job) -> bool:
    """With several locations, the service goes by each one's full name."""
    if not isinstance(job.resource, CustomerServices):
        return False
    row = job.resource.scope.services_by_name.get(job.resource.name)
    return fold(job.resource.name if row is None else text(row, "name")) == RESELLER


def explain_missing_reseller(member: Member, reseller: Member, why_not: str) -> None:
    if member.error and member.session and not reseller.run:
        with member.attempting():
            if get_customer(member.session.around(), reseller.code) is None:
                member.error = InputError(f"{REFUSAL} Its reseller {reseller.label} does not exist yet, and {why_not}.")


def in_running_order(members: Sequence[Member]) -> list[Member]:
    """Refuse those that wait for each other, and then all that need one that is refused."""
    while True:
        spread_refusals(members)
        try:
            waits = {member: [] if member.error else member.waits_for for member in members}
            return list(graphlib.TopologicalSorter(waits).static_order())
        except graphlib.CycleError as error:
            ring: list[Member] = error.args[1]
            reasons = sorted(f"{later.code} waits for {earlier.code}" for earlier, later in zip(ring, ring[1:]))
            for earlier, later in zip(ring, ring[1:]):
                cure = "Make these changes in two runs: first what is given up, then what is taken."
                later.refuse([f"{later.needs[earlier]}, and the tenants wait for each other: {listing(reasons)}. {cure}"])


def spread_refusals(members: Sequence[Member]) -> None:
    while stranded := [member for member in members if not member.error and any(other.error for other in member.needs)]:
        reasons = {member: [why for other, why in member.needs.items() if other.error] for member in stranded}
        for member in stranded:
            member.refuse([f"{why}, which was refused. Put that tenant right first." for why in reasons[member]])
