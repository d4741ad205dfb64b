"""What happens to the users that a bulk change does not list."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import fold, text
from ..api.errors import InputError, listing
from ..engine.apply import Engine
from ..engine.plan import ABSENT, DEPROVISIONED, Goal
from ..engine.resource import Job
from ..resources.user import Users
from .entries import Entry

GOALS = {"disable": Goal({"enabled": False}), "deprovision": Goal({}, DEPROVISIONED), "delete": Goal({}, ABSENT)}


def plan_unlisted(users: Users, options: Mapping[str, Any], listed: Sequence[Entry], unlisted: Sequence[str]) -> list[Entry]:
    action = options["unlisted"]
    if not listed:
        raise InputError(
            f"users is empty, so unlisted: {action} would hit everybody. Check the list, or use the role tenant_offboard."
        )
    rows = {reference: users.directory.lookup(reference) for reference in options.get("protect") or []}
    protected = {text(row, "name") for row in rows.values() if row is not None}
    jobs = [
        Job(f"User '{name}'", GOALS[action], name=name)
        for name in unlisted
        if name not in protected and not users.is_caller(name)
    ]
    engine = Engine(users)
    engine.look(jobs)
    engine.plan(jobs)

    affected = [job.name for job in jobs if job.step]
    coming = {key for entry in listed for key in entry.keys}
    strangers = [
        name for name, row in rows.items() if row is None and not coming & {fold(name), fold(users.directory.with_suffix(name))}
    ]
    if strangers and affected:
        raise InputError(
            f"protect names {listing(strangers)}, who is not a user of this customer, while unlisted: {action} would hit "
            f"{listing(affected)}. Correct the spelling, or take that name out."
        )
    if len(affected) > options["max_removals"]:
        raise InputError(
            f"unlisted: {action} would hit {len(affected)} users, and max_removals is {options['max_removals']}: "
            f"{listing(affected)}. Check the list, or raise max_removals."
        )
    return [Entry(job.name or "", job, listed=False, existed=True) for job in jobs if job.step or job.error or job.held]
