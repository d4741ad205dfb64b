"""An export as the text of a tenant file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .editing.scalars import as_yaml
from .editing.writer import indented

_WIDTH = 110  # of a list in brackets, which then fits a line of 120 where an export has it
_IN_BRACKETS = ("roles", "user_plans")  # members and addresses come and go, and a line for each makes a better diff


def export_text(tenant: Mapping[str, Any], policy: str = "") -> str:
    """`policy` is YAML with keys that the tenant lacks."""
    blocks = ["".join(f"{line}\n" for line in _lines({name: value}, False)) for name, value in tenant.items()]
    return "---\n" + "\n".join(filter(None, [policy, *blocks]))


def _lines(value: dict[str, Any] | list[Any], in_brackets: bool) -> list[str]:
    lines = []
    if isinstance(value, list):
        for item in value:
            first, *rest = _lines(item, False) if item and isinstance(item, (dict, list)) else [as_yaml(item)]
            lines += [f"- {first}", *indented(rest, 2)]
        return lines
    for key, item in value.items():
        is_short = in_brackets or key in _IN_BRACKETS
        if not (item and isinstance(item, (dict, list))):
            lines.append(f"{as_yaml(key)}: {as_yaml(item)}")
        elif is_short and isinstance(item, list) and all(isinstance(word, str) for word in item):
            lines += _in_brackets(f"{as_yaml(key)}:", item)
        else:
            lines += [f"{as_yaml(key)}:", *indented(_lines(item, is_short), 2)]
    return lines


def _in_brackets(opening: str, words: list[str]) -> list[str]:
    rows = [""]
    for word in (as_yaml(word, in_brackets=True) for word in words):
        if rows[-1] and len(rows[-1]) + len(word) > _WIDTH:
            rows.append("")
        rows[-1] += f" {word},"
    if len(rows) == 1:
        return [f"{opening} [{rows[0][1:-1]}]"]
    return [f"{opening} [", *indented(rows, 1), "  ]"]
