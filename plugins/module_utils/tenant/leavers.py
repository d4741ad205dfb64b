"""A disabled user cannot be moved, and must not block everybody else. So a plan, a service or a domain that it holds stays."""

from __future__ import annotations

from collections.abc import Iterable

from ..api.errors import listing
from ..engine.plan import REMOVALS, Goal
from ..engine.resource import Job
from ..resources.customer import dropped_domains
from ..resources.recipient import USER
from .claims import DOMAIN, OFFERING, PLAN, SEAT, Claim
from .ledger import Ledger
from .model import Tenant
from .prune.shedding import keeping_goal

_OPTIONS = {PLAN: "user_plans", OFFERING: "offerings", DOMAIN: "domains"}
_STAYS = {
    SEAT: "The customer keeps {0.service}",
    PLAN: "The plan {0.name} of {0.service} stays enabled",
    OFFERING: "The offering {0.name} of {0.service} stays enabled",
    DOMAIN: "The customer keeps the domain {0.name}",
}


def keep_what_leavers_hold(tenant: Tenant, ledger: Ledger) -> bool:
    """Return whether any goal was changed for that."""
    holders: dict[Job, dict[Claim, list[str]]] = {}
    for seats in ledger.seats:
        if seats.job and not seats.job.options.get("force"):
            claims = [seats.seat] if seats.job.step in REMOVALS else sorted(seats.withdrawn)
            holders[seats.job] = {claim: seats.holders_after(claim) for claim in claims}
    if (job := tenant.customer) and job.plan and job.step and (dropped := dropped_domains(job.plan)):
        users = tenant.users_of_domains(dropped)
        holders[job] = {Claim(DOMAIN, domain): [found.name for found in users[domain]] for domain in sorted(users)}

    changed = False
    for job, held in holders.items():
        if kept := [claim for claim, names in held.items() if names and _are_all_off(tenant, names)]:
            _keep(tenant, job, kept)
            changed = True
            for claim in kept:
                tenant.session.warn(
                    f"{stays(claim)}, because these disabled or deprovisioned users still have it: {listing(held[claim])}. "
                    "It goes in the first run after they are removed or moved."
                )
    return changed


def _are_all_off(tenant: Tenant, names: Iterable[str]) -> bool:
    book = tenant.snapshot.book
    users = {found.name: found for found in book.recipients(USER)}
    holders = [users.get(name) for name in names]
    book.complete(filter(None, holders))
    return all(found and found.will_be_off for found in holders)


def stays(claim: Claim) -> str:
    return _STAYS[claim.kind].format(claim)


def _keep(tenant: Tenant, job: Job, claims: list[Claim]) -> None:
    if job.step in REMOVALS:
        tenant.engine.aim(job, Goal({}))
        return
    labels: dict[str, list[str]] = {}
    for claim in claims:
        labels.setdefault(_OPTIONS[claim.kind], []).append(claim.name)
    tenant.engine.aim(job, keeping_goal(job, labels))
    tenant.engine.plan([job])
