"""A plan's steps, one for each entity that changes and one for its pruning, and the id that stands for all of them."""

from __future__ import annotations

import dataclasses
import hashlib
import json
from collections.abc import Sequence

from ..engine.fields import Values
from ..engine.plan import ABSENT, CREATE, PRESENT, REMOVALS, Plan
from ..engine.ref import APPROVAL_PROVIDER, Ref
from ..engine.resource import Job
from ..resources.approval_provider import Groups
from ..resources.distribution_group import DistributionGroups
from ..resources.recipient import USER
from ..resources.refs import user_ref
from .losses import Losses
from .model import Tenant, origins
from .moves import DONE, FAILED, HELD, NOT_TRIED, Move

ACTIONS = ("create", "update", "provision", "deprovision", "delete")
GOES_WITH_IT, TAKEN_OFF = "goes_with_it", "taken_off"  # in the `before` of a step that destroys


@dataclasses.dataclass(frozen=True, eq=False)
class Step:
    ref: Ref
    action: str
    before: Values  # as in a diff: only what changes, with secrets hidden
    after: Values
    moves: Sequence[Move]
    origin: Sequence[str] = ()  # the files and lines that ask for it
    not_in_file: Sequence[Ref] = ()  # what it takes away because the description does not name it
    goes_with_it: Sequence[Ref] = ()
    taken_off: Sequence[Ref] = ()  # the lists that lose it
    involves: Sequence[Ref] = ()  # the users whom its lists name, and the one who becomes the administrator

    @property
    def job(self) -> Job:
        return self.moves[0].job

    @property
    def destroys(self) -> bool:
        return self.moves[0].destroys

    @property
    def outcome(self) -> str:
        """A step of which only the first move was made has failed. One that was sent for approval is held, come what may."""
        outcomes = [move.outcome or NOT_TRIED for move in self.moves]
        if FAILED in outcomes or (DONE in outcomes and NOT_TRIED in outcomes):
            return FAILED
        return next(outcome for outcome in (HELD, NOT_TRIED, DONE) if outcome in outcomes)

    def shown(self) -> Values:
        """As a result has it."""
        lost = {GOES_WITH_IT: sorted(map(str, self.goes_with_it)), TAKEN_OFF: sorted(place.name for place in self.taken_off)}
        return {
            "ref": str(self.ref),
            "kind": self.ref.kind,
            "name": "/".join(self.ref.path),
            "action": self.action,
            "before": {**self.before, **{key: names for key, names in lost.items() if names}},
            "after": self.after,
            "destroys": self.destroys,
            **({"origin": list(self.origin)} if self.origin else {}),
            **({"not_in_file": list(map(str, self.not_in_file))} if self.not_in_file else {}),
        }


def make_steps(tenant: Tenant, waves: list[list[Move]]) -> list[Step]:
    """In the order in which they begin."""
    moves: dict[tuple[Job, bool], list[Move]] = {}
    for move in (move for wave in waves for move in wave):
        moves.setdefault((move.job, move.prunes), []).append(move)
    # Where only users are described there is no plan to review, which saves the reads of what goes with them.
    losses, first_user = Losses(tenant) if tenant.customer else None, tenant.first_user
    unlisted = {person.account for person in tenant.people if not person.listed}
    steps = []
    for (job, prunes), own_moves in moves.items():
        own = tenant.as_described(job) or job
        if prunes and own is not job:
            steps.append(_shedding(job, own, own_moves, tenant.pruned[job].refs))
        elif own.plan and own.step and own.diff:
            before, after = own.diff
            step = Step(job.ref, _action(own, own.plan), before, after, own_moves, origins(job.options, after))
            if own.step not in REMOVALS:
                step = dataclasses.replace(step, involves=_involved(tenant, own, is_first_user=job is first_user))
            elif losses:
                along, lists = losses.going_with(job), losses.taken_off(job)
                held = tenant.session.secrets.without_vaulted(losses.held_by(job))
                step = dataclasses.replace(step, before={**before, **held}, goes_with_it=along, taken_off=lists)
                step = dataclasses.replace(step, involves=losses.members_within(along))
            steps.append(dataclasses.replace(step, not_in_file=[step.ref]) if prunes or job in unlisted else step)
    return steps


def _shedding(job: Job, described: Job, moves: list[Move], fields: list[Ref]) -> Step:
    """The pruning of an entity's fields: from the entity as its described step leaves it, to the end of the run."""
    assert job.plan
    assert described.future
    table, start = job.resource.table, described.future.values
    options = [option for option in job.plan.differing if option in moves[0].goal.wanted]
    differing = [option for option in options if not table[option].kind.same(job.plan.after[option], start.get(option))]
    before, after = job.resource.session.secrets.conceal(job.options, *table.contrast(differing, start, job.plan.after))
    return Step(job.ref, "update", before, after, moves, not_in_file=fields)


def _action(job: Job, plan: Plan) -> str:
    if plan.step in REMOVALS:
        return "delete" if plan.state_after == ABSENT and job.resource.deletable else "deprovision"
    if plan.step == CREATE:
        return "update" if job.resource.kind == APPROVAL_PROVIDER else "create"  # every customer has its providers
    return "provision" if plan.state_before != PRESENT or not plan.differing else "update"


def _involved(tenant: Tenant, job: Job, is_first_user: bool) -> list[Ref]:
    if is_first_user:
        roles = job.goal.wanted.get("roles")
        return [] if roles and roles.exact else [job.ref.field("roles")]
    named = job.resource.named.get(job, ()) if isinstance(job.resource, (DistributionGroups, Groups)) else ()
    return [user_ref(tenant.scope, found.node) for found in named if found.kind == USER and found.node is not None]


def plan_id(tenant: Tenant, steps: Sequence[Step]) -> str:
    """The same for the same steps in any order. The servers' ids tell an entity from a successor that looks the same."""

    def content(step: Step) -> str:
        refs = [sorted(ref.identity for ref in refs) for refs in (step.goes_with_it, step.taken_off, set(step.involves))]
        return json.dumps([step.ref.identity, step.action, step.before, step.after, refs], sort_keys=True)

    place = json.dumps([tenant.session.client.connection.url.lower(), tenant.scope.ref.identity])
    digest = hashlib.sha256("\n".join([place, *sorted(map(content, steps))]).encode())
    # Letters first, so that YAML never reads it as a number.
    return f"plan-{digest.hexdigest()[:16]}"
