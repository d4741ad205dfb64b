"""The three files of a usage report: their content, and putting them in their folder."""

from __future__ import annotations

import contextlib
import csv
import datetime
import io
import os
import pathlib
import shutil
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Callable

from ...module_utils.api.errors import InputError, listing
from ...module_utils.usage.counting import CAUTION, HOLDER_COLUMNS, SHORT, SUSPENDED, USAGE_COLUMNS, Row, is_marked
from . import page
from .changes import CHANGE_COLUMNS, compare
from .previous import read_previous
from .retyping import loses_digits
from .spreadsheet import SEPARATORS, as_csv

USAGE, SEATS, PAGE = "usage.csv", "seats.csv", "usage.html"


def check_options(previous: pathlib.Path | None, separator: str) -> None:
    """What can be told before the count. Whom the earlier rows stand for cannot."""
    _check_separator(separator)
    if previous:
        with _about(previous):
            read_previous(str(previous), [], lambda _message: None)


def _check_separator(separator: str) -> None:
    if separator not in SEPARATORS:
        raise InputError(f"The separator must be a comma or a semicolon, not '{separator}'.")


@contextlib.contextmanager
def _about(path: pathlib.Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def contents(
    counted: Mapping[str, Any], previous: pathlib.Path | None, separator: str, warn: Callable[[str], None]
) -> dict[str, bytes]:
    """By file name. `counted` is a result of cpsm_usage_info."""
    if not {"usage", "services", "uncounted"} <= set(counted) or not {"holders", "holders_csv"} & set(counted):
        raise InputError("usage must be the whole registered result of cpsm_usage_info, run with holders: csv.")
    _check_separator(separator)
    # A task's arguments come without their nulls.
    rows = [{"billed": None, "limit": None, **row} for row in counted["usage"]]
    services = [{"limit": None, **row} for row in counted["services"]]
    if previous:
        remarks: list[str] = []
        with _about(previous):
            rows = compare(rows, read_previous(str(previous), rows, remarks.append), remarks.append)
        for remark in remarks:
            warn(f"{previous}: {remark}")
        if gone := sorted({row["customer"] for row in rows} - {row["customer"] for row in counted["usage"]}):
            warn(f"These are in {previous} but have nothing in this count, so all their rows are gone: {listing(gone)}.")
    holders = counted["holders"] if "holders" in counted else _holders(counted["holders_csv"])
    label = f"{previous.parent.name}/{previous.name}" if previous else ""
    # The cautions come last, and only if there are any, so that a program which counts columns finds the others in place.
    cautions = [CAUTION] if any(row.get(CAUTION) for row in rows) else []
    return {
        USAGE: as_csv((*USAGE_COLUMNS, *(CHANGE_COLUMNS if previous else ()), *cautions), rows, separator),
        SEATS: as_csv(HOLDER_COLUMNS, holders, separator),
        PAGE: page.render(rows, services, counted["uncounted"], label, datetime.date.today()).encode(),
    }


def _holders(content: str) -> csv.DictReader[str]:
    # Not StringIO, which would take four bytes for each character.
    return csv.DictReader(io.TextIOWrapper(io.BytesIO(content.encode()), encoding="utf-8", newline=""))


def summary(usage: Sequence[Row], folder: pathlib.Path, previous: pathlib.Path | None, check_mode: bool) -> list[str]:
    seats, customers = sum(row["seats"] for row in usage), len({row["customer"] for row in usage})
    lines = [f"Seats: {seats:,}. Customers: {customers:,}.", f"The report {'would be' if check_mode else 'is'} in {folder}"]
    lines.append(f"Compared with {previous}" if previous else "Not compared with an earlier month.")
    for mark in (SHORT, SUSPENDED):
        if marked := dict.fromkeys(row["customer"] for row in usage if is_marked(row, mark)):
            lines.append(f"Marked '{mark}' in the column {CAUTION}: {listing(marked)}.")
    if number := next((row[column] for row in usage for column in ("customer", "billing_id") if loses_digits(row[column])), None):
        lines.append(f"Excel takes codes such as {number} for numbers. To keep every digit, import them as text.")
    return lines


def check_folder(folder: pathlib.Path, previous: pathlib.Path | None) -> None:
    nearest = next(path for path in (folder, *folder.parents) if os.path.exists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest} is not a folder that you can write to. Give another folder for the report.")
    if previous and previous.resolve() == (folder / USAGE).resolve():
        raise InputError(
            f"The report would replace {previous}, with which it is compared, so that a second run would show no change. "
            "Give each month a folder of its own."
        )


def save(folder: pathlib.Path, files: Mapping[str, bytes], check_mode: bool) -> tuple[bool, list[str]]:
    """Whether anything differs, and the backups. All files are written before any takes its place, so they stay one set."""
    try:
        stale = [
            name for name, content in files.items() if not (folder / name).exists() or (folder / name).read_bytes() != content
        ]
        if check_mode or not stale:
            return bool(stale), []
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".usage", dir=folder) as scratch:
            for name in stale:
                pathlib.Path(scratch, name).touch(mode=0o600)
                pathlib.Path(scratch, name).write_bytes(files[name])
            # The server cannot tell what an earlier count was, and somebody may have invoiced from it.
            backups = [_back_up(folder / name) for name in stale if name != PAGE and (folder / name).exists()]
            for name in stale:
                os.replace(pathlib.Path(scratch, name), folder / name)
    except OSError as error:
        raise InputError(f"The report cannot be written to {folder}: {error}. Correct that and run again.") from None
    return True, backups


def _back_up(path: pathlib.Path) -> str:
    """Under the name that Ansible's own modules give a backup."""
    return str(shutil.copy2(path, f"{path}.{os.getpid()}.{datetime.datetime.now():%Y-%m-%d@%H:%M:%S}~"))
