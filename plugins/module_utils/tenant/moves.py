"""Turning each entity's step into the moves that are sent. Most steps are one move. One that both adds and takes away is two.

To retire Ex Basic and put Kim on the new Ex Full, the service first gains Ex Full (its opening move), then Kim changes, and
then the service loses Ex Basic. This file makes the moves, `ties.py` says which needs which, and `order.py` sorts them."""

from __future__ import annotations

import dataclasses
import enum

from ..api.documents import fold
from ..engine.lists import Edit
from ..engine.plan import CREATE, PRESENT, REMOVALS, Goal
from ..engine.ref import USER
from ..engine.resource import Job
from ..resources.customer import dropped_domains
from ..resources.distribution_group import LISTS, DistributionGroups
from ..resources.mail import GROUP
from ..resources.recipient import Recipient, addresses_in
from .claims import NOTHING, PLAN, Change, Claim, Claims, claims_of
from .ledger import Ledger, Seats
from .model import Person, Tenant

DONE, FAILED, HELD, NOT_TRIED = "done", "failed", "held", "not_tried"


class Rank(enum.IntEnum):
    ORDINARY = 0
    REMOVAL = 1  # goes last, unless something needs what it frees
    APPROVAL = 2  # goes after everything, which it might hold up


class Tie(enum.Enum):
    """How much a move needs of an earlier one."""

    ORDER = "only comes after it"
    ACCEPTED = "is stopped if it fails; if it awaits approval, the entity's own guards decide"
    FINISHED = "is also stopped while it awaits approval"


@dataclasses.dataclass(frozen=True)
class Need:
    move: Move
    tie: Tie = Tie.ACCEPTED
    why: str = ""  # what would go wrong without it, where that is not plain


@dataclasses.dataclass(eq=False)
class Move:
    """One goal for one entity."""

    job: Job
    goal: Goal
    opens: bool = False  # it creates the entity or adds to it, so what rests on the entity comes after it
    rank: Rank = Rank.ORDINARY
    destroys: bool = False
    prunes: bool = False  # it takes away what the description does not name
    takes: Claims = NOTHING
    frees: Claims = NOTHING
    needs: list[Need] = dataclasses.field(default_factory=list)
    rereads: bool = True  # earlier moves may have changed what the entity shows
    verb: str = "changed"
    outcome: str | None = None
    reason: str = ""  # why it was not tried

    def need(self, other: Move | None, tie: Tie = Tie.ACCEPTED, why: str = "") -> None:
        if other and other is not self:
            self.needs.append(Need(other, tie, why))

    @property
    def removes_user(self) -> bool:
        """Not the same as `destroys`, which also holds where just some fields are pruned."""
        return self.job.ref.kind == USER and self.goal.state != PRESENT


