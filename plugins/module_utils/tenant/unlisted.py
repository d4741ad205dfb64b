"""What happens to the users that a description does not list."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable

from ..api.documents import fold, text
from ..api.errors import InputError, listing
from ..engine.resource import Job
from ..resources.directory import Directory, selector
from ..resources.refs import user_ref
from ..resources.user import Users
from .description import UNLISTED_GOALS
from .model import Person, Tenant


def add_unlisted(tenant: Tenant, users: Users, acts: bool) -> None:
    description = tenant.description
    passed_over = _accounts(users.directory, (name for entry in description.users for name in entry.get("also_listed") or ()))
    tenant.unlisted = [name for name in tenant.unlisted if name not in passed_over]
    if acts and description.unlisted != "keep":
        with tenant.judging():
            tenant.people += _plan(tenant, users)


def _accounts(directory: Directory, references: Iterable[str]) -> set[str]:
    """Every user that one of the references may mean."""
    names = set()
    for reference in references:
        for spelling in {reference, directory.with_suffix(reference)}:
            with contextlib.suppress(InputError):
                if (row := directory.match(selector(spelling))) is not None:
                    names.add(text(row, "name"))
    return names


def _plan(tenant: Tenant, users: Users) -> list[Person]:
    description, action = tenant.description, tenant.description.unlisted
    if not tenant.people:
        raise InputError(
            f"users is empty, so unlisted: {action} would hit everybody. Check the list, or use the role tenant_offboard."
        )
    rows = {reference: users.directory.lookup(reference) for reference in description.protect}
    protected = {text(row, "name") for row in rows.values() if row is not None}
    protected |= {text(row, "name") for row in tenant.snapshot.users if tenant.keep.matches(user_ref(tenant.scope, row))}
    jobs = [
        Job(users, f"User '{name}'", UNLISTED_GOALS[action], name=name)
        for name in tenant.unlisted
        if name not in protected and not users.is_caller(name)
    ]
    tenant.engine.look(jobs)
    tenant.engine.plan(jobs)

    affected = [job.name for job in jobs if job.step]
    coming = {fold(name) for person in tenant.people for name in (person.name, person.account.goal.wanted.get("upn", ""))}
    strangers = [
        name for name, row in rows.items() if row is None and not coming & {fold(name), fold(users.directory.with_suffix(name))}
    ]
    if strangers and affected:
        raise InputError(
            f"protect names {listing(strangers)}, who is not a user of this customer, while unlisted: {action} would hit "
            f"{listing(affected)}. Correct the spelling, or take that name out."
        )
    empty = description.empty_roster or next(filter(None, (entry.get("empty_roster") for entry in description.users)), None)
    if empty and affected:
        raise InputError(
            f"{empty} holds no users, so unlisted: {action} would hit {listing(affected)}. "
            "Check that it is the right file, and that it is whole."
        )
    if len(affected) > description.max_removals:
        raise InputError(
            f"unlisted: {action} would hit {len(affected)} users, and max_removals is {description.max_removals}: "
            f"{listing(affected)}. Check the list, or raise max_removals."
        )
    return [Person(job, listed=False, existed=True) for job in jobs if job.step or job.error or job.held]
