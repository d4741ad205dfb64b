"""What the server has and a description does not name, as it was before the run."""

from __future__ import annotations

import dataclasses
from collections.abc import Container, Iterator

from ...api.documents import Element, fold, text
from ...api.provisioning import NOT_PROVISIONED
from ...engine import ref
from ...engine.fields import Values
from ...engine.lists import Edit
from ...engine.plan import PRESENT
from ...engine.ref import Ref
from ...engine.resource import Job
from ...resources.approval_provider import PROVIDER_TABLE
from ...resources.mail_domains import BLOCKS
from ...resources.members import identity_of
from ...resources.refs import user_ref
from ...unknown import ALL
from ..export.contents import Contents, Item, readable_providers
from ..model import Tenant, service_key
from ..patterns import names_of
from ..snapshot import approval_groups
from .provenance import Provenance
from .unnamed import unnamed_paths


@dataclasses.dataclass(frozen=True, eq=False)
class Undescribed:
    """An entity, a domain or a field. A field's `ref.path` is its entity's name, its option, and what is inside that."""

    ref: Ref
    by_hand: bool = True  # a person put it there, so `tenant_prune: all` takes it. False where CPSM may have.
    job: Job | None = None  # of the described entity that it is a part of
    node: Element | None = None  # of a contact, a group or an approval group
    item: Item | None = None  # for a field: all that its entity holds


def undescribed_entities(tenant: Tenant) -> list[Undescribed]:
    found: list[Undescribed] = []
    if tenant.whole and tenant.scope.customer:
        found += _domains(tenant)
        unlisted = set(tenant.unlisted)
        found += [Undescribed(user_ref(tenant.scope, row)) for row in tenant.snapshot.users if text(row, "name") in unlisted]
        for lister in (_services, _recipients, _approval_groups):
            found += lister(tenant)
    return _without_left_out(tenant, found)


def undescribed_fields(tenant: Tenant, contents: Contents | None, but: Container[Job] = ()) -> list[Undescribed]:
    """Of the described entities, `but` some. `contents` costs the reads of an export; without it, properties are not seen."""
    provenance, found = Provenance(tenant), []
    for item, job in _items(tenant, contents, but) if tenant.whole and tenant.scope.customer else ():
        wanted = _wanted(job) if job else {}
        owner = job.ref if job else Ref(item.kind, (item.name,), parent=tenant.scope.ref)
        for path in unnamed_paths(item, wanted):
            field = Ref(item.kind + ref.FIELD, (item.name, *path), parent=owner)
            found.append(Undescribed(field, provenance.is_by_hand(item, path, wanted), job, item=item))
    return _without_left_out(tenant, found)


def _without_left_out(tenant: Tenant, found: list[Undescribed]) -> list[Undescribed]:
    """An export lists what it could not describe. A field that is left out takes what is inside it along."""
    known = set(map(fold, tenant.description.left_out))
    if not known:
        return found
    return [one for one in found if known.isdisjoint(fold(f"{one.ref.kind}:{name}") for name in names_of(one.ref))]


def _domains(tenant: Tenant) -> Iterator[Undescribed]:
    wanted = tenant.customer.goal.wanted if tenant.customer else {}
    edit: Edit = wanted.get("domains", Edit())
    values = tenant.scope.customer.values if tenant.scope.customer else {}
    named = {*map(fold, (*edit.add, *edit.remove, wanted.get("primary_domain") or values["primary_domain"] or ""))}
    for domain in () if edit.exact else values["domains"] or ():
        if fold(domain) not in named:
            yield Undescribed(Ref(ref.DOMAIN, (domain,), parent=tenant.scope.ref), job=tenant.customer)


