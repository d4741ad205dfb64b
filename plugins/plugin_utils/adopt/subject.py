"""One described entity beside what the server shows of it. Whether a value differs is always the engine's answer."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any, Callable

from ...module_utils.api.errors import InputError
from ...module_utils.caching import cached_property
from ...module_utils.engine.hidden import comparable
from ...module_utils.engine.plan import Entity, Goal
from ...module_utils.engine.ref import USER_SERVICE, Ref
from ...module_utils.engine.resource import Job
from .entry import Entry, name_in
from .list_edit import ListEdit
from .tenant_text import GROUPS, TenantText


class Subject:
    def __init__(self, text: TenantText, job: Job, described: Mapping[str, Any], entry: Callable[[], Entry]) -> None:
        self.text, self.job, self.described, self._entry = text, job, described, entry
        self.table = job.resource.table

    @cached_property
    def ref(self) -> Ref:
        return self.job.ref

    @cached_property
    def entry(self) -> Entry:
        return self._entry()

    @property
    def entity(self) -> Entity:
        if self.job.entity is None:
            raise LookupError(self.job.label)
        return self.job.entity

    @property
    def service_name(self) -> str:
        return self.ref.path[1 if self.ref.kind == USER_SERVICE else 0]

    def inside(self, option: str) -> Entry:
        """The mapping that an option holds. A customer's plan needs its name there."""
        if option == "customer_plan" and self.entry.given(option) is None:
            self.entry.put(option, {"name": name_in(self.described.get(option) or self.entity.values[option])})
        return self.entry.inside(option)

    def list_edit(self, option: str) -> ListEdit:
        # A list of members adds to those of the rules, and does not replace them.
        is_group = option == "members" and "owners" in self.table
        return self.text.list_edit(
            self.entry, option, self.text.before_rules(GROUPS, self.described) if is_group else self.described
        )

    def differing(self) -> list[str]:
        """The described options that a run would change. Where it would be refused, each is judged alone."""
        plan = None if self.job.error else self.job.plan
        options = plan.differing if plan else [field.option for field in self.table]
        given = [option for option in options if self.described.get(option) is not None and self.table[option].kind.readable]
        return given if plan else [option for option in given if self.differs(option, self.described[option])]

    def resolved(self, option: str, given: Any) -> Any:
        """What would be wanted if the option were given so, in the server's spelling. Raises InputError."""
        name = {key: value for key, value in self.job.goal.wanted.items() if key == "name"}
        probe = dataclasses.replace(self.job, goal=Goal({**name, **self.table.parse({option: given})}))
        return comparable(probe, self.job.resource.resolve(probe)).get(option)

    def differs(self, option: str, given: Any) -> bool:
        """A name that the server no longer knows differs too."""
        try:
            wanted = self.resolved(option, given)
            return wanted is not None and option in self.table.apply({option: wanted}, self.entity.values, self.entity.node)[1]
        except InputError:
            return True
