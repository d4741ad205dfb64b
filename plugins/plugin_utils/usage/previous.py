"""Reading an earlier usage.csv, which Excel may have saved again."""

from __future__ import annotations

import csv
import decimal
import re
from collections.abc import Iterable, Sequence
from typing import Callable

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import InputError, listing
from ...module_utils.encodings import decode_marked, marked_encoding
from ...module_utils.usage.counting import CAUTION, Row
from ..roster import sheets, workbook
from ..roster.delimited import HEADER_ROWS, read_rows
from ..roster.limits import MAX_BYTES, RosterError
from .spreadsheet import SEPARATORS, unguarded

KEY = ("customer", "service", "instance", "plan")
GONE = "gone"

_NEEDED = (*KEY, "seats")
_TEXTS = (*KEY, "customer_name", "billing_id", "reseller")
# Those of Excel's CSV, CSV (Macintosh) and CSV (MS-DOS). The first wins where nothing tells them apart.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "mac-roman", "cp850", "cp852", "cp932", "gbk")
_COUNT = re.compile(r"(\d{1,3}(?:[.,'’\s]\d{3}){1,2}|\d{1,9})(?:[.,]00?)?")
_SCIENTIFIC = re.compile(r"\d([.,]\d{1,15})?E\+?0?\d", re.IGNORECASE)
_PADDING = ",;\t"  # an Excel that expects another separator may add its own to the end of each line


def read_previous(path: str, present: Sequence[Row], warn: Callable[[str], None]) -> list[Row]:
    """The rows that were there at that time, each with its `row` number. The `present` rows help to tell the encoding."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}). Give the path of an earlier usage.csv.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"it is larger than {MAX_BYTES // 2**20} MiB. Give an earlier usage.csv.")
    try:
        if data.startswith(workbook.SIGNATURES):
            return _records(_sheet_rows(data), True, warn)
        content = _decode(data, present)
        return _records(read_rows(content, _needed_in), content.endswith(("\n", "\r")), warn)
    except RosterError as error:
        raise InputError(str(error)) from None


def _sheet_rows(data: bytes) -> list[sheets.Row]:
    try:
        found = [sheet for sheet in workbook.read_sheets(data) if _header_index(sheet.rows[:HEADER_ROWS]) is not None]
    except RosterError as error:
        raise InputError(f"it is a workbook that cannot be read. Save it as CSV UTF-8. The cause: {error}") from None
    if len(found) > 1:
        raise InputError(f"the sheets {listing(sheet.name for sheet in found)} all hold usage. Save one as CSV UTF-8.")
    return found[0].rows if found else []


def _decode(data: bytes, present: Sequence[Row]) -> str:
    try:
        return decode_marked(data, "utf-8")
    except UnicodeError:
        if marked := marked_encoding(data):
            raise InputError(f"it is not valid {marked.removesuffix('-sig')}. Save it again as CSV UTF-8.") from None
    known = _accented_words(row[column] for row in present for column in _TEXTS)
    readings = (data.decode(code_page, "replace") for code_page in _CODE_PAGES)
    return max(readings, key=lambda content: len(known & _accented_words([content])))


def _accented_words(texts: Iterable[str]) -> set[str]:
    return {word for text in texts for word in re.findall(r"\w+", text) if not word.isascii()}


def _heading(cell: object) -> str:
    return fold(str(cell)).rstrip(_PADDING).replace(" ", "_")


def _needed_in(cells: list[object]) -> int:
    return len(set(_NEEDED).intersection(map(_heading, cells)))


def _split_again(cells: list[object]) -> list[object]:
    """An Excel that expects another separator shows a whole line in its first column, and saves it as one cell."""
    if not cells or any(cell != "" for cell in cells[1:]):
        return cells
    try:
        readings = [next(csv.reader([str(cells[0])], delimiter=separator)) for separator in SEPARATORS]
    except csv.Error:
        return cells
    longest = max(readings, key=len)
    return [*longest] if len(longest) > 1 else cells


def _header_index(rows: Sequence[sheets.Row]) -> int | None:
    return next((index for index, (_number, cells) in enumerate(rows) if _needed_in(_split_again(cells)) == len(_NEEDED)), None)


def _records(rows: Sequence[sheets.Row], ends_with_a_line: bool, warn: Callable[[str], None]) -> list[Row]:
    start = _header_index(rows)
    if start is None:
        raise InputError(f"no row has the headings {listing(_NEEDED)}. Give a usage.csv that the playbook usage wrote.")
    headings = list(map(_heading, _split_again(rows[start][1])))
    if doubled := [heading for heading in _NEEDED if headings.count(heading) > 1]:
        raise InputError(f"it has two columns called {listing(doubled)}. Rename the one that was added.")
    last_number, last_cells = rows[-1]
    if not ends_with_a_line and len(_split_again(last_cells)) < len(headings):
        raise InputError(f"it is cut short, in the middle of row {last_number}. Give the whole file, as it was written.")
    records, passed_over, no_count = [], [], []
    for number, cells in rows[start + 1 :]:
        given = dict(zip(headings, map(_text, _split_again(cells))))
        seats = _seats(given.get("seats", ""))
        if not (given.get("customer") and given.get("service")):
            passed_over.append(number)
        elif seats is None:
            no_count.append(number)
        elif fold(given.get("change", "")).rstrip(_PADDING) != GONE:
            texts = {column: given.get(column, "") for column in (*_TEXTS, CAUTION)}
            records.append({**texts, "seats": seats, "row": number})
    if no_count:
        raise InputError(f"seats is not a whole number in {_rows(no_count)}. Correct it, or give the file as it was written.")
    # A header alone is what a count of nothing writes. It is taken, and the comparison names all that it lacks.
    if passed_over and len(passed_over) == len(rows) - start - 1:
        raise InputError(
            "it has a header but no rows of usage, so every seat would look new. "
            "Give the whole file, or compare with none if there was nothing to count."
        )
    if passed_over:
        warn(f"left out {_rows(passed_over)}, with no customer or no service.")
    return records


def _text(cell: object) -> str:
    return unguarded(str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip())


def _seats(cell: str) -> int | None:
    if count := _COUNT.fullmatch(cell):
        return int(re.sub(r"\D", "", count[1]))
    if _SCIENTIFIC.fullmatch(cell):
        number = decimal.Decimal(cell.replace(",", "."))
        shows_every_digit = int(number.as_tuple().exponent) <= 0  # 1.23E+03 has lost its last
        if shows_every_digit and number == int(number):
            return int(number)
    return None


def _rows(numbers: Sequence[int]) -> str:
    return f"{'row' if len(numbers) == 1 else 'rows'} {listing(numbers)}"
