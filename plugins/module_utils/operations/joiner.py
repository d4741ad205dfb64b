"""cpsm_joiner: the tenant planner with one user and its groups in it, once it is clear that the user is no colleague."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import fold
from ..api.errors import CpsmError, InputError, together
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED
from ..edge.arguments import validate_options
from ..engine.plan import PRESENT, Entity
from ..engine.resource import Job
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, at_rest
from ..resources.address_book import AddressBook
from ..resources.mail import GROUP
from ..resources.scope import Scope
from ..resources.user import Users, user_goal
from ..session import Operation, Session
from ..tenant.description import USERS, Description, Entry
from ..tenant.first_passwords import FIRST_PASSWORDS, FirstPasswords
from ..tenant.planner import make_tenant_plan
from ..tenant.resolve import resolve_users
from .adopt import ONLY_ON_THE_CONTROLLER
from .tenant import REFUSAL

_USER = {"type": "dict", "options": USERS["options"], "required_one_of": USERS["required_one_of"]}
_MADE_UP_SURNAMES = ("", "default lastname")  # what a creation that was held or rejected may leave


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    if options.get("tenant_file"):  # the action takes it off where it can edit the file
        raise InputError(f"{REFUSAL} {ONLY_ON_THE_CONTROLLER}")
    entry = validate_options({"user": _USER}, {"user": {"change_password_at_next_logon": True, **options["user"]}})["user"]
    label, goal = user_goal(entry)
    if goal.state != PRESENT:
        raise InputError(f"{REFUSAL} A joiner cannot have state: {goal.state}. To remove a user, use the playbook leaver.")
    session.strict = options["strict"]
    session.strictness = "strict: false (user_onboard_strict=false)"
    passwords = FirstPasswords(options.get("first_passwords"), "first_passwords (user_onboard_first_passwords)")
    scope = Scope.for_writing(session, {**options, "create": False})
    users = Users(scope)
    job = at_rest(Job(users, label, goal))
    if job.entity:
        _require_same_person(job, job.entity, options["update"])

    groups = _group_entries(users.book, options.get("groups") or [], _as_member(job, users))
    plan = make_tenant_plan(passwords.add_to(resolve_users(scope, Description([entry], groups=groups))), REFUSAL)
    passwords.check(plan)
    report = passwords.carry_out(plan)
    result = {key: value for key, value in report.common().items() if key != "unlisted"}
    result.update(user=plan.tenant.people[0].name, **report.steps(), **passwords.result)
    if failure := report.failure():
        raise CpsmError(failure[0], **result, **failure[1])
    return result


def _require_same_person(job: Job, entity: Entity, update: bool) -> None:
    wanted, shown, warn = job.goal.wanted, entity.values, job.resource.session.warn
    if shown["enabled"] is False and "enabled" not in wanted:
        raise InputError(
            f"{job.name} exists and is disabled. {REFUSAL} Choose another name. If the same person is back, "
            "enable the account and reset its password with cpsm_user first."
        )
    named = entity.status == PROVISIONED or fold(shown["last_name"] or "") not in _MADE_UP_SURNAMES

    def differences(*options: str) -> list[str]:
        return [
            f"{option} is '{shown[option] or ''}', not '{wanted[option]}'"
            for option in options
            if option in wanted and (named or option == "upn") and fold(wanted[option]) != fold(shown[option] or "")
        ]

    if update:
        return
    # A full name is written in many ways, so it counts only for want of its parts.
    has_both_names = "first_name" in wanted and "last_name" in wanted
    if found := differences("upn", "first_name", "last_name", *([] if has_both_names else ["full_name"])):
        raise InputError(
            f"{job.name} ({shown['full_name']}, {shown['upn']}) exists, and seems to be somebody else: its "
            f"{' and its '.join(found)}. {REFUSAL} Give the joiner another name and UPN. If it is the same person, "
            "give update: true (user_onboard_update=true)."
        )
    if entity.status == NOT_PROVISIONED and not entity.held and named:
        warn(f"{job.name} was deprovisioned, and is taken for the joiner. It keeps the roles and addresses that it had.")


def _as_member(job: Job, users: Users) -> str:
    """A name with the customer's suffix, or else the UPN: a contact may be called by the bare name."""
    wanted = job.goal.wanted
    if job.entity and job.name:
        return job.name if users.directory.with_suffix(job.name) == job.name else str(job.entity.values["upn"])
    return users.directory.with_suffix(wanted["name"]) if "name" in wanted else str(wanted["upn"])


def _group_entries(book: AddressBook, references: Sequence[str], member: str) -> list[Entry]:
    found, problems = [], []
    for reference in filter(None, map(str.strip, references)):
        try:
            group = book.find(reference, (GROUP,))
        except InputError:
            problems.append(f"Several distribution groups are called '{reference}'. Give the address of the one that is meant.")
            continue
        if group:
            found.append(group)
        else:
            problems.append(
                f"Customer '{book.scope.code}' has no distribution group '{reference}'.{book.suggestion(reference, (GROUP,))} "
                "Correct the spelling, or create it first."
            )
    if problems:
        raise InputError(f"{REFUSAL} {together(problems)}")
    return [
        {"name": group.name, "email": group.before["email"] or None, "create": False, "members": {"add": [member]}}
        for group in dict.fromkeys(found)
    ]


OPERATION = Operation(
    _run,
    {
        **CUSTOMER_OPTION,
        "user": {"type": "dict", "required": True},
        "groups": {"type": "list", "elements": "str"},
        "update": {"type": "bool", "default": False},
        "strict": {"type": "bool", "default": True},
        "first_passwords": FIRST_PASSWORDS,
        "tenant_file": {"type": "path"},
        **WRITING_OPTIONS,
    },
)
