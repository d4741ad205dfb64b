"""The rules for one of the customer's services and all who hold it."""

from __future__ import annotations

import contextlib
import functools
from typing import Callable

from ...api.documents import fold
from ...api.errors import InputError, listing
from ...engine.plan import ABSENT, CREATE, DEPROVISION, PRESENT
from ...engine.resource import Job
from ..claims import OFFERING, PLAN
from ..ledger import Ledger, Seats
from ..model import Tenant, service_key


def _for_each_service(rule: Callable[[Tenant, Seats], None]) -> Callable[[Tenant, Ledger], None]:
    @functools.wraps(rule)
    def for_each(tenant: Tenant, ledger: Ledger) -> None:
        for seats in ledger.seats:
            with _judging(tenant, seats):
                rule(tenant, seats)

    return for_each


def _judging(tenant: Tenant, seats: Seats) -> contextlib.AbstractContextManager[None]:
    subject = seats.offer.subject
    return tenant.judging(f"The customer's {seats.offer.services.label}", subject.options if isinstance(subject, Job) else None)


@_for_each_service
def _seats_suffice(tenant: Tenant, seats: Seats) -> None:
    for claim, limit in seats.limits.items():
        holders = seats.holders_after(claim) if claim in seats.taken or claim in seats.lowered else []
        if len(holders) > limit and (len(holders) > seats.count_before[claim] or claim in seats.lowered):
            with _judging(tenant, seats):
                tenant.session.doubt(
                    f"{len(holders)} users would have {claim}, and its limit is {limit}: {listing(holders)}. "
                    "Raise user_limit, or take it from some."
                )


@_for_each_service
def _default_plans_can_be_foreseen(tenant: Tenant, seats: Seats) -> None:
    unnamed = [job.label for job in seats.jobs if job.plan and job.step == CREATE and not job.plan.after.get("user_plans")]
    if unnamed and seats.offer.plans and (seats.withdrawn or seats.limits.keys() - {seats.seat}):
        tenant.session.doubt(
            f"Its plans have limits or are changing, and these name no plan: {listing(unnamed, '; ')}. "
            f"Give each one of {listing(seats.offer.plans)} in user_plans."
        )


@_for_each_service
def what_is_withdrawn_is_unused(tenant: Tenant, seats: Seats) -> None:
    job, offer = seats.job, seats.offer
    if job is None or job.plan is None or not offer.exists:
        return
    holders = {claim: found for claim in sorted(seats.withdrawn) if (found := seats.holders_after(claim))}
    if job.step == DEPROVISION:
        if (users := holders.get(seats.seat)) and not job.options.get("force"):
            tenant.session.lacks(
                f"Users still hold {offer.services.label}, and would lose it with its data: {listing(users)}.",
                "Take it from them first, or give force: true.",
            )
        return
    plans = [f"{claim.name} ({listing(names)})" for claim, names in holders.items() if claim.kind == PLAN]
    if plans and not job.options.get("force"):
        raise InputError(
            f"That would disable user plans that are in use: {listing(plans)}. Move their users first, or give force: true."
        )
    if offerings := [claim.name for claim in holders if claim.kind == OFFERING]:
        tenant.session.doubt(f"Users would still have the offering {listing(offerings)}. Take it from them in the same run.")


@_for_each_service
def no_instance_goes_unasked(tenant: Tenant, seats: Seats) -> None:
    job, offer = seats.job, seats.offer
    if job is None or job.step != DEPROVISION or offer.services.instance or job.options.get("force"):
        return
    going = {key for key, other in tenant.offers.items() if isinstance(other.subject, Job) and other.subject.goal.state == ABSENT}
    if staying := [name for name in tenant.snapshot.instance_names(offer.name) if service_key(offer.name, name) not in going]:
        tenant.session.lacks(
            f"Its instances would go with it, and their data too: {listing(sorted(staying, key=fold))}.",
            "Give each instance state: absent first, or give force: true.",
        )


@_for_each_service
def _nothing_rests_on_what_goes(tenant: Tenant, seats: Seats) -> None:
    """An entry that is so already has no step and meets no guard, but the next run would fail on it."""
    offer = seats.offer
    subjects = (offer.subject, (tenant.whole_service(offer) or offer).subject)
    if not any(isinstance(job, Job) and job.goal.state == ABSENT and not job.error for job in subjects):
        return
    inside = [*tenant.contacts, *tenant.groups] if tenant.snapshot.mail.offer is offer else []
    own = [offer.subject] if isinstance(offer.subject, Job) and offer.subject in tenant.services else []
    if resting := [job.label for job in (*own, *seats.jobs, *inside) if job.goal.state == PRESENT and not job.error]:
        raise InputError(f"It is to be absent, but these need it: {listing(resting, '; ')}. Take them out, or make them absent.")


RULES = (
    _seats_suffice,
    _default_plans_can_be_foreseen,
    what_is_withdrawn_is_unused,
    no_instance_goes_unasked,
    _nothing_rests_on_what_goes,
)
