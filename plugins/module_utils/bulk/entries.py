"""The users of a bulk change, and what became of them."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any

from ..api.documents import fold
from ..api.errors import CpsmError
from ..engine.plan import PRESENT
from ..engine.resource import Job
from ..engine.results import diff_of


@dataclasses.dataclass(eq=False)
class Entry:
    """One user, and all the work on it."""

    given_name: str
    account: Job
    services: list[Job] = dataclasses.field(default_factory=list)
    disabling: Job | None = None  # put off until its services are done
    listed: bool = True
    existed: bool = False

    @property
    def jobs(self) -> list[Job]:
        return [self.account, *self.services, *([self.disabling] if self.disabling else [])]

    @property
    def name(self) -> str:
        return self.account.name or self.given_name

    @property
    def keys(self) -> list[str]:
        """What no other entry may share."""
        return list(dict.fromkeys((fold(self.name), fold(self.account.goal.wanted.get("upn", self.name)))))

    @property
    def leaves(self) -> bool:
        return not self.listed or self.account.goal.state != PRESENT

    @property
    def errors(self) -> list[tuple[str, CpsmError]]:
        return [(job.label, job.error) for job in self.jobs if job.error]


def describe_entries(entries: Sequence[Entry], stopped: bool = False) -> dict[str, Any]:
    """If the run `stopped` early, users whose work was not confirmed are failures."""
    names: dict[str, list[str]] = {"created": [], "updated": [], "removed": [], "unchanged": []}
    failures = []
    for entry in entries:
        failures += [{"name": entry.name, "msg": f"{label}: {error}", **error.details} for label, error in entry.errors]
        if entry.errors:
            continue
        if stopped and any(job.step for job in entry.jobs):
            failures.append({"name": entry.name, "msg": f"{entry.account.label}: not finished when the run stopped."})
        elif not any(job.changed for job in entry.jobs):
            names["unchanged"].append(entry.name)
        else:
            names["removed" if entry.leaves else "updated" if entry.existed else "created"].append(entry.name)
    jobs = [job for entry in entries for job in entry.jobs]
    return {
        "changed": any(job.changed for job in jobs),
        "diff": [_diff(entry) for entry in entries if any(job.changed for job in entry.jobs)],
        "approval_pending": any(job.held for job in jobs),
        "awaiting_approval": [entry.name for entry in entries if any(job.held for job in entry.jobs)],
        **names,
        "failures": failures,
    }


def _diff(entry: Entry) -> dict[str, Any]:
    diff = diff_of(entry.account)
    for side in ("before", "after"):
        services = {
            job.label.removeprefix(f"{entry.account.label}, "): diff_of(job)[side] for job in entry.services if job.changed
        }
        disabling = {"enabled": side == "before"} if entry.disabling and entry.disabling.changed else {}
        diff[side] = {**diff[side], **disabling, **services}
    return diff
