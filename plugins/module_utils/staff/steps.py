"""A leaver's changes in the shape of a plan's steps. A leaver has no plan, since each change must go on if another fails."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..engine.plan import ABSENT, CREATE, DELETE, DEPROVISION, PRESENT, UPDATE
from ..engine.resource import Job
from ..tenant.moves import DONE, FAILED, HELD


def steps_of(jobs: Sequence[Job], check_mode: bool) -> list[dict[str, Any]]:
    steps = []
    for job in jobs:
        if job.changed or job.error:
            before, after = job.diff or ({}, {})
            step = {
                "ref": str(job.ref),
                "kind": job.ref.kind,
                "name": "/".join(job.ref.path),
                "action": _action(job, before),
                "before": before,
                "after": after,
                "destroys": job.goal.state != PRESENT,
            }
            steps.append(step if check_mode else {**step, "outcome": FAILED if job.error else HELD if job.held else DONE})
    return steps


def _action(job: Job, before: dict[str, Any]) -> str:
    if job.goal.state != PRESENT:
        return DELETE if job.goal.state == ABSENT and job.resource.deletable else DEPROVISION
    return CREATE if before.get("state") == ABSENT else UPDATE
