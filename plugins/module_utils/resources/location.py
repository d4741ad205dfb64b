"""Locations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, child_named, element, expect, named, text
from ..engine.fields import Field, Table
from ..engine.kinds import NAME
from ..engine.plan import ABSENT, PRESENT
from ..engine.resource import Job, Resource, goal_from
from ..engine.results import WRITING_OPTIONS, converge, state_options
from ..session import Operation, Session

TABLE = Table(Field("name", "name", NAME, spec={"required": True})).with_settings(taken=("customer",))


def find_locations(session: Session, *children: Element) -> Element:
    reply = session.client.find(element("location", *children))
    expect(reply, "location")  # every installation has one, so an empty reply is trouble
    return reply


def get_location(session: Session, name: str, *children: Element) -> Element:
    return expect(session.client.get(named("location", name, *children)), "location", name)


class Locations(Resource):
    kind = "location"
    table = TABLE
    has_status = False

    def read(self, jobs: Sequence[Job]) -> list[Element | None]:
        row = child_named(find_locations(self.session), "location", jobs[0].goal.wanted["name"])
        return [None if row is None else get_location(self.session, text(row, "name"))]

    def select(self, job: Job) -> Element:
        return named("location", job.name or job.goal.wanted["name"])


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    return converge(Job(Locations(session), f"Location '{options['name']}'", goal_from(TABLE, options)), "location")


OPERATION = Operation(_run, {**TABLE.spec, **state_options(PRESENT, ABSENT), **WRITING_OPTIONS})
