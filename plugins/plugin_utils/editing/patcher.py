"""Turning changes into patches, in one walk from the top of a text to its end.

Nothing changes but what is asked for. So an anchor whose value changes or goes is handed on to its first alias."""

from __future__ import annotations

import re
from typing import Any

from ...module_utils.caching import cached_property
from .change import UNSET, Change, Step, applied, overrides
from .entries import BlockEntries, FlowEntries
from .source import Source
from .tree import ALIAS, MAPPING, MERGE, SCALAR, SEQUENCE, Node
from .writer import Like, Writer, indented, models_for

_NONE = Change()


class Patcher:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._writer = Writer(source)
        self._has_anchors = not source.is_json and "&" in source.text

    def patched(self, change: Change) -> str:
        self._edit_entries(self._source.root, change, [])
        return self._source.patched()

    def _edit(self, parent: Node, place: int, change: Change, like: Like) -> None:
        node = parent.children[place]
        if not change:
            if node.kind == ALIAS and node.real not in self._writer.anchors:
                self._take_anchor(parent, place)
            elif node.children and self._has_anchors:
                self._edit_entries(node, change, [])
            self._writer.anchors.update([node] if node.anchor else [])
        elif change.value is not UNSET or node.kind in (SCALAR, ALIAS) or change.empties(node) or self._lacks_braces(node):
            self._replace(parent, place, applied(node, change), [node.real, *like])
        else:
            keeps_anchor = node not in self._overridden or (
                node.kind == MAPPING and change.inside.keys() <= self._overridden[node]
            )
            if not keeps_anchor:
                self._drop_anchor(node)
            self._edit_entries(node, change, like)
            self._writer.anchors.update([node] if keeps_anchor and node in self._overridden else [])

    def _lacks_braces(self, node: Node) -> bool:
        """As the item of [name: kim] does."""
        return node.flow and node.kind == MAPPING and node.start == node.keys[0].start

    def _edit_entries(self, node: Node, change: Change, like: Like) -> None:
        source, models = self._source, [node, *like]
        changes = _changes_of_entries(node, change)
        removed = {place for place, inner in enumerate(changes) if inner.removed}
        added = _additions(node, change, like, removed)
        flow = FlowEntries(source, node, removed, max(added, default=-1)) if node.flow and (removed or added) else None
        for place, inner in enumerate(changes):
            if inner.removed:
                (flow or BlockEntries(source, node, removed)).drop(place)
                continue
            if inner or self._has_anchors:
                self._edit(node, place, inner, models_for(node.keys[place].text if node.keys else None, models) if inner else [])
            if flow:
                flow.keep(place)
            if flow and place in added:
                margin = flow.margin(place) if source.is_spread(node) or not source.is_json else ""
                flow.add(place, [text for entry in added[place] for text in self._writer.flow_entries(entry, models, margin)])
            elif place in added:
                BlockEntries(source, node, removed).add(place, [self._writer.entries(entry, models) for entry in added[place]])

    def _replace(self, parent: Node, place: int, value: Any, like: Like, anchor: str = "") -> None:
        source, node = self._source, parent.children[place]
        if parent.flow:
            text = self._writer.flow(value, like, source.margin(node.start) if source.is_spread(parent) else "")
            source.patch(node.start, node.end, " " * (node.start == node.end) + anchor + text)
            return
        in_list = parent.kind == SEQUENCE
        head, lines = self._writer.block(value, like, in_list, anchor)
        start = source.entry_start(parent, place)
        opening = start + 1 if in_list else source.next_token(parent.keys[place].end) + 1
        if node.is_block and not (in_list and not source.begins_line(source.entry_start(node, 0))):
            mark = re.compile(r" *&\S+|").match(source.text, opening)
            source.patch(opening, mark.end() if mark else opening, head and (source.dash[1:] if in_list else " ") + head)
            block = BlockEntries(source, node, range(len(node.children)))
            for inner in range(len(node.children)):
                block.drop(inner)  # one by one, so that the comments between them stay
        elif in_list and lines:
            source.patch(opening, node.end, source.dash[1:] + head)
        elif head:
            source.patch(node.start, node.end, " " * (node.start == node.end) + head)
        else:
            source.patch(opening, node.end)
        source.add_lines(node.end, indented(lines, source.column(start)))

    def _drop_anchor(self, node: Node) -> None:
        source = self._source
        found = re.compile(rf"&{re.escape(node.anchor)}( +(?![ #]))?").search(source.text, node.start)
        if found and source.ends_line(found.end()):
            following = source.entry_start(node, 0)
            if (
                node.is_block
                and source.text[: found.start()].rstrip(" ").endswith("-")
                and source.text[found.end() : following].isspace()
            ):
                source.patch(found.start(), following)  # the first key moves up to the dash
            else:
                source.patch(len(source.text[: found.start()].rstrip(" ")), found.end())
        elif found:
            source.patch(*found.span())

    def _take_anchor(self, parent: Node, place: int) -> None:
        node = parent.children[place].real
        value: Any = node
        if node.kind == MAPPING:  # without the keys that nobody takes from it, such as its old owner's name
            value = {key: child for key, child in node.items().items() if key not in self._overridden[node]}
        self._replace(parent, place, value, [node], anchor=f"&{node.anchor} ")
        self._writer.anchors.add(node)

    @cached_property
    def _overridden(self) -> dict[Node, set[Step]]:
        """For each anchor that is used: those of its keys that are used nowhere, as all who merge it have their own."""
        found: dict[Node, set[Step]] = {}
        hidden: dict[Node, set[str]] = {}
        for node in self._source.root.walk() if self._has_anchors else ():
            hidden.update(dict.fromkeys(node.merged(), set(node.own()) - {MERGE}) if node.keys else {})
            if node.target:
                found[node.target] = found.get(node.target, set(node.target.items())) & hidden.get(node, set())
        return found


def _changes_of_entries(node: Node, change: Change) -> list[Change]:
    if node.kind == SEQUENCE:
        return [change.inside.get(place, _NONE) for place in range(len(node.children))]
    changes = [change.inside.get(key.real.text, _NONE) for key in node.keys]
    for place, key in enumerate(node.keys):
        if changes[place].removed and key.text in node.inherited():
            changes[place] = Change(value=None)  # or the merged value would show through
    return changes


def _additions(node: Node, change: Change, like: Like, removed: set[int]) -> dict[int, list[Any]]:
    """The new entries, each as a collection of its own, by the place of the entry after which they go."""
    if not change:
        return {}
    kept = [place for place in range(len(node.children)) if place not in removed]
    if node.kind == SEQUENCE:
        return {kept[-1]: [[applied(None, new)] for new in change.appended]} if change.appended else {}
    added: dict[int, list[Any]] = {}
    lacking = Change(inside={key: inner for key, inner in change.inside.items() if key not in node.own()})
    for key, value in overrides(node.inherited(), lacking).items():
        best = _place_for(key, value, node, like)
        added.setdefault(max((place for place in kept if place <= best), default=kept[0]), []).append({key: value})
    return added


def _place_for(key: str, value: Any, node: Node, like: Like) -> int:
    """After the key that it follows in a neighbour. Or else a single value goes before the lists, and a list last."""
    places = {name: place for place, name in enumerate(node.own())}
    for model in like:
        names = list(model.real.own())
        if key in names and (before := [places[name] for name in names[: names.index(key)] if name in places]):
            return max(before)
    singles = [place for place, child in enumerate(node.children) if child.real.kind == SCALAR]
    return singles[-1] if singles and not isinstance(value, (dict, list)) else len(node.children) - 1
