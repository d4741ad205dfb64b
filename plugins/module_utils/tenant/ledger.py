"""Who holds which claims now, and who will after the run."""

from __future__ import annotations

import collections

from ..api.provisioning import NOT_PROVISIONED
from ..caching import cached_property
from ..engine.plan import PRESENT, REMOVALS, Entity
from ..engine.resource import Job
from ..resources.offer import Offer, limits_of
from ..resources.recipient import Recipient
from ..resources.service import Services
from ..resources.user_service import UserServices
from .claims import NOTHING, PLAN, SEAT, Change, Claim, Claims, domain_claims, mail_claims, service_claims
from .model import Tenant


def _held(service: Services, entity: Entity | None) -> Claims:
    return NOTHING if entity is None or entity.status == NOT_PROVISIONED else service_claims(service, entity.values)


def _limits(service: Services, entity: Entity | None) -> dict[Claim, int]:
    return {Claim(PLAN if plan else SEAT, plan, service.label): limit for plan, limit in limits_of(entity).items()}


def _goes(job: Job) -> bool:
    return job.step in REMOVALS or (job.is_waiting and job.goal.state != PRESENT)


class Seats:
    """The holders of one of the customer's services, or of one instance."""

    def __init__(self, tenant: Tenant, offer: Offer, count_all: bool = False) -> None:
        """Holders whom no entry mentions are read only with `count_all`, or if a limit or a withdrawal needs them."""
        self._tenant = tenant
        self.offer = offer
        service = offer.services
        self.seat = Claim(SEAT, "", service.label)
        self.job = offer.subject if isinstance(offer.subject, Job) and offer.subject.step else None
        self.jobs = tenant.user_jobs(offer)
        # A faulty entry holds nothing afterwards, so that it is not reported a second time.
        self.changes = {
            job: Change(_held(service, job.entity), _held(service, None if job.error else job.eventual)) for job in self.jobs
        }
        self.limits_before, self.limits = _limits(service, offer.entity), _limits(service, offer.eventual)
        self.lowered = {claim for claim, limit in self.limits.items() if limit < self.limits_before.get(claim, limit + 1)}
        self.withdrawn = _held(service, offer.entity) - _held(service, offer.future) if self.job else NOTHING
        self.narrows = offer.exists and bool(self.lowered or self.withdrawn)
        self.taken = {claim for change in self.changes.values() for claim in change.takes}
        self._others: dict[str, Claims] = {}
        self._flagged: dict[Claim, list[str]] = {}
        if offer.exists and (count_all or self.narrows or self.taken & {*self.limits_before, *self.limits}):
            self._count_others()

    def _count_others(self) -> None:
        tenant, services = self._tenant, UserServices(self.offer)
        # A user's seat also goes with the account, and a seat of an instance with the user's whole service.
        carriers = [*tenant.user_jobs(tenant.whole_service(self.offer)), *(person.account for person in tenant.people)]
        going = {(job.owner or job).name: job for job in carriers if _goes(job)}
        described = [job.owner.name for job in self.jobs if job.owner and job.owner.name]
        for user, node in tenant.snapshot.user_services(services.name, services.instance, but=described).items():
            held = _held(services, services.entity(node))
            if user in going:
                self.changes[going[user]] = Change(held, NOTHING)
            else:
                self._others[user] = held
        if services.name not in tenant.snapshot.holders and self.offer.entity:
            # The server lists no user's holding of it, so a plan's own flag is all there is.
            for plan in (plan for plan in self.offer.entity.values["user_plans"] or () if plan.get("used")):
                for claim in (self.seat, Claim(PLAN, plan["name"], services.label)):
                    self._flagged.setdefault(claim, []).append(f"those on plan {plan['name']}")

    @cached_property
    def count_before(self) -> collections.Counter[Claim]:
        held = (*self._others.values(), *(change.before for change in self.changes.values()))
        return collections.Counter(claim for claims in held for claim in claims)

    def holders_after(self, claim: Claim) -> list[str]:
        planned = [(job.owner or job).ref.name for job, change in self.changes.items() if claim in change.after]
        return [*planned, *(user for user, held in self._others.items() if claim in held), *self._flagged.get(claim, ())]


class Ledger:
    """Every claim that a tenant's jobs take or free. Each part is worked out when it is first asked for."""

    def __init__(self, tenant: Tenant) -> None:
        self._tenant = tenant

    @cached_property
    def seats(self) -> list[Seats]:
        return [Seats(self._tenant, offer) for offer in self._tenant.offers.values()]

    @cached_property
    def recipients(self) -> list[Recipient]:
        """The users, contacts and groups that change."""
        scope, jobs = self._tenant.scope, self._tenant.recipient_jobs
        return [Recipient.planned(kind, job, scope) for kind in jobs for job in jobs[kind] if job.step or job.is_waiting]

    @cached_property
    def changes(self) -> dict[Job, Change]:
        changes = {
            found.job: Change(mail_claims(found.before), mail_claims(found.after)) for found in self.recipients if found.job
        }
        for seats in self.seats:
            for job, change in seats.changes.items():
                other = changes.get(job, Change())
                changes[job] = Change(change.before | other.before, change.after | other.after)
        if (customer := self._tenant.customer) and customer.plan and customer.step:
            changes[customer] = Change(domain_claims(customer.plan.before), domain_claims(customer.plan.after))
        return changes

    @cached_property
    def room(self) -> dict[Claim, int]:
        """How many more may take each claim before somebody must free it. A claim that is not here needs no order."""
        # An address that nobody gives up is free, or else the rules have refused the run.
        room = {claim: 0 for found in self.recipients for claim in mail_claims(found.before) - mail_claims(found.after)}
        for seats in self.seats:
            # A limit is raised before seats are taken and lowered after they are freed, so the higher one counts.
            for claim in seats.limits_before.keys() & seats.limits.keys():
                room[claim] = max(seats.limits_before[claim], seats.limits[claim]) - seats.count_before[claim]
        return room
