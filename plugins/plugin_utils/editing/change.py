"""What is to change in a tree, as a tree of its own."""

from __future__ import annotations

import dataclasses
from typing import Any, Union

from .tree import ALIAS, MAPPING, MERGE, SEQUENCE, Node

Step = Union[str, int]  # a key, or an item's place before any change. Appended items count down from -1.
Path = tuple[Step, ...]

UNSET: Any = object()


@dataclasses.dataclass
class Change:
    value: Any = UNSET  # takes the place of what is there
    removed: bool = False
    appended: list[Change] = dataclasses.field(default_factory=list)
    inside: dict[Step, Change] = dataclasses.field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.value is not UNSET or self.removed or bool(self.appended or self.inside)

    def at(self, path: Path) -> Change:
        change = self
        for step in path:
            change = change.appended[~step] if isinstance(step, int) and step < 0 else change.inside.setdefault(step, Change())
        return change

    def empties(self, node: Node) -> bool:
        """Whether none of the entries that are written in a collection stays."""
        steps = node.own() if node.kind == MAPPING else range(len(node.children))
        return all(step in self.inside and self.inside[step].removed for step in steps)


def applied(old: Any, change: Change) -> Any:
    """The changed value. What does not change stays in it as nodes, so that it is written as it was."""
    value = old if change.value is UNSET else change.value
    if not (change.inside or change.appended):
        return value
    if isinstance(value, Node):
        node = value.real
        if value.kind == ALIAS and node.kind == MAPPING:  # it goes on following its anchor in all else
            return {MERGE: value, **overrides(node.items(), change)}
        value = node.items() if node.kind == MAPPING else node.children if node.kind == SEQUENCE else None
    if isinstance(value, list) or change.appended:
        changes = [(item, change.inside.get(place, Change())) for place, item in enumerate(value or ())]
        changes += [(None, inner) for inner in change.appended]
        return [applied(item, inner) for item, inner in changes if not inner.removed]
    result = {**(value or {}), **overrides(value or {}, change)}
    return {key: item for key, item in result.items() if not change.inside.get(key, Change()).removed}


def overrides(inherited: dict[str, Any], change: Change) -> dict[str, Any]:
    """The keys that a mapping needs of its own. Null cancels one that it inherits."""
    return {
        str(key): None if inner.removed else applied(inherited.get(str(key)), inner)
        for key, inner in change.inside.items()
        if key in inherited or not inner.removed
    }
