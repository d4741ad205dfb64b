"""usage.html: the sums and the order of things. The markup is in page.html.j2."""

from __future__ import annotations

import collections
import dataclasses
import datetime
import pathlib
from collections.abc import Iterable, Sequence
from typing import Callable, TypeVar

import jinja2

from ...module_utils.api.documents import fold
from ...module_utils.usage.counting import SHORT, SUSPENDED, Row, is_marked
from .changes import UNSURE
from .previous import GONE

Item = TypeVar("Item")

NEARLY_FULL = 0.9
FIRST_SHOWN = 12  # of a long list; the rest unfolds


@dataclasses.dataclass
class Line:
    """One line of a table: a row of usage, or all the plans that share a service's limit."""

    row: Row
    service: str
    plan: str
    seats: int
    limit: int | None
    shared: bool = False

    @property
    def short(self) -> bool:
        return is_marked(self.row, SHORT)

    @property
    def unsure(self) -> bool:
        return self.row.get("change") == UNSURE

    def __getitem__(self, column: str) -> int:
        return int(self.row[column])

    @property
    def share(self) -> float:
        """How full it is. A limit of 0 that nobody breaks is a closed plan, not a full one."""
        return self.seats / self.limit if self.limit else 2.0 * bool(self.seats)

    @property
    def level(self) -> str:
        return "over" if self.share > 1 else "full" if self.share == 1 else "near" if self.share >= NEARLY_FULL else "roomy"


@dataclasses.dataclass
class Total:
    lines: list[Line]

    def __getitem__(self, column: str) -> int:
        return sum(line.row.get(column, 0) for line in self.lines if not line.shared)

    @property
    def first(self) -> Line:
        return self.lines[0]

    @property
    def short(self) -> bool:
        return any(line.short for line in self.lines)

    @property
    def unsure(self) -> bool:
        return any(line.unsure for line in self.lines)

    @property
    def unbilled(self) -> int:
        return Total([line for line in self.lines if line.row.get("billed") is False])["seats"]

    @property
    def customers(self) -> int:
        return len({line.row["customer"] for line in self.lines if line.row.get("change") != GONE})

    def by(self, key: Callable[[Line], object]) -> list[Total]:
        return [Total(lines) for lines in _grouped(self.lines, key)]


def _grouped(items: Iterable[Item], key: Callable[[Item], object]) -> list[list[Item]]:
    groups = collections.defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def _place(row: Row) -> tuple[str, str, str]:
    return row["customer"], row["service"], row["instance"]


class _Names:
    """Full names. A vanished row has none of its own, but another customer may still have its plan."""

    def __init__(self, services: Sequence[Row]) -> None:
        self._services = {row["service"]: row["full_name"] for row in services}
        self._plans = {(row["service"], plan): name for row in services for plan, name in row["plan_names"].items()}

    def service(self, row: Row) -> str:
        return str(self._services.get(row["service"]) or row["service"])

    def plan(self, row: Row) -> str:
        return str(self._plans.get((row["service"], row["plan"])) or row["plan"])


def _lines(usage: Sequence[Row], services: Sequence[Row], names: _Names) -> list[Line]:
    limited = {_place(row): row for row in services if row["limit"] is not None}
    lines = []
    for rows in _grouped(usage, lambda row: _place(row)[:2]):
        own = [Line(row, names.service(row), names.plan(row), row["seats"], row["limit"]) for row in rows]
        lines += own
        for instance in dict.fromkeys([*(row["instance"] for row in rows), ""]):
            service = limited.get((*_place(rows[0])[:2], instance))
            below = [line for line in own if instance in ("", line.row["instance"]) and line.row.get("change") != GONE]
            if service and below and (len(below) > 1 or below[0].row["instance"] != instance):
                lines.append(_shared_limit(service, below))
    return lines


def _shared_limit(service: Row, below: Sequence[Line]) -> Line:
    """One bar for the service's limit, where a bar on each plan would show room that is not there."""
    for line in below:
        if line.row["instance"] == service["instance"] and line.limit == service["limit"]:
            line.limit = None
    row = {**below[0].row, "instance": service["instance"]}
    return Line(row, below[0].service, "All plans", service["users"], service["limit"], shared=True)


def render(usage: Sequence[Row], services: Sequence[Row], uncounted: Sequence[Row], previous: str, day: datetime.date) -> str:
    """`previous` names the file that the rows were compared with, if they were."""
    names = _Names(services)
    lines = _lines(usage, services, names)
    estate = Total([line for line in lines if not line.shared])
    plans = estate.by(lambda line: (line.row["service"], line.row["plan"]))
    limits = [line for line in lines if line.limit is not None]
    changes = [line for line in estate.lines if line.row.get("difference") or line.row.get("change") not in (None, "", UNSURE)]
    sure_changes = [line for line in changes if not line.unsure]
    by_name = Total(sorted(lines, key=lambda line: (fold(line.row["reseller"]), fold(line.row["customer_name"]))))
    return _template().render(
        day=day.isoformat(),
        previous=previous,
        first_shown=FIRST_SHOWN,
        names=names,
        customer_names={row["customer"]: row["customer_name"] for row in usage},
        estate=estate,
        plans=sorted(plans, key=lambda total: (fold(total.first.service), -total["seats"])),
        most_seats=max([1, *(total["seats"] for total in plans)]),
        limits=sorted(limits, key=lambda line: (-line.share, -line.seats)),
        reached=sum(line.share >= 1 for line in limits),
        changes=sorted(changes, key=lambda line: -abs(line.row["difference"])),
        gained=sum(max(line.row["difference"], 0) for line in sure_changes),
        lost=sum(max(-line.row["difference"], 0) for line in sure_changes),
        short=[line for line in estate.lines if line.short],
        suspended={row["customer"] for row in usage if is_marked(row, SUSPENDED)},
        uncounted=uncounted,
        resellers=[
            (reseller, reseller.by(lambda line: line.row["customer"]))
            for reseller in by_name.by(lambda line: line.row["reseller"])
        ],
    )


def _template() -> jinja2.Template:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined)
    environment.filters["number"] = "{:,}".format
    environment.filters["signed"] = lambda number: f"{number:+,}".replace("-", "−") if number else "0"
    return environment.from_string(pathlib.Path(__file__).with_name("page.html.j2").read_text(encoding="utf-8"))
