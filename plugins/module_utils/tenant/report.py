"""A plan, and what became of it, as a module's result."""

from __future__ import annotations

import collections
from typing import Any

from ..api.errors import CpsmError, by_cause, together
from ..engine.resource import Job, SparedError
from ..rendering.wording import summary_line
from .model import Person, place
from .moves import DONE, HELD, NOT_TRIED, Move
from .planner import TenantPlan
from .steps import ACTIONS, Step

_OUTCOME_WORDS = {"done": "done", "held": "held for approval", "failed": "failed", "not_tried": "not tried"}
_CUT_SHORT = "not finished when the run stopped."


class Report:
    def __init__(self, plan: TenantPlan, stopped: CpsmError | None = None, tried: bool = True) -> None:
        self._plan = plan
        self._tenant = plan.tenant
        self._stopped = stopped
        self._predicts = plan.tenant.session.check_mode or not tried
        self._shown_steps = list(map(self._step, plan.steps))
        self._moves: dict[Job, list[Move]] = {}
        for move in (move for wave in plan.waves for move in wave):
            self._moves.setdefault(move.job, []).append(move)

    def _is_held(self, job: Job) -> bool:
        return job.held or any(move.outcome == HELD for move in self._moves.get(job, ()))

    def _unfinished(self, job: Job) -> str | None:
        """Why a job that has no error of its own did not get there."""
        moves = [] if self._predicts or job.error else self._moves.get(job, [])
        return next((move.reason or _CUT_SHORT for move in moves if move.outcome not in (DONE, HELD)), None)

    def common(self) -> dict[str, Any]:
        jobs = self._tenant.jobs
        return {
            "changed": any(job.changed for job in jobs),
            "diff": self._diffs(),
            "approval_pending": any(map(self._is_held, jobs)),
            "unlisted": self._tenant.unlisted,
        }

    def _diffs(self) -> list[dict[str, Any]]:
        """One for each entity. A user's services are inside the user's."""
        steps: dict[Job, list[Step]] = {}
        for step in self._plan.steps:
            if self._predicts or step.outcome != NOT_TRIED:
                steps.setdefault(step.job, []).append(step)
        diffs: dict[Job, dict[str, Any]] = {}
        for job in self._tenant.jobs:
            if job in steps and (job.changed or (not self._predicts and steps[job][0].outcome == DONE)):
                first, last, whole = steps[job][0].shown(), steps[job][-1].shown(), job.owner or job
                sides = {"before": {**last["before"], **first["before"]}, "after": {**first["after"], **last["after"]}}
                diff = diffs.setdefault(
                    whole, {"before": {}, "after": {}, "before_header": whole.label, "after_header": whole.label}
                )
                for side, values in sides.items():
                    diff[side].update({job.label.removeprefix(f"{whole.label}, "): values} if job.owner else values)
        return list(diffs.values())

    def users(self) -> dict[str, Any]:
        names: dict[str, list[str]] = {"created": [], "updated": [], "removed": [], "unchanged": []}
        failures = []
        for person in self._tenant.people:
            if found := self._failures(person):
                failures += found
            elif not any(job.changed for job in person.jobs):
                names["unchanged"].append(person.name)
            else:
                names["removed" if person.leaves else "updated" if person.existed else "created"].append(person.name)
        held = [person.name for person in self._tenant.people if any(map(self._is_held, person.jobs))]
        return {**names, "awaiting_approval": held, "failures": failures}

    def _failures(self, person: Person) -> list[dict[str, Any]]:
        errors = [
            {"name": person.name, "msg": f"{job.label}: {job.error}", **job.error.details} for job in person.jobs if job.error
        ]
        unfinished = [
            {"name": person.name, "msg": f"{job.label}: {why}"} for job in person.jobs if (why := self._unfinished(job))
        ]
        return errors or unfinished[:1]

    def steps(self) -> dict[str, Any]:
        counts = collections.Counter(step.action for step in self._plan.steps)
        return {
            "plan": self._shown_steps,
            "summary": {action: counts[action] for action in ACTIONS},
            "plan_id": self._plan.id,
        }

    def _step(self, step: Step) -> dict[str, Any]:
        return step.shown() if self._predicts else {**step.shown(), "outcome": step.outcome}

    def line(self) -> str:
        """Such as `ACME: 12 to create, 3 to update, 1 to delete (destroys data)`."""
        steps = self._plan.steps
        line = f"{self._tenant.scope.title}: {summary_line(self._shown_steps)}"
        if self._tenant.left_off:
            line += f"; {len(self._tenant.left_off)} left off"
        outcomes = collections.Counter(step.outcome for step in steps if not self._predicts)
        if set(outcomes) == {DONE}:
            return f"{line}; all done"
        if outcomes:
            return f"{line}; {', '.join(f'{outcomes[key]} {words}' for key, words in _OUTCOME_WORDS.items() if outcomes[key])}"
        return f"{line}; a change awaits approval" if any(map(self._is_held, self._tenant.jobs)) else line

    def failure(self) -> tuple[str, dict[str, Any]] | None:
        """What went wrong and what was left undone for it, with the details of the first error."""
        jobs = self._tenant.jobs
        errors = [(place(job), job.error) for job in jobs if job.error]
        errors.sort(key=lambda item: isinstance(item[1], SparedError))
        unfinished = [(job.label, why) for job in jobs if (why := self._unfinished(job))]
        first = self._stopped or (errors[0][1] if errors else None)
        if first is None and not unfinished:
            return None
        stopped = [f"{self._stopped} The run stopped."] if self._stopped else []
        return together([*stopped, *by_cause([*errors, *unfinished])]), first.details if first else {}
