"""One cell as the value of an option."""

from __future__ import annotations

import contextlib
import datetime
import re
import unicodedata
from typing import Any

from .limits import RosterError

_YES = {
    "true",
    "yes",
    "y",
    "t",
    "1",
    "x",
    "on",
    "enabled",
    "active",
    "ja",
    "oui",
    "si",
    "sí",
    "sim",
    "wahr",
    "vrai",
    "waar",
    "verdadero",
    "✓",
}
_NO = {
    "false",
    "no",
    "n",
    "f",
    "0",
    "off",
    "disabled",
    "inactive",
    "nein",
    "nee",
    "non",
    "não",
    "falsch",
    "faux",
    "onwaar",
    "falso",
}
_NEVER = {"never", "0", "9223372036854775807"}  # the numbers are Active Directory's
_BLANKS = re.compile(r"\A[\s\u200b\ufeff]+|[\s\u200b\ufeff]+\Z")
_TIME = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([AP]M)?\s*(Z|UTC|[+-]\d\d:?\d\d)?$", re.IGNORECASE)
_CLEAR_DATES = ("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d %B %Y", "%d %b %Y", "%d-%b-%Y", "%B %d, %Y", "%b %d, %Y")
_DAY_OR_MONTH_FIRST = ("%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y")
_SPREADSHEET_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!")


def trimmed(content: str) -> str:
    content = content.strip()
    return content if content.isascii() else _BLANKS.sub("", content)


def as_text(cell: object, secret: bool = False) -> str:
    if isinstance(cell, float):
        if not abs(cell) < 1e15:
            raise RosterError(
                "the number is too long for a spreadsheet to keep its digits. Format the column as text and enter it again."
            )
        return str(int(cell)) if cell.is_integer() else repr(cell)
    content = trimmed(str(cell))
    if secret:
        return content
    if content.startswith('="') and content.endswith('"'):  # a way to keep leading zeros in CSV
        content = content[2:-1]
    if content in _SPREADSHEET_ERRORS or re.fullmatch(r"\d[.,]\d+E\+\d\d", content):
        raise RosterError(
            f"'{content}' is what a spreadsheet left of the real value. Format the column as text and enter it again."
        )
    return content if content.isascii() else unicodedata.normalize("NFC", content.replace("\xa0", " "))


def as_flag(content: str) -> bool:
    word = content.lower()
    if word not in _YES and word not in _NO:
        raise RosterError("that is neither yes nor no. Write yes or no, or leave it blank.")
    return word in _YES


def as_choice(content: str, choices: list[str]) -> str:
    word = content.lower().replace(" ", "_")
    if word not in choices:
        raise RosterError(
            f"it must be one of {', '.join(choices)}. If the column means something else, map it with the option columns."
        )
    return word


def as_date(content: str, date_format: str | None) -> str:
    if content.lower() in _NEVER:
        return "never"
    day = _TIME.sub("", content)
    if date_format:
        dates = _dates(content, (date_format,)) or _dates(day, (date_format, "%Y-%m-%d"))
    else:
        dates = _dates(day, ("%Y%m%d",) if re.fullmatch(r"\d{8}", day) else (*_CLEAR_DATES, *_DAY_OR_MONTH_FIRST))
    # In a row that has slipped, this cell could be the password.
    shown = f"'{content}'" if re.fullmatch(r"\d{1,4}[./-]\d\d?[./-]\d{1,4}", day) else "that"
    if len(dates) > 1:
        raise RosterError(
            f"{shown} could be {' or '.join(sorted(dates))}. Give date_format, such as '%d/%m/%Y', or write 2027-01-31."
        )
    if not dates:
        raise RosterError(
            f"{shown} is not a date{f' in the form {date_format}' if date_format else ''}. "
            "Write 2027-01-31 or never, or give date_format."
        )
    return dates.pop()


def _dates(content: str, formats: tuple[str, ...]) -> set[str]:
    dates = set()
    for date_format in formats:
        with contextlib.suppress(ValueError, re.error):
            dates.add(datetime.datetime.strptime(content, date_format).date().isoformat())
    return dates


def as_list(content: str) -> list[str]:
    return [item for part in re.split(r"[,;\r\n]", content) if (item := part.strip())]


def as_service(key: str, content: str) -> dict[str, Any]:
    name, _slash, instance = key.partition("/")
    service: dict[str, Any] = {"name": name.strip(), **({"instance": instance.strip()} if instance.strip() else {})}
    if content.lower() in _NO:
        raise RosterError(
            "'no' could mean leave or remove. Leave the cell blank, or write absent to remove the service with its data."
        )
    if content.lower() == "absent":
        return {**service, "state": "absent"}
    return service if content.lower() in _YES else {**service, "user_plans": as_list(content)}
