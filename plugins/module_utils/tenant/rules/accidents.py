"""What a description may do without meaning to: lose a user, open a group, bring a leaver back."""

from __future__ import annotations

from ...api.documents import fold
from ...api.errors import InputError, listing
from ...engine.plan import CREATE, PRESENT, REMOVALS
from ...engine.ref import APPROVAL_GROUP
from ...engine.resource import Job
from ...resources.recipient import USER
from ...unknown import advisory
from ..ledger import Ledger
from ..model import Problem, Tenant


def a_user_remains(tenant: Tenant, _ledger: Ledger) -> None:
    if tenant.deletes_every_user and all(person.existed or person.leaves for person in tenant.people):
        raise InputError(tenant.last_user_problem)


def personal_marks(job: Job) -> set[str]:
    """What two accounts of one person are likely to share."""
    values = job.entity.values if job.entity else job.goal.wanted
    full_name = values.get("full_name") or " ".join(values[key] for key in ("first_name", "last_name") if values.get(key))
    logon = values.get("upn") or values["name"]
    return {f"local part {fold(logon.partition('@')[0])}", *([f"full name {fold(full_name)}"] if full_name else [])}


def _no_user_is_replaced_by_accident(tenant: Tenant, _ledger: Ledger) -> None:
    """A changed UPN in an entry without a name reads as a new user and an unlisted one."""

    doomed = [person.account for person in tenant.people if not person.listed and person.account.step in REMOVALS]
    old = {mark: job for job in doomed for mark in personal_marks(job)}
    new = [person.account for person in tenant.people if person.account.step == CREATE]
    for job in new if old else ():
        if mark := min(personal_marks(job) & old.keys(), default=None):
            problem = (
                f"It would be created, while the unlisted {old[mark].name} with the same {mark} would lose its data. If they are "
                f"one person, give the entry name: {old[mark].name}, which renames. If not, list the other with state: absent."
            )
            tenant.problems.append(Problem(InputError(problem), job))
    if (nameless := [job.label for job in new if "name" not in job.goal.wanted]) and (
        destroyed := [job.label for job in tenant.jobs if job.step in REMOVALS]
    ):
        tenant.session.warn(
            f"This run creates by UPN alone ({listing(nameless)}) and also destroys ({listing(destroyed)}). "
            "If somebody's UPN has only changed, give that entry the user's name."
        )


def open_groups_are_named(tenant: Tenant, ledger: Ledger) -> None:
    tenant.snapshot.book.warn_of_open_groups(found.identity for found in ledger.recipients if not found.after)


def _orphaned_groups_are_named(tenant: Tenant, ledger: Ledger) -> None:
    deleted = [found for found in ledger.recipients if found.kind == USER and not found.after]
    if not (deleted and tenant.customer):
        return
    gone = {fold(name) for found in deleted for name in (found.name, found.identity) if name}
    groups = []
    with advisory(tenant.session, "a group loses all its owners or approvers"):
        groups = list(tenant.lists_after())
    for group, lists in groups:
        noun, option = ("Approval group", "members") if group.kind == APPROVAL_GROUP else ("Distribution group", "owners")
        if option in lists and gone.issuperset(map(fold, lists[option])):
            tenant.session.warn(
                f"{noun} '{group.name}' loses all its {option}, as this deletes {listing(lists[option])}. Add others."
            )


def _revivals_are_named(tenant: Tenant, _ledger: Ledger) -> None:
    book, session = tenant.snapshot.book, tenant.session
    if tenant.description.revive is False:
        tenant.left_off += [name for name in book.switched_off if name not in tenant.left_off]
    elif tenant.description.revive:
        jobs = [job for job in (tenant.customer, *(person.account for person in tenant.people)) if job and _revives(job)]
        revived = [str(job.name) for job in jobs]
        cure = "To leave such leavers and suspensions alone, set tenant_revive: false."
        if revived:
            session.warn(f"This brings back what was disabled or deprovisioned: {', '.join(revived)}. {cure}")
        if joining := [name for name in book.switched_off if name not in revived]:
            session.warn(f"This adds disabled or deprovisioned users to groups: {', '.join(joining)}. {cure}")


def warn_of_those_not_revived(tenant: Tenant) -> None:
    """An omitted option stays as it is, so that one run with tenant_revive=true does not enable every leaver in the file."""
    book, job = tenant.snapshot.book, tenant.customer
    names = [tenant.scope.code] if job and tenant.whole and job.stays_off and "enabled" not in job.goal.wanted else []
    silent = {person.account for person in tenant.people if not person.leaves and "enabled" not in person.account.goal.wanted}
    with advisory(tenant.session, "a described user stays disabled"):
        users = [found for found in book.recipients(USER) if found.job in silent] if silent else []
        book.complete(users)
        names += [found.name for found in users if found.will_be_off]
    if names:
        tenant.session.warn(
            f"Still disabled, though revive is true: {listing(names)}. To bring one back, also give its entry enabled: true."
        )


def _revives(job: Job) -> bool:
    plan = job.plan if job.step and job.entity else None
    return bool(plan and plan.state_after == PRESENT and (plan.enables or plan.state_before != PRESENT))


RULES = (
    a_user_remains,
    _no_user_is_replaced_by_accident,
    open_groups_are_named,
    _orphaned_groups_are_named,
    _revivals_are_named,
)
