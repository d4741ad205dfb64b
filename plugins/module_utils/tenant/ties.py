"""What each move needs of the others, one function for each reason. Waiting for a seat or an address is left to `order.py`."""

from __future__ import annotations

from ..engine.plan import CREATE
from ..resources.approval_provider import Groups
from ..resources.customer import domain_of, dropped_domains
from .claims import ADDRESS, UPN
from .ledger import Ledger, Seats
from .model import Tenant
from .moves import Moves, Tie

# What the things inside a customer depend on.
_FOUNDATION = frozenset({"domains", "primary_domain", "roles", "password_policy", "enabled"})


def tie(tenant: Tenant, ledger: Ledger, moves: Moves) -> None:
    for seats in ledger.seats:
        _holders_follow_their_service(seats, moves)
        _a_service_narrows_after_its_holders(tenant, seats, moves)
        if seats.offer.services.instance:
            _an_instance_lies_within_its_service(tenant, seats, moves)
    _an_account_encloses_its_services(tenant, moves)
    _lists_follow_their_members(tenant, moves)
    _the_first_user_goes_first(tenant, moves)
    _the_last_user_waits_for_a_joiner(tenant, moves)
    _the_customer_encloses_everything(tenant, moves)


def _holders_follow_their_service(seats: Seats, moves: Moves) -> None:
    for job in seats.jobs:
        for move in moves.of(job):
            move.need(moves.opening(seats.offer.subject))


def _a_service_narrows_after_its_holders(tenant: Tenant, seats: Seats, moves: Moves) -> None:
    """Ex Basic is withdrawn once Kim has left it, and Hosted Exchange goes after its groups and contacts."""
    recipients = [*tenant.contacts, *tenant.groups] if tenant.snapshot.mail.offer is seats.offer else []
    for job in recipients:
        for move in moves.of(job):
            move.need(moves.opening(seats.job))
    in_the_way = seats.lowered | seats.withdrawn
    for narrowing in moves.after_opening(seats.job):
        for job in seats.changes:
            for move in moves.of(job):
                narrowing.need(move, Tie.FINISHED if in_the_way & move.frees else Tie.ORDER)
        for job in recipients if narrowing.destroys else ():
            for move in moves.of(job):
                narrowing.need(move, Tie.ORDER)


def _an_instance_lies_within_its_service(tenant: Tenant, seats: Seats, moves: Moves) -> None:
    """It comes after the service and goes before it, for the customer and for each user."""
    whole = tenant.whole_service(seats.offer)
    users_services = {job.owner: job for job in tenant.user_jobs(whole)}
    pairs = [(seats.job, whole and whole.subject), *((job, users_services.get(job.owner)) for job in seats.jobs)]
    for instance, service in pairs:
        for move in moves.of(instance):
            move.rereads = True
            for other in moves.of(service):
                if other.destroys:
                    other.need(move, Tie.ORDER)
                elif not move.destroys and (other.job.is_waiting or other.job.step == CREATE):
                    move.need(other, Tie.FINISHED)  # its request would ask for the service a second time
                elif not move.destroys and other.opens:
                    move.need(other)


def _an_account_encloses_its_services(tenant: Tenant, moves: Moves) -> None:
    """A user is created or enabled before its services change, and disabled after."""
    for person in tenant.people:
        for move in (move for job in person.services for move in moves.of(job)):
            move.need(moves.opening(person.account))
            for late in moves.after_opening(person.account) if not person.account.is_waiting else ():
                if late.prunes or not move.prunes:
                    late.need(move, Tie.ORDER if late.prunes else Tie.FINISHED)


def _lists_follow_their_members(tenant: Tenant, moves: Moves) -> None:
    for move, members in moves.renamed_members.items():
        for member in members:
            move.need(moves.opening(member), Tie.ORDER if member.entity else Tie.ACCEPTED)
    for job in tenant.approval_groups:
        approvers = job.resource.named.get(job, ()) if isinstance(job.resource, Groups) else ()
        for found in (found for found in approvers if found.is_off or not found.before):
            for move in moves.of(job):
                move.need(moves.opening(found.job))


def _the_first_user_goes_first(tenant: Tenant, moves: Moves) -> None:
    """CPSM makes a customer's first user its administrator."""
    first = tenant.first_user
    for person in tenant.people if first else ():
        if first and person.account.step == CREATE:
            why = f"it would have become the administrator in place of {first.label}"
            moves.of(person.account)[0].need(moves.opening(first), why=why)


def _the_last_user_waits_for_a_joiner(tenant: Tenant, moves: Moves) -> None:
    if not tenant.deletes_every_user:
        return
    leavers = [moves.of(job)[-1] for job in tenant.deleted_users]
    joiners = [moves.of(person.account)[0] for person in tenant.people if person.account.step == CREATE]
    # A joiner who takes over a leaver's address waits for that leaver, who then cannot wait for the joiner.
    pairs = ((leaver, joiner) for leaver in reversed(leavers) for joiner in joiners if not leaver.frees & joiner.takes)
    if joiners:
        last, joiner = next(pairs, (leavers[-1], joiners[0]))
        last.need(joiner, why=f"{joiner.job.label} was not created. {tenant.last_user_problem.rstrip('.')}")


def _the_customer_encloses_everything(tenant: Tenant, moves: Moves) -> None:
    """A new domain comes before its first address, and an old one goes after its last."""
    job = tenant.customer
    if not (job and job.plan and job.step):
        return
    plan, opening, services = job.plan, moves.opening(job), set(tenant.services)
    founds = plan.provisions or plan.step == CREATE or _FOUNDATION.intersection(plan.differing)
    dropped = dropped_domains(plan)
    for move in (move for move in moves.all if move.job is not job):
        move.need(opening, Tie.ACCEPTED if founds else Tie.ORDER)
        # Hosted Exchange lists the customer's domains, and takes that list back whole.
        lists_domains = move.job in services and "domains" in plan.differing
        move.rereads = move.rereads or bool(opening and (plan.provisions or lists_domains))
        for dropping in moves.after_opening(job) if dropped else ():
            if any(claim.kind in (UPN, ADDRESS) and domain_of(claim.name) in dropped for claim in move.frees):
                dropping.need(move, Tie.FINISHED)
            elif lists_domains and not move.destroys:
                dropping.need(move, Tie.ORDER)
