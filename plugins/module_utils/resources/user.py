"""Users."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, element, expect, fold, named, text
from ..api.errors import CpsmError, InputError
from ..caching import cached_property
from ..engine import properties
from ..engine.fields import Values
from ..engine.hidden import UPDATE_PASSWORD, sends_secrets
from ..engine.lists import Edit
from ..engine.plan import ABSENT, CREATE, DEPROVISIONED, PRESENT, REMOVALS, Goal, Plan
from ..engine.ref import USER, Ref
from ..engine.resource import Job, Resource, goal_from, require_agreement
from ..engine.results import state_options
from ..engine.settings import doubt_unshown
from ..unknown import advisory
from .address_book import AddressBook
from .customer import known_roles, takes_access
from .directory import Directory, read_users
from .mail import Mail
from .owned_properties import OWNED_IN_A_USER, without_owned
from .property_rules import KEEPS_THE_RULES, PropertyRules, written
from .recipient import gained_addresses
from .scope import Scope
from .user_fields import PROPERTY_OPTIONS, TABLE, with_one_expiry

MAX_NAME_LENGTH = 20
SELECTORS = ("name", "upn")

NOT_IN_A_NAME = frozenset('"/\\[]:;|=,+*?<>')  # Active Directory's rule
_MIRRORS = {
    "upn": "userPrincipalName",
    "full_name": "displayName",
    "first_name": "givenName",
    "last_name": "sn",
    "phone": "telephoneNumber",
    "external_email": "ExternalEmailAddress",
}

OPTIONS = {
    **TABLE.spec,
    **UPDATE_PASSWORD,
    **state_options(PRESENT, DEPROVISIONED, ABSENT),
}


def user_goal(options: Mapping[str, Any]) -> tuple[str, Goal]:
    """The label and the goal of a task's user."""
    goal = goal_from(TABLE, options)
    goal = dataclasses.replace(goal, wanted=with_one_expiry(goal.wanted))
    if "@" in goal.wanted.get("name", ""):
        raise InputError(f"name '{options['name']}' has an @domain. Give that as upn, or give the name alone.")
    if options.get("password") == "" and options.get("update_password") == "always":
        raise InputError("password is blank, so update_password: always would reset nothing. Check the variable that holds it.")
    return f"User '{goal.wanted.get('name') or goal.wanted['upn']}'", goal


