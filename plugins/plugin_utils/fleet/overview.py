"""A fleet's results, arranged for a reader: a total, the tenants that change, and once each step that many of them share."""

from __future__ import annotations

import collections
import dataclasses
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ...module_utils.rendering.changes import Step
from ...module_utils.rendering.wording import summary_line

Result = Mapping[str, Any]

_FEWEST_SHARING = 3  # in fewer tenants, a step is easier to read where it belongs
_TROUBLES = {"failed": "failed", "not_tried": "not tried", "held": "held for approval"}


@dataclasses.dataclass
class Row:
    """A tenant that changes, waits or has failed."""

    code: str
    result: Result
    own_steps: list[Step] = dataclasses.field(default_factory=list)  # those that are not shown as shared

    @property
    def failed(self) -> bool:
        return bool(self.result.get("failed"))

    @property
    def steps(self) -> list[Step]:
        """A refused plan has none that count."""
        return [step for step in self.result.get("plan") or () if "outcome" in step or not self.failed]

    @property
    def loses_data(self) -> bool:
        return any(step["destroys"] and step.get("outcome") != "not_tried" for step in self.steps)

    @property
    def summary(self) -> str:
        if self.failed and not self.steps:
            return "FAILED, and nothing was changed"
        outcomes = collections.Counter(step.get("outcome") for step in self.steps)
        troubles = [f"{outcomes[outcome]} {words}" for outcome, words in _TROUBLES.items() if outcomes[outcome]]
        if self.result.get("approval_pending") and not outcomes["held"]:
            troubles.append("a change awaits approval")
        return ("FAILED: " if self.failed else "") + "; ".join([summary_line(self.steps), *troubles])


@dataclasses.dataclass
class Shared:
    """Steps that are the same in these tenants, apart from each one's code and primary domain."""

    codes: tuple[str, ...]
    steps: list[Step]


class Overview:
    def __init__(self, results: Mapping[str, Result], domains: Mapping[str, str]) -> None:
        """Both are by code. `domains` has the primary ones."""
        self.results = results
        rows = [Row(code, result) for code, result in results.items() if _is_notable(result)]
        self.rows = sorted(rows, key=lambda row: (not row.loses_data, not row.failed))
        self.shared = _take_out_shared(rows, domains)

    @property
    def total(self) -> str:
        """Such as `200 tenants: 3 with changes (1 with loss of data), 197 unchanged. In all, 4 to create.`"""
        failed = sum(row.failed for row in self.rows)
        changing = sum(bool(row.steps) and not row.failed for row in self.rows)
        counts = {
            "with changes": changing,
            "failed": failed,
            "awaiting approval": len(self.rows) - failed - changing,
            "unchanged": len(self.results) - len(self.rows),
        }
        parts = ", ".join(f"{count} {words}" for words, count in counts.items() if count)
        line = f"{len(self.results)} tenant{'' if len(self.results) == 1 else 's'}: {parts or 'nothing to do'}."
        if steps := [step for row in self.rows for step in row.steps]:
            line += f" In all, {summary_line(steps)}."
        return line

    @property
    def plan_ids(self) -> list[str]:
        """Those that an apply needs. An unchanged tenant needs none, but a blank list would mean that nothing was reviewed."""
        changing = [row.result["plan_id"] for row in self.rows if row.steps]
        return changing or [result["plan_id"] for result in self.results.values() if "plan_id" in result][:1]


def _is_notable(result: Result) -> bool:
    return bool(result.get("failed") or result.get("plan") or result.get("approval_pending"))


def _take_out_shared(rows: Sequence[Row], domains: Mapping[str, str]) -> list[Shared]:
    """Leave each row the steps that are its own."""
    general = {row.code: [_generalised(step, row.code, domains.get(row.code)) for step in row.steps] for row in rows}
    holders: dict[str, dict[str, Step]] = {}
    for row in rows:
        # Namesakes can look the same, and each must be seen.
        repeats = collections.Counter(general[row.code])
        for key, step in zip(general[row.code], row.steps):
            if repeats[key] == 1:
                holders.setdefault(key, {})[row.code] = step
    common = {key: steps for key, steps in holders.items() if len(steps) >= _FEWEST_SHARING}
    for row in rows:
        row.own_steps = [step for key, step in zip(general[row.code], row.steps) if row.code not in common.get(key, ())]

    groups: dict[tuple[str, ...], Shared] = {}
    for key, steps in common.items():
        group = groups.setdefault(tuple(steps), Shared(tuple(steps), []))
        group.steps.append({**json.loads(key), "origin": _common_origins(list(steps.values()))})
    return sorted(groups.values(), key=lambda group: not any(step["destroys"] for step in group.steps))


def _generalised(step: Step, code: str, domain: str | None) -> str:
    """The step as JSON, with a placeholder for the suffix of users' names and for the domain of addresses."""
    text = json.dumps({key: value for key, value in step.items() if key not in ("origin", "ref")})
    text = re.sub(rf'_{re.escape(code)}(?=["/@])', "_<code>", text, flags=re.IGNORECASE)
    if domain:
        text = re.sub(rf'@{re.escape(domain)}(?=")', "@<domain>", text, flags=re.IGNORECASE)
    if step["kind"] == "customer":
        text = text.replace(f'"name": {json.dumps(step["name"])}', '"name": "<code>"')
    return text


def _common_origins(steps: Sequence[Step]) -> list[str]:
    """Such as the line of a package."""
    return [place for place in steps[0].get("origin") or () if all(place in (step.get("origin") or ()) for step in steps)]