def _services(tenant: Tenant) -> list[Undescribed]:
    snapshot, unknown, found = tenant.snapshot, tenant.snapshot.unknown, []
    described = {fold(job.ref.name) for job in (*tenant.services, *(job for person in tenant.people for job in person.services))}
    described |= {name for (name, instance), offer in tenant.offers.items() if instance and offer.subject in tenant.services}
    # The services of a user who is unlisted, leaving or left off go without saying.
    left_off = set(tenant.left_off)
    users = {person.name: person.account for person in tenant.people if not person.leaves and person.name not in left_off}

    def add(owner: Job | None, name: str, instance: str | None = None) -> None:
        service = (owner.ref if owner else tenant.scope.ref).service(name, instance)
        if fold(service.name) not in described:
            found.append(Undescribed(service, job=owner))

    def add_instance(name: str, instance: str) -> None:
        add(None, name, instance)
        with unknown.reading(ref.USER_SERVICE, f"{ALL}/{name}/{instance}"):
            named = {job.owner.name for job in tenant.user_jobs(tenant.offers.get(service_key(name, instance))) if job.owner}
            passed = [user for user in snapshot.active_users if user not in users or user in named]
            for user in snapshot.user_services(name, instance, but=passed) if users else ():
                add(users[user], name, instance)

    names: list[str] = []
    holders: dict[str, list[str]] = {}
    with unknown.reading(ref.SERVICE, along=[(ref.USER_SERVICE, ALL)]):
        names = snapshot.service_names
        with unknown.reading(ref.USER_SERVICE):
            holders = snapshot.holders if users else {}
    for name in names:
        add(None, name)
        for user in holders.get(name, ()):
            if user in users:
                add(users[user], name)
        with unknown.reading(ref.SERVICE, f"{name}/{ALL}", along=[(ref.USER_SERVICE, f"{ALL}/{name}/{ALL}")]):
            for instance in snapshot.instance_names(name):
                add_instance(name, instance)
    return found


def _recipients(tenant: Tenant) -> list[Undescribed]:
    found = []
    for kind in (ref.CONTACT, ref.DISTRIBUTION_GROUP):
        with tenant.snapshot.unknown.reading(kind):
            found += [Undescribed(recipient, node=node) for recipient, node in tenant.undescribed_recipients(kind)]
    return found


def _approval_groups(tenant: Tenant) -> list[Undescribed]:
    named, found = {fold(job.ref.name) for job in tenant.approval_groups}, []
    with tenant.snapshot.unknown.reading(ref.APPROVAL_GROUP, along=[(ref.APPROVAL_PROVIDER, ALL)]):
        for node in approval_groups(tenant.snapshot.providers):
            if fold(name := text(node, "name")) not in named:
                found.append(Undescribed(Ref(ref.APPROVAL_GROUP, (name,), text(node, "id"), tenant.scope.ref), node=node))
    return found


def _items(tenant: Tenant, contents: Contents | None, but: Container[Job]) -> Iterator[tuple[Item, Job | None]]:
    """Each described entity that exists and stays, and every approval provider, which need not be described."""
    leaving = {person.account for person in tenant.people if person.leaves}
    jobs = {
        _key(job.resource.kind, job.ref.name, job.entity.node): job
        for job in tenant.jobs
        if job not in but
        and job.entity
        and job.goal.state == PRESENT
        and job not in leaving
        and (job.plan or job in tenant.providers)
    }
    for item in _as_read(tenant, list(jobs.values())) if contents is None else contents:
        job = jobs.get(_key(item.kind, item.name, item.node))
        if job or item.kind == ref.APPROVAL_PROVIDER:
            yield item, job


def _as_read(tenant: Tenant, jobs: list[Job]) -> Iterator[Item]:
    for job in jobs:
        is_new = job.entity and job.entity.status == NOT_PROVISIONED and job.resource.kind in (ref.SERVICE, ref.USER_SERVICE)
        if job.entity and not is_new and job.resource.kind != ref.APPROVAL_PROVIDER:
            yield Item(job.resource.kind, job.ref.name, job.resource.table, job.entity.node)
    for node in readable_providers(tenant.snapshot):
        yield Item(ref.APPROVAL_PROVIDER, text(node, "name"), PROVIDER_TABLE, node)


def _key(kind: str, name: str, node: Element) -> tuple[str, str]:
    return kind, fold(identity_of(node) if kind in (ref.CONTACT, ref.DISTRIBUTION_GROUP) else name)


def _wanted(job: Job) -> Values:
    """In the server's spelling."""
    wanted = job.resource.resolve(job)
    if "mail_domains" in wanted:  # it stands for these two settings
        return {**wanted, "settings": {**dict.fromkeys(BLOCKS, ""), **wanted.get("settings", {})}}
    return wanted
