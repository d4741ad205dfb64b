"""The goals that take fields and items out of an entity that stays, or leave items in it."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping
from typing import Any

from ...api.documents import fold
from ...engine.fields import Values
from ...engine.kinds import UNLIMITED
from ...engine.lists import Edit, Names
from ...engine.plan import Goal
from ...engine.ref import DOMAIN
from ...engine.resource import Job
from ...resources.distribution_group import LISTS, DistributionGroups, Member
from ...resources.user_fields import PROPERTY_OPTIONS
from .undescribed import Undescribed
from .unnamed import label_of

_SELECTORS = ("name", "email", "sync_object_id")  # by which a contact or a group is found again


def _as_item(job: Job, option: str, label: str) -> Any:
    """What stands in an Edit for the item of a list that the server shows under this label."""
    if isinstance(job.resource, DistributionGroups) and option in LISTS:
        return Member(label, job.resource.book.changing(label))
    return {"name": label} if option == "user_plans" else label


def keeping_goal(job: Job, labels: Mapping[str, Iterable[str]]) -> Goal:
    """The job's goal, with these items of its lists left where they are."""
    goal = job.goal
    for option in labels:
        kept = tuple(_as_item(job, option, label) for label in labels[option])
        edit: Edit = job.resource.resolve(job)[option] if option in ("user_plans", "offerings") else goal.wanted[option]
        keys = set(map(fold, labels[option]))
        remove = tuple(item for item in edit.remove if fold(label_of(item)) not in keys)
        goal = goal.wanting(**{option: Edit((*edit.add, *kept), remove, edit.exact)})
    return goal


def shedding_goals(job: Job, surplus: Iterable[Undescribed]) -> tuple[Goal, Goal]:
    """The goal that only takes the surplus away, and the job's own goal with that."""
    parts: dict[str, list[Any]] = {}
    for found in surplus:
        option, *inside = ("domains", found.ref.name) if found.ref.kind == DOMAIN else found.ref.path[1:]
        parts.setdefault(option, []).append(_removal(job, found, option, inside))
    shed = {option: _joined(values) for option, values in parts.items()}
    wanted = dict(job.goal.wanted)
    if "user_plans" in shed and "user_plans" in wanted:
        wanted["user_plans"] = job.resource.resolve(job)["user_plans"]  # in the server's spelling
    both = {option: _joined([wanted[option], value]) if option in wanted else value for option, value in shed.items()}
    selectors = {option: wanted[option] for option in _SELECTORS if option in wanted}
    return Goal({**selectors, **shed}, create=False), dataclasses.replace(job.goal, wanted={**wanted, **both})


def _removal(job: Job, found: Undescribed, option: str, inside: list[str]) -> Any:
    kind = job.resource.table[option].kind
    if option == "subscriptions" and found.item:
        return [{**item, "access": "None"} for item in found.item.shown[option] if fold(label_of(item)) == fold(inside[0])]
    if option == "user_plans" and inside[1:] == ["user_limit"]:
        return Edit(add=({"name": inside[0], "user_limit": UNLIMITED},))
    if isinstance(kind, Names):
        return Edit(remove=(_as_item(job, option, inside[0]),))
    if option in (*PROPERTY_OPTIONS, "settings"):
        return {inside[0]: ""}
    return kind.parse("")


def _joined(values: list[Any]) -> Any:
    """Several wishes for one option as one."""
    if isinstance(values[0], Edit):
        added: dict[Any, Any] = {}
        for item in (item for edit in values for item in edit.add):
            key = item["name"] if isinstance(item, dict) else item
            added[key] = {**added.get(key, {}), **item} if isinstance(item, dict) else item
        return Edit(tuple(added.values()), tuple(item for edit in values for item in edit.remove), values[0].exact)
    if isinstance(values[0], dict):
        merged: Values = {}
        for value in values:
            merged.update(value)
        return merged
    return [item for value in values for item in value] if isinstance(values[0], list) else values[-1]


def is_dropped_anyway(found: Undescribed, after: Values) -> bool:
    """Whether the described step takes the item away itself, as a user's new plan does the old one."""
    if not found.ref.is_field or len(found.ref.path) < 3 or not isinstance(items := after.get(found.ref.path[1]), list):
        return False
    return found.ref.path[1] == "user_plans" and fold(found.ref.path[2]) not in (fold(label_of(item)) for item in items)
