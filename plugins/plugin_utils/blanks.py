"""A blank answer must not open a guard. From ansible-core 2.19 on, AWX's blank arrives as null, which means "not given"."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, Callable

from ansible.utils.display import Display

from .extra_vars import typed_text

GATES = ("expect_plan", "expect_customer", "tenant_expect_plan", "tenant_expect_customer")
# Left out, these make a task reach further: without `user` or `instance`, a removal takes the customer's whole service.
_GUARDS = (*GATES, "user", "instance", "name", "upn", "id", "create", "protect", "max_removals")


def blank_options(given: Mapping[str, Any], written: Callable[[str], Any], variables: Mapping[str, Any]) -> dict[str, str]:
    """The guards that were given a blank, as ansible-core 2.16 would have passed them. `written` gives each one's template."""
    blanks = {}
    for option in (option for option in _GUARDS if option in given and given[option] is None):
        if _takes_a_blank(str(written(option)), variables):
            blanks[option] = ""
        elif option.endswith("expect_plan"):
            Display().warning(f"{option} is null, so any plan is applied, reviewed or not. If that is meant, give omit.")
    return blanks


def _takes_a_blank(template: str, variables: Mapping[str, Any]) -> bool:
    """Whether it names a variable that was answered with a blank, directly or by way of others."""
    texts = [template]
    seen: set[str] = set()
    while texts:
        for name in {name for name in re.findall(r"\w+", texts.pop()) if name in variables} - seen:
            seen.add(name)
            if typed_text(name, variables[name]) == "":
                return True
            if isinstance(variables[name], str):
                texts.append(variables[name])
    return False
