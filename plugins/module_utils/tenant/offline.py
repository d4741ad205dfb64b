"""What can be found wrong with a description without a server."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Callable

from ..api.documents import fold
from ..api.errors import InputError
from ..edge.origins import origin_of, placed
from ..engine.plan import ABSENT, PRESENT
from ..engine.resource import goal_from
from ..resources.approval_provider import provider_goals
from ..resources.contact import Contacts
from ..resources.customer import customer_goal
from ..resources.directory import with_suffix
from ..resources.distribution_group import LISTS, DistributionGroups
from ..resources.service import CUSTOMER_TABLE
from ..resources.user import MAX_NAME_LENGTH, check_name_length, user_goal
from .description import KEEP, PRUNE, Description, Entry
from .patterns import Patterns
from .resolve import REMOVES_NO_TENANT
from .rules.identities import repeated


def customer_problems(description: Description) -> list[str]:
    """Without a sound customer, nothing else can be planned."""
    entry = description.customer or {}
    if entry.get("state") == ABSENT:
        return [placed(f"tenant_customer: {REMOVES_NO_TENANT.format('deletes')}", origin_of(entry, "state"))]
    return list(_refusals(placed("tenant_customer", origin_of(entry)), customer_goal, entry))


def pattern_problems(description: Description) -> list[str]:
    problems = []
    for variable, given in ((PRUNE, description.prune), (KEEP, description.keep)):
        try:
            Patterns(given, variable)
        except InputError as error:
            problems.append(str(error))
    return problems


def offline_problems(description: Description) -> list[str]:
    """The planner finds these too, beside what only the server knows."""
    problems = customer_problems(description)
    code = None if problems or not description.customer else description.customer.get("name")
    problems += pattern_problems(description)

    def user(entry: Entry) -> None:
        goal = user_goal(entry)[1]
        # A name that is too long only with the suffix may be that of a user who has none.
        if code and goal.state == PRESENT and len(goal.wanted.get("name", "")) > MAX_NAME_LENGTH:
            check_name_length(with_suffix(goal.wanted["name"], code), code)

    lists: dict[str, tuple[Any, Callable[[Entry], object]]] = {
        "tenant_services": (description.services, lambda entry: goal_from(CUSTOMER_TABLE, entry)),
        "tenant_users": (description.users, user),
        "tenant_contacts": (description.contacts, Contacts.goal),
        "tenant_distribution_groups": (description.groups, DistributionGroups.goal),
        "tenant_approval_providers": (description.providers, provider_goals),
    }
    for variable, (entries, parse) in lists.items():
        labels = [
            placed(f"{variable}[{place}: {entry.get('name') or entry.get('upn')}]", origin_of(entry))
            for place, entry in enumerate(entries)
        ]
        problems += [problem for label, entry in zip(labels, entries) for problem in _refusals(label, parse, entry)]
        for label, _first, key in repeated((label, [_key(entry)]) for label, entry in zip(labels, entries)):
            problems.append(f"{label} is listed twice: {variable} lists '{key}' twice. Keep one entry.")
    return problems or list(_members_that_go(description))


def _refusals(place: str, parse: Callable[[Entry], object], entry: Entry) -> Iterator[str]:
    try:
        parse(entry)
    except InputError as error:
        yield f"{place}: {error}"


def _key(entry: Entry) -> str:
    return " ".join(fold(entry[key]) for key in ("name", "instance", "upn", "email", "sync_object_id") if entry.get(key))


def _members_that_go(description: Description) -> Iterator[str]:
    names: dict[bool, set[str]] = {True: set(), False: set()}
    for entry in (*description.users, *description.contacts, *description.groups):
        names[entry.get("state") == ABSENT].update(fold(entry[key]) for key in ("name", "upn", "email") if entry.get(key))
    going = names[True] - names[False]
    for entry in description.groups:
        label, goal = DistributionGroups.goal(entry)
        for option in LISTS if goal.state == PRESENT else ():
            members = goal.wanted[option].add if option in goal.wanted else ()
            for name in (name for name in members if fold(name) in going):
                yield placed(f"{label}: {option}: {name} is to be absent. Take it off the list.", origin_of(entry, option))
