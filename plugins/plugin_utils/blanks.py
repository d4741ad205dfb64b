"""A blank answer must not open a guard. From ansible-core 2.19 on, AWX's blank arrives as null, which means "not given"."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from .extra_vars import typed_text

# Whoever gives one of these wants a check, so null is a blank here wherever it came from. `omit` leaves them out.
GATES = ("expect_plan", "expect_customer", "tenant_expect_plan", "tenant_expect_customer")
# Left out, these make a task reach further: without `user` or `instance`, a removal takes the customer's whole service.
_NARROWING = ("user", "instance", "name", "upn", "id", "create", "protect", "max_removals")


def blank_gates(given: Mapping[str, Any]) -> dict[str, str]:
    return {name: "" for name in GATES if name in given and given[name] is None}


def blank_options(arguments: Mapping[str, Any], written: Mapping[str, Any], variables: Mapping[str, Any]) -> dict[str, str]:
    """The guards among a task's options that were given a blank, as ansible-core 2.16 would have passed them."""
    blanks = blank_gates(arguments)
    for option in _NARROWING:
        if option in arguments and arguments[option] is None:
            names = re.findall(r"\w+", str(written.get(option, "")))
            if any(name in variables and typed_text(name, variables[name]) == "" for name in names):
                blanks[option] = ""
    return blanks
