"""tenant_user_rules: what the users that match a rule get from it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...api.errors import InputError, together
from ...edge.arguments import shape_problems, validate_options
from ...edge.origins import ORIGIN, SOURCES, origin_of
from ...engine.plan import PRESENT
from ...engine.resource import goal_from
from ...resources.service import USER_TABLE
from ...resources.user_fields import TABLE
from ..description import NOTES, ROSTER, RULES, VARIABLES
from .entries import Merger, ranked
from .filled_groups import FilledGroups
from .identity import Entry, Identities
from .options import as_items
from .packages import GROUPS, USERS, with_ranks
from .where import Where

_USER_RULES = VARIABLES[USERS]
_OWN_RANK = 1_000_000  # of a user's own entry, if no package has given it one. The rules' ranks are negative.
_SHAPES = {ROSTER: _USER_RULES, **{key: VARIABLES[key] for key in (USERS, GROUPS, "tenant_contacts")}, SOURCES: {"type": "raw"}}


class _Rule:
    def __init__(self, entry: Entry, number: int, rank: int, identities: Identities) -> None:
        self.label = f"{entry[ORIGIN]}: The rule" if ORIGIN in entry else f"Rule {number} of {RULES}"
        self.entry = entry
        self.groups: list[str] = as_items(entry.get("groups", []))
        self.gives = {option: value for option, value in entry.items() if option not in ("where", "groups", ORIGIN, SOURCES)}
        try:
            self._check()
            self.where = Where(entry.get("where"), identities)
        except InputError as error:
            raise InputError(f"{self.label} is faulty: {error}") from None
        if "services" in self.gives:
            self.gives["services"] = [ranked(service, rank) for service in self.gives["services"]]
        if sources := [pair for pair in entry.get(SOURCES, ()) if pair[0] in self.gives and pair[0] != "services"]:
            self.gives[SOURCES] = sources
        self.has_matched = False

    def _check(self) -> None:
        if not (self.groups or any(value != [] or option != "services" for option, value in self.gives.items())):
            raise InputError("it gives nothing. Add services, groups or an option. Is there a - too many below it?")
        if "where" not in self.entry and self.gives.get("state", PRESENT) != PRESENT:
            raise InputError(f"with no where, state: {self.gives['state']} would hit everybody. Add where.")
        goal_from(TABLE, self.gives)
        for service in self.gives.get("services", ()):
            goal_from(USER_TABLE, ranked(service, 0))


class UserRules:
    def __init__(self, tenant: Mapping[str, Any]) -> None:
        """Raises InputError for faulty rules."""
        given = {key: tenant[key] for key in (RULES, SOURCES) if tenant.get(key)}
        validate_options({RULES: VARIABLES[RULES], SOURCES: {"type": "raw"}}, given)
        self.identities = Identities(tenant.get("tenant_customer"))
        self.notes: dict[str, None] = {}
        self._merger = Merger(self.identities, self.notes.setdefault)
        self._together: dict[tuple[_Rule, ...], Entry] = {}
        self.rules: list[_Rule] = []
        entries, problems = given.get(RULES, []), []
        for place, entry in enumerate(entries):
            try:
                self.rules.append(_Rule(entry, place + 1, place - len(entries), self.identities))
            except InputError as error:
                problems.append(str(error))
        if problems:
            raise InputError(together(problems))
        self._compared = {option for rule in self.rules for option in rule.where.options}
        self._matching: dict[str, tuple[_Rule, ...]] = {}

    def matching(self, user: Entry) -> tuple[_Rule, ...]:
        compared = repr([user.get(option) for option in self._compared])
        if compared not in self._matching:
            self._matching[compared] = tuple(rule for rule in self.rules if rule.where.fits(user))
        return self._matching[compared]

    def given_by(self, rules: tuple[_Rule, ...]) -> Entry:
        """The options and services of these rules together. Many users share them."""
        if rules not in self._together:
            merged: Entry = {}
            for rule in rules:
                merged = self._merger.entry(_USER_RULES, merged, rule.gives, keeps_state=True)
            self._together[rules] = merged
        return self._together[rules]

    def applied(self, users: Sequence[Entry], groups: FilledGroups) -> list[Entry]:
        result = []
        for user in users:
            rules = self.matching(user)
            if rules and user.get("state", PRESENT) == PRESENT:
                user = self._merger.entry(_USER_RULES, self.given_by(rules), with_ranks(user, _OWN_RANK), keeps_state=True)
            for rule in rules:
                rule.has_matched = True
                for name in rule.groups if user.get("state", PRESENT) == PRESENT else ():
                    groups.add(name, user)
            result.append(user)
        return result


def with_rules_applied(tenant: Mapping[str, Any]) -> dict[str, Any]:
    """The description, with what its rules give written out in its users and groups. Raises InputError."""
    result = {key: value for key, value in tenant.items() if key != RULES}
    if not tenant.get(RULES):
        return result
    rules = UserRules(tenant)
    entries = {key: value for key, value in result.items() if key in _SHAPES and value}
    if problems := shape_problems(_SHAPES, entries):
        raise InputError(together(problems))
    groups = FilledGroups(entries, rules.identities)
    problems = [
        f"{rule.label} {problem}"
        for rule in rules.rules
        for name in rule.groups
        if (problem := groups.claim(name, origin_of(rule.entry, "groups")))
    ]
    if problems:
        raise InputError(together(problems))
    for key in (USERS, ROSTER):
        if key in entries:
            result[key] = rules.applied(entries[key], groups)
    result[GROUPS] = groups.entries()
    idle = [f"{rule.label} matches nobody. {_advice(rule)}" for rule in rules.rules if not rule.has_matched]
    return {**result, NOTES: [*tenant.get(NOTES, ()), *rules.notes, *groups.notes(), *idle]}


def _advice(rule: _Rule) -> str:
    where = rule.entry.get("where")
    if not where:
        return "The description has no users."
    shown = ", ".join(f"{option}: {value}" for option, value in where.items() if not isinstance(value, dict))
    return f"Check the spelling in where ({shown or 'properties'}). It compares what is described, not what the server has."
