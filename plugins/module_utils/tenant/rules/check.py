"""The rules that judge the state in which a whole run would end. What concerns one entity alone is its resource's guard."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import Callable

from ...engine.plan import PRESENT
from ...engine.resource import Job
from ..ledger import Ledger
from ..model import Problem, Tenant
from . import accidents, customer, delivery, identities, services, slips

_MOST_PROBED = 200

Rule = Callable[[Tenant, Ledger], None]


def check(tenant: Tenant, ledger: Ledger) -> None:
    """Add each rule's problems to the tenant's."""
    _further_problems(tenant)
    whole = (*customer.RULES, *identities.RULES, *accidents.RULES, *delivery.RULES) if tenant.whole else ()
    _apply(tenant, ledger, (*whole, *services.RULES, *slips.RULES))


def check_alone(tenant: Tenant, job: Job, rules: Iterable[Rule]) -> None:
    """For a task that changes just this entity. The first problem becomes its error."""
    tenant.snapshot.book.expect(tenant.recipient_jobs)
    _apply(tenant, Ledger(tenant), rules)
    if tenant.problems:
        tenant.engine.fail(job, tenant.problems[0].error)


def _apply(tenant: Tenant, ledger: Ledger, rules: Iterable[Rule]) -> None:
    for rule in rules:
        with tenant.judging():
            rule(tenant, ledger)


def _further_problems(tenant: Tenant) -> None:
    """Planning an entity stops at its first problem. Planning each of its options alone finds the others."""
    for job in [job for job in tenant.jobs if job.error and job.goal.state == PRESENT][:_MOST_PROBED]:
        table, wanted = job.resource.table, job.goal.wanted
        base = {option: value for option, value in wanted.items() if table[option].required or option == "name"}
        base = base or {option: wanted[option] for option in ("upn",) if option in wanted}
        seen = {str(job.error)}
        for option in (None, *(option for option in wanted if option not in base)):
            goal = dataclasses.replace(job.goal, wanted={**base, option: wanted[option]} if option else base)
            error = tenant.engine.probe(job, goal).error
            if error and option and not any(str(error) in other for other in seen):
                tenant.problems.append(Problem(error, job))
            seen.add(str(error))
