"""All that a description does not name, sorted by what becomes of it: pruned, kept, or only reported."""

from __future__ import annotations

from typing import Any

from ...caching import cached_property
from ...engine.ref import FIELD, USER
from ...resources.user_fields import PROPERTY_OPTIONS
from ..description import PRUNE
from ..export.contents import Contents
from ..model import Tenant
from ..patterns import Pattern, Patterns
from .undescribed import Undescribed, undescribed_entities, undescribed_fields

# CPSM puts some of these there by itself, so `all` leaves those. A pattern that spells the option out takes them.
_BY_PATTERN = ("roles", "email_addresses", "owners", *PROPERTY_OPTIONS)


class Survey:
    def __init__(self, tenant: Tenant, lists_fields: bool = False) -> None:
        self._tenant = tenant
        self._lists_fields = lists_fields
        if tenant.prune:
            self._reads_properties = any(map(is_for_properties, tenant.prune))
        else:
            self._reads_properties = lists_fields

    @cached_property
    def found(self) -> list[Undescribed]:
        tenant = self._tenant
        found = undescribed_entities(tenant)
        if tenant.whole and tenant.scope.customer and (tenant.prune or self._lists_fields):
            found += undescribed_fields(tenant, Contents(tenant.snapshot) if self._reads_properties else None)
        return found

    def to_prune(self) -> list[Undescribed]:
        """What tenant_prune asks for. It may yet turn out to be needed."""
        tenant = self._tenant
        within = Patterns(tenant.description.prune_within, PRUNE, tenant.scope.code)
        return [
            one
            for one in (self.found if tenant.prune else ())
            if one.ref.kind != USER
            and any(takes(pattern, one) for pattern in tenant.prune)
            and (not within or any(takes(pattern, one) for pattern in within))
            and not tenant.keep.covers(one.ref)
            and not tenant.snapshot.unknown.covers(one.ref.kind, one.ref.name)
        ]

    def result(self) -> dict[str, Any]:
        """The module's `unmanaged`, `unmanaged_defaults` and `kept`."""
        tenant = self._tenant
        pruned = {ref for pruning in tenant.pruned.values() for ref in pruning.refs}
        unmanaged: dict[str, list[str]] = {}
        defaults, kept = [], list(map(str, tenant.kept_items))
        for one in self.found:
            if tenant.keep.covers(one.ref):
                kept.append(str(one.ref))
            elif self._is_reported(one, one.ref in pruned):
                unmanaged.setdefault(one.ref.kind, []).append(one.ref.name)
                if not (tenant.prune or one.by_hand or _is_personal_property(one)):
                    defaults.append(str(one.ref))
        return {"unmanaged": unmanaged, "unmanaged_defaults": defaults, "kept": kept}

    def _is_reported(self, one: Undescribed, is_pruned: bool) -> bool:
        """A file that prunes has said what must go. CPSM's own values, and what something else needs, are no drift there."""
        if one.ref.is_field and not self._lists_fields:
            return False
        if not self._tenant.prune or is_pruned or one.ref.kind == USER:
            return True
        return one.by_hand and not any(takes(pattern, one) for pattern in self._tenant.prune)

    def note_idle_patterns(self) -> None:
        """A pattern that matches nothing is what a typing error looks like."""
        tenant = self._tenant
        if not (tenant.whole and tenant.scope.customer and (tenant.prune or tenant.keep)):
            return
        if any(pattern.kinds == {USER} for pattern in tenant.prune):
            tenant.session.warn(f"{PRUNE} removes no user. For those who are not listed, give tenant_unlisted_users.")
        refs = [*(one.ref for one in self.found), *(job.ref for job in tenant.jobs), *tenant.kept_items]
        for patterns in (tenant.prune, tenant.keep):
            for pattern in patterns:
                if not pattern.is_whole_kind and self._was_looked_for(pattern) and not any(map(pattern.matches, refs)):
                    tenant.note(
                        f"{patterns.variable} has '{pattern.text}', which matches nothing. If it should, check the spelling."
                    )

    def _was_looked_for(self, pattern: Pattern) -> bool:
        if is_for_properties(pattern):
            return self._reads_properties
        return bool(self._tenant.prune or self._lists_fields or not all(kind.endswith(FIELD) for kind in pattern.kinds))


def is_for_properties(pattern: Pattern) -> bool:
    return any(map(pattern.spells_out, PROPERTY_OPTIONS))


def takes(pattern: Pattern, one: Undescribed) -> bool:
    if one.by_hand:
        return pattern.matches(one.ref)
    option = one.ref.path[1]
    return option in _BY_PATTERN and pattern.spells_out(option) and pattern.fits(one.ref.kind, one.ref.name)


def _is_personal_property(one: Undescribed) -> bool:
    """Such as a forwarding address. CPSM may have filled it in, but nobody would want it summed up among the defaults."""
    return one.ref.kind.startswith(USER) and one.ref.path[1] in PROPERTY_OPTIONS
