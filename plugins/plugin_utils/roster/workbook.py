"""Workbooks as numbered rows. A damaged one can crash its reader or fill the memory, so that runs in a child process."""

from __future__ import annotations

import datetime
import importlib.util
import json
import pathlib
import subprocess
import sys
from typing import Any

from ansible.module_utils.basic import missing_required_lib

from .delimited import Row
from .limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_WORKBOOK_MEMORY, MAX_WORKBOOK_SECONDS, RosterError, check_size

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_sheets(data: bytes) -> dict[str, list[Row]]:
    """The visible sheets, by name."""
    if importlib.util.find_spec("python_calamine") is None:
        raise RosterError(missing_required_lib("python-calamine", reason="to read workbooks"))
    limits = map(str, (MAX_WORKBOOK_MEMORY, MAX_ROWS, MAX_COLUMNS, MAX_CELLS))
    command = [sys.executable, str(pathlib.Path(__file__).with_name("workbook_process.py")), *limits]
    try:
        reply = json.loads(
            subprocess.run(command, input=data, capture_output=True, timeout=MAX_WORKBOOK_SECONDS, check=True).stdout
        )
    except (subprocess.SubprocessError, ValueError):
        raise RosterError(
            f"the workbook is damaged, is protected by a password, or needs more than {MAX_WORKBOOK_MEMORY // 2**20} MiB "
            "to open. Copy the table into a new workbook, or save it as CSV UTF-8."
        ) from None
    check_size(*reply["size"])
    return {name: [(number, list(map(_cell, cells))) for number, cells in rows] for name, rows in reply["sheets"].items()}


def _cell(value: Any) -> object:
    return datetime.date.fromisoformat(value["date"]) if isinstance(value, dict) else value
