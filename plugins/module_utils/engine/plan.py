"""Deciding the next step for one entity. Nothing here talks to the server."""

from __future__ import annotations

import dataclasses
from typing import Any

from ..api.documents import Element
from ..api.errors import InputError, listing
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED
from .fields import Table, Values

PRESENT, DEPROVISIONED, ABSENT = "present", "deprovisioned", "absent"
CREATE, UPDATE, PROVISION, DEPROVISION, DELETE = "create", "update", "provision", "deprovision", "delete"
REMOVALS = (DEPROVISION, DELETE)


def is_off(status: str | None, values: Values) -> bool:
    """Whether a user or a customer is disabled or deprovisioned."""
    return status == NOT_PROVISIONED or values.get("enabled") is False


@dataclasses.dataclass(frozen=True)
class Entity:
    """An entity as the server showed it."""

    node: Element
    values: Values
    status: str | None  # None for kinds of entity that are not provisioned
    held: bool  # a change to it awaits approval

    @property
    def is_off(self) -> bool:
        return is_off(self.status, self.values)


@dataclasses.dataclass(frozen=True)
class Goal:
    """What the task asks of one entity."""

    wanted: Values
    state: str = PRESENT
    create: bool = True

    def wanting(self, **more: Any) -> Goal:
        return dataclasses.replace(self, wanted={**self.wanted, **more})

    def without(self, *options: str) -> Goal:
        return dataclasses.replace(self, wanted={option: value for option, value in self.wanted.items() if option not in options})


@dataclasses.dataclass(frozen=True)
class Plan:
    """The next step, and the state in which all the steps will end."""

    step: str | None
    state_before: str
    state_after: str
    before: Values
    after: Values
    differing: tuple[str, ...] = ()
    send: tuple[str, ...] = ()
    provisions: bool = False  # the request must ask for the status Provisioned
    followed: bool = False  # by a step that has to wait for this one
    insists_on: Values = dataclasses.field(default_factory=dict)  # what is sent even where the server shows it already

    @property
    def enables(self) -> bool:
        """Enabling may leave the entity Pending, and then it must be provisioned."""
        return self.step == UPDATE and "enabled" in self.differing and bool(self.after["enabled"])


def make_plan(table: Table, goal: Goal, entity: Entity | None, deletable: bool) -> Plan:
    """`deletable` is false for a service, which is always listed and counts as absent while deprovisioned."""
    if entity is None:
        state = ABSENT
    elif entity.status == NOT_PROVISIONED:
        state = DEPROVISIONED if deletable else ABSENT
    else:
        state = PRESENT
    if state == ABSENT and goal.state != ABSENT and not goal.create and not (entity and entity.held):
        raise InputError("It does not exist, and create is false. Check the spelling.")
    if goal.state == PRESENT:
        return _keeping(table, goal, entity, state)
    return _removing(goal, entity, state, deletable)


def _removing(goal: Goal, entity: Entity | None, state: str, deletable: bool) -> Plan:
    values = entity.values if entity else {}
    if entity is None or entity.held or state in (goal.state, ABSENT):
        return Plan(None, state, state, values, values)
    if entity.status in (None, NOT_PROVISIONED):
        return Plan(DELETE, state, ABSENT, values, values)
    return Plan(DEPROVISION, state, goal.state, values, values, followed=deletable and goal.state == ABSENT)


def _keeping(table: Table, goal: Goal, entity: Entity | None, state: str) -> Plan:
    before = entity.values if entity else {}
    after, differing = table.apply(goal.wanted, before, entity.node if entity else None)
    if entity is None:
        missing = [field.option for field in table if field.required and field.option not in goal.wanted]
        if missing:
            raise InputError(f"It does not exist, and creating it needs {listing(missing)}. Add that, or check the spelling.")
        send = tuple(option for option in differing if not table[option].late)
        return Plan(CREATE, state, PRESENT, before, after, tuple(differing), send, followed=len(send) < len(differing))

    # Any SET may provision, so a deprovisioned entity that is meant to be disabled gets none.
    if entity.held or (state == DEPROVISIONED and goal.wanted.get("enabled") is False):
        return Plan(None, state, state, before, after, tuple(option for option in differing if table[option].kind.readable))
    for option in differing:
        if table[option].fixed and state != ABSENT:
            raise InputError(
                f"{option} is '{before[option]}' and cannot be changed to '{after[option]}'. Correct it, or leave it out."
            )
    provisions = entity.status not in (None, PROVISIONED)
    if state == ABSENT:
        # What an unprovisioned service shows are defaults, so all that is wanted gets sent.
        step, differing = CREATE, [field.option for field in table if field.option in differing or field.option in goal.wanted]
    elif differing or provisions:
        step = UPDATE if differing else PROVISION
    else:
        return Plan(None, state, state, before, after)
    send = (*differing, *(field.option for field in table if field.always))
    return Plan(
        step, state, PRESENT, before, after, tuple(differing), send, provisions, insists_on=goal.wanted if step == CREATE else {}
    )


def plan_diff(table: Table, plan: Plan, status: str | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The plan in the user's terms: only what changes."""
    if plan.step is None:
        return {}, {}
    before, after = table.contrast(plan.differing, plan.before, plan.after)
    if plan.state_before == ABSENT:
        before = {}
    if plan.state_before != plan.state_after:
        before["state"], after["state"] = plan.state_before, plan.state_after
    elif plan.provisions:
        before["status"], after["status"] = status, PROVISIONED
    return before, after
