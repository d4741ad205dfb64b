"""Roster files as the `users` of cpsm_users."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Callable

from ...module_utils.edge.origins import ORIGIN
from ...module_utils.encodings import decode_marked, marked_encoding
from ..tenant_file.document import shown_path
from . import code_pages, delimited, recognition, sheet_choice, workbook
from .findings import Findings
from .headings import Headings
from .limits import MAX_BYTES, RosterError
from .sheets import Row, Sheet
from .table import Settings, Table, lay_out
from .values import User

__all__ = ["Settings", "read_roster", "read_rosters"]


def read_rosters(paths: Sequence[str], settings: Settings, warn: Callable[[str], None], origins: bool = False) -> list[User]:
    """The users of all the files. The first one also carries those whose rows were left out, and a file that holds nobody."""
    users: list[User] = []
    also_listed: list[str] = []
    empty = None
    for path in paths:
        findings = Findings()
        try:
            table = _read_table(path, settings, findings)
        except OSError as error:
            raise RosterError(f"{path} cannot be read ({error.strerror}). Check the path.") from None
        except RosterError as error:
            raise RosterError(f"{path}: {error}") from None
        for warning in findings.warnings():
            warn(f"{path}: {warning}")
        if origins:
            shown = shown_path(path)
            for number, user in zip(table.numbers, table.users):
                for entry in (user, *user.get("services", ())):
                    entry[ORIGIN] = f"{shown}:{number}"
        users += table.users
        also_listed += table.also_listed
        empty = empty if table.users else path
    if users and empty:
        users[0]["empty_roster"] = empty
    if users and also_listed:
        users[0]["also_listed"] = list(dict.fromkeys(also_listed))
    return users


def read_roster(path: str, settings: Settings, warn: Callable[[str], None]) -> list[User]:
    return read_rosters([path], settings, warn)


def _read_table(path: str, settings: Settings, findings: Findings) -> Table:
    with open(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise RosterError(f"it is larger than {MAX_BYTES // 2**20} MiB. Split it.")
    headings = Headings(settings.columns)
    if data.startswith(workbook.SIGNATURES):
        sheet, remark = sheet_choice.choose(workbook.read_sheets(data), settings.sheet, headings)
    else:
        sheet, remark = Sheet(_rows(_decode(data, settings, headings, findings), headings)), ""
    if remark:
        findings.note(remark)
    try:
        table = Table(sheet, headings, settings, findings)
        table.read()
    except RosterError as error:
        raise RosterError(f"{remark}\n{error}" if remark else str(error)) from None
    return table


def _rows(content: str, headings: Headings) -> list[Row]:
    return delimited.read_rows(content, functools.partial(recognition.score, headings=headings))


def _decode(data: bytes, settings: Settings, headings: Headings, findings: Findings) -> str:
    encoding = settings.encoding
    try:
        return decode_marked(data, encoding or "utf-8")
    except LookupError:
        raise RosterError(f"the encoding '{encoding}' is unknown. Give one such as windows-1252.") from None
    except UnicodeError:
        if known := marked_encoding(data) or encoding:
            raise RosterError(
                f"it is not valid {known.removesuffix('-sig')}. Correct the option encoding, or save the file again as CSV UTF-8."
            ) from None
    # Latin-1 keeps every byte as it is, so the cells can be told apart before the encoding is known.
    layout = lay_out(_rows(data.decode("latin-1"), headings), headings, settings, Findings())
    rows: list[Row] = [(layout.header_number, list(layout.header)), *layout.rows]
    unusual = [
        (number, place, str(cell).encode("latin-1"))
        for number, row in rows
        for place, cell in enumerate(row)
        if not str(cell).isascii()
    ]
    guessed = code_pages.guess(cell for _number, _place, cell in unusual)
    if guessed is None:
        number, place, _cell = next((item for item in unusual if code_pages.guess([item[2]]) is None), unusual[0])
        raise RosterError(
            f"{layout.where(number, place)}: the text is not UTF-8, and its code page cannot be told. "
            "Save the file as CSV UTF-8, or give the option encoding, such as windows-1252 or windows-1250."
        )
    findings.note(
        f"it is not UTF-8 and was read as {guessed}. Check the accented letters with --check --diff, or give the option encoding."
    )
    return data.decode(guessed, "replace")
