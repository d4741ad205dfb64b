"""A sheet's rows as users. Each row becomes a user, a problem or a warning."""

from __future__ import annotations

import bisect
import dataclasses
from collections.abc import Mapping, Sequence

from . import advice, cells
from .findings import Findings
from .fitting import Fitting
from .headings import ACCOUNT_CONTROL, IDENTITY, Headings, letters
from .layout import Layout
from .limits import RosterError
from .recognition import OF_A_SOURCE, find_header
from .sheets import Fault, Row, Sheet, cell_at, filled
from .strays import Strays
from .unread import Unread
from .values import Reading, RowReader, User

_STILL_LISTED = "Such a row never makes an existing user unlisted."


@dataclasses.dataclass(frozen=True)
class Settings:
    columns: Mapping[str, object] = dataclasses.field(default_factory=dict)
    date_format: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    other_columns: str = "error"
    hidden_rows: str = "read"
    customer: str | None = None


def lay_out(rows: Sequence[Row], headings: Headings, settings: Settings, findings: Findings) -> Layout:
    start, score = find_header(rows, headings)
    if score < OF_A_SOURCE:
        raise advice.no_header(rows, headings, settings.other_columns == "ignore")
    return Layout(rows[start], rows[start + 1 :], headings, findings)


class Table:
    def __init__(self, sheet: Sheet, headings: Headings, settings: Settings, findings: Findings) -> None:
        self._sheet = sheet
        self._settings = settings
        self._findings = findings
        self._layout = layout = lay_out(sheet.rows, headings, settings, findings)
        layout.settle_other_columns(settings.other_columns == "ignore")
        advice.check_headings(layout)
        self._fitting = Fitting(layout, settings.customer, findings)
        self._reader = RowReader(layout, settings.date_format, self._fitting.fits_names)
        self._strays = Strays(sheet, layout, findings)
        self._identity = ("primary_email",) if layout.address_is_upn else IDENTITY
        self._read_places = {place for place, column in enumerate(layout.columns) if column and column.option}
        self._headless = [place for place, column in enumerate(layout.columns) if column is None]
        self._doubts_names = any(map(layout.may_hold_people, layout.places("name")))
        self._unread = Unread(layout, findings)
        self._if_blank = _blank_status_warnings(layout)
        self._struck = self._struck_rows()
        self.users: list[User] = []
        self.numbers: list[int] = []  # of the users' rows
        self.also_listed: list[str] = []

    def read(self) -> None:
        layout = self._layout
        self._check_unseen()
        self._unread.check_columns()
        self._spread_merged_cells()
        above = self._sheet.rows[: len(self._sheet.rows) - len(layout.rows) - 1]
        for number, row in self._strays.users_above(above):
            self._leave_out(number, self._reader.read(row), "left out, as it is above the header. Move the header to the top.")
        for number, row in layout.rows:
            if not layout.repeats_header(row):
                self._read_row(number, row)
        self._findings.raise_problems()
        if not self.users:
            self._findings.note("it has a header but no users. Check that it is the right file.")

    def _check_unseen(self) -> None:
        sheet = self._sheet
        if sheet.values_only:
            if self._settings.hidden_rows != "read":
                raise RosterError(f"hidden_rows: {self._settings.hidden_rows} cannot be followed, because {sheet.unseen}")
            present = {number for number, _row in sheet.rows}
            for number in range(self._layout.header_number + 1, sheet.height + 1):
                if number not in present:
                    self._findings.note("read as empty, but a row of errors such as #REF! would look the same.", number)
        for number, place in sheet.no_result:
            if number > self._layout.header_number and place in self._read_places:
                self._findings.note(
                    "a formula without a result is read as blank. If it should have one, open the workbook and save it first.",
                    number,
                )
        if sheet.unseen:
            self._findings.note(sheet.unseen)

    def _spread_merged_cells(self) -> None:
        """A cell that is merged downwards counts for each of its rows."""
        layout = self._layout
        rows, numbers = dict(self._sheet.rows), [number for number, _row in layout.rows]
        read = self._read_places
        identity = layout.identity_places
        for top, left, bottom, right in self._sheet.merges:
            value = cell_at(rows.get(top, ()), left)
            if top <= layout.header_number or value == "":
                continue
            if read & set(range(left + 1, right + 1)):
                self._findings.note("a cell is merged across columns, and counts only for the first of them.", top)
            for number in (
                numbers[bisect.bisect_right(numbers, top) : bisect.bisect_right(numbers, bottom)] if left in read else ()
            ):
                row = rows[number]
                row.extend([""] * (left + 1 - len(row)))
                if row[left] == "":
                    shared = Fault("", f"the cell is merged with row {top}, but each user needs one row. Unmerge it.")
                    row[left] = shared if left in identity else value

    def _struck_rows(self) -> set[int]:
        rows = dict(self._sheet.rows) if self._sheet.struck else {}
        return {number for number, place in self._sheet.struck if filled(cell_at(rows.get(number, ()), place))}

    def _read_row(self, number: int, row: list[object]) -> None:
        reading = self._reader.read(row)
        user = reading.user
        known = any(option in user for option in self._identity)
        if not known and not any(map(filled, row)) and self._reader.identity_is_blank(row):
            return  # formulas that were dragged down below the last user
        hidden = number in self._sheet.hidden
        if what := self._fitting.no_user(row):
            self._leave_out(number, reading, f"left out as {what}.")
        elif reading.left_out_by:
            self._leave_out(number, reading, "left out, as the option columns says.")
        elif hidden and self._settings.hidden_rows == "skip":
            self._leave_out(number, reading, "hidden, and so left out.")
        elif hidden and self._settings.hidden_rows == "error":
            self._findings.problem(f"row {number}", "it is hidden. Show or delete it, or set hidden_rows to read or skip.")
        elif self._is_sound(number, row, reading, known):
            who = _who(user)
            self._remark(number, reading, who)
            if self._fitting.fit(user, number, row, self.also_listed):
                self._check_status(number, row, user, who)
                self._unread.check_row(number, row, user, who)
                self.users.append(user)
                self.numbers.append(number)

    def _is_sound(self, number: int, row: list[object], reading: Reading, known: bool) -> bool:
        # An address where one belongs shows a user, which saves most rows a closer look.
        if "upn" not in reading.user and (stray := self._strays.problem(number, row)):
            self._findings.problem(f"row {number}", stray)
            return False
        problems = [*reading.problems, *self._without_heading(row)]
        self._report(number, sorted(problems))
        if not known and not problems:
            could_be_logons = self._layout.places_headed("name") and not self._layout.places("name")
            hint = " If the column Name holds logon names, give columns: {Name: name}." if could_be_logons else ""
            self._findings.problem(
                f"row {number}", f"it has neither a user name nor a UPN. Fill one in, or delete the row.{hint}"
            )
        return known and not problems

    def _without_heading(self, row: list[object]) -> list[tuple[int, str]]:
        width = len(self._layout.columns)
        # In a text file such a value may show that the row has slipped, so there it is never ignored.
        if (len(row) <= width and not self._headless) or (self._sheet.name and self._settings.other_columns == "ignore"):
            return []
        return [
            (place, "there is a value but no heading. Add the heading, or quote the earlier cell that holds the delimiter.")
            for place in (*self._headless, *range(width, len(row)))
            if filled(cell := cell_at(row, place)) and cells.trimmed(str(cell))
        ]

    def _report(self, number: int, problems: Sequence[tuple[int, str]]) -> None:
        for place, text in problems:
            self._findings.problem(self._layout.where(number, place), text)

    def _remark(self, number: int, reading: Reading, who: str) -> None:
        notes = reading.notes
        if number in self._sheet.hidden:
            notes.append("hidden, but read like the rest. Give hidden_rows: skip to leave hidden rows out.")
        if number in self._struck:
            notes.append("struck through, but read like the rest. Delete what no longer holds, or set enabled to no.")
        if self._doubts_names and " " in who:
            notes.append("the name looks like a person's, but is taken as the logon name like the rest of its column.")
        for note in notes:
            self._findings.note(note, number, who)

    def _check_status(self, number: int, row: list[object], user: User, who: str) -> None:
        if user.get("enabled") is False or user.get("state", "present") != "present":
            return
        for place, warning in self._if_blank.items():
            has_stand_in = self._layout.ranks[place] > 0 and "enabled" in user
            if not has_stand_in and not cells.trimmed(str(cell_at(row, place))):
                self._findings.note(warning, number, who)
                return

    def _leave_out(self, number: int, reading: Reading, why: str) -> None:
        identities = self._fitting.identities(reading.user)
        if not identities:  # only then does a fault matter: the row's user could not be kept listed
            self._report(number, [problem for problem in reading.problems if problem[0] in self._layout.identity_places])
        self.also_listed += identities
        self._findings.note(f"{why} {_STILL_LISTED}", number, _who(reading.user))


def _blank_status_warnings(layout: Layout) -> dict[int, str]:
    """For each column that decides `enabled`, unless the option `columns` says what a blank stands for."""
    warnings = {}
    for place in layout.places("enabled", ACCOUNT_CONTROL):
        heading, column = layout.header[place], layout.columns[place]
        if column and "" in (column.values or {}):
            continue
        cure = 'Fill it in, or say what "" stands for under values, in the option columns.'
        if not layout.sample(place):
            cure = "The whole column is empty, so blocked users cannot be told apart."
            if letters(heading) == "accountenabled":
                cure += " Get-MgUser fills it only if asked: export again with AccountEnabled among its -Property names."
        warnings[place] = (
            f"the {'export' if layout.is_export else 'file'} does not say whether the account is blocked, as {heading} is blank. "
            f"A new user is enabled. {cure}"
        )
    return warnings


def _who(user: User) -> str:
    return str(user.get("name") or user.get("upn") or user.get("primary_email") or "")
