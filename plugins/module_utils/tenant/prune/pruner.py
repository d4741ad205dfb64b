"""Adding to a tenant's jobs the removal of what its description does not name.

It works from the inside out, so that each stage sees who will still need something: users' services before the customer's,
addresses before domains. What is still needed stays, and the plan says why."""

from __future__ import annotations

import collections
import dataclasses
from collections.abc import Iterable, Sequence
from typing import Callable

from ...api.errors import InputError, listing
from ...api.provisioning import NOT_PROVISIONED
from ...engine import ref
from ...engine.plan import ABSENT, Goal
from ...engine.resource import Job
from ...resources.approval_provider import GROUPS_PROVIDER, provider_jobs
from ...resources.contact import Contacts
from ...resources.distribution_group import DistributionGroups
from ...resources.exchange import selectors_of
from ...resources.service_plans import EXCHANGE
from ...resources.user_fields import PROPERTY_OPTIONS
from ...resources.user_service import UserServices
from ...unknown import advisory
from ..model import Pruning, Tenant
from . import needs
from .shedding import is_dropped_anyway, shedding_goals
from .undescribed import Undescribed

_GONE = {"state": ABSENT}


class Pruner:
    def __init__(self, tenant: Tenant, found: Sequence[Undescribed], chosen: Iterable[Undescribed]) -> None:
        """`chosen` are those of the `found` that tenant_prune asks for."""
        self._tenant = tenant
        self._engine = tenant.engine
        self._found = found
        self._chosen: dict[str, list[Undescribed]] = collections.defaultdict(list)
        for one in chosen:
            self._chosen[one.ref.kind].append(one)

    def prune_users_and_groups(self) -> None:
        """Their services, fields and lists, and whole contacts and groups."""
        self._stage(ref.USER_SERVICE, self._users_services)
        self._stage(ref.USER + ref.FIELD, lambda chosen: self._shed(needs.without_last_administrator(self._tenant, chosen)))
        self._stage(ref.USER_SERVICE + ref.FIELD, lambda chosen: self._shed(filter(_has_active_user, chosen)))
        for kind in (ref.CONTACT, ref.DISTRIBUTION_GROUP, ref.APPROVAL_GROUP):
            self._stage(kind + ref.FIELD, self._shed)
        self._stage(ref.APPROVAL_PROVIDER + ref.FIELD, self._providers_fields)
        self._stage(ref.APPROVAL_GROUP, self._approval_groups)
        self._chosen[ref.CONTACT] += self._chosen.pop(ref.DISTRIBUTION_GROUP, [])
        self._stage(ref.CONTACT, self._recipients)
        self._tenant.snapshot.book.expect(self._tenant.recipient_jobs)

    def prune_the_customer(self) -> None:
        """Its services, plans, domains and fields."""
        self._stage(ref.SERVICE, self._services)
        self._stage(ref.SERVICE + ref.FIELD, lambda chosen: self._shed(needs.unheld_items(self._tenant, chosen)))
        self._chosen[ref.DOMAIN] += self._chosen.pop(ref.CUSTOMER + ref.FIELD, [])
        self._stage(ref.DOMAIN, lambda chosen: self._shed(needs.unused_by_the_customer(self._tenant, chosen)))
        with self._tenant.judging():
            self._require_few()

    def _stage(self, kind: str, prune: Callable[[list[Undescribed]], None]) -> None:
        """If a read fails, it is not known what needs these, so they stay."""
        if chosen := self._chosen[kind]:
            with advisory(self._tenant.session, f"anything needs {listing(one.ref for one in chosen)}, so that is not pruned"):
                prune(chosen)

    def _remove(self, jobs: dict[Job, Undescribed]) -> list[Job]:
        self._engine.look(list(jobs))
        self._engine.plan(list(jobs))
        self._tenant.pruned.update({job: Pruning([one.ref]) for job, one in jobs.items()})
        return list(jobs)

    def _shed(self, surplus: Iterable[Undescribed]) -> None:
        by_job: dict[Job, list[Undescribed]] = {}
        for one in surplus:
            future = one.job and one.job.future
            if one.job and future and future.status != NOT_PROVISIONED and not is_dropped_anyway(one, future.values):
                by_job.setdefault(one.job, []).append(one)
        goals = {job: (job.goal, *shedding_goals(job, some)) for job, some in by_job.items()}
        for job, (_described, _alone, both) in goals.items():
            self._engine.aim(job, both)
        # Properties are read only for a goal that has some.
        self._engine.look([job for job, (_described, alone, _both) in goals.items() if alone.wanted.keys() & PROPERTY_OPTIONS])
        for job, (described, alone, _both) in goals.items():
            self._tenant.pruned[job] = Pruning([one.ref for one in by_job[job]], self._engine.probe(job, described), alone)
        self._engine.plan(list(by_job))

    def _users_services(self, chosen: list[Undescribed]) -> None:
        tenant = self._tenant
        if stuck := [one.ref.name for one in chosen if not _has_active_user(one)]:
            tenant.session.warn(f"A disabled user's services cannot be changed, so these are not pruned: {listing(stuck)}.")
        resources: dict[tuple[str, ...], UserServices] = {}
        jobs = {}
        for one in needs.without_staying_instances(tenant, self._found, list(filter(_has_active_user, chosen))):
            if (service := one.ref.path[1:]) not in resources:
                resources[service] = UserServices(tenant.offer(*service))
            assert one.job
            jobs[resources[service].job(one.job, _GONE)] = one
        people = {person.account: person for person in tenant.people}
        for job in self._remove(jobs):
            assert job.owner
            people[job.owner].services.append(job)

    def _providers_fields(self, chosen: list[Undescribed]) -> None:
        """A provider that the description does not mention has no job yet."""
        tenant = self._tenant
        names = dict.fromkeys(one.ref.path[0] for one in chosen if one.job is None)
        jobs = {name: provider_jobs(tenant.snapshot.book, {"name": name})[0] for name in names}
        self._engine.look(list(jobs.values()))
        tenant.providers += jobs.values()
        self._shed(dataclasses.replace(one, job=one.job or jobs[one.ref.path[0]]) for one in chosen)

    def _approval_groups(self, chosen: list[Undescribed]) -> None:
        entry = {"name": GROUPS_PROVIDER, "groups": [{"name": one.ref.name, **_GONE} for one in chosen]}
        self._tenant.approval_groups += self._remove(dict(zip(provider_jobs(self._tenant.snapshot.book, entry)[1], chosen)))

    def _recipients(self, chosen: list[Undescribed]) -> None:
        tenant, book = self._tenant, self._tenant.snapshot.book
        unneeded = needs.unlisted_recipients(tenant, self._found, chosen)
        offer = book.mail.offer = tenant.offer(EXCHANGE)
        for resource in (Contacts(offer, book), DistributionGroups(offer, book)):
            jobs = {
                resource.job({**selectors_of(one.node), **_GONE}): one
                for one in unneeded
                if one.ref.kind == resource.kind and one.node is not None
            }
            tenant.recipient_jobs[resource.tag] += self._remove(jobs)

    def _services(self, chosen: list[Undescribed]) -> None:
        tenant = self._tenant
        unneeded = [one for one in chosen if needs.is_unused_service(tenant, one)]
        jobs = {}
        for one in needs.without_staying_instances(tenant, self._found, unneeded):
            job = tenant.offer(*one.ref.path).subject
            assert isinstance(job, Job)
            self._engine.aim(job, Goal({}, ABSENT))
            jobs[job] = one
        tenant.services += self._remove(jobs)

    def _require_few(self) -> None:
        tenant = self._tenant
        pruned = [str(one) for job, pruning in tenant.pruned.items() if job.step for one in pruning.refs]
        unlisted = [str(person.account.ref) for person in tenant.people if not person.listed and person.account.step]
        if pruned and len(pruned) + len(unlisted) > tenant.description.max_removals:
            raise InputError(
                f"{len(pruned) + len(unlisted)} things are not in the file and would be removed, and tenant_max_removals is "
                f"{tenant.description.max_removals}: {listing([*unlisted, *pruned])}. "
                "Describe them, list them in tenant_keep, or raise tenant_max_removals."
            )


def _has_active_user(one: Undescribed) -> bool:
    """A disabled user's services cannot be changed, and one who is being disabled keeps them too."""
    account = one.job and (one.job.owner or one.job)
    return bool(account and account.future and not account.future.is_off)
