"""Which differences are adopted."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import InputError
from ...module_utils.engine import ref as kinds
from ...module_utils.engine.plan import Goal
from ...module_utils.engine.ref import Ref
from ...module_utils.resources.user import Users
from ...module_utils.resources.user_fields import PROPERTY_OPTIONS
from ...module_utils.staff.identity import find_user
from ...module_utils.tenant.export.contents import Contents
from ...module_utils.tenant.layers.options import parts_of
from ...module_utils.tenant.model import Tenant
from ...module_utils.tenant.patterns import Patterns
from ...module_utils.tenant.prune.shedding import is_dropped_anyway
from ...module_utils.tenant.prune.survey import is_for_properties, takes
from ...module_utils.tenant.prune.undescribed import Undescribed, undescribed_entities, undescribed_fields
from .difference import Difference, key_of

_TAKEN_OVER = {(kinds.DISTRIBUTION_GROUP + kinds.FIELD, "owners"), (kinds.APPROVAL_GROUP + kinds.FIELD, "members")}


class Choice:
    def __init__(self, only: Any = None, successor: str = "") -> None:
        """`only` are patterns. A `successor` is taken as an owner and an approver too."""
        self._given, self._successor = only, successor
        self._only = Patterns(only, "adopt_only")
        self._keep = self._pruned = Patterns([], "")
        self._used: set[str] = set()
        self._fully_named: dict[tuple[str, str], Goal] = {}  # so that a later round need not look at those again
        self._everything: Contents | None = None

    @classmethod
    def of_person(cls, user: str, given: Mapping[str, Any], successor: str = "") -> Choice:
        """A user with its places in groups, and with the roles and properties that a joiner or a leaver was `given`."""
        patterns = [f"user:{user}", *_fields_given(user, given)]
        choice = cls(patterns, successor)
        choice._used.update(patterns)  # nobody typed them, so there is no typo to warn of
        return choice

    def prepare(self, tenant: Tenant) -> None:
        code = tenant.scope.code
        self._only = Patterns(self._given, "adopt_only", code)
        self._keep, self._pruned = tenant.keep, tenant.prune
        if self._successor:
            with contextlib.suppress(InputError):  # the leaver has reported it
                self._successor = find_user(Users(tenant.scope, tenant.snapshot.book), self._successor).name or ""

    def unnamed(self, tenant: Tenant) -> tuple[list[Undescribed], Contents]:
        """What a person put on the server, and what CPSM may have put there if a pattern spells it out.

        The contents have all but the users who are fully described, unless their properties are asked for."""
        patterns = [*self._pruned, *self._only]
        entities = undescribed_entities(tenant)
        if any(map(is_for_properties, patterns)):
            contents = self._everything = self._everything or Contents(tenant.snapshot)
        else:
            contents = Contents(tenant.snapshot, {one.ref.path[0] for one in entities if one.ref.kind.startswith(kinds.USER)})
        jobs = {key_of(job.ref): job for job in tenant.jobs if job.plan and job not in tenant.providers}
        settled = {job for key, job in jobs.items() if self._fully_named.get(key) == job.goal}
        fields = [
            one
            for one in undescribed_fields(tenant, self._everything, but=settled)
            if (one.by_hand or any(takes(pattern, one) for pattern in patterns)) and not _needs_no_line(one)
        ]
        lacking = {one.job for one in fields}
        self._fully_named = {key: job.goal for key, job in jobs.items() if not (job in lacking or job.step)}
        return [*(one for one in entities if not _needs_no_line(one)), *fields], contents

    def keeps(self, ref: Ref) -> bool:
        return self._keep.covers(ref)

    def takes(self, difference: Difference) -> bool:
        if self.keeps(difference.ref):
            return False
        if not self._only:
            return True
        matching = [pattern.text for pattern in self._only if any(map(pattern.matches, difference.subjects))]
        self._used.update(matching)
        ref = difference.ref
        is_taken_over = ref.is_field and (ref.kind, ref.path[1]) in _TAKEN_OVER
        return bool(matching) or (is_taken_over and key_of(Ref(kinds.USER, (self._successor,))) in map(key_of, difference.about))

    @property
    def idle_patterns(self) -> list[str]:
        return [pattern.text for pattern in self._only if not pattern.is_whole_kind and pattern.text not in self._used]


def _fields_given(user: str, given: Mapping[str, Any]) -> Iterator[str]:
    yield from (f"user_field:{user}/roles/{role}" for role in parts_of("roles", given.get("roles") or [])[0])
    services = [service for service in given.get("services") or () if isinstance(service, dict)]
    for start, entry in [(f"user_field:{user}", given), *((f"user_service_field:{user}/*", item) for item in services)]:
        for option in (*PROPERTY_OPTIONS, "settings"):
            yield from (f"{start}/{option}/{name}" for name in entry[option]) if isinstance(entry.get(option), dict) else ()


def _needs_no_line(found: Undescribed) -> bool:
    """A switch that is off, or what a correction will name: the user's present plan, or the primary address or domain."""
    ref, job = found.ref, found.job
    if not (job and job.entity and (ref.is_field or ref.kind == kinds.DOMAIN)):
        return False
    shown = job.entity.values
    if ref.kind == kinds.DOMAIN:
        return fold(ref.name) == fold(shown["primary_domain"] or "")
    if ref.path[1] == "email_addresses":
        return fold(ref.path[2]) == fold(shown.get("primary_email") or shown.get("email") or "")
    return shown.get(ref.path[1]) is False or bool(job.future and is_dropped_anyway(found, job.future.values))
