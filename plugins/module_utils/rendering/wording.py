"""The words for a plan and its steps, which the terminal and Markdown share. A `Style` marks them up."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Callable

from ..engine.plan import CREATE, DELETE, DEPROVISION, PROVISION, UPDATE
from .changes import Change, How, Step, changes_in

_ACTIONS = (CREATE, UPDATE, PROVISION, DEPROVISION, DELETE)
_OUTCOMES = {"done": "done", "held": "held for approval", "failed": "FAILED", "not_tried": "not tried"}


@dataclasses.dataclass(frozen=True)
class Style:
    quote: Callable[[str], str]  # for whatever came from a file or a server
    action: Callable[[str], str]
    arrow: str

    def listing(self, texts: Iterable[str]) -> str:
        return ", ".join(map(self.quote, texts)) or "nothing"


def summary_line(steps: Sequence[Step]) -> str:
    """Such as `12 to create, 3 to update, 1 to delete (destroys data)`."""
    parts = []
    for action in _ACTIONS:
        if alike := [step for step in steps if step["action"] == action]:
            parts.append(f"{len(alike)} to {action}" + (" (destroys data)" if any(step["destroys"] for step in alike) else ""))
    return ", ".join(parts) or "nothing to change"


def heading(step: Step, style: Style) -> str:
    """Such as `update user kim_ACME (acme.yml:12): done`."""
    line = f"{style.action(step['action'])} {step['kind'].replace('_', ' ')} {style.quote(step['name'])}"
    if step.get("origin"):
        line += f" ({style.listing(step['origin'])})"
    if step.get("outcome"):
        line += f": {_OUTCOMES[step['outcome']]}"
    return line


def details(step: Step, style: Style) -> Iterator[str]:
    """One line for each field, and for what else the step takes away."""
    if lost := step.get("not_in_file"):
        yield "not in the file" + ("" if lost == [step.get("ref")] else f": {style.listing(lost)}")
    for change in changes_in(step):
        option, *inside = change.path
        yield f"{' / '.join([option, *map(style.quote, inside)])}: {_change(change, style)}"
    for key in ("goes_with_it", "taken_off"):
        if names := step["before"].get(key):
            yield f"{key.replace('_', ' ')}: {style.listing(names)}"


def _change(change: Change, style: Style) -> str:
    if change.how is How.SECRET:
        return "changed (the value is hidden)"
    if change.how is How.SET:
        return style.listing(change.new)
    if change.how is How.REPLACED:
        return f"{style.listing(change.old)} {style.arrow} {style.listing(change.new)}"
    edits = (("adds", change.new), ("removes", change.old))
    return "; ".join(f"{verb} {style.listing(items)}" for verb, items in edits if items)


def left_alone(result: Mapping[str, Any]) -> dict[str, list[str]]:
    """By kind, the names that the server has, that the description lacks, and that no step touches."""
    touched = set()
    for step in result["plan"]:
        touched.add(f"{step['kind']}:{step['name']}")
        touched.update(step["before"].get("goes_with_it", ()), step.get("not_in_file") or ())
    left = {}
    for kind, names in (result.get("unmanaged") or {}).items():
        if untouched := [name for name in names if f"{kind}:{name}" not in touched]:
            left[kind] = untouched
    return left


def printable(content: str) -> str:
    """A line break could forge a line, and an invisible character could hide or reorder what a reviewer reads."""
    content = str(content)
    if content.isprintable():
        return content
    return "".join(letter if letter.isprintable() else letter.encode("unicode_escape").decode() for letter in content)
