"""Choosing entities and fields by `kind:name`, as tenant_prune, tenant_keep and drift_ignore do."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ..api.documents import fold
from ..api.errors import InputError
from ..engine.kinds import did_you_mean
from ..engine.ref import APPROVAL_PROVIDER, CUSTOMER, DOMAIN, ENTITY_KINDS, FIELD, Ref

ALL, _NONE = "all", "none"
# Every tenant has its customer and its approval providers, so only their fields can be undescribed.
KINDS = (
    DOMAIN,
    *(kind for kind in ENTITY_KINDS if kind not in (CUSTOMER, APPROVAL_PROVIDER)),
    *(kind + FIELD for kind in ENTITY_KINDS),
)

_SEPARATOR = re.compile(r"\n|,(?=\s*[a-z_*?]+:)")  # a name may hold a comma


class Pattern:
    """`contact:Scanner*` is some contacts, `contact` every contact, and `all` everything. A user's suffix may be left out."""

    def __init__(self, given: Any, variable: str, code: str = "") -> None:
        self.text = str(given).strip()
        kind, colon, name = map(fold, given.partition(":")) if isinstance(given, str) else ("", ":", "")
        kind = "*" if (kind, colon) == (ALL, "") else kind
        self.kinds = {known for known in KINDS if wildcards(kind).fullmatch(known)}
        if not (name if colon else self.kinds):
            raise InputError(
                f"{variable} has {given!r}.{did_you_mean(kind, (ALL, *KINDS)) * (not colon)} "
                "Write each item as kind:name, in quotes, as in 'contact:Scanner*'."
            )
        if not self.kinds:
            raise InputError(f"{variable} has the kind '{kind}'.{did_you_mean(kind, KINDS)} Valid: {', '.join(KINDS)}.")
        self.name = name or "*"
        self.is_whole_kind = not colon
        self._name = wildcards(self.name)
        self._suffix = re.compile(re.escape(fold(f"_{code}")) + "(?=/|$)")

    def fits(self, kind: str, name: str) -> bool:
        if kind not in self.kinds:
            return False
        return bool(self._name.fullmatch(fold(name)) or self._name.fullmatch(self._suffix.sub("", fold(name))))

    def matches(self, ref: Ref) -> bool:
        """A field is also matched by the option that it is inside, and a namesake by the name that it shares."""
        return ref.kind in self.kinds and any(self.fits(ref.kind, name) for name in names_of(ref))

    def spells_out(self, option: str) -> bool:
        """Whether it names the option, where a wildcard might only happen to take it in."""
        return option in self.name.split("/")[1:]


class Patterns:
    def __init__(self, given: Any, variable: str, code: str = "") -> None:
        """`given` is a list, or text with one pattern on each line. `code` is the customer's. Raises InputError."""
        if isinstance(given, str):
            given = [] if fold(given) == _NONE else [item for item in _SEPARATOR.split(given) if item.strip()]
        items = given or []
        self.variable = variable
        self._patterns = [Pattern(item, variable, code) for item in (items if isinstance(items, (list, tuple)) else [items])]

    def __iter__(self) -> Iterator[Pattern]:
        return iter(self._patterns)

    def __bool__(self) -> bool:
        return bool(self._patterns)

    def matches(self, ref: Ref) -> bool:
        return any(pattern.matches(ref) for pattern in self._patterns)

    def covers(self, ref: Ref) -> bool:
        """Whether it matches the ref or what that belongs to: a user covers its fields and its services."""
        return bool(self._patterns) and any(map(self.matches, ref.lineage()))


def names_of(ref: Ref) -> Iterator[str]:
    yield ref.name
    if ref.is_field:
        yield from ("/".join(ref.path[:length]) for length in range(2, len(ref.path)))
    elif ref.address:
        yield "/".join(ref.path)


def wildcards(pattern: str) -> re.Pattern[str]:
    """Not fnmatch, for which the brackets in a name such as [Old] Sales would be a set."""
    return re.compile(re.escape(pattern).replace(r"\*", ".*").replace(r"\?", "."), re.DOTALL)
