"""What each heading of a roster means."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...module_utils.resources.user import OPTIONS
from .limits import RosterError


class Column(NamedTuple):
    option: str  # of a user, or "service", or PROXY_ADDRESSES
    key: str = ""  # the service's, property's or setting's name


IGNORED = Column("")
PROXY_ADDRESSES = "proxy_addresses"
MAPPINGS = {"property": "properties", "additionalproperty": "additional_properties", "setting": "settings"}
LISTS = ("roles", "email_addresses", PROXY_ADDRESSES)


def _letters(heading: str) -> str:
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
    **{_letters(option): Column(option) for option in OPTIONS if option not in MAPPINGS.values()},
    **{name: Column(option) for option, names in _OTHER_NAMES.items() for name in names},
    **dict.fromkeys(("customfield", "customfield1"), Column("settings", "customfield1")),
    "customfield2": Column("settings", "customfield2"),
    # Get-ADUser always exports these, and they mean nothing in another directory.
    **dict.fromkeys(("distinguishedname", "dn", "objectclass", "objectguid", "sid", "objectsid"), IGNORED),
}


def _meaning(heading: str) -> Column | None:
    kind, colon, key = heading.partition(":")
    if colon and key.strip() and _letters(kind) in ("service", *MAPPINGS):
        return Column(MAPPINGS.get(_letters(kind), "service"), key.strip())
    return _KNOWN.get(_letters(heading))


class Headings:
    def __init__(self, columns: Mapping[str, object]) -> None:
        self._given: dict[str, Column] = {}
        for heading, target in columns.items():
            column = IGNORED if target in (None, "", "ignore", False) else _meaning(str(target))
            if column is None:
                raise RosterError(
                    f"columns maps '{heading}' to '{target}', which is not an option of a user. Give one, or 'ignore'."
                )
            self._given[_letters(str(heading)) or str(heading).strip()] = column

    def meaning(self, heading: str) -> Column | None:
        return self._given.get(_letters(heading) or heading.strip()) or _meaning(heading)

    def score(self, cells: Sequence[object]) -> int:
        """The number of known headings, if the row could be the header at all."""
        known = [column for cell in cells if isinstance(cell, str) and len(cell) < 200 and (column := self.meaning(cell))]
        return len(known) if any(column.option in ("name", "upn") for column in known) else 0

    def columns(self, headings: Sequence[str]) -> list[Column | None]:
        columns = [self.meaning(heading) for heading in headings]
        # Beside a logon name, Active Directory's "Name" is the person's full name.
        if columns.count(Column("name")) > 1 and "name" not in self._given:
            instead = IGNORED if Column("full_name") in columns else Column("full_name")
            columns = [instead if _letters(heading) == "name" else column for heading, column in zip(headings, columns)]
        return columns
