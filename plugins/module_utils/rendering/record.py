"""The record of a run that writes: who did what to which tenant, and what became of each step."""

from __future__ import annotations

import dataclasses
import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from .documents import JSON, format_of, json_text
from .markdown import code, document, step_items, text_items

Record = dict[str, Any]

# What became of the whole run. `unfinished` stays in the file if the run is killed.
DONE, HELD, FAILED, UNFINISHED = "done", "held", "failed", "unfinished"
_OUTCOME_WORDS = {DONE: "done", HELD: "held for approval", FAILED: "failed", UNFINISHED: "begun, and not seen to end"}


@dataclasses.dataclass(frozen=True)
class Run:
    playbook: str
    server: str | None
    api_user: str | None


def record_of(run: Run, customer: str | None, result: Mapping[str, Any] | None) -> Record:
    """`result` is a module's, and so holds no secret. It is None while the run goes on."""
    given = result or {}
    return {
        "time": datetime.datetime.now(datetime.timezone.utc).isoformat(timespec="seconds"),
        **dataclasses.asdict(run),
        "customer": customer,
        "outcome": _outcome(result),
        "changed": None if result is None else bool(result.get("changed")),
        "msg": given.get("msg"),
        "plan_id": given.get("plan_id"),
        "steps": steps_with_outcomes(given),
        "request_ids": given.get("request_ids", []),
    }


def steps_with_outcomes(result: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The steps of a plan that was refused have none of their own."""
    return [
        {"ref": f"{step['kind']}:{step['name']}", **step, "outcome": step.get("outcome") or "not_tried"}
        for step in result.get("plan") or ()
    ]


def _outcome(result: Mapping[str, Any] | None) -> str:
    if result is None:
        return UNFINISHED
    if result.get("failed"):
        return FAILED
    return HELD if result.get("approval_pending") else DONE


def record_document(records: Mapping[str, Record], path: str) -> str:
    """`records` are by customer. As in a saved plan, the JSON of one tenant is not wrapped in a mapping."""
    if format_of(path) == JSON:
        return json_text(next(iter(records.values())) if len(records) == 1 else records)
    return "\n".join(map(_markdown, records.values()))


def _markdown(record: Record) -> str:
    facts = {"Time": "time", "Playbook": "playbook", "Server": "server", "API user": "api_user", "Plan id": "plan_id"}
    subject = code(record["customer"]) if record["customer"] else "A run"
    return document(
        [
            f"## {subject}: {_OUTCOME_WORDS[record['outcome']]}",
            "\n".join(f"- {title}: {code(record[key])}" for title, key in facts.items() if record[key]),
        ],
        {"Result": text_items((record["msg"] or "").splitlines()), "Steps, in order": _steps(record["steps"])},
    )


def _steps(steps: Sequence[Mapping[str, Any]]) -> list[str]:
    lines = []
    for step in steps:
        lines += [*step_items([step]), f"  - ref: {code(step['ref'])}"]
    return lines
