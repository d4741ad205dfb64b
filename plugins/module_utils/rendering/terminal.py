"""A plan, or what became of it, as lines for a terminal."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..engine.plan import CREATE, PROVISION, UPDATE
from .changes import Step
from .wording import Style, details, heading, left_alone, printable, summary_line

_SIGNS = {CREATE: "+", PROVISION: "+", UPDATE: "~"}
_AMBIGUOUS = re.compile(r'^\s|\s$|^$|^"|[,;]|->|^nothing$')


def quote(content: str) -> str:
    """Bare, unless it could be taken for two values or for our own words."""
    shown = printable(content)
    return f'"{shown}"' if _AMBIGUOUS.search(shown) else shown


STYLE = Style(quote, action=str, arrow="->")


def plan_lines(result: Mapping[str, Any], steps: Sequence[Step] | None = None) -> list[str]:
    """`result` is that of cpsm_tenant. With `steps`, only those of its plan are spelt out."""
    lines = [f"{quote(result['customer'])}: {summary_line(result['plan'])}", *step_lines(steps or result["plan"])]
    if count := sum(map(len, left_alone(result).values())):
        lines.append(f"  On the server but not described, and left alone: {count}.")
    return lines


def step_lines(steps: Sequence[Step]) -> list[str]:
    """What destroys comes first. The rest is in the order of the run."""
    lines = []
    for step in sorted(steps, key=lambda step: not step["destroys"]):
        warning = " (destroys data)" if step["destroys"] and step.get("outcome") != "not_tried" else ""
        lines.append(f"  {_SIGNS.get(step['action'], '-')} {heading(step, STYLE)}{warning}")
        lines += [f"      {line}" for line in details(step, STYLE)]
    return lines
