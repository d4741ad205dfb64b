"""A roster file as the `users` of cpsm_users."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping, Sequence
from typing import Any, Callable

from ...module_utils.api.errors import together
from ...module_utils.encodings import decode_marked, marked_encoding
from ...module_utils.resources.user import OPTIONS
from ...module_utils.secrets import looks_secret
from . import cells, code_pages, delimited, workbook
from .delimited import HEADER_ROWS, Row
from .headings import IGNORED, LISTS, MAPPINGS, PROXY_ADDRESSES, Column, Headings
from .limits import MAX_BYTES, RosterError

_MOST_PROBLEMS = 20
_ONE_WORD = re.compile(r"\w\S*")
_NOT_IN_A_NAME = re.compile(r'["/\\\[\]:;|=,+*?<>@]')


@dataclasses.dataclass(frozen=True)
class Settings:
    columns: Mapping[str, object] = dataclasses.field(default_factory=dict)
    date_format: str | None = None
    encoding: str | None = None
    sheet: str | None = None


def read_roster(path: str, settings: Settings, warn: Callable[[str], None]) -> list[dict[str, Any]]:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise RosterError(f"it is larger than {MAX_BYTES // 2**20} MiB. Split it.")
        headings = Headings(settings.columns)
        if data.startswith(workbook.SIGNATURES):
            rows = _choose_sheet(workbook.read_sheets(data), settings.sheet, headings)
        else:
            rows = delimited.read_rows(
                _decode(data, settings.encoding, headings, lambda message: warn(f"{path} {message}")), headings.score
            )
        return _Table(rows, headings).users(settings.date_format)
    except OSError as error:
        raise RosterError(f"{path} cannot be read ({error.strerror}). Check the path.") from None
    except RosterError as error:
        raise RosterError(f"{path}: {error}") from None


def _choose_sheet(sheets: dict[str, list[Row]], wanted: str | None, headings: Headings) -> list[Row]:
    if wanted:
        names = [name for name in sheets if name.lower() == wanted.lower()]
    else:
        names = [
            name for name, rows in sheets.items() if any(headings.score(row) for _number, row in rows[:HEADER_ROWS])
        ] or list(sheets)[:1]
    if len(names) != 1:
        problem = "several sheets hold users" if names else "it has no such visible sheet"
        raise RosterError(f"{problem}. Give one of these in the option sheet: {', '.join(names or sheets)}.")
    return sheets[names[0]]


def _decode(data: bytes, encoding: str | None, headings: Headings, warn: Callable[[str], None]) -> str:
    try:
        return decode_marked(data, encoding or "utf-8")
    except LookupError:
        raise RosterError(f"the encoding '{encoding}' is unknown. Give one such as windows-1252.") from None
    except UnicodeError:
        if known := marked_encoding(data) or encoding:
            raise RosterError(
                f"it is not valid {known}. Correct the option encoding, or save the file again as CSV UTF-8."
            ) from None
    # Latin-1 keeps every byte as it is, so the cells can be told apart before the encoding is known.
    table = _Table(delimited.read_rows(data.decode("latin-1"), headings.score), headings)
    unusual = [
        (number, place, str(cell).encode("latin-1"))
        for number, row in table.rows
        for place, cell in enumerate(row)
        if not str(cell).isascii()
    ]
    guessed = code_pages.guess(cell for _number, _place, cell in unusual)
    if guessed is None:
        number, place, _cell = next((item for item in unusual if code_pages.guess([item[2]]) is None), unusual[0])
        raise RosterError(
            f"{table.where(number, place)}: the text is not UTF-8, and its code page cannot be told. "
            "Save the file as CSV UTF-8, or give the option encoding, such as windows-1252 or windows-1250."
        )
    warn(f"is not UTF-8 and was read as {guessed}. Check the accented letters with --check --diff, or give the option encoding.")
    return data.decode(guessed, "replace")


class _Table:
    def __init__(self, rows: Sequence[Row], headings: Headings) -> None:
        scores = [headings.score(row) for _number, row in rows[:HEADER_ROWS]]
        if not any(scores):
            raise RosterError(
                "no row is a header with a user name or UPN column. Add a heading such as name, Username or UPN, "
                "or map yours with the option columns."
            )
        start = scores.index(max(scores))
        self.rows = rows[start:]
        self._header_number, self._header = rows[start]
        self._headings = [cells.trimmed(str(cell)) for cell in self._header]
        self._columns = headings.columns(self._headings)

    def where(self, number: int, place: int) -> str:
        letters, rest = "", place + 1
        while rest:
            rest, index = divmod(rest - 1, 26)
            letters = chr(ord("A") + index) + letters
        heading = self._headings[place] if place < len(self._headings) else ""
        return f"row {number}, column {letters}" + (f" ({heading[:60]})" if heading else "")

    def users(self, date_format: str | None) -> list[dict[str, Any]]:
        problems = self._heading_problems()
        users = []
        for number, row in () if problems else self.rows[1:]:
            if row != self._header:  # joined files repeat it
                users.append(self._user(number, row, date_format, problems))
            if len(problems) >= _MOST_PROBLEMS:
                break
        if problems:
            raise RosterError(together(problems[:_MOST_PROBLEMS]))
        return users

    def _heading_problems(self) -> list[str]:
        problems = []
        for place, (heading, column) in enumerate(zip(self._headings, self._columns)):
            where = self.where(self._header_number, place)
            if column is None and heading:
                problems.append(
                    f"{where}: unknown heading. Rename it to an option, service:NAME or property:NAME, "
                    "or map or ignore it with the option columns."
                )
            elif column and column != IGNORED and column.option not in LISTS and column in self._columns[:place]:
                problems.append(
                    f"{where}: an earlier column holds {column.key or column.option} too. "
                    "Remove one, or ignore it with the option columns."
                )
        return problems

    def _user(self, number: int, row: Sequence[object], date_format: str | None, problems: list[str]) -> dict[str, Any]:
        user: dict[str, Any] = {}
        known = len(problems)
        for place, cell in enumerate(row):
            column = self._columns[place] if place < len(self._columns) else None
            if column == IGNORED or cell == "":
                continue
            try:
                content = cells.as_text(cell, secret=bool(column and looks_secret(column.key or column.option)))
                if content and column is None:
                    raise RosterError(
                        "there is a value but no heading. Add the heading, or quote the earlier cell that holds the delimiter."
                    )
                if content and column:
                    _store(user, column, content, date_format)
            except RosterError as error:
                problems.append(f"{self.where(number, place)}: {error}")
        if not (user.keys() & {"name", "upn"}) and len(problems) == known:
            problems.append(f"row {number}: it has neither a user name nor a UPN. Fill one in, or delete the row.")
        elif set(user) == {"name"} and len(self._header) > 1 and not _ONE_WORD.fullmatch(user["name"]):
            problems.append(f"row {number}: it looks like a note, not a user. Delete the row, or fill in another of its cells.")
        return user


def _store(user: dict[str, Any], column: Column, content: str, date_format: str | None) -> None:
    option = column.option
    if option == "service":
        user.setdefault("services", []).append(cells.as_service(column.key, content))
    elif option == PROXY_ADDRESSES:
        for item in cells.as_list(content):
            if item.lower().startswith("smtp:"):
                user.setdefault("email_addresses", []).append(item[5:])
            if item.startswith("SMTP:"):
                user.setdefault("primary_email", item[5:])
    elif option in LISTS:
        user.setdefault(option, []).extend(cells.as_list(content))
    elif "\n" in content or "\r" in content:
        raise RosterError("the cell holds a line break. Remove it, or look for a quotation mark that is not closed.")
    elif option in MAPPINGS.values():
        user.setdefault(option, {})[column.key] = content
    elif option == "name" and _NOT_IN_A_NAME.search(content):
        raise RosterError(
            'a user name cannot hold any of " / \\ [ ] : ; | = , + * ? < > @. If the column holds UPNs, head it upn.'
        )
    elif option == "account_expires":
        user[option] = cells.as_date(content, date_format)
    elif OPTIONS[option]["type"] == "bool":
        user[option] = cells.as_flag(content)
    else:
        user[option] = cells.as_choice(content, OPTIONS[option]["choices"]) if "choices" in OPTIONS[option] else content
