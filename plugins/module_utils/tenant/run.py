"""Carrying out a plan, wave by wave. A failure stops what depends on it, and everything that destroys."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

from ..api.errors import CpsmError
from ..engine.resource import SparedError
from .moves import DONE, FAILED, HELD, NOT_TRIED, Move, Tie
from .planner import TenantPlan


def carry_out(plan: TenantPlan, before_sending: Callable[[Sequence[Move]], None] = lambda _moves: None) -> CpsmError | None:
    """Leave each move's outcome in it. Return the trouble that cut the run short, if there was any."""
    engine = plan.tenant.engine
    if plan.tenant.session.check_mode:
        engine.apply([step.job for step in plan.steps])
        return None
    awaited = {need.move for wave in plan.waves for move in wave for need in move.needs}
    # Nothing is destroyed after a failure, so all that comes before a removal must be seen to finish.
    last_removal = max((place for place, wave in enumerate(plan.waves) if wave[0].destroys), default=0)
    awaited.update(move for wave in plan.waves[:last_removal] for move in wave)
    has_failed = False
    for wave in plan.waves:
        moves = [move for move in wave if not move.outcome and _may_go(plan, move, has_failed)]
        jobs = [move.job for move in moves]
        for move in moves:
            # What has no status of its own cannot be waited for later, and may need a second request.
            engine.aim(move.job, move.goal, awaited=move in awaited or not move.job.resource.has_status)
        try:
            engine.look([move.job for move in moves if move.rereads])
            before_sending(moves)
            engine.plan(jobs)
            engine.apply(jobs)
        except CpsmError as error:
            for move in moves:
                _note(move, cut_short=True)
            return error
        for move in moves:
            _note(move, cut_short=False)
        has_failed = has_failed or any(move.outcome in (FAILED, NOT_TRIED) for move in wave)
    return None


def _note(move: Move, cut_short: bool) -> None:
    job = move.job
    if job.error:
        move.outcome = NOT_TRIED if isinstance(job.error, SparedError) and not job.done else FAILED
    elif cut_short and (job.step or not job.plan):
        move.outcome, move.reason = FAILED if job.changed else NOT_TRIED, "not finished when the run stopped."
    else:
        move.outcome = HELD if job.held else DONE


def _may_go(plan: TenantPlan, move: Move, has_failed: bool) -> bool:
    for need in move.needs:
        other = need.move
        if need.tie != Tie.ORDER and other.outcome in (FAILED, NOT_TRIED):
            why = need.why or f"{other.job.label} {'failed' if other.outcome == FAILED else 'was not tried'}"
            move.outcome, move.reason = NOT_TRIED, f"not {move.verb}, because {why}."
            return False
    # A move that was never sent leaves nothing for the guards to see, so its hold passes on.
    held = [need for need in move.needs if need.move.outcome == HELD and need.tie != Tie.ORDER]
    blocking = [need.move for need in held if need.tie == Tie.FINISHED or not need.move.job.changed]
    if blocking:
        move.outcome = HELD
        plan.tenant.session.warn(
            f"{move.job.label} is not {move.verb} yet, because a change awaits approval: {blocking[0].job.label}. "
            "Run again after that."
        )
    elif move.destroys and has_failed:
        move.outcome, move.reason = NOT_TRIED, str(SparedError())
    return move.outcome is None
