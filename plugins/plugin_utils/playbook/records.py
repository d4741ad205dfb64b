"""`record_dest` in the playbooks that write."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ...module_utils.api.connection import api_address
from ...module_utils.api.errors import InputError
from ...module_utils.edge.arguments import plain
from ...module_utils.engine.plan import DELETE, DEPROVISION, UPDATE
from ...module_utils.rendering.record import Record, Run, record_of
from ..outputs import RecordPlace
from .hosts import Host

Result = Mapping[str, Any]


@dataclasses.dataclass(frozen=True)
class _Playbook:
    registered: str  # where its role keeps the result of the task that writes
    customer: str  # the variable that names the customer before there is a result


_PLAYBOOKS = {
    "onboard": _Playbook("_tenant_run", "tenant_expect_customer"),
    "joiner": _Playbook("_user_onboard_outcome", "user_onboard_customer"),
    "leaver": _Playbook("_user_offboard_outcome", "user_offboard_customer"),
    "offboard": _Playbook("_tenant_offboard_customer", "tenant_offboard_customer"),
}
WRITING_PLAYBOOKS = tuple(_PLAYBOOKS)
_OFFBOARDING = {"deprovision": DEPROVISION, "delete": DELETE}


def run_of(playbook: str, connection: Mapping[str, Any]) -> Run:
    server = None
    with contextlib.suppress(InputError):  # an address that is refused may hold a password
        server = api_address(connection.get("api_url", ""))
    return Run(playbook, server, connection.get("api_username"))


def result_of(playbook: str, host: Host, failure: Result | None = None) -> Result:
    """That of the task which writes, or of the one that failed, with steps."""
    result = plain(failure if failure is not None else host.variables[_PLAYBOOKS[playbook].registered])
    if playbook == "offboard" and "approval_pending" in result and (result.get("changed") or result.get("failed")):
        return {**result, "plan": [_offboarding_step(host, result)]}
    return dict(result)


def _offboarding_step(host: Host, result: Result) -> dict[str, Any]:
    """cpsm_customer changes one entity, and so has a diff and no plan."""
    code, action = host.text("tenant_offboard_customer"), _OFFBOARDING.get(host.text("tenant_offboard_mode"), UPDATE)
    return {
        "ref": f"customer:{code}",
        "kind": "customer",
        "name": code,
        "action": action,
        "before": result["diff"]["before"],
        "after": result["diff"]["after"],
        "destroys": action != UPDATE,
        "outcome": "failed" if result.get("failed") else "held" if result["approval_pending"] else "done",
    }


class Records:
    """Hosts may share a destination, or each have its own."""

    def __init__(self, run: Run, hosts: Sequence[Host], stamp: str) -> None:
        self._run = run
        self._places: dict[RecordPlace, list[Host]] = {}
        inputs = [path for host in hosts for name in ("tenant_src", "plan_dest") if (path := host.text(name))]
        for host in hosts:
            if given := host.text("record_dest"):
                place = dataclasses.replace(RecordPlace.checked(given, inputs), stamp=stamp)
                self._places.setdefault(place, []).append(host)

    def __bool__(self) -> bool:
        return bool(self._places)

    def begin(self) -> None:
        for place, hosts in self._places.items():
            place.save(self._records(hosts, {}))

    def finish(self, results: Mapping[str, Result]) -> list[str]:
        """`results` are by host. Return the files."""
        files = []
        for place, hosts in self._places.items():
            records = self._records(hosts, results)
            files += place.save(records)
            place.discard(self._records(hosts, {}).keys() - records.keys())  # begun before the customer was known
        return files

    def _records(self, hosts: Sequence[Host], results: Mapping[str, Result]) -> dict[str, Record]:
        records: dict[str, Record] = {}
        for host in hosts:
            result = results.get(host.name)
            code = (result or {}).get("customer")
            if not isinstance(code, str):
                code = host.text(_PLAYBOOKS[self._run.playbook].customer) or None
            name = code or host.name
            records[f"{name} on {host.name}" if name in records else name] = record_of(self._run, code, result)
        return records
