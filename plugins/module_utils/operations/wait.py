"""cpsm_wait: wait for requests that were started with `wait: false`."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..api import provisioning
from ..api.errors import CpsmError
from ..engine.results import WAITING_OPTIONS
from ..engine.waiting import Work, timed_out, wait_for
from ..session import Operation, Session


def wait_for_requests(session: Session, request_ids: list[int]) -> list[dict[str, Any]]:
    """Return each request's end status, or raise if one failed or is not done in time."""
    works = [Work([], request_ids=[number]) for number in request_ids]
    wait_for(session, works, lambda _jobs: None)
    statuses = {number: status for work in works for number, status in work.statuses.items()}
    requests = [{"id": number, "status": status} for number, status in statuses.items()]
    failed = [found for work in works for number in work.failed for found in provisioning.failed_requests(session.client, number)]
    problems = [f"Provisioning failed. Mend the cause and run again. {provisioning.explain_failure(failed)}"] if failed else []
    if (everything := Work([], request_ids=request_ids, statuses=statuses)).running:
        problems.append(str(timed_out(session, everything, None)))
    if problems:
        raise CpsmError(" ".join(problems), requests=requests, failed_requests=failed)
    return requests


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    session.request_ids = list(dict.fromkeys(options["request_ids"]))
    return {"requests": wait_for_requests(session, session.request_ids)}


OPERATION = Operation(
    _run, {"request_ids": {"type": "list", "elements": "int", "required": True}, "wait_timeout": WAITING_OPTIONS["wait_timeout"]}
)
