"""From a matched description to a plan: check it, order it, and refuse it whole if anything is wrong."""

from __future__ import annotations

import dataclasses

from ..api.errors import InputError, by_cause, together
from .leavers import keep_what_leavers_hold
from .ledger import Ledger
from .model import Tenant
from .moves import Move, Moves
from .order import CycleError, into_waves
from .prune.keeping import keep_listed_items
from .prune.pruner import Pruner
from .prune.survey import Survey
from .rules.check import check
from .steps import Step, make_steps, plan_id
from .ties import tie


@dataclasses.dataclass(frozen=True)
class TenantPlan:
    tenant: Tenant
    steps: list[Step]
    waves: list[list[Move]]
    id: str


def make_tenant_plan(tenant: Tenant, refusal: str, survey: Survey | None = None) -> TenantPlan:
    """`refusal` begins the message if there is a problem. Without a `survey`, nothing is pruned. Nothing is written."""
    keep_listed_items(tenant)
    # An entry that could not be matched would make its entity look undescribed.
    pruner = Pruner(tenant, survey.found, survey.to_prune()) if survey and tenant.prune and not tenant.errors else None
    if pruner:
        pruner.prune_users_and_groups()
    ledger = Ledger(tenant)
    if keep_what_leavers_hold(tenant, ledger) or pruner:
        if pruner:
            pruner.prune_the_customer()
        ledger = Ledger(tenant)
    check(tenant, ledger)
    waves = [] if tenant.errors else _ordered(tenant, ledger)
    if errors := tenant.errors:
        alone = dict.fromkeys(str(problem.error) for problem in errors if not problem.subject)
        about = by_cause((problem.subject, problem.error) for problem in errors if problem.subject)
        raise InputError(f"{refusal} {together([*alone, *about])}")
    steps = make_steps(tenant, waves)
    return TenantPlan(tenant, steps, waves, plan_id(tenant, steps))


def _ordered(tenant: Tenant, ledger: Ledger) -> list[list[Move]]:
    def tied_moves() -> list[Move]:
        moves = Moves(tenant, ledger)
        tie(tenant, ledger, moves)
        return moves.all

    try:
        return into_waves(tied_moves(), ledger.room)
    except CycleError as error:
        if not error.is_shortage or tenant.session.strict:  # a shortage has had its warning
            with tenant.judging():
                tenant.session.doubt(str(error))
    return [] if tenant.problems else into_waves(tied_moves(), {})  # not strict, so the server decides
