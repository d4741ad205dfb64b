"""Waiting for provisioning: by request id where one came, and by the entity's own status."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any, Callable

from ..api import provisioning
from ..api.errors import CpsmError
from ..api.pauses import Patience
from ..api.provisioning import BUSY, FAILED, FINISHED, NOT_PROVISIONED, PENDING, PROVISIONED, read_request, status_of
from ..session import Session
from .plan import DELETE, DEPROVISION
from .resource import Job


@dataclasses.dataclass(eq=False)
class Work:
    """A write that was sent, or else entities that were found busy."""

    jobs: Sequence[Job]
    step: str | None = None
    request_ids: Sequence[int] = ()
    error: CpsmError | None = None  # the write was refused, or its answer lost
    statuses: dict[int, str] = dataclasses.field(default_factory=dict)

    @property
    def running(self) -> list[int]:
        numbers = [number for number in self.request_ids if self.statuses.get(number) not in FINISHED]
        # A request that waits for a person may never end.
        return [] if numbers and any(job.entity and job.entity.held for job in self.jobs) else numbers

    @property
    def failed(self) -> list[int]:
        return [number for number, status in self.statuses.items() if status == FAILED]

    def settled(self, job: Job) -> bool:
        entity = job.entity
        if entity and entity.held:
            return True
        if self.running or (entity and entity.status in BUSY):
            return False
        if entity and self.step and not (self.request_ids or self.error):
            # With no request to follow, the old status may only mean that work has not begun.
            if entity.status == PENDING:
                return bool(job.plan and job.plan.enables)
            return entity.status != (PROVISIONED if self.step == DEPROVISION else NOT_PROVISIONED) or self.step == DELETE
        return True


def wait_for(session: Session, works: Sequence[Work], refresh: Callable[[Sequence[Job]], None]) -> None:
    """Return once every job's entity is freshly read and at rest. A job that runs out of time gets an error."""
    waiting = {work: list(work.jobs) for work in works}
    patience = Patience()
    expired: float | None = None  # the time limit that is up
    while waiting:
        polled = _poll(session, list(waiting), all_of_them=expired is not None)
        refresh([job for work in polled for job in waiting[work]])
        progressed = False
        for work in polled:
            left = [job for job in waiting[work] if not (job.error or work.settled(job))]
            progressed = progressed or len(left) < len(waiting[work])
            for job in left:
                if expired is not None and job.wait_timeout <= expired:
                    job.error = timed_out(job.wait_timeout, work, job.entity.status if job.entity else None)
            waiting[work] = [job for job in left if not job.error]
            if not waiting[work] and (work.jobs or not work.running or expired is not None):
                progressed = progressed or not left
                del waiting[work]
        if waiting:
            session.progress(f"waiting for provisioning: {sum(map(len, waiting.values())) or len(waiting)} to go")
            if progressed:
                patience.renew()
            limit = min((job.wait_timeout for jobs in waiting.values() for job in jobs), default=session.wait_timeout)
            expired = None if patience.pause(limit) else limit


def _poll(session: Session, works: list[Work], all_of_them: bool) -> list[Work]:
    """Those that were polled. The server works in order, so those after one that is still running need no poll yet."""
    done = 0
    while part := works[done : done + min(done + 1, session.concurrency)]:
        asked = [(work, number) for work in part for number in work.running]
        for (work, number), node in zip(asked, session.each(lambda item: read_request(session.client, item[1]), asked)):
            work.statuses[number] = status_of(node)
        done += len(part)
        if not all_of_them and any(work.running for work in part):
            break
    return works[:done]


def timed_out(seconds: float, work: Work, status: str | None) -> CpsmError:
    seen = [f"request {number} is {work.statuses.get(number, 'not finished')}" for number in work.running]
    if status:
        seen.append(f"its status is {status}")
    return CpsmError(
        f"Provisioning did not finish within {seconds:g} seconds: {' and '.join(seen)}. "
        "CPSM may still finish it, and a rerun is safe. Check the provisioning queue, or raise wait_timeout."
    )


def wait_for_requests(session: Session, request_ids: list[int]) -> list[dict[str, Any]]:
    """Return each request's end status, or raise if one failed or is not done in time."""
    works = [Work([], request_ids=[number]) for number in request_ids]
    wait_for(session, works, lambda _jobs: None)
    statuses = {number: status for work in works for number, status in work.statuses.items()}
    requests = [{"id": number, "status": status} for number, status in statuses.items()]
    failed = [found for work in works for number in work.failed for found in provisioning.failed_requests(session.client, number)]
    problems = [f"Provisioning failed. Fix the cause and run again. {provisioning.explain_failure(failed)}"] if failed else []
    if (everything := Work([], request_ids=request_ids, statuses=statuses)).running:
        problems.append(str(timed_out(session.wait_timeout, everything, None)))
    if problems:
        raise CpsmError(" ".join(problems), requests=requests, failed_requests=failed)
    return requests
