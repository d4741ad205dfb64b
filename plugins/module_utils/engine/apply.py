"""The one loop that every module runs: read, plan, write, wait, read back, until nothing is left to do."""

from __future__ import annotations

import collections
import dataclasses
import json
import time
from collections.abc import Iterator, Sequence

from ..api import pauses, provisioning
from ..api.client import request
from ..api.documents import Element, element, text
from ..api.errors import ApiError, CpsmError, InputError, LostAnswerError, TimedOutError, TooLargeError
from ..api.provisioning import BUSY, FAILED, NOT_PROVISIONED, PROVISIONED
from ..session import Session, batches
from .hidden import comparable
from .plan import ABSENT, CREATE, DELETE, DEPROVISION, PRESENT, REMOVALS, UPDATE, Entity, Goal, Plan, make_plan, plan_diff
from .resource import AwaitsApprovalError, Job, Resource, SparedError
from .waiting import Work, wait_for


class Engine:
    """Brings entities of any kinds to their goals, side by side. A job that cannot get there carries an error."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._lost: collections.Counter[Job] = collections.Counter()
        self._batch_sizes: dict[Job, int] = {}

    @staticmethod
    def aim(job: Job, goal: Goal, awaited: bool = False) -> None:
        """Give a job its next goal."""
        job.goal, job.awaited, job.plan, job.done = goal, awaited, None, ()

    @staticmethod
    def fail(job: Job, error: CpsmError) -> None:
        job.error = error

    def probe(self, job: Job, goal: Goal) -> Job:
        """A copy of the job, planned for another goal. It shows what that would do, and warns of nothing."""
        copy, warnings = dataclasses.replace(job, goal=goal, error=None, changed=False), self._session.warnings
        self._session.warnings = {}
        try:
            self._plan(copy)
        finally:
            self._session.warnings = warnings
        return copy

    @staticmethod
    def note(job: Job, found: Element | CpsmError | None) -> None:
        """Record what the server showed."""
        if isinstance(found, CpsmError):
            job.error = found
            return
        job.entity = None if found is None else job.resource.entity(found)
        if found is not None and not job.name:
            job.name = text(found, "name") or None

    def refresh(self, jobs: Sequence[Job]) -> None:
        groups: dict[Resource, list[Job]] = {}
        for job in jobs:
            if not job.error:
                groups.setdefault(job.resource, []).append(job)
        for resource, group in groups.items():
            for job, found in zip(group, resource.read(group)):
                self.note(job, found)

    def look(self, jobs: Sequence[Job]) -> None:
        """Read the entities, waiting for any that is busy."""
        self.refresh(jobs)
        busy = [job for job in jobs if job.entity and job.entity.status in BUSY and not job.entity.held]
        if busy:
            wait_for(self._session, [Work(busy)], self.refresh)

    def plan(self, jobs: Sequence[Job]) -> None:
        for job in jobs:
            if not job.error:
                self._plan(job)

    def _plan(self, job: Job) -> None:
        resource = job.resource
        plan = None
        job.plan, job.held, job.deferred = None, bool(job.entity and job.entity.held), False
        try:
            goal = job.goal
            if goal.state == PRESENT:
                goal = Goal(comparable(job, resource.resolve(job)), PRESENT, goal.create)
            plan = make_plan(resource.table, goal, job.entity, resource.deletable)
            self._face_unshown(job, goal)
            if plan.step:
                resource.guard(job, plan)
        except AwaitsApprovalError as reason:
            job.plan, job.held, job.deferred = plan and dataclasses.replace(plan, step=None), True, True
            self._session.warn(f"{reason} Run again once that is approved.")
            return
        except InputError as error:
            job.error = error
            return
        job.plan, job.held = plan, job.held or resource.postpones(job)
        if not job.changed:
            diff = plan_diff(resource.table, plan, job.entity.status if job.entity else None)
            job.diff = self._session.secrets.conceal(job.options, *diff) if plan.step else None
        if not plan.step and plan.differing:
            why = "a change awaits approval" if job.held else "it is deprovisioned, and enabled: false never revives it"
            self._session.warn(f"{job.label} still differs, because {why}: {_differences(job, plan)}.")
        elif job.held and not job.changed and goal.state not in (PRESENT, plan.state_before):
            self._session.warn(f"{job.label} is not {goal.state} yet, because a change awaits approval. Run again after that.")

    def _face_unshown(self, job: Job, goal: Goal) -> None:
        """What the server does not show was compared as if it were blank, and must not pass for that."""
        entity, table = job.entity, job.resource.table
        if entity is None or entity.status == NOT_PROVISIONED or goal.state != PRESENT:
            return
        for option in table.unshown(entity.node, entity.values, goal.wanted):
            if table[option].kind.asked_for:
                self._session.doubt(f"The server does not show {option}, so they can be neither compared nor read back.")
            else:
                self._session.warn(f"{job.label}: the server does not show {option} in full, so it may not be as described.")

    def apply(self, jobs: Sequence[Job]) -> None:
        """Carry out the plans, replanning from what the server shows after each step."""
        pending = [job for job in jobs if job.step]
        if self._session.check_mode:
            for job in pending:
                job.changed = True
            return
        while pending := _without_removals_after_failure(pending, jobs):
            before = {job: (job.entity, job.changed) for job in pending}
            works = self._send_round(pending)
            followed = [work for work in works if self._must_wait(work)]
            self.refresh([job for work in works if not self._must_wait(work) for job in work.jobs])
            wait_for(self._session, followed, self.refresh)
            self._await_creations(followed)
            for work in works:
                if isinstance(work.error, (ApiError, TooLargeError)):
                    self._note_refusal(work, before)
                if self._must_wait(work):
                    self._review(work)
                else:
                    for job in work.jobs:
                        job.plan, job.held = None, job.held or bool(job.entity and job.entity.held)
            self._confirm([job for work in followed for job in work.jobs])

    def _must_wait(self, work: Work) -> bool:
        return (
            self._session.wait
            or bool(work.error)
            or any(job.awaited or (job.plan and (job.plan.followed or job.plan.enables)) for job in work.jobs)
        )

    def _send_round(self, jobs: Sequence[Job]) -> list[Work]:
        works, sent = [], 0
        for batch in self._batches(jobs):
            works.append(self._send(batch))
            sent += len(batch)
            self._session.progress(f"sent {sent} of {len(jobs)} changes")
            if isinstance(works[-1].error, (TooLargeError, TimedOutError)) and len(batch) > 1:
                self._session.halve_batches(len(batch))
                break
            if isinstance(works[-1].error, LostAnswerError):
                time.sleep(pauses.before_retry(self._lost[batch[0]]))
                break  # read before sending any more
            if works[-1].error and any(job.step in REMOVALS for job in jobs):
                break
        return works

    def _batches(self, jobs: Sequence[Job]) -> Iterator[Sequence[Job]]:
        groups: dict[tuple[Resource, str | None, int], list[Job]] = {}
        for job in jobs:
            # A DELETE always goes alone: nobody knows what a server makes of a chained one.
            alone = not job.resource.chains or job.step == DELETE
            size = 1 if alone else min(self._batch_sizes.get(job, self._session.batch_size), self._session.batch_size)
            groups.setdefault((job.resource, job.step, size), []).append(job)
        for (_resource, _step, size), group in groups.items():
            yield from batches(group, size)

    def _send(self, jobs: Sequence[Job]) -> Work:
        work, resource = Work(jobs, jobs[0].step), jobs[0].resource
        selections = [self._selection(job) for job in jobs]
        action = resource.delete(selections[0]) if work.step == DELETE else "SET"
        # Counted first, so that a failure at any later point still reports a change.
        self._session.writes += 1
        for job in jobs:
            job.changed = True
        try:
            reply = self._session.client.send(request(action, resource.wrap(selections)))
        except (ApiError, LostAnswerError, TooLargeError) as error:
            work.error = error
        else:
            work.request_ids = provisioning.request_ids(reply)
            self._session.request_ids += work.request_ids
        return work

    def _selection(self, job: Job) -> Element:
        selection, plan = job.resource.select(job), job.plan
        if plan and plan.step != DELETE:
            node = job.entity.node if job.entity else None
            job.resource.table.write(selection, plan.send, plan.before, plan.after, node, plan.insists_on)
            if plan.provisions or plan.step == DEPROVISION:
                selection.append(element("status", PROVISIONED if plan.provisions else NOT_PROVISIONED))
            job.resource.amend(job, selection)
        return selection

    def _await_creations(self, works: Sequence[Work]) -> None:
        """Reads may lag behind a creation. After a lost answer, wait only for what must not be sent again."""
        jobs = [
            job
            for work in works
            for job in (work.jobs if work.step == CREATE else ())
            if not work.error or (isinstance(work.error, LostAnswerError) and not job.resource.may_resend(job))
        ]
        for attempt in range(pauses.REREADS):
            if jobs := [job for job in jobs if job.entity is None and not job.error]:
                self._reread(jobs, attempt)

    def _confirm(self, jobs: Sequence[Job]) -> None:
        """A step that was accepted, and is still to do, is never sent again as it was. It may only be slow to show."""
        for attempt in range(pauses.REREADS):
            if slow := [job for job in jobs if job.step in job.done and job.entity and self._is_verified(job)]:
                self._reread(slow, attempt)
                self.plan(slow)
        for job in jobs:
            if job.plan and job.step in job.done:
                if job.resource.tries_another_way(job):
                    job.done = tuple(step for step in job.done if step != job.step)
                else:
                    self._did_not_take(job, job.plan)

    def _reread(self, jobs: Sequence[Job], attempt: int) -> None:
        time.sleep(pauses.before_reread(attempt))
        self.look(jobs)

    def _is_verified(self, job: Job) -> bool:
        only_values = job.plan and job.plan.step == UPDATE and not job.plan.provisions
        return not only_values or (self._session.verify and job.options.get("verify") is not False)

    def _note_refusal(self, work: Work, before: dict[Job, tuple[Entity | None, bool]]) -> None:
        """A refused SET is not atomic, so only reading shows whether it changed anything."""
        touched = False
        for job in work.jobs:
            entity, changed = before[job]
            differs = _fingerprint(entity) != _fingerprint(job.entity)
            job.changed, touched = changed or differs, touched or differs
        if not touched:
            self._session.writes -= 1

    def _review(self, work: Work) -> None:
        """Decide, from what the server now shows, what each job of a write does next."""
        self._note_failures(work)
        for job in work.jobs:
            if job.error or not work.step:
                continue
            if not work.error or (work.step == CREATE and job.entity and job.entity.status != NOT_PROVISIONED):
                job.done += (work.step,)
            self._plan(job)
            if not job.step or job.step in job.done:
                continue
            refused = isinstance(work.error, (ApiError, TooLargeError))
            # Singling out a refused removal would destroy the others in its batch after a failure.
            divisible = work.step not in REMOVALS or isinstance(work.error, TooLargeError)
            if refused and len(work.jobs) > 1 and divisible:
                self._batch_sizes[job] = len(work.jobs) // 2  # halving singles out the refused ones
            elif refused:
                job.error = work.error
            elif work.error and job.step == work.step:
                # A smaller batch is a new try, not a retry.
                self._lost[job] += not (isinstance(work.error, TimedOutError) and len(work.jobs) > 1)
                self._resend_or_fail(job, work.error)

    def _note_failures(self, work: Work) -> None:
        if work.error:
            return
        failed = [job for job in work.jobs if job.entity and job.entity.status == FAILED and not job.entity.held]
        if not (failed or work.failed):
            return
        requests = [found for number in work.failed for found in provisioning.failed_requests(self._session.client, number)]
        log = provisioning.explain_failure(requests) or "The server named no failed request: see the panel's provisioning log."
        for job in failed or work.jobs:
            job.error = job.error or CpsmError(
                f"{'Deprovisioning' if work.step == DEPROVISION else 'Provisioning'} failed. Fix the cause and run again. {log}",
                failed_requests=requests,
            )

    def _resend_or_fail(self, job: Job, error: CpsmError) -> None:
        if job.step == CREATE and not job.resource.may_resend(job):
            job.error = CpsmError(
                f"{error} It is not there yet, and the request was not sent again, because CPSM would choose the name "
                "and might create it twice. Run again, or give it a name.",
                **error.details,
            )
        elif self._lost[job] > self._session.client.connection.retries:
            job.error = CpsmError(f"{error} The change has not arrived. A rerun is safe.", **error.details)

    def _did_not_take(self, job: Job, plan: Plan) -> None:
        status = job.entity.status if job.entity else None
        verified, job.plan = self._is_verified(job), None
        if plan.step == UPDATE and not plan.provisions:
            if verified:
                job.error = CpsmError(
                    f"CPSM accepted the change, but it did not take: {_differences(job, plan)}. "
                    "The server ignores what it does not know or allow. Check the spelling and the API user's rights."
                )
        else:
            found = (
                f"its status is {status}"
                if status
                else ("it is still there" if plan.state_after == ABSENT else "it is not there")
            )
            job.error = CpsmError(
                f"CPSM accepted the request to {plan.step} it, but {found}. Look at it in the panel, then run again."
            )


def _without_removals_after_failure(pending: Sequence[Job], jobs: Sequence[Job]) -> list[Job]:
    if any(job.error for job in jobs):
        for job in pending:
            if job.step in REMOVALS:
                job.error = SparedError()
    return [job for job in pending if job.step]


def _differences(job: Job, plan: Plan) -> str:
    sides = job.resource.table.contrast(plan.differing, plan.before, plan.after)
    found, wanted = job.resource.session.secrets.conceal(job.options, *sides)
    return "; ".join(f"{option} should be {_quoted(wanted[option])} but is {_quoted(found[option])}" for option in wanted)


def _fingerprint(entity: Entity | None) -> object:
    return entity and (entity.values, entity.status, entity.held)


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
