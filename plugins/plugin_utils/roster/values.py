"""One row as a user."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from typing import Any, Callable, NamedTuple

from ...module_utils.caching import cached_property
from ...module_utils.mojibake import is_decoded_twice
from ...module_utils.resources.user import OPTIONS
from ...module_utils.secrets import looks_secret
from . import addresses, cells
from .fitting import NOT_IN_A_NAME
from .headings import ACCOUNT_CONTROL, DATES, LEAVE_OUT, LISTS, MAPPINGS, PROXY_ADDRESSES, Column
from .layout import Layout
from .limits import RosterError
from .recognition import is_words
from .sheets import cell_at

_LOST_LETTER = re.compile(r"\?[^\W\d_]|\?{4}")
_NAMES = ("name", "upn", "primary_email", "full_name", "first_name", "last_name")
_STAMP = re.compile(r"(\d\d?)/(\d\d?)/\d{4} \d\d?:\d\d")

User = dict[str, Any]


class Reading(NamedTuple):
    user: User
    problems: list[tuple[int, str]]  # with their columns
    notes: list[str]
    left_out_by: list[Column]


class _Step(NamedTuple):
    place: int
    column: Column
    secret: bool
    unless: str | None  # the field, where another column has the first say on it
    store: Callable[[Reading, Column, str], None]


class RowReader:
    def __init__(self, layout: Layout, date_format: str | None, fits_names: bool) -> None:
        self._layout = layout
        self._date_format = date_format
        self._mends_names = fits_names and bool(layout.places("upn"))
        self._is_export = layout.is_export
        self._steps: list[_Step] = []
        for place in sorted(range(len(layout.columns)), key=lambda place: layout.ranks[place]):
            column = layout.columns[place]
            if column and column.option:
                earlier = [step.place for step in self._steps if step.column.field == column.field]
                # Columns that the file's author gave count together. An export's own stand in for each other.
                second = bool(earlier) and column.option not in LISTS and layout.ranks[place] > 0
                secret = looks_secret(column.key or column.option)
                self._steps.append(_Step(place, column, secret, column.field if second else None, self._store_for(column)))

    def read(self, row: Sequence[object]) -> Reading:
        reading = Reading({}, [], [], [])
        width = len(row)
        for place, column, secret, unless, store in self._steps:
            cell = row[place] if place < width else ""
            if (cell == "" and not column.values) or unless in reading.user:
                continue
            try:
                content = "never" if column.option in DATES and cell and cells.is_never(cell) else cells.as_text(cell, secret)
                if column.values:
                    content = _mapped(column, content, secret)
                elif isinstance(cell, datetime.date) and not column.key and column.option not in DATES:
                    if column.option in ("name", "upn"):
                        raise RosterError(cells.MADE_A_DATE)
                    reading.notes.append(f"{column.option} is read as a date. If it should be none, {cells.MADE_A_DATE}")
                if not content:
                    continue
                if secret and cells.is_mask(content):
                    reading.notes.append(f"{self._layout.header[place]} is masked, so it is not set.")
                elif content[0] in "SMD" and cells.is_type_name(content):
                    reading.notes.append(_type_name_note(self._layout.header[place]))
                else:
                    if not secret and ("?" in content or not content.isascii()):
                        self._check_letters(reading, place, column, content)
                    if ("\n" in content or "\r" in content) and column.option not in (*LISTS, "service"):
                        raise RosterError(
                            "the cell holds a line break. Remove it, or look for a quotation mark that is not closed."
                        )
                    store(reading, column, content)
            except RosterError as error:
                reading.problems.append((place, str(error)))
        if reading.problems and self._is_export and reading.user.get("account_expires", "never") != "never":
            # accountExpires has settled what AccountExpirationDate left in doubt.
            dates = self._layout.places("account_expires")
            reading.problems[:] = [problem for problem in reading.problems if problem[0] not in dates]
        return reading

    def _check_letters(self, reading: Reading, place: int, column: Column, content: str) -> None:
        """Only what is all but certain is refused, and even that is taken from a column which the option `columns` maps."""
        if is_decoded_twice(content):
            damage, is_certain = "its accented letters were damaged by a wrong encoding", True
        elif "?" in content and not column.is_flag and not (column.key and re.search("[/=]", content)):
            damage = "a ? stands for a letter that was lost when the file was written"
            # Nobody has typed J?rg into a directory. Anywhere else, somebody may have meant it.
            is_certain = self._layout.by_sign and column.option in _NAMES and bool(_LOST_LETTER.search(content))
        else:
            return
        if is_certain and not self._layout.headings.given(self._layout.header[place]):
            raise RosterError(f"{damage}. {cells.EXPORT_AS_UTF8} If the text is right, map its column with the option columns.")
        holds = "a ?" if "?" in content else "odd letters"
        reading.notes.append(
            f"{column.key or column.option} holds {holds}, and is taken as it is. Perhaps {damage}. If so: {cells.EXPORT_AS_UTF8}"
        )

    def _store_for(self, column: Column) -> Callable[[Reading, Column, str], None]:
        special: dict[str, Callable[[Reading, Column, str], None]] = {
            "name": self._name,
            "upn": _address,
            "primary_email": _address,
            "email_addresses": _addresses,
            PROXY_ADDRESSES: _addresses,
            "phone": self._phone,
            **dict.fromkeys(DATES, self._date),
            "enabled": _enabled,
            ACCOUNT_CONTROL: _enabled,
            LEAVE_OUT: _leave_out,
            "roles": _roles,
            "service": _service,
            **dict.fromkeys(MAPPINGS.values(), _keyed),
        }
        return special.get(column.option) or (
            _flag if column.is_flag else _choice if "choices" in OPTIONS[column.option] else _text
        )

    def _name(self, reading: Reading, _column: Column, content: str) -> None:
        if NOT_IN_A_NAME.search(content) and not (self._mends_names and self._layout.by_table):
            raise RosterError(
                'a user name cannot hold any of " / \\ [ ] : ; | = , + * ? < > @. If the column holds UPNs, head it upn.'
            )
        if not content[0].isalnum() and not any(map(str.isalnum, content)):
            raise RosterError("that is a line or a placeholder, not a user name. Clear the cell, or delete the row.")
        reading.user["name"] = content

    def _phone(self, reading: Reading, _column: Column, content: str) -> None:
        if content.startswith(("'+", "'0")):  # an export's guard against being taken for a formula or a number
            content = content[1:]
        elif content[0] == "-" and content[1:].isdigit():
            reading.notes.append(
                "the phone number begins with a minus, and is taken as it is. If a spreadsheet has subtracted its parts, "
                "format the column as text and enter it again."
            )
        if self._layout.by_table and content.startswith("["):  # Entra's list of at most one
            content = content.strip('[]"')
        if content:
            reading.user["phone"] = content

    def _date(self, reading: Reading, column: Column, content: str) -> None:
        try:
            reading.user[column.option] = cells.as_date(content, self._date_format)
        except RosterError:
            if self._date_format or not self._is_export or not _STAMP.match(content) or not self._export_date_format:
                raise
            reading.user[column.option] = cells.as_date(content, self._export_date_format)
            reading.notes.append(f"the date is read as {self._export_date_format}, the form of the file's other dates.")

    @cached_property
    def _export_date_format(self) -> str | None:
        """One machine wrote all the time stamps, so one that can be read in only one way tells how to read the rest."""
        stamps = [found for _number, row in self._layout.rows for cell in row if (found := _STAMP.match(str(cell)))]
        formats = {form for found in stamps for part, form in ((1, "%d/%m/%Y"), (2, "%m/%d/%Y")) if int(found[part]) > 12}
        return formats.pop() if len(formats) == 1 else None

    def identity_is_blank(self, row: Sequence[object]) -> bool:
        return all(not str(cell_at(row, place)).strip() for place in self._layout.identity_places)


def _mapped(column: Column, content: str, secret: bool) -> str:
    values = column.values or {}
    for key in (content.lower(), cells.flag_or_none(content)):
        if key is not None and key in values:
            return values[key]
    if content:
        shown = f"'{content}'" if is_words(content) and not secret else "that"
        raise RosterError(f"{shown} is not among the column's values. Say what it means under values, in the option columns.")
    return ""


def _type_name_note(heading: str) -> str:
    return (
        f"{heading} holds the name of a .NET type in place of its values, so it is not read. Export it with "
        f"Select-Object @{{Name='{heading}'; Expression={{$_.{heading} -join ';'}}}}."
    )


def _text(reading: Reading, column: Column, content: str) -> None:
    reading.user[column.option] = content


def _flag(reading: Reading, column: Column, content: str) -> None:
    reading.user[column.option] = cells.as_flag(content, column.negated)


def _choice(reading: Reading, column: Column, content: str) -> None:
    reading.user[column.option] = cells.as_choice(content, OPTIONS[column.option]["choices"])


def _enabled(reading: Reading, column: Column, content: str) -> None:
    enabled = cells.as_enabled(content) if column.option == ACCOUNT_CONTROL else cells.as_flag(content, column.negated)
    reading.user["enabled"] = enabled and reading.user.get("enabled", True)


def _leave_out(reading: Reading, column: Column, content: str) -> None:
    if cells.as_flag(content, column.negated):
        reading.left_out_by.append(column)


def _keyed(reading: Reading, column: Column, content: str) -> None:
    reading.user.setdefault(column.option, {})[column.key] = content


def _roles(reading: Reading, _column: Column, content: str) -> None:
    reading.user.setdefault("roles", []).extend(cells.as_list(content))


def _service(reading: Reading, column: Column, content: str) -> None:
    reading.user.setdefault("services", []).append(cells.as_service(column.key, content))


def _address(reading: Reading, column: Column, content: str) -> None:
    reading.user[column.option] = addresses.one_address(content)


def _addresses(reading: Reading, column: Column, content: str) -> None:
    found = addresses.address_list(content, of_any_kind=column.option == PROXY_ADDRESSES)
    if found.mail:
        reading.user.setdefault("email_addresses", []).extend(found.mail)
    if found.primary:
        reading.user.setdefault("primary_email", found.primary)
    if found.others:
        reading.notes.append("addresses that are not for mail, such as SIP: and X500:, are left out.")
