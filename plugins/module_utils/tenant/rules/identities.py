"""Each entity has one entry, and each name, UPN and address one holder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...api.documents import fold
from ...api.errors import InputError
from ...engine.fields import Values
from ...engine.plan import REMOVALS
from ...engine.resource import Job
from ...resources.members import identity_of
from ...resources.recipient import USER, addresses_in, gained_addresses
from ..ledger import Ledger
from ..model import Person, Problem, Tenant, place


def repeated(entries: Iterable[tuple[str, Iterable[str]]]) -> Iterator[tuple[str, str, str]]:
    """Two entries for one entity would undo each other on every run.

    Given each entry's label and what no other may share, yield the labels of two that do, and what they share."""
    seen: dict[str, tuple[int, str]] = {}
    for number, (label, keys) in enumerate(entries):
        for key in filter(None, keys):
            if seen.setdefault(key, (number, label))[0] != number:
                yield label, seen[key][1], key
                break


def _each_entity_once(tenant: Tenant, _ledger: Ledger) -> None:
    def keys(job: Job, *shared: str) -> list[str]:
        wanted = job.goal.wanted
        found = [identity_of(job.entity.node)] if job.entity and "email" in job.resource.table else []
        return [*map(fold, found), " at ".join(fold(wanted[option]) for option in shared if wanted.get(option))]

    for entries in (
        [(place(person.account), _user_keys(person)) for person in tenant.people],
        *([(place(job), keys(job, "name", "email")) for job in jobs] for jobs in (tenant.contacts, tenant.groups)),
        [(place(job), [fold(job.options["name"])]) for job in tenant.providers],
        [(place(job), [fold(job.goal.wanted["name"])]) for job in tenant.approval_groups],
    ):
        for label, first, key in repeated(entries):
            tenant.problems.append(Problem(InputError(f"{label} is listed twice: {first} is also {key}. Keep one entry.")))


def _user_keys(person: Person) -> list[str]:
    return list(dict.fromkeys((fold(person.name), fold(person.account.goal.wanted.get("upn", person.name)))))


def _namesakes_have_addresses(tenant: Tenant, _ledger: Ledger) -> None:
    for jobs in (tenant.contacts, tenant.groups):
        by_name: dict[str, list[Job]] = {}
        for job in jobs:
            by_name.setdefault(fold(job.goal.wanted.get("name", "")), []).append(job)
        for name, namesakes in by_name.items():
            told_apart = [job for job in namesakes if job.goal.wanted.get("email") or job.goal.wanted.get("sync_object_id")]
            if name and 0 < len(told_apart) < len(namesakes):
                tenant.problems.append(Problem(InputError("It is listed twice. Keep one, or give each its email."), namesakes[0]))


def _no_made_up_name_is_taken(tenant: Tenant, _ledger: Ledger) -> None:
    """CPSM names a user without a name after the UPN, and another entry would then overwrite that account."""
    new = {fold(person.name): person for person in tenant.people if not person.existed}
    for person in new.values():
        likely = fold(tenant.snapshot.directory.with_suffix(person.name.partition("@")[0]))
        if "@" in person.name and not person.leaves and likely in new:
            problem = f"{person.account.label} may get the name of {new[likely].account.label}. Give it a name of its own."
            tenant.problems.append(Problem(InputError(problem)))


def _upns_are_free(tenant: Tenant, ledger: Ledger) -> None:
    """A user who is left off keeps its UPN, whatever its entry says."""
    changing = [found for found in ledger.recipients if found.kind == USER and _upn(found.after) not in ("", _upn(found.before))]
    takers = {_upn(found.after): found.job for found in changing}
    for holder in tenant.snapshot.book.recipients(USER) if takers else ():
        job = takers.get(_upn(holder.after))
        if job and job is not holder.job:
            with tenant.judging(job):
                if "upn" not in job.goal.wanted:
                    tenant.session.doubt(f"CPSM would give it the UPN of the {holder.label}. Give it a upn of its own.")
                elif _upn(holder.before) == _upn(holder.after):
                    raise InputError(
                        f"The {holder.label} keeps the UPN {holder.after['upn']}. Choose another, or take it from its holder."
                    )


def _upn(values: Values) -> str:
    return fold(values.get("upn") or "")


def addresses_are_free(tenant: Tenant, ledger: Ledger) -> None:
    for found in ledger.recipients:
        job = found.job
        if job and job.plan and job.step not in REMOVALS:
            # What CPSM makes up for a new user is only a guess, and checking it costs a read of every user.
            taken = addresses_in(found.after) if tenant.session.strict and not job.entity else gained_addresses(job.plan)
            with tenant.judging(job):
                tenant.snapshot.book.require_free(taken, job)


RULES = (_each_entity_once, _namesakes_have_addresses, _no_made_up_name_is_taken, _upns_are_free, addresses_are_free)
