"""Warnings about columns that are passed over, though they may say who should get no working account."""

from __future__ import annotations

from collections.abc import Sequence

from . import cells, standing
from .findings import Findings
from .headings import ACCOUNT_CONTROL
from .layout import Layout
from .recognition import belongs
from .sheets import cell_at
from .values import User


class Unread:
    def __init__(self, layout: Layout, findings: Findings) -> None:
        self._layout = layout
        self._findings = findings
        self._marks: dict[int, standing.Mark] = {}
        self._tells_blocked = any(map(layout.sample, layout.places("enabled", ACCOUNT_CONTROL)))
        # An export has many flags and dates of its own, so once it says who is blocked, the shape of a column is not enough.
        needs_sure_marks = layout.by_sign and self._tells_blocked
        for place in layout.unread_places:
            mark = layout.mark(place)
            if mark and (mark.sure or not (needs_sure_marks or self._is_sources_own(place))):
                self._marks[place] = mark._replace(values=set(mark.values))

    def _is_sources_own(self, place: int) -> bool:
        return bool(self._layout.source and belongs(self._layout.header[place], self._layout.source))

    def check_columns(self) -> None:
        """Those in which no row can be pointed at."""
        layout = self._layout
        for place, mark in self._marks.items():
            if mark.values or self._is_sources_own(place):
                continue
            if not (self._tells_blocked if mark.what == standing.LEAVERS else mark.sure):
                self._findings.note(self._warning(place, mark))
        for place in layout.unread_places if not layout.is_given("upn") else ():
            if layout.holds_new_addresses(place) and not self._is_sources_own(place):
                self._findings.note(
                    f"the column {layout.header[place]} is not read, but may hold the addresses after a migration. "
                    "Map it to upn or to ignore in columns."
                )

    def check_row(self, number: int, row: Sequence[object], user: User, who: str) -> None:
        is_out = user.get("enabled") is False or user.get("state", "present") != "present"
        for place, mark in self._marks.items():
            ends = mark.target == "account_expires" and user.get("account_expires", "never") != "never"
            if mark.what == standing.LEAVERS and (is_out or ends):
                continue
            if cells.trimmed(str(cell_at(row, place))) in mark.values:
                self._findings.note(self._warning(place, mark), number, who)

    def _warning(self, place: int, mark: standing.Mark) -> str:
        risk = "leavers may look active" if mark.what == standing.LEAVERS else f"{mark.what} may become users"
        return (
            f"the column {self._layout.header[place]} is not read, so {risk}. Map it to {mark.options} or to ignore in columns."
        )
