"""Matching a description with the server, and planning each entity against what the ones before it will be."""

from __future__ import annotations

from ..api.documents import fold
from ..api.errors import InputError
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED, status_of
from ..engine.plan import DEPROVISIONED, PRESENT
from ..engine.resource import Job
from ..engine.results import raise_errors
from ..resources.approval_provider import provider_jobs
from ..resources.contact import Contacts
from ..resources.customer import Customers, customer_goal
from ..resources.customer_service import CustomerServices
from ..resources.distribution_group import LISTS, DistributionGroups
from ..resources.mail import GROUP
from ..resources.offer import Offer
from ..resources.recipient import USER
from ..resources.scope import Scope
from ..resources.service_plans import EXCHANGE
from ..session import Session
from . import catalogue
from .description import Description, Entry
from .layers.disabled import spare_disabled_users
from .layers.services import with_services_merged
from .model import Tenant, service_key
from .people import People, is_kept_off
from .snapshot import Snapshot

REMOVES_NO_TENANT = "This {} no tenant. Use the role tenant_offboard, which saves an export first."


def resolve_users(scope: Scope, description: Description) -> Tenant:
    """A description of users, and perhaps their groups, in a customer that is left as it is."""
    tenant = Tenant(description, Snapshot(scope))
    _resolve_people(tenant)
    _resolve_recipients(tenant)
    return tenant


def resolve_tenant(session: Session, description: Description) -> Tenant:
    entry = description.customer or {}
    job = Job(Customers(session), *customer_goal(entry), entry)
    scope = Scope(session, job.goal.wanted.get("name", ""), job)
    tenant = Tenant(description, Snapshot(scope), job)
    tenant.snapshot.book.revives = description.revive
    _resolve_customer(tenant, job)
    if tenant.whole:
        tenant.description = with_services_merged(description, scope)
        _resolve_services(tenant)
        _resolve_people(tenant)
        _resolve_recipients(tenant)
        _resolve_providers(tenant)
    return tenant


def _resolve_customer(tenant: Tenant, job: Job) -> None:
    tenant.engine.look([job])
    raise_errors([job])
    if job.goal.state == DEPROVISIONED:  # as the export of a deprovisioned tenant says
        if job.entity and job.entity.status != NOT_PROVISIONED:
            raise InputError(f"{job.label}: {REMOVES_NO_TENANT.format('deprovisions')}")
        if job.entity is None:
            tenant.session.warn(f"{job.label} does not exist, and is not created, because it is described as deprovisioned.")
        tenant.whole = False
    elif tenant.description.revive is False and is_kept_off(job):
        tenant.left_off.append(tenant.scope.code)
        tenant.whole = False
    else:
        if job.entity is None:
            catalogue.borrow(tenant.scope, job.goal)
            tenant.engine.aim(job, catalogue.with_users_roles(tenant.scope, job.goal, tenant.description.users))
        tenant.engine.plan([job])


def _resolve_services(tenant: Tenant) -> None:
    for entry in tenant.description.services:
        with tenant.judging(f"Service '{entry['name']}'", entry):
            _add_service(tenant, entry)
    # An instance brings its service with it, which the plan then shows. So a rerun also finishes one that failed or is held.
    rows = tenant.scope.services_by_name if tenant.scope.customer else {}
    provisioned = {fold(name) for name, row in rows.items() if status_of(row) == PROVISIONED}
    for (name, instance), offer in list(tenant.offers.items()):
        kept = isinstance(offer.subject, Job) and offer.subject.goal.state == PRESENT
        if instance and kept and name not in provisioned and (name, "") not in tenant.offers:
            _add_service(tenant, {"name": offer.name})
            tenant.services.insert(0, tenant.services.pop())
    tenant.engine.look(tenant.services)
    tenant.engine.plan(tenant.services)


def _add_service(tenant: Tenant, entry: Entry) -> None:
    services = CustomerServices(tenant.scope, entry["name"], entry.get("instance"), follows_service=True)
    key = service_key(services.name, services.instance)
    if key in tenant.offers:
        raise InputError(f"{services.label} is listed twice. Keep one entry.")
    tenant.services.append(services.job(entry))
    tenant.offers[key] = Offer(services, tenant.services[-1])


def _resolve_people(tenant: Tenant) -> None:
    People(tenant).resolve()
    spare_disabled_users(tenant)
    tenant.snapshot.book.expect({USER: [person.account for person in tenant.people]})


def _resolve_recipients(tenant: Tenant) -> None:
    description, engine, book = tenant.description, tenant.engine, tenant.snapshot.book
    if not (description.contacts or description.groups):
        return
    with tenant.judging("Contacts and distribution groups"):
        offer = book.mail.offer = tenant.offer(EXCHANGE)
        for resource, entries, jobs in (
            (Contacts(offer, book), description.contacts, tenant.contacts),
            (DistributionGroups(offer, book), description.groups, tenant.groups),
        ):
            for entry in entries:
                with tenant.judging(f"{resource.noun} '{entry.get('name')}'", entry):
                    jobs.append(resource.job(entry))
    engine.look([*tenant.contacts, *tenant.groups])
    # Groups may contain each other, so all must be known by name and address before any list is resolved.
    goals = {job: job.goal for job in tenant.groups}
    for job, goal in goals.items():
        engine.aim(job, goal.without(*LISTS))
    engine.plan([*tenant.contacts, *tenant.groups])
    book.expect(tenant.recipient_jobs)
    book.recipients(GROUP)
    if tenant.groups and isinstance(groups := tenant.groups[0].resource, DistributionGroups):
        groups.read_ahead(goals.values())
    for job, goal in goals.items():
        engine.aim(job, goal)
    engine.plan(tenant.groups)


def _resolve_providers(tenant: Tenant) -> None:
    for entry in tenant.description.providers:
        with tenant.judging(f"Approval provider '{entry['name']}'", entry):
            provider, groups = provider_jobs(tenant.snapshot.book, entry)
            # A new customer shows no provider, and one for which nothing is wanted needs no step.
            tenant.providers += [provider] if provider.goal.wanted or not groups else []
            tenant.approval_groups += groups
    tenant.engine.look([*tenant.providers, *tenant.approval_groups])
    tenant.engine.plan([*(job for job in tenant.providers if job.goal.wanted), *tenant.approval_groups])
