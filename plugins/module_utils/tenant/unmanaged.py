"""What the server has and a description does not name."""

from __future__ import annotations

from collections.abc import Iterator

from ..api.documents import fold, text
from ..engine.lists import Edit
from ..resources.user_service import UserServices
from .model import Tenant, service_key
from .unnamed_fields import unnamed_fields

_ENTITIES = ("service", "user", "user_service", "contact", "distribution_group", "approval_group")
KINDS = ("domain", *_ENTITIES, *(f"{kind}_field" for kind in ("customer", *_ENTITIES, "approval_provider")))


def find_unmanaged(tenant: Tenant, fields: bool = False) -> dict[str, list[str]]:
    """Names by kind, as the server was before the run. A kind of which there is none is left out."""
    found: dict[str, list[str]] = {}
    if tenant.whole and tenant.scope.customer:
        known = set(map(fold, tenant.description.left_out))
        entities = (
            *_domains(tenant),
            *_services(tenant),
            *((found.kind, found.name) for found, _node in tenant.undescribed_recipients()),
            *_approval_groups(tenant),
        )
        for kind, name in (*entities, *(unnamed_fields(tenant) if fields else ())):
            if not known.intersection(_keys(kind, name)):
                found.setdefault(kind, []).append(name)
    return found


def _keys(kind: str, name: str) -> Iterator[str]:
    """How `tenant_left_out` may list it. A field that is left out takes what is inside it along."""
    parts = name.split("/") if kind.endswith("_field") else [name]
    return (fold(f"{kind}:{'/'.join(parts[:length])}") for length in range(min(2, len(parts)), len(parts) + 1))


def _domains(tenant: Tenant) -> Iterator[tuple[str, str]]:
    wanted = tenant.customer.goal.wanted if tenant.customer else {}
    edit: Edit = wanted.get("domains", Edit())
    values = tenant.scope.customer.values if tenant.scope.customer else {}
    named = {*map(fold, (*edit.add, *edit.remove, values["primary_domain"] or "", wanted.get("primary_domain", "")))}
    return (("domain", domain) for domain in values["domains"] or () if not edit.exact and fold(domain) not in named)


def _services(tenant: Tenant) -> Iterator[tuple[str, str]]:
    snapshot = tenant.snapshot
    described = {key for key, offer in tenant.offers.items() if offer.subject in tenant.services}
    yield from (("user", name) for name in tenant.unlisted)
    # The services of a user who is unlisted, leaving or left off go without saying.
    people = {person.name: person for person in tenant.people if not person.leaves and person.name not in tenant.left_off}
    named = {
        (name, service_key(job.resource.name, job.resource.instance))
        for name, person in people.items()
        for job in person.services
        if isinstance(job.resource, UserServices)
    }
    with_instances = {(user, service) for user, (service, _instance) in named}
    for service in snapshot.service_names:
        if not any(name == fold(service) for name, _instance in described):
            yield "service", service
        holders = snapshot.holders.get(service, []) if people else []
        yield from (
            ("user_service", f"{user}/{service}")
            for user in holders
            if user in people and (user, fold(service)) not in with_instances
        )
        for instance in snapshot.instance_names(service):
            key = service_key(service, instance)
            if key not in described:
                yield "service", f"{service}/{instance}"
            passed = [user for user in snapshot.active_users if user not in people or (user, key) in named]
            yield from (
                ("user_service", f"{user}/{service}/{instance}") for user in snapshot.user_services(service, instance, but=passed)
            )


def _approval_groups(tenant: Tenant) -> Iterator[tuple[str, str]]:
    named = {fold(job.goal.wanted["name"]) for job in tenant.approval_groups}
    for provider in tenant.snapshot.approval_providers or ():
        names = (text(group, "name") for group in provider.iterfind("groups/group"))
        yield from (("approval_group", name) for name in names if fold(name) not in named)
