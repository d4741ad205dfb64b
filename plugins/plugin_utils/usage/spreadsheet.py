"""CSV that Excel opens with its accents intact, and in which no text is a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

SEPARATORS = (",", ";")

# Not only at the start of a cell: an Excel that expects another separator cuts the line in other places.
_FORMULA_AHEAD = r"""(?=["']*[-=+@－＝＋＠])"""
_CELL_START = r"(?:^|(?<=[,;\t\r\n]))"
_UNGUARDED = re.compile(_CELL_START + _FORMULA_AHEAD)
_GUARD = re.compile(f"{_CELL_START}'{_FORMULA_AHEAD}")


def guarded(text: str) -> str:
    return _UNGUARDED.sub("'", text)


def unguarded(cell: str) -> str:
    return _GUARD.sub("", cell)


def as_csv(columns: Sequence[str], rows: Iterable[Mapping[str, Any]], separator: str = ",") -> bytes:
    """With a byte order mark, without which Excel assumes a code page. A sep= line would make it ignore the mark."""
    file = io.TextIOWrapper(content := io.BytesIO(), encoding="utf-8-sig", newline="")
    writer = csv.writer(file, delimiter=separator)
    writer.writerow(columns)
    writer.writerows([_cell(row.get(column)) for column in columns] for row in rows)
    file.flush()
    return content.getvalue()


def _cell(value: object) -> object:
    return guarded(value.strip()) if isinstance(value, str) else value
