"""Lines for the person who runs a playbook. As a task's result they would be printed as JSON."""

from __future__ import annotations

from collections.abc import Sequence

from ansible import constants
from ansible.utils.display import Display

_COLOURS = {"  + ": constants.COLOR_DIFF_ADD, "  - ": constants.COLOR_DIFF_REMOVE, "  ~ ": constants.COLOR_CHANGED}


def show(lines: Sequence[str]) -> None:
    # A program that reads a JSON callback's output must find it whole.
    to_stderr = "json" in str(constants.DEFAULT_STDOUT_CALLBACK)
    for line in lines:
        Display().display(line, color=_COLOURS.get(line[:4]), stderr=to_stderr)
