"""This month's rows beside last month's."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from typing import Callable

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import InputError, listing
from ...module_utils.usage.counting import SHORT, SUSPENDED, USAGE_COLUMNS, Row, caution, is_marked
from .previous import GONE, KEY
from .retyping import at_risk, may_become

NEW = "new"
UNSURE = "unsure"  # one of the two counts may be short, so the difference may not be real
CHANGE_COLUMNS = ("previous_seats", "difference", "change")

Key = tuple[str, ...]


def key_of(row: Row) -> Key:
    return tuple(fold(row[column]) for column in KEY)


def compare(present: Sequence[Row], previous: Sequence[Row], warn: Callable[[str], None]) -> list[Row]:
    """The present rows with the columns of change, and among them the rows that have vanished."""
    estate = _Estate(present, previous)
    before: dict[Key, Row] = {}
    for row in previous:
        if (first := before.setdefault(estate.key_for(row), row)) is not row:
            raise InputError(
                f"rows {first['row']} and {row['row']} both count {_label(row)}. Remove one, or give the file as it was written."
            )
    _warn_of_missing_rows(present, before, warn)
    # A seat that was missed, or put in the wrong row, can make any row of its service come or go.
    short_before = {key[:2] for key, row in before.items() if is_marked(row, SHORT)}
    short_now = {key_of(row)[:2] for row in present if is_marked(row, SHORT)}
    services_now = {key_of(row)[:2] for row in present}
    rows = []
    for row in present:
        key = key_of(row)
        earlier = before.pop(key, None)
        was_short = is_marked(earlier, SHORT) if earlier else key[:2] in short_before
        change = UNSURE if was_short or is_marked(row, SHORT) else "" if earlier else NEW
        rows.append(_changed(row, earlier["seats"] if earlier else 0, change))
    for key, earlier in before.items():
        row = _vanished(earlier, estate.rows_of.get(key[0]), key[:2] in short_now)
        may_have_moved = is_marked(earlier, SHORT) and key[:2] in services_now
        rows.append(_changed(row, earlier["seats"], UNSURE if key[:2] in short_now or may_have_moved else GONE))
    return sorted(rows, key=key_of)


def _warn_of_missing_rows(present: Sequence[Row], before: Mapping[Key, Row], warn: Callable[[str], None]) -> None:
    """A file that is cut at the end of a row looks whole. It lacks customers, or the rows that would follow its last."""
    customers, last = {key[0] for key in before}, max(before, default=("",))
    missing = []
    for row in present:
        key = key_of(row)
        if key[0] not in customers:
            missing.append(row["customer"])
        elif key > last and row["seats"]:
            missing.append(_label(row))
    if missing:
        warn(
            f"it has no rows for {listing(dict.fromkeys(missing))}, so all those seats count as new. "
            "If they are not new, the file is cut short or was filtered: give the whole one."
        )


def _label(row: Row) -> str:
    return " / ".join(filter(None, (row[column] for column in KEY)))


def _changed(row: Row, previous_seats: int, change: str) -> Row:
    return {**row, "previous_seats": previous_seats, "difference": row["seats"] - previous_seats, "change": change}


def _vanished(before: Row, customers_rows: Sequence[Row] | None, short: bool) -> Row:
    row = {column: before.get(column) for column in USAGE_COLUMNS}
    if customers_rows:
        customer = customers_rows[0]
        row.update({column: customer[column] for column in ("customer", "customer_name", "billing_id", "reseller")})
        row.update(caution(short, is_marked(customer, SUSPENDED)))
    return {**row, "seats": 0, "disabled_seats": 0}


class _Estate:
    """Finds the present row that an earlier one stands for, though Excel has made 7 of 007, or a date of MAR1."""

    def __init__(self, present: Sequence[Row], previous: Sequence[Row]) -> None:
        self.rows_of: dict[str, list[Row]] = {}
        for row in present:
            self.rows_of.setdefault(fold(row["customer"]), []).append(row)
        self._earlier = {key_of(row) for row in previous}
        earlier_codes = {key[0] for key in self._earlier}
        # A code that the file still spells rightly has not been changed into another.
        self._missed_codes = [code for code in self.rows_of if at_risk(code) and code not in earlier_codes]
        self._codes_for = functools.cache(self._possible_codes)

    def _possible_codes(self, cell: str) -> list[str]:
        return [cell] * (cell in self.rows_of) + [code for code in self._missed_codes if may_become(code, cell)]

    def key_for(self, row: Row) -> Key:
        code, rest = self._customer(row), key_of(row)[1:]
        keys = [key_of(candidate) for candidate in self.rows_of.get(code, ())]
        if (code, *rest) not in keys:
            missed = [key for key in keys if (fold(row["customer"]), *key[1:]) not in self._earlier]
            if fitting := [key for key in missed if all(map(may_become, key[1:], rest))]:
                _require_one(row, [" / ".join(filter(None, key)) for key in fitting])
                return fitting[0]
        return (code, *rest)

    def _customer(self, row: Row) -> str:
        cell = fold(row["customer"])
        codes = self._codes_for(cell)
        if codes != [cell]:  # a code that only may be the same needs the name to agree
            name = fold(row["customer_name"])
            codes = [code for code in codes if not name or may_become(fold(self.rows_of[code][0]["customer_name"]), name)]
            _require_one(row, codes)
        return codes[0] if codes else cell


def _require_one(row: Row, meanings: Sequence[str]) -> None:
    if len(meanings) > 1:
        raise InputError(
            f"row {row['row']} could mean any of {listing(meanings)}, as Excel changes text that looks like a number or a date. "
            "Correct the row, or give the file as it was written."
        )
