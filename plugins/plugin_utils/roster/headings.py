"""What a heading means in any file, and what the option `columns` makes it mean."""

from __future__ import annotations

import difflib
import functools
import re
from collections.abc import Mapping
from typing import NamedTuple

from ...module_utils.resources.user import OPTIONS
from .cells import flag_or_none, trimmed
from .limits import RosterError

PROXY_ADDRESSES = "proxy_addresses"
ACCOUNT_CONTROL = "user_account_control"
LEAVE_OUT = "leave_out"  # yes means that the row is no user
UNDECIDED = "decide"  # in a suggestion, where no guess is safe
MAPPINGS = {"property": "properties", "additionalproperty": "additional_properties", "setting": "settings"}
LISTS = ("roles", "email_addresses", PROXY_ADDRESSES)
DATES = ("account_expires", "password_expires")
IDENTITY = ("name", "upn")


class Column(NamedTuple):
    option: str  # of a user, or "service", PROXY_ADDRESSES, ACCOUNT_CONTROL or LEAVE_OUT
    key: str = ""  # the service's, property's or setting's name
    negated: bool = False
    values: Mapping[str | bool, str] | None = None  # what each cell, in lower case, stands for

    @property
    def field(self) -> str:
        """What the column fills."""
        return "enabled" if self.option == ACCOUNT_CONTROL else f"{self.option}:{self.key}" if self.key else self.option

    @property
    def is_flag(self) -> bool:
        return self.option == LEAVE_OUT or (self.option in OPTIONS and OPTIONS[self.option]["type"] == "bool")

    @property
    def may_repeat(self) -> bool:
        """Lists add up, and any one column can keep a user out."""
        return self.option in LISTS or self.field in ("enabled", LEAVE_OUT)


IGNORED = Column("")


@functools.lru_cache(maxsize=4096)
def letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.lower())


_OTHER_NAMES = {
    "name": ("username", "samaccountname", "logonname"),
    "upn": ("userprincipalname", "userlogonname"),
    "full_name": ("displayname",),
    "first_name": ("givenname",),
    "last_name": ("surname", "sn"),
    "phone": ("phonenumber", "telephonenumber", "officephone"),
    "location": ("office", "physicaldeliveryofficename"),
    "primary_email": ("mail", "email", "emailaddress"),
    "account_expires": ("accountexpirationdate",),
    "change_password_at_next_logon": ("changepasswordatlogon",),
    "roles": ("role", "roles1", "roles2", "roles3", "roles4"),
    PROXY_ADDRESSES: ("proxyaddresses",),
}
_KNOWN = {
    **{letters(option): Column(option) for option in OPTIONS if option not in MAPPINGS.values()},
    **{name: Column(option) for option, names in _OTHER_NAMES.items() for name in names},
    **dict.fromkeys(("customfield", "customfield1"), Column("settings", "customfield1")),
    "customfield2": Column("settings", "customfield2"),
    # Get-ADUser always exports these, and they mean nothing in another directory.
    **dict.fromkeys(("distinguishedname", "dn", "objectclass", "objectguid", "sid", "objectsid"), IGNORED),
}
_ONLY_TARGETS = {letters(option): Column(option) for option in (ACCOUNT_CONTROL, LEAVE_OUT)}


def usual_meaning(heading: str) -> Column | None:
    kind, colon, key = heading.partition(":")
    if colon and key.strip() and letters(kind) in ("service", *MAPPINGS):
        return Column(MAPPINGS.get(letters(kind), "service"), key.strip())
    return _KNOWN.get(letters(heading))


def misspelt_option(heading: str) -> str | None:
    close = difflib.get_close_matches(letters(heading), [name for name, column in _KNOWN.items() if not column.key], 1, 0.87)
    return _KNOWN[close[0]].option if close else None


def parse_target(heading: str, target: object) -> Column:
    """One entry of `columns`, or of a source's table."""
    if isinstance(target, Mapping):
        values = target.get("values", {})
        if not target.get("option") or set(target) - {"option", "values"} or not isinstance(values, Mapping):
            raise RosterError(f"columns needs a form such as {{option: enabled, values: {{Active: true}}}} for '{heading}'.")
        column = parse_target(heading, str(target["option"]))
        return column._replace(values=_parse_values(heading, column, values)) if values and column.option else column
    if target in (None, "", "ignore", False):
        return IGNORED
    if target == UNDECIDED:
        raise RosterError(
            f"columns still says '{UNDECIDED}' for '{heading}'. Look at its values, and give enabled, not:enabled, "
            "account_expires or leave_out, or ignore if it marks nobody."
        )
    negated = re.fullmatch(r"\s*not\s*:(.*)", str(target), re.IGNORECASE)
    name = negated[1] if negated else str(target)
    found = _ONLY_TARGETS.get(letters(name)) or usual_meaning(name)
    if found is None:
        raise RosterError(f"columns maps '{heading}' to '{target}', which is not an option of a user. Give one, or 'ignore'.")
    if negated and not found.is_flag:
        raise RosterError(f"columns maps '{heading}' to '{target}', but not: goes only with a yes-or-no option, such as enabled.")
    return found._replace(negated=bool(negated))


def _parse_values(heading: str, column: Column, values: Mapping[object, object]) -> dict[str | bool, str]:
    parsed: dict[str | bool, str] = {}
    for cell, value in values.items():
        content = "" if value is None else ",".join(map(str, value)) if isinstance(value, list) else str(value)
        if content and column.is_flag and flag_or_none(content) is None:
            raise RosterError(f"columns maps '{cell}' in '{heading}' to '{content}', but {column.option} needs true or false.")
        # YAML reads the keys Yes and No as booleans.
        parsed[cell if isinstance(cell, bool) else "" if cell is None else trimmed(str(cell)).lower()] = content
    return parsed


class Headings:
    """The usual headings, and over them those of the option `columns`."""

    def __init__(self, columns: Mapping[str, object]) -> None:
        self.columns = {str(heading): target for heading, target in columns.items()}
        self._given = {self.key(heading): parse_target(heading, target) for heading, target in self.columns.items()}

    @staticmethod
    def key(heading: str) -> str:
        return letters(heading) or heading.strip()

    def given(self, heading: str) -> Column | None:
        return self._given.get(self.key(heading))

    def meaning(self, heading: str) -> Column | None:
        return self.given(heading) or usual_meaning(heading)
