"""What a tenant should look like, and the options in which that is given."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import fold
from ..edge.origins import SOURCES, with_places
from ..engine.plan import ABSENT, DEPROVISIONED, Goal
from ..resources import approval_provider, customer, customer_service, exchange, user, user_service
from ..resources.contact import Contacts
from ..resources.directory import selector
from ..resources.distribution_group import DistributionGroups
from ..secrecy import SECRET_PROPERTIES, VAULTED

Entry = Mapping[str, Any]

UNLISTED_GOALS = {"disable": Goal({"enabled": False}), "deprovision": Goal({}, DEPROVISIONED), "delete": Goal({}, ABSENT)}

USERS: dict[str, Any] = {
    "type": "list",
    "elements": "dict",
    "required_one_of": [user.SELECTORS],
    "options": {
        **user.OPTIONS,
        "services": {"type": "list", "elements": "dict", "options": user_service.OPTIONS},
        "also_listed": {"type": "list", "elements": "str"},
        "empty_roster": {"type": "str"},
    },
}
UNLISTED: dict[str, Any] = {"type": "str", "choices": ["keep", *UNLISTED_GOALS], "default": "keep"}  # the mildest first
PROTECT = {"type": "list", "elements": "str"}
MAX_REMOVALS = {"type": "int", "default": 10}

# An entry may hold whatever a task of its module may. Of these, `verify` counts for the entry and `wait_timeout` for the run.
TASK_OPTIONS = {
    "customer": {"type": "str"},
    "wait": {"type": "bool"},
    "wait_timeout": {"type": "float"},
    "verify": {"type": "bool"},
    "api_timeout": {"type": "float"},
    "api_retries": {"type": "int"},
    "secret_properties": SECRET_PROPERTIES,
}


def _entries(options: Mapping[str, Any], *selectors: str) -> dict[str, Any]:
    rules = {"required_one_of": [selectors]} if selectors else {}
    return with_places({"type": "list", "elements": "dict", "options": {**options, **TASK_OPTIONS}, **rules})


# What tells one user from another, or is a password, is not for a rule to give.
_NOT_BY_RULE = ("name", "upn", "primary_email", "email_addresses", "password", "also_listed", "empty_roster")
_RULE = {
    "where": {"type": "dict"},
    "groups": {"type": "list", "elements": "str"},
    **{option: rules for option, rules in USERS["options"].items() if option not in _NOT_BY_RULE},
}
EXTENDS, RULES = "tenant_extends", "tenant_user_rules"
PRUNE, KEEP = "tenant_prune", "tenant_keep"

VARIABLES: dict[str, dict[str, Any]] = {
    EXTENDS: {"type": "list", "elements": "str"},
    "tenant_customer": with_places(
        {
            "type": "dict",
            "required": True,
            "options": {**customer.OPTIONS, **TASK_OPTIONS},
            "required_one_of": [customer.SELECTORS],
        }
    ),
    "tenant_services": _entries(customer_service.OPTIONS),
    "tenant_users": with_places(USERS),
    RULES: with_places({"type": "list", "elements": "dict", "options": _RULE}),
    "tenant_users_file": {"type": "str"},
    "tenant_users_file_options": {"type": "dict"},
    "tenant_unlisted_users": UNLISTED,
    "tenant_protected_users": PROTECT,
    "tenant_max_removals": MAX_REMOVALS,
    "tenant_contacts": _entries(Contacts.options(), *exchange.SELECTORS),
    "tenant_distribution_groups": _entries(DistributionGroups.options(), *exchange.SELECTORS),
    "tenant_approval_providers": _entries(approval_provider.OPTIONS),
    "tenant_secret_properties": SECRET_PROPERTIES,
    PRUNE: {"type": "raw"},
    KEEP: {"type": "list", "elements": "str"},
    "tenant_left_out": {"type": "list", "elements": "str"},
}
ROSTER = "roster"  # where the controller puts the users of tenant_users_file
NOTES = "notes"  # warnings about the files, for the plan to show
SUSPECT = "suspect"  # pairs of a text that looks damaged, and the refusal to give if a step would write it
UNFINISHED = "unfinished"  # for each file whose last line has no end: that line's place, and its value if that is a name
PRUNE_WITHIN = "prune_within"  # a variable's tenant_prune beside a file's. Only what both choose goes.
# What the controller adds to a description. No file or variable has these.
PRIVATE_KEYS: dict[str, dict[str, Any]] = {
    ROSTER: VARIABLES["tenant_users"],
    NOTES: {"type": "raw"},
    SUSPECT: {"type": "raw"},
    VAULTED: {"type": "raw"},
    UNFINISHED: {"type": "raw"},
    PRUNE_WITHIN: {"type": "raw"},
    SOURCES: {"type": "raw"},
}


@dataclasses.dataclass(frozen=True)
class Description:
    users: Sequence[Entry]
    customer: Entry | None = None  # None if only users are described
    services: Sequence[Entry] = ()
    contacts: Sequence[Entry] = ()
    groups: Sequence[Entry] = ()
    providers: Sequence[Entry] = ()
    unlisted: str = "keep"
    protect: Sequence[str] = ()
    max_removals: int = 10
    prune: Any = None  # as given: `all`, or patterns
    prune_within: Any = None
    keep: Sequence[str] = ()
    left_out: Sequence[str] = ()  # what the server was known to have, and an export could not describe
    empty_roster: str | None = None  # the spreadsheet, if it holds nobody
    revive: bool | None = None  # None neither prevents it nor warns of it
    notes: Sequence[str] = ()
    suspect: Sequence[Sequence[str]] = ()
    unfinished: Sequence[Sequence[str]] = ()

    @classmethod
    def of(cls, variables: Mapping[str, Any], revive: bool | None = None) -> Description:
        """From the validated `VARIABLES`."""

        def items(name: str) -> list[Entry]:
            return variables.get(name) or []

        services = items("tenant_services")
        return cls(
            users=_with_services([*items("tenant_users"), *items(ROSTER)], [item for item in services if item.get("user")]),
            customer=variables["tenant_customer"],
            services=[item for item in services if not item.get("user")],
            contacts=items("tenant_contacts"),
            groups=items("tenant_distribution_groups"),
            providers=items("tenant_approval_providers"),
            unlisted=variables["tenant_unlisted_users"],
            protect=variables.get("tenant_protected_users") or (),
            max_removals=variables["tenant_max_removals"],
            prune=variables.get(PRUNE),
            prune_within=variables.get(PRUNE_WITHIN),
            keep=variables.get(KEEP) or (),
            left_out=variables.get("tenant_left_out") or (),
            empty_roster=None if items(ROSTER) else variables.get("tenant_users_file") or None,
            revive=revive,
            notes=variables.get(NOTES) or (),
            suspect=variables.get(SUSPECT) or (),
            unfinished=variables.get(UNFINISHED) or (),
        )

    @property
    def wait_timeouts(self) -> list[float]:
        entries = (self.customer or {}, *self.services, *self.contacts, *self.groups, *self.providers)
        return [entry["wait_timeout"] for entry in entries if entry.get("wait_timeout") is not None]


def _with_services(users: list[Entry], services: Sequence[Entry]) -> list[Entry]:
    """An entry of tenant_services that names a user is that user's service."""
    for service in services:
        ((option, value),) = selector(service["user"]).items()
        place = next((place for place, item in enumerate(users) if fold(item.get(option) or "") == fold(value)), len(users))
        entry: Entry = users[place] if place < len(users) else {option: value, "create": False}
        users[place : place + 1] = [{**entry, "services": [*(entry.get("services") or ()), service]}]
    return users
