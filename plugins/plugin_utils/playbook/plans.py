"""The playbook `plan`: where the plan goes, and what is shown, saved and published."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...module_utils.api.errors import InputError, listing
from ...module_utils.edge.arguments import plain
from ...module_utils.rendering.terminal import plan_lines
from ..outputs import PlanFile
from ..screen import is_redacted
from .hosts import Host

# What a registered result has beyond the role's tenant_result.
_NOT_KEPT = ("diff", "request_ids", "failed", "warnings", "deprecations", "exception", "invocation")


def plan_file(hosts: Sequence[Host]) -> PlanFile | None:
    given = hosts[0].text("plan_dest")
    return PlanFile.checked(given, filter(None, (host.text("tenant_src") for host in hosts))) if given else None


def plans_of(hosts: Sequence[Host], still_in_play: Sequence[str]) -> list[dict[str, Any]]:
    if missing := [host.name for host in hosts if host.name not in still_in_play]:
        raise InputError(f"There is no plan for {listing(missing)}, so none is saved or published. See the errors above.")
    results = [host.variables["tenant_result"] for host in hosts]
    return [{key: plain(result[key]) for key in result if key not in _NOT_KEPT and key[0] != "_"} for result in results]


def save_plans(hosts: Sequence[Host], plans: list[dict[str, Any]]) -> None:
    if file := plan_file(hosts):
        # With an inventory of customers, the file has one shape however many are chosen.
        file.save(plans if len(plans) > 1 or "cpsm_name" in hosts[0].variables else plans[0])


def shown(plans: Sequence[Mapping[str, Any]]) -> list[str]:
    lines = [line for plan in plans for line in plan_lines(plan)]
    ids = ",".join(plan["plan_id"] for plan in plans)
    lines.append(f"To apply just this plan, give -e tenant_expect_plan={ids}")
    if is_redacted(ids):
        lines.append("Ansible hides a part of that id, which equals a short secret. The file of plan_dest has it whole.")
    return lines