class Moves:
    def __init__(self, tenant: Tenant, ledger: Ledger) -> None:
        self._tenant = tenant
        self._ledger = ledger
        self._by_job: dict[object, list[Move]] = {}
        self.renamed_members: dict[Move, list[Job]] = {}  # those on the lists that a move edits who get a new address

        if tenant.customer and tenant.customer.step:
            self._add_customer(tenant.customer)
        for seats in ledger.seats:
            if seats.job:
                self._add_service(seats.job, seats)
        for person in tenant.people:
            self._add_person(person)
        self._add_recipients()
        for job in (*tenant.providers, *tenant.approval_groups):
            self._add(job)
            for move in self.of(job):
                move.rank = Rank.APPROVAL
        for job, change in {**dict.fromkeys(tenant.services, Change()), **ledger.changes}.items():
            if job.is_waiting:  # a change that an earlier run left for approval still holds up what needs it
                self._by_job[job] = [Move(job, job.goal, takes=change.takes, frees=change.frees, outcome=HELD)]
        self.all = [move for moves in self._by_job.values() for move in moves]

    def of(self, job: object) -> list[Move]:
        return self._by_job.get(job, [])

    def opening(self, job: object) -> Move | None:
        return next((move for move in self.of(job) if move.opens), None)

    def after_opening(self, job: object) -> list[Move]:
        return [move for move in self.of(job) if not move.opens]

    def _add(self, job: Job, early: Goal | None = None, late: Goal | None = None) -> list[Move]:
        """Return the moves of the described step. With `early` those are two: that goal, and later `late` or else the whole."""
        own, change = self._tenant.as_described(job) or job, self._ledger.changes.get(job, Change())
        if own.step in REMOVALS:
            moves = [Move(job, job.goal, rank=Rank.REMOVAL, destroys=True, prunes=job in self._tenant.pruned)]
        elif early is None:
            moves = [Move(job, own.goal, opens=True)] if own.step else []
        else:
            moves = [Move(job, early, opens=True)] if own.step and self._tenant.engine.probe(job, early).step else []
            moves.append(Move(job, late or own.goal))
            moves[-1].need(moves[0], Tie.FINISHED)
        shed = self._shed(job)
        if moves:
            moves[0].takes, moves[0].frees = change.takes, change.frees - shed
        self._by_job[job] = list(moves)
        if job.step and job in self._tenant.pruned and (goal := self._tenant.pruned[job].goal):
            last = Move(job, goal, rank=Rank.REMOVAL, destroys=True, prunes=True, frees=change.frees & shed, verb="pruned")
            last.need(moves[-1] if moves else None, Tie.FINISHED)
            self._by_job[job].append(last)
        return moves

    def _shed(self, job: Job) -> Claims:
        """What the entity would keep, but for the pruning of its fields."""
        own = self._tenant.as_described(job)
        if own is job or not (own and own.future and job.future):
            return NOTHING
        return claims_of(job.resource, own.future.values) - claims_of(job.resource, job.future.values)

    def _add_customer(self, job: Job) -> None:
        """A domain is dropped only once nobody uses it."""
        own = self._tenant.as_described(job) or job
        drops = own.plan and own.step and dropped_domains(own.plan)
        if moves := self._add(job, own.goal.wanting(domains=Edit(own.goal.wanted["domains"].add)) if drops else None):
            moves[0].frees, moves[-1].frees = NOTHING, moves[0].frees
            moves[0].rereads = not moves[0].opens

    def _add_service(self, job: Job, seats: Seats) -> None:
        """A plan is withdrawn, and a limit lowered, only once the users who are in the way have moved."""
        own = self._tenant.as_described(job) or job
        freed = {claim for change in seats.changes.values() for claim in change.frees}
        waits = job.step not in REMOVALS and seats.narrows and freed & (seats.lowered | seats.withdrawn) - self._shed(job)
        for move in self._add(job, _only_widening(own, seats) if waits else None):
            move.rereads = not move.opens or job.entity is None

    def _add_person(self, person: Person) -> None:
        """A disabled user's services cannot be changed, and a service may grant roles. So those two come after the services."""
        account = person.account
        goal = (self._tenant.as_described(account) or account).goal
        changing = [own for own in map(self._tenant.as_described, person.services) if own and own.step]
        changing += [job for job in person.services if job.is_waiting and account.step]
        roles = goal.wanted.get("roles")
        late = {"enabled": False} if changing and goal.wanted.get("enabled") is False else {}
        early = goal.without(*late)
        if roles and (roles.exact or roles.remove) and any(job.step not in REMOVALS for job in changing):
            late["roles"] = roles
        moves = self._add(account, early, Goal(late, create=False)) if late else self._add(account)
        for move in moves:
            move.rereads = not move.opens
            move.rank = Rank.REMOVAL if person.leaves else move.rank
        if "enabled" in late:
            moves[-1].verb = "disabled"
        for job in person.services:
            for move in self._add(job):
                _settle_users_service(move, account)

    def _add_recipients(self) -> None:
        """A list shows its members by address, so it is edited after theirs have settled. They may wait for the group in turn."""
        renamed = {found.job: found for found in self._ledger.recipients if found.job and _gets_new_identity(found)}
        by_old_identity = {fold(found.identity): job for job, found in renamed.items() if found.identity}
        for job in self._tenant.contacts:
            self._add(job)
        for job in self._tenant.groups:
            own, members = self._tenant.as_described(job) or job, []
            if isinstance(job.resource, DistributionGroups) and own.plan and own.step and set(LISTS) & set(own.plan.differing):
                present = (by_old_identity.get(fold(item)) for option in LISTS for item in own.plan.before.get(option) or ())
                named = (found.job for found in job.resource.named[own])
                members = [other for other in dict.fromkeys((*named, *present)) if other and other in renamed]
            is_awaited = members and (self._ledger.changes[job].frees or any(renamed[other].kind == GROUP for other in members))
            for move in self._add(job, own.goal.without(*LISTS) if is_awaited else None)[-1:]:
                self.renamed_members[move] = members


def _settle_users_service(move: Move, account: Job) -> None:
    job = move.job
    plans = (job.plan and job.plan.after.get("user_plans")) or []
    if plans and job.step == CREATE and "user_plans" not in move.goal.wanted:
        # The default that the plan shows, whatever the server's is by then.
        move.goal = move.goal.wanting(user_plans=Edit(tuple({"name": plan["name"]} for plan in plans), exact=True))
    # A new user has no services, so there is nothing to read unless more than a plan is wanted.
    only_plans = plans and job.goal.wanted.keys() <= {"user_plans"} and not any("properties" in plan for plan in plans)
    move.rereads = not (move.opens and only_plans) or bool(job.entity and account.step)


def _only_widening(job: Job, seats: Seats) -> Goal:
    """A service's goal without what takes away: no plan or offering is dropped, and no limit is lowered."""
    goal = job.goal.without("user_limit") if seats.seat in seats.lowered else job.goal
    if "offerings" in goal.wanted:
        goal = goal.wanting(offerings=Edit(goal.wanted["offerings"].add))
    if "user_plans" in goal.wanted and job.plan:
        names = {
            fold(item.get(key) or ""): item["name"] for item in job.plan.after["user_plans"] for key in ("full_name", "name")
        }
        plans = [dict(plan) for plan in goal.wanted["user_plans"].add]
        for plan in plans:
            if Claim(PLAN, names.get(fold(plan["name"]), ""), seats.seat.service) in seats.lowered:
                plan.pop("user_limit", None)
        goal = goal.wanting(user_plans=Edit(tuple(plans)))
    return goal


def _gets_new_identity(found: Recipient) -> bool:
    before, after = ([fold(address) for address in addresses_in(values)[:1]] for values in (found.before, found.after))
    return bool(found.after) and (not found.before or before != after)
