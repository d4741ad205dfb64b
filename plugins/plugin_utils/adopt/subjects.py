"""Each described entity, with its job and its entry in the file."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from ...module_utils.edge.origins import ORIGIN, SOURCES
from ...module_utils.engine.resource import Job
from ...module_utils.tenant.model import Tenant
from .entry import Entry
from .subject import Subject
from .tenant_text import CONTACTS, GROUPS, PROVIDERS, SERVICES, USERS, Options, TenantText


def subjects(text: TenantText, tenant: Tenant) -> Iterator[Subject]:
    """A user comes before its services."""

    def listed(key: str, job: Job) -> Subject:
        return Subject(text, job, job.options, functools.partial(text.entry, key, job.options))

    if tenant.customer:
        yield Subject(text, tenant.customer, tenant.customer.options, lambda: text.customer)
    # An instance brings a job for its service, which has no entry.
    yield from (listed(SERVICES, job) for job in tenant.services if ORIGIN in job.options or SOURCES in job.options)
    for person in tenant.people:
        yield listed(USERS, person.account)
        for job in person.services:
            yield Subject(text, job, job.options, functools.partial(_users_service, text, person.account, job))
    yield from (listed(CONTACTS, job) for job in tenant.contacts)
    yield from (listed(GROUPS, job) for job in tenant.groups)
    yield from (listed(PROVIDERS, job) for job in tenant.providers)
    groups = [(provider, group) for provider in tenant.description.providers for group in provider.get("groups") or ()]
    for job, (provider, group) in zip(tenant.approval_groups, groups):
        yield Subject(text, job, group, functools.partial(_approval_group, text, provider, group))


def _users_service(text: TenantText, user: Job, job: Job) -> Entry:
    if job.options.get("user"):
        return text.entry(SERVICES, job.options)
    return text.entry("services", job.options, text.entry(USERS, user.options))


def _approval_group(text: TenantText, provider: Options, group: Options) -> Entry:
    return text.entry("groups", group, text.entry(PROVIDERS, provider))
