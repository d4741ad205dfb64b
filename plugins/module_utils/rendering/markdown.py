"""A plan as Markdown for a pull request. Whatever came from a file or a server is in a code span, so it stays text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from .changes import Step
from .wording import Style, details, heading, left_alone, printable, summary_line

_MOST_UNMANAGED = 20


def code(content: str) -> str:
    shown = printable(content)
    fence = "`" * (max(map(len, re.findall("`+", shown)), default=0) + 1)
    padding = " " if shown.strip() and (shown[0] in "` " or shown[-1] in "` ") else ""
    return f"{fence}{padding}{shown or ' '}{padding}{fence}"


STYLE = Style(code, action=lambda action: f"**{action.capitalize()}**", arrow="→")


def plan_markdown(result: Mapping[str, Any], steps: Sequence[Step] | None = None) -> str:
    """`result` is that of cpsm_tenant. With `steps`, only those of its plan are spelt out.

    Pipelines read the line that begins with `Plan id:`."""
    steps = steps or result["plan"]
    return document(
        [f"## {code(result['customer'])}: {summary_line(result['plan'])}", f"Plan id: {code(result['plan_id'])}"],
        {
            "Destroys data": step_items(step for step in steps if step["destroys"]),
            "Warnings": text_items(result.get("plan_warnings") or ()),
            "Changes, in order": step_items(step for step in steps if not step["destroys"]),
            "Left disabled or deprovisioned": text_items(result["left_off"]),
            "On the server but not described, and left alone": list(_unmanaged(result)),
        },
    )


def document(opening: Sequence[str], sections: Mapping[str, Sequence[str]]) -> str:
    """The opening paragraphs, then each section that has lines."""
    blocks = [*opening, *(f"### {title}\n\n" + "\n".join(lines) for title, lines in sections.items() if lines)]
    return "\n\n".join(blocks) + "\n"


def step_items(steps: Iterable[Step]) -> list[str]:
    lines = []
    for step in steps:
        lines.append(f"- {heading(step, STYLE)}")
        lines += [f"  - {line}" for line in details(step, STYLE)]
    return lines


def text_items(texts: Iterable[str]) -> list[str]:
    return [f"- {code(content)}" for content in texts]


def _unmanaged(result: Mapping[str, Any]) -> Iterator[str]:
    for kind, names in left_alone(result).items():
        more = f" and {len(names) - _MOST_UNMANAGED} more" if len(names) > _MOST_UNMANAGED else ""
        yield f"- {kind.replace('_', ' ')}: {STYLE.listing(names[:_MOST_UNMANAGED])}{more}"
