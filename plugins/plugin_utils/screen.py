"""Lines for the person who runs a playbook. As a task's result they would be printed as JSON."""

from __future__ import annotations

import importlib
from collections.abc import Sequence

from ansible import constants
from ansible.utils.display import Display

_COLOURS = {"  + ": constants.COLOR_DIFF_ADD, "  - ": constants.COLOR_DIFF_REMOVE, "  ~ ": constants.COLOR_CHANGED}


def show(lines: Sequence[str]) -> None:
    # A program that reads a JSON callback's output must find it whole.
    to_stderr = "json" in str(constants.DEFAULT_STDOUT_CALLBACK)
    for line in lines:
        Display().display(line, color=_COLOURS.get(line[:4]), stderr=to_stderr)


def is_redacted(text: str) -> bool:
    """From 2.22 on, Ansible blanks each decrypted value wherever it prints it, even inside another word."""
    try:
        secrets = importlib.import_module("ansible.module_utils.secrets")
    except ImportError:
        return False
    return bool(secrets.mask_secrets(text) != text)
