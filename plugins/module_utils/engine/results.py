"""Running the engine for one entity, and wording the outcome as a module's result."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Callable

from ..api.errors import CpsmError, by_cause, together
from .apply import Engine
from .plan import ABSENT, PRESENT
from .resource import Job

WAITING_OPTIONS = {"wait": {"type": "bool", "default": True}, "wait_timeout": {"type": "float", "default": 900}}
WRITING_OPTIONS = {**WAITING_OPTIONS, "verify": {"type": "bool", "default": True}}
CUSTOMER_OPTION = {"customer": {"type": "str", "required": True}}


def state_options(*states: str) -> dict[str, Any]:
    return {"state": {"type": "str", "choices": list(states), "default": PRESENT}, "create": {"type": "bool", "default": True}}


def converge(job: Job, key: str, check_neighbours: Callable[[Job], None] | None = None) -> dict[str, Any]:
    session = job.resource.session
    engine = Engine(session)
    engine.look([job])
    if job.entity is None and not job.error and job.goal.state == ABSENT and not job.goal.create:
        session.warn(f"{job.label} does not exist. If it was not removed earlier, check the spelling.")
    engine.plan([job])
    if check_neighbours and job.step:
        check_neighbours(job)
    engine.apply([job])
    result = {"changed": job.changed, "diff": diff_of(job), "approval_pending": job.held, key: outcome(job)}
    raise_errors([job], **result)
    return result


def at_rest(job: Job) -> Job:
    """Read something that the task depends on, waiting while it is busy."""
    Engine(job.resource.session).look([job])
    raise_errors([job])
    return job


def raise_errors(jobs: Sequence[Job], **result: Any) -> None:
    errors = [(job.label, job.error) for job in jobs if job.error]
    if errors:
        raise CpsmError(together(by_cause(errors)), **{**result, **errors[0][1].details})


def diff_of(job: Job) -> dict[str, Any]:
    before, after = job.diff if job.diff and job.changed else ({}, {})
    return {"before": before, "after": after, "before_header": job.label, "after_header": job.label}


def outcome(job: Job) -> dict[str, Any] | None:
    """The entity as it now is, or as check mode predicts it. None if there is none."""
    entity = job.future if job.resource.session.check_mode else job.entity
    return job.resource.describe(entity) if entity else None