class Users(Resource):
    kind = USER
    table = TABLE
    chains = True

    def __init__(self, scope: Scope, book: AddressBook | None = None) -> None:
        super().__init__(scope.session)
        self.scope = scope
        self.book = book or AddressBook(Directory(scope), Mail(scope))
        self.directory = self.book.directory

    def read(self, jobs: Sequence[Job]) -> list[Element | CpsmError | None]:
        names: dict[Job, str | CpsmError | None] = {job: job.name for job in jobs}
        unnamed = [job for job in jobs if not job.name]
        if self.directory.complete:
            names.update({job: self._name(job) for job in unnamed})
            unnamed = [job for job in unnamed if job.changed and not isinstance(names[job], str)]
        if unnamed:
            self.directory.load([job.goal.wanted for job in unnamed])
            names.update({job: self._name(job) for job in unnamed})
        queries = [(name, functools.partial(_property_queries, job)) for job, name in names.items() if isinstance(name, str)]
        nodes = iter(read_users(self.scope, queries))
        return [next(nodes) if isinstance(name, str) else name for name in names.values()]

    def _name(self, job: Job) -> str | CpsmError | None:
        try:
            row = self.directory.match(job.goal.wanted)
        except InputError as error:
            return error
        return None if row is None else text(row, "name")

    def resolve(self, job: Job) -> Values:
        wanted, entity = without_owned(self.session, job.goal.wanted, OWNED_IN_A_USER), job.entity
        if "name" in wanted:
            wanted["name"] = job.name or self.directory.with_suffix(wanted["name"])
        resets = sends_secrets(job)
        if resets and "password" in wanted and entity and entity.held and job.options.get("update_password") == "always":
            self.session.warn(f"{job.label}: the password is not reset, because a change awaits approval.")
        if not (resets and "password" in wanted):
            wanted.pop("password", None)
            wanted.pop("change_password_at_next_logon", None)
        if "roles" in wanted and self.scope.known and self.scope.future:
            wanted["roles"] = self._known_roles(wanted["roles"], (entity and entity.values["roles"]) or [])
        for option in PROPERTY_OPTIONS:
            if entity is None and option in wanted:
                wanted[option] = properties.known_properties(wanted[option], self._sample.get(option) or {})
        if "settings" in wanted and self.session.strict:
            doubt_unshown(self.session, wanted, entity.values if entity else self._sample)
        return wanted

    def _known_roles(self, wanted: Edit, held: list[str]) -> Edit:
        allowed = [*held, *self.scope.roles]
        if self.scope.customer is None:
            # Which of its reseller's roles a new customer gets is not known. Those that are wanted are in its own plan.
            allowed = self.scope.reseller_roles
        try:
            return known_roles(wanted, allowed) if allowed else wanted
        except InputError as error:
            if not set(map(fold, (*wanted.add, *wanted.remove))) <= set(map(fold, [*allowed, *self.scope.reseller_roles])):
                raise
            if not set(map(fold, wanted.add)) <= set(map(fold, allowed)):
                self.session.lacks(str(error), "Add it to the customer's roles first.")
            return wanted

    @cached_property
    def _sample(self) -> Values:
        """A user who does not exist yet lists no properties, so a colleague's stand in, or else the caller's."""
        self.directory.everybody()
        return {} if self._described is None else TABLE.read(self._described)

    @cached_property
    def _described(self) -> Element | None:
        """Any user with its properties in detail. It is not worth a list of everybody."""
        colleagues = self.directory.seen()
        with advisory(self.session, KEEPS_THE_RULES):
            customer = self.scope.code if colleagues else text(self.session.identity, "name")
            name = text(colleagues[0], "name") if colleagues else text(self.session.identity, "user/name")
            queries = (properties.query(TABLE[option].path, detail=True, hidden=False) for option in PROPERTY_OPTIONS)
            return expect(self.client.get(named("customer", customer, named("user", name, *queries))), "customer/user")
        return None

    @cached_property
    def _rules(self) -> dict[str, PropertyRules]:
        user = self._described
        return {option: PropertyRules(None if user is None else user.find(TABLE[option].path)) for option in PROPERTY_OPTIONS}

    def is_caller(self, name: str) -> bool:
        return fold(name) == fold(text(self.session.identity, "user/name"))

    def guard(self, job: Job, plan: Plan) -> None:
        require_agreement(job, plan, "upn")
        if plan.step not in REMOVALS:
            self.scope.require_provisioned()
            self._guard_account(plan)
            self._warn_of_breaches(plan)
        if job.name and (plan.step in REMOVALS or takes_access(plan)) and self.is_caller(job.name):
            raise InputError(
                "This is the API user itself, which must not be removed, disabled or stripped of roles. Use another account."
            )

    def _guard_account(self, plan: Plan) -> None:
        name = plan.after.get("name") or ""
        if plan.step == CREATE:
            check_name_length(name, self.scope.code)
            if forbidden := NOT_IN_A_NAME.intersection(name):
                self.session.doubt(f"Active Directory allows no {' '.join(sorted(forbidden))} in a user name. Take that out.")
        for address in (*([plan.after["upn"]] if "upn" in plan.differing else []), *gained_addresses(plan)):
            self.scope.require_own_domain(address)
        policy = self.scope.password_policy
        if "password" in plan.differing:
            self._guard_password(plan.after["password"], policy.get("minimum_length"))
        if (
            "password_never_expires" in plan.differing
            and plan.after["password_never_expires"]
            and policy.get("allow_never_expires") is False
        ):
            self.session.lacks(
                f"Customer '{self.scope.title}' does not allow passwords that never expire.",
                "Set password_policy.allow_never_expires on the customer first.",
            )

    def _warn_of_breaches(self, plan: Plan) -> None:
        defaults = dict.fromkeys(("sAMAccountName", *_MIRRORS.values()), "made up") if plan.step == CREATE else None
        for option in PROPERTY_OPTIONS:
            if (given := written(plan, _MIRRORS, option)) or defaults:
                self._rules[option].warn_of_breaches(self.session, "A user", given, defaults)

    def _guard_password(self, password: str, shortest: object) -> None:
        if isinstance(shortest, int) and len(password) < shortest:
            problem = f"The password is shorter than the customer's minimum of {shortest} characters. Give a longer one."
            if self.scope.customer:
                raise InputError(problem)
            self.session.doubt(problem)
        if len({(letter.isupper(), letter.islower(), letter.isdigit()) for letter in password}) < 2:
            self.session.doubt("Active Directory's complexity rule refuses a password of one kind of character. Mix several.")

    def ref(self, job: Job) -> Ref:
        return Ref(USER, (self.name_of(job),), job.server_id, self.scope.ref)

    def name_of(self, job: Job) -> str:
        """The server's, or else the one that it will get. Until CPSM has chosen one, the UPN."""
        wanted = job.goal.wanted
        return job.name or (self.directory.with_suffix(wanted["name"]) if "name" in wanted else str(wanted["upn"]))

    def select(self, job: Job) -> Element:
        return named("user", job.name) if job.name else element("user")

    def amend(self, job: Job, selection: Element) -> None:
        # A new password moves the day of its expiry, unless that goes with it.
        if job.plan and "password" in job.plan.send and "password_expires" in job.goal.wanted:
            TABLE.write(selection, ["password_expires"], {}, job.goal.wanted, None)

    def wrap(self, selections: list[Element]) -> Element:
        return self.scope.wrap(*selections)

    def may_resend(self, job: Job) -> bool:
        return "name" in job.goal.wanted


def check_name_length(name: str, code: str) -> None:
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(
            f"The name '{name}' has {len(name)} characters with its suffix, and CPSM allows {MAX_NAME_LENGTH}. "
            f"Shorten it to {MAX_NAME_LENGTH - len(code) - 1} before the suffix."
        )


def _property_queries(job: Job) -> list[Element]:
    return [properties.query(TABLE[option].path, hidden=False) for option in PROPERTY_OPTIONS if option in job.goal.wanted]
