"""The child process of workbook.py: a workbook on standard input, its sheets as JSON on standard output."""

from __future__ import annotations

import contextlib
import datetime
import io
import json
import resource
import sys
from typing import Any


def _cell(value: object) -> object:
    if isinstance(value, datetime.date):
        return {"date": value.isoformat()[:10]}
    return value if isinstance(value, (str, bool, int, float)) else str(value)


def main() -> None:
    memory, max_rows, max_columns, max_cells = map(int, sys.argv[1:])
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(ValueError, OSError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets: dict[str, Any] = {}
    rows = columns = cells = 0
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        height, width = (place + 1 for place in sheet.end or (0, 0))
        rows, columns, cells = max(rows, height), max(columns, width), cells + height * width
        if rows > max_rows or columns > max_columns or cells > max_cells:
            break
        numbered = enumerate(sheet.to_python(skip_empty_area=False), 1)
        sheets[about.name] = [
            (number, list(map(_cell, row))) for number, row in numbered if any(str(cell).strip() for cell in row)
        ]
    sys.stdout.write(json.dumps({"size": [rows, columns, cells], "sheets": sheets}))


if __name__ == "__main__":
    main()
