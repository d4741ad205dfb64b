"""Rows in a table that are not users: totals, section titles, notes and further headers."""

from __future__ import annotations

import collections
import re
from collections.abc import Sequence

from ...module_utils.caching import cached_property
from . import cells
from .addresses import is_address
from .findings import Findings
from .headings import IDENTITY
from .layout import Layout
from .recognition import heading_words, is_words
from .sheets import Row, Sheet, cell_at, filled

_ONE_WORD = re.compile(r"\w\S*")
_TOTAL = re.compile(
    r"(.+ )?((sub|sous-|grand ?)?total[se]?|totaal|(zwischen|gesamt)?summe|gesamt(ergebnis)?|ergebnis|anzahl|(head)?count|sum)"
    r"( .+|:.*)?",
    re.IGNORECASE,
)
_SURNAMES = ("sum", "count")
_COUNT = re.compile(r"[1-9][0-9]{0,5}(\.0)?")
_AMOUNT = re.compile(r"[\d.,]+( \w+)?")
_FIGURE = re.compile(r"[\d.,]{1,6}|\d{1,4}[./-]\d\d?[./-]\d{1,4}")  # a count or a date
_SECTIONS = re.compile("leavers|joiners|starters|contractors|employees|temps|former|inactive|disabled", re.IGNORECASE)
_OTHER_TABLE = "it looks like the header of another table. Give each table a file or a sheet of its own."
_DELETE_OR_FILL = "Delete the row, or fill in another of its cells."
_SAMPLE = 500


class Strays:
    def __init__(self, sheet: Sheet, layout: Layout, findings: Findings) -> None:
        self._layout = layout
        self._findings = findings
        self._identity = layout.identity_places
        self._names = layout.places("name")
        self._is_wide = sum(map(bool, layout.header)) > 1
        self._identity_headings = {layout.header[place].lower() for place in self._identity} | {"username", "upn", "name"}
        self._banners = {merge.top for merge in sheet.merges if merge.right > merge.left and merge.left in self._names}

    def problem(self, number: int, row: Sequence[object]) -> str | None:
        texts = [text for cell in row if cell != "" and (text := str(cell).strip())]
        if "@" in "".join(texts):
            return None
        keys = [key for place in self._identity if (key := str(cell_at(row, place)).strip())]
        name = self._name_in(row)
        if name == "0" and len(texts) > 1 and all(re.fullmatch(r"0(\.0)?", text) for text in texts):
            return "its name is 0, like its other cells, which is what formulas show for empty ones. Delete the row."
        if self._is_surely_total(row, texts, keys):
            return "it looks like a total, not a user. Delete the row. If it is a user, fill in another of its cells."
        if any(key.lower() in self._identity_headings for key in keys) and self._is_header(texts):
            return _OTHER_TABLE
        is_alone = len(texts) == 1 and self._is_wide and bool(name) and filled(cell_at(row, self._names[0]))
        if is_alone and not _ONE_WORD.fullmatch(cells.trimmed(name)):
            return f"it looks like a note, not a user. {_DELETE_OR_FILL}"
        if is_alone and number in self._banners:
            return f"it looks like the title of a section, as it is merged across the table. {_DELETE_OR_FILL}"
        if name and (doubt := self._doubt(name, texts, is_alone)):
            self._findings.note(f"{doubt}. It is read as a user; delete it if it is a total, a title or a note.", number, name)
        return None

    def _is_surely_total(self, row: Sequence[object], texts: Sequence[str], keys: Sequence[str]) -> bool:
        """Nothing but the word and figures, with a count of rows in a column where no other row has a number."""
        words = [text for text in texts if not _AMOUNT.fullmatch(text)]
        if len(words) != 1 or words[0] not in keys or words[0].islower() or not _is_total_label(words[0]):
            return False
        for place, cell in enumerate(row):
            if _COUNT.fullmatch(str(cell).strip()) and float(str(cell)) < len(self._layout.rows):
                column = [
                    str(cell_at(other, place)).strip() for _number, other in self._layout.rows[:_SAMPLE] if other is not row
                ]
                if not any(map(_AMOUNT.fullmatch, column)):
                    return True
        return False

    def _doubt(self, name: str, texts: Sequence[str], is_alone: bool) -> str | None:
        if is_alone:
            names_a_group = _SECTIONS.fullmatch(name) or name.lower() in self._groups
            stands_out = not name.islower() and (names_a_group or self._logons_are_lower_case)
            if stands_out or len(self._full_rows) * 2 >= len(self._layout.rows):
                return "nothing but a name is filled in"
        # This needs no list of words, so it holds in any language.
        elif (style := _style(name)) != self._usual_style and (
            style == "phrase" or sum(not _FIGURE.fullmatch(text) for text in texts) <= 1
        ):
            return "the name is unlike the others"
        counts = name.isdigit() and len(texts) == 2 and "total" in map(str.lower, texts)
        return "the name may be no user's" if _is_total_label(name) or counts or name == "0" else None

    def _is_header(self, texts: Sequence[str]) -> bool:
        columns = [column for text in texts if (column := self._layout.headings.meaning(text))]
        return len({column.field for column in columns}) > 1 and any(column.option in IDENTITY for column in columns)

    @cached_property
    def _full_rows(self) -> list[list[object]]:
        return [row for _number, row in self._layout.rows if sum(map(filled, row)) > 1]

    @cached_property
    def _logons_are_lower_case(self) -> bool:
        names = [str(cell_at(row, self._names[0])) for row in self._full_rows]
        return bool(names) and all(name == name.lower() for name in names)

    @cached_property
    def _groups(self) -> set[str]:
        return {value.lower() for place in self._layout.places("department", "location") for value in self._layout.values(place)}

    def users_above(self, rows: Sequence[Row]) -> list[Row]:
        """Those of the rows above the header that are no title, as after a sort that took the header along."""
        for (number, row), _below in zip(rows, rows[1:]):
            # The fuller header wins, so a first table with fewer columns ends up here.
            texts = [cells.trimmed(str(cell)) for cell in row if filled(cell)]
            if self._is_header(texts):
                self._findings.problem(f"row {number}", _OTHER_TABLE)
                return []
            if heading_words(texts) > 1 and all(is_words(text) and ":" not in text for text in texts):
                self._findings.note("it may head another table, which is not read. If that lists users, join the two.", number)
        return [(number, row) for number, row in rows if self._is_user(row)]

    def _is_user(self, row: Sequence[object]) -> bool:
        name = self._name_in(row)
        if name and not re.fullmatch(r"\w[\w.'-]*", name):
            return False
        if any(is_address(str(cell_at(row, place)).strip()) for place in self._layout.places("upn", "primary_email")):
            return True
        if not name or name.lower() in self._identity_headings or (self._is_wide and sum(map(filled, row)) == 1):
            return False
        return name.islower() or _style(name) == self._usual_style

    def _name_in(self, row: Sequence[object]) -> str:
        cell = cell_at(row, self._names[0]) if self._names else ""
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()

    @cached_property
    def _usual_style(self) -> str:
        names = filter(None, (self._name_in(row) for _number, row in self._layout.rows[:_SAMPLE]))
        styles = collections.Counter(map(_style, names))
        return max(styles, key=styles.__getitem__, default="")


def _is_total_label(name: str) -> bool:
    return bool(_TOTAL.fullmatch(name)) and name.lower() not in _SURNAMES


def _style(name: str) -> str:
    if " " in name or not (name[0].isalnum() or name[0] == "_"):
        return "phrase"
    return "lower" if name.islower() else "number" if name.isdigit() else "word" if name.istitle() else "other"
