"""How large a roster may be, and the one error that reading it raises."""

from __future__ import annotations

MAX_BYTES = 64 * 2**20
MAX_ROWS = 200_000
MAX_COLUMNS = 256
MAX_CELLS = 5_000_000
MAX_WORKBOOK_MEMORY = 2**30
MAX_WORKBOOK_SECONDS = 120


class RosterError(Exception):
    """The file cannot be read as it is. The message never quotes a password."""


def check_size(rows: int, columns: int, cells: int) -> None:
    for count, limit, noun in ((rows, MAX_ROWS, "rows"), (columns, MAX_COLUMNS, "columns"), (cells, MAX_CELLS, "cells")):
        if count > limit:
            raise RosterError(f"it has more than {limit:,} {noun}. Split it, or delete what lies outside the table.")
