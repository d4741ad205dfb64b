"""Making another directory's users fit CPSM: which rows are no users, and which names and addresses cannot come along."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ...module_utils.resources.directory import with_suffix
from ...module_utils.resources.user import MAX_NAME_LENGTH
from .findings import Findings
from .headings import LEAVE_OUT, PROXY_ADDRESSES
from .layout import Layout
from .sheets import cell_at, filled

NOT_IN_A_NAME = re.compile(r'["/\\\[\]:;|=,+*?<>@]')

_VENDORS = (".onmicrosoft.com", ".onmicrosoft.de", ".onmicrosoft.us", ".onmschina.cn", ".test-google-a.com")
_INTERNAL = (".local", ".lan", ".internal", ".intern", ".corp", ".localdomain")
_USUAL_CODE = "CODE"  # stands in where the customer is not known

_FOREIGN = "a domain that only the old system has, such as onmicrosoft.com or .local"


class Fitting:
    """What the option `columns` maps is taken as it is. So is whatever could fit, in a file that needed no source's table."""

    def __init__(self, layout: Layout, customer: str | None, findings: Findings) -> None:
        self._layout = layout
        self._customer = customer
        self._findings = findings
        source = layout.source
        rules = [rule for rule in (source.left_out if source else ()) if layout.is_export or not rule.doubtful]
        self._rules = [
            (place, re.compile(rule.pattern, re.IGNORECASE), rule.what)
            for rule in rules
            for place in layout.places_headed(rule.headings)
            if not _is_put_to_use(layout, place)
        ]
        self._hashes = layout.places_headed(source.password_hash) if source else []
        self._foreign = (*_VENDORS, *_INTERNAL) if layout.by_table else _VENDORS
        self.fits_names = bool(source) and not layout.is_given("name")
        self._fits_upns = bool(source) and not layout.is_given("upn")
        self._fits_addresses = bool(source) and not layout.is_given("primary_email", "email_addresses", PROXY_ADDRESSES)
        self._address_is_upn = layout.address_is_upn

    def no_user(self, row: Sequence[object]) -> str | None:
        """What the row is instead."""
        for place, pattern, what in self._rules:
            if place < len(row) and row[place] != "" and pattern.fullmatch(str(row[place]).strip()):
                return what
        return None

    def identities(self, user: dict[str, Any]) -> list[str]:
        """All by which CPSM may know the user of a row that is left out."""
        upn = user.get("upn", "")
        moved = self._address_is_upn or (self._fits_upns and self._is_foreign(upn) and "#ext#" not in upn.lower())
        return [identity for identity in (user.get("name"), upn, self._own_address(user) if moved else None) if identity]

    def fit(self, user: dict[str, Any], number: int, row: Sequence[object], also_listed: list[str]) -> bool:
        """Change the user to fit. False if nothing is left to know it by."""
        who = user.get("name") or user.get("upn") or user.get("primary_email", "")
        if self._address_is_upn:
            user["upn"] = user["primary_email"]
        if self._fits_upns and (upn := user.get("upn")):
            is_known = self._fit_upn(user, number, who)
            if user.get("upn") != upn or not is_known:
                also_listed.append(upn)  # an existing user may have it
            if not is_known:
                return False
        if self._fits_addresses:
            self._fit_addresses(user, number, who)
        if self.fits_names and "name" in user and "upn" in user:
            self._fit_name(user, number, also_listed)
        if "password" in user and any(filled(cell_at(row, place)) for place in self._hashes):
            del user["password"]
            self._findings.note("the password is a hash, which CPSM cannot take, so none is set.", number, who)
        return True

    def _is_foreign(self, address: str) -> bool:
        return address.lower().endswith(self._foreign)

    def _own_address(self, user: dict[str, Any]) -> str | None:
        addresses = [user.get("primary_email"), *user.get("email_addresses", ())]
        return next((address for address in addresses if address and not self._is_foreign(address)), None)

    def _fit_upn(self, user: dict[str, Any], number: int, who: str) -> bool:
        if not (self._is_foreign(user["upn"]) and self._layout.is_export):
            if user["upn"].lower().endswith((*_INTERNAL, *_VENDORS)):
                self._findings.note(
                    "the UPN is in a vendor's or internal domain, which CPSM takes only if it is one of the customer's. "
                    "If it is not, map the column to ignore, and the mail address to upn.",
                    number,
                    who,
                )
            return True
        if address := self._own_address(user):
            user["upn"], outcome = address, "the mail address takes its place"
        elif "name" in user:
            del user["upn"]
            outcome = "CPSM gives a new user one"
        else:
            outcome = "the row is left out"
        self._findings.note(
            f"the UPN is in {_FOREIGN}, so {outcome}. To keep such UPNs, map their column to upn with the option columns.",
            number,
            who,
        )
        return bool(address or "name" in user)

    def _fit_addresses(self, user: dict[str, Any], number: int, who: str) -> None:
        addresses = user.get("email_addresses", ())
        kept = [address for address in addresses if not self._is_foreign(address)]
        loses_primary = self._is_foreign(user.get("primary_email", ""))
        if loses_primary:
            del user["primary_email"]
        if loses_primary or len(kept) < len(addresses):
            user.pop("email_addresses", None)
            user.update({"email_addresses": kept} if kept else {})
            self._findings.note(f"addresses in {_FOREIGN}, are left out.", number, who)

    def _fit_name(self, user: dict[str, Any], number: int, also_listed: list[str]) -> None:
        name = user["name"]
        if len(with_suffix(name, self._customer or _USUAL_CODE)) <= MAX_NAME_LENGTH and not NOT_IN_A_NAME.search(name):
            return
        # It may have its suffix already, or the customer's code may be short.
        could_fit = len(name) + (0 if "_" in name else 2) <= MAX_NAME_LENGTH and not NOT_IN_A_NAME.search(name)
        ask = "" if self._customer else " Give the option customer to have the length checked against its own suffix."
        if could_fit and not self._customer and not self._layout.by_table:
            self._findings.note(f"the name may pass {MAX_NAME_LENGTH} characters with the customer's suffix.{ask}", number, name)
            return
        also_listed.append(user.pop("name"))
        self._findings.note(
            f"the name does not fit CPSM, which allows {MAX_NAME_LENGTH} characters with the customer's suffix and few signs. "
            f"The user goes by the UPN, and CPSM names a new one.{ask}",
            number,
            name,
        )


def _is_put_to_use(layout: Layout, place: int) -> bool:
    """A column such as Mailbox type may hold the name of a plan, such as Shared, or say for itself who is left out."""
    given = layout.headings.given(layout.header[place])
    return bool(given and (given.key or given.option == LEAVE_OUT))
