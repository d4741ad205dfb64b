"""What the engine needs to know of a kind of entity, and the record of its work on one."""

from __future__ import annotations

import abc
import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from ..api.documents import Element, element, flag, fold, text
from ..api.errors import CpsmError, InputError
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED, status_of
from ..session import Session
from .fields import Table, Values
from .plan import ABSENT, PRESENT, REMOVALS, Entity, Goal, Plan
from .ref import Ref


class AwaitsApprovalError(CpsmError):
    """Something that this entity depends on is held for approval, so nothing is sent for now."""


class SparedError(CpsmError):
    """A removal was not sent, because something else had failed."""

    def __init__(self) -> None:
        super().__init__("not removed, because nothing is destroyed once a step has failed.")


class Subject(Protocol):
    """An entity that others depend on. They are judged by how it will be, and read by how it is."""

    @property
    def entity(self) -> Entity | None: ...

    @property
    def future(self) -> Entity | None: ...

    @property
    def error(self) -> CpsmError | None: ...


@dataclasses.dataclass(frozen=True)
class Untouched:
    """A subject that the task only reads."""

    entity: Entity | None
    error: None = None

    @property
    def future(self) -> Entity | None:
        return self.entity


@dataclasses.dataclass(eq=False)
class Job:
    """What is asked for one entity, and how far that has got. Only the engine changes it."""

    resource: Resource
    label: str  # for messages, such as "User 'kim'"
    goal: Goal
    options: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    owner: Job | None = None  # the user, for a user's service
    name: str | None = None  # as the server spells it, once known
    entity: Entity | None = None
    plan: Plan | None = None  # the next step
    diff: tuple[Values, Values] | None = None  # of the first plan that had a step
    done: tuple[str, ...] = ()
    awaited: bool = False  # other work depends on it, so `wait: false` does not apply
    changed: bool = False
    held: bool = False
    deferred: bool = False  # its step is not sent, because something that it depends on awaits approval
    error: CpsmError | None = None

    @property
    def ref(self) -> Ref:
        return self.resource.ref(self)

    @property
    def server_id(self) -> str:
        return text(self.entity.node, "id") if self.entity else ""

    @property
    def wait_timeout(self) -> float:
        own: float | None = self.options.get("wait_timeout")
        return self.resource.session.wait_timeout if own is None else own

    @property
    def step(self) -> str | None:
        return self.plan.step if self.plan and not self.error else None

    @property
    def future(self) -> Entity | None:
        """The entity as its plan will leave it."""
        return self._in_state(self.plan, self.plan.state_after) if self.plan and self.step else self.entity

    @property
    def is_waiting(self) -> bool:
        """Whether it has no step only because an earlier request, for it or for what it depends on, awaits approval."""
        is_held = self.deferred or (self.entity and self.entity.held)
        return bool(self.plan and not self.step and not self.error and is_held)

    @property
    def eventual(self) -> Entity | None:
        """The entity as it will be once what awaits approval is also carried out."""
        return self._in_state(self.plan, self.goal.state) if self.plan and self.is_waiting else self.future

    @property
    def stays_off(self) -> bool:
        """Whether a user is disabled now, and its plan does not enable it."""
        return bool(self.entity and self.entity.values.get("enabled") is False and self.future and self.future.is_off)

    def _in_state(self, plan: Plan, state: str) -> Entity | None:
        if state == ABSENT and self.resource.deletable:
            return None
        status = (PROVISIONED if state == PRESENT else NOT_PROVISIONED) if self.resource.has_status else None
        return Entity(self.entity.node if self.entity else element("new"), plan.after, status, held=False)


def require_agreement(job: Job, plan: Plan, *options: str) -> None:
    """Nothing is removed unless all that the task gives to identify it fits."""
    wanted = job.goal.wanted
    for option in options if plan.step in REMOVALS else ():
        if wanted.get(option) and fold(wanted[option]) != fold(plan.before[option] or ""):
            raise InputError(
                f"It is not removed, because its {option} is '{plan.before[option]}', not '{wanted[option]}'. "
                f"If that one is meant, correct {option} or leave it out."
            )


def goal_from(table: Table, options: Mapping[str, Any]) -> Goal:
    return Goal(table.parse(options), options.get("state") or PRESENT, options.get("create") is not False)


class Resource(abc.ABC):
    """A kind of entity in one place, such as the users of one customer."""

    kind: str  # as refs name it
    table: Table
    has_status = True
    deletable = True
    chains = False  # one SET may carry several of them

    def __init__(self, session: Session) -> None:
        self.session = session
        self.client = session.client

    @abc.abstractmethod
    def read(self, jobs: Sequence[Job]) -> Sequence[Element | CpsmError | None]:
        """Each job's element, None where the server says that there is none, or why it cannot be told."""

    @abc.abstractmethod
    def select(self, job: Job) -> Element:
        """The element that names the entity in a request. The engine adds the changes to it."""

    def ref(self, job: Job) -> Ref:
        return Ref(self.kind, (job.name or job.goal.wanted.get("name", ""),), job.server_id)

    def wrap(self, selections: list[Element]) -> Element:
        """Put selections inside whatever they belong to."""
        return selections[0]

    def resolve(self, job: Job) -> Values:
        """What is wanted, with names in the server's spelling. Raises InputError for an unknown one."""
        return job.goal.wanted

    def guard(self, job: Job, plan: Plan) -> None:  # noqa: B027
        """Raise InputError if the step is wrong for the entity or what it belongs to. A tenant's rules judge its neighbours."""

    def postpones(self, job: Job) -> bool:
        """Whether `resolve` left out something that awaits approval."""
        return False

    def amend(self, job: Job, selection: Element) -> None:  # noqa: B027
        """Change a request after the engine has written the fields into it."""

    def delete(self, selection: Element) -> str:
        """Make a selection delete its entity, and return the action to send it with."""
        return "DELETE"

    def tries_another_way(self, job: Job) -> bool:
        """The step did not take. True if `amend` will now put it differently."""
        return False

    def may_resend(self, job: Job) -> bool:
        """False if sending the step twice could create two entities."""
        return True

    def entity(self, node: Element) -> Entity:
        status = status_of(node) if self.has_status else None
        return Entity(node, self.table.read(node), status, bool(flag(node, "approvalpending")))

    def describe(self, entity: Entity) -> Values:
        """The entity for a result."""
        described = self.table.show(entity.values)
        if (number := text(entity.node, "id")).isdecimal():
            described["id"] = int(number)
        if self.has_status:
            described.update(status=entity.status, approval_pending=entity.held)
        return described
