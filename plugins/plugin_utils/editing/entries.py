"""Taking entries out of a collection and putting new ones in, with their lines, dashes and commas."""

from __future__ import annotations

import re
from collections.abc import Container, Sequence

from .source import Source
from .tree import Node

_BLANKS = re.compile(r"[ \t]*(?![ \t#])")  # but not those before a comment, which needs them
_BLANK_LINE = re.compile(r"\r?\n[ \t]*(?=\r?\n)")


class BlockEntries:
    """Each entry has lines of its own, but the first may share one with a dash."""

    def __init__(self, source: Source, node: Node, removed: Container[int]) -> None:
        self._source, self._node, self._removed = source, node, removed
        self.column = source.column(source.entry_start(node, 0))

    def drop(self, place: int) -> None:
        source, node = self._source, self._node
        start, end = source.entry_start(node, place), node.children[place].end
        if source.begins_line(start):
            source.drop_lines(start, end)
            if source.blank_above(start) and self._needs_no_gap_after(place):
                above = source.line_start(start) - 1
                source.drop_lines(source.line_start(above), source.line_start(above))  # it only kept this entry apart
            return
        following = place + 1
        while following < len(node.children) and self._is_directly_below(following):
            if following not in self._removed:
                source.patch(start, source.entry_start(node, following))  # it moves up to the dash
                return
            following += 1
        source.patch(len(source.text[:start].rstrip(" ")), source.line_end(end))

    def _needs_no_gap_after(self, place: int) -> bool:
        """Whether a blank line or the end of the text follows the entry and those that go with it."""
        source, children = self._source, self._node.children
        while not _BLANK_LINE.match(source.text, end := source.line_end(children[place].end)):
            place += 1
            if place not in self._removed:
                return not source.text[end:].strip()
        return True

    def _is_directly_below(self, place: int) -> bool:
        source, node = self._source, self._node
        return not source.text[source.line_end(node.children[place - 1].end) : source.entry_start(node, place)].strip()

    def add(self, after: int, entries: Sequence[list[str]]) -> None:
        source, node = self._source, self._node
        last = len(node.children) - 1
        apart = (
            all(place in self._removed for place in range(after + 1, last + 1))
            and last > 0
            and source.blank_above(source.entry_start(node, last))
        )
        for lines in entries:
            source.add_lines(node.children[after].end, [""] * apart + [" " * self.column + line for line in lines])


class FlowEntries:
    """Every entry but the last is followed by a comma. So is the last, where that is the author's habit."""

    def __init__(self, source: Source, node: Node, removed: Container[int], last_addition: int) -> None:
        self._source, self._node, self._last_addition = source, node, last_addition
        self._kept = [place for place in range(len(node.children)) if place not in removed]
        self._ends_with_comma = self._comma(len(node.children) - 1) is not None

    def _comma(self, place: int) -> int | None:
        found = self._source.next_token(self._node.children[place].end)
        return found if self._source.text.startswith(",", found) else None

    def _span(self, place: int) -> tuple[int, int]:
        """With its comma, unless that is on another line."""
        end, comma = self._node.children[place].end, self._comma(place)
        is_near = comma is not None and "\n" not in self._source.text[end:comma]
        return self._source.entry_start(self._node, place), comma + 1 if comma is not None and is_near else end

    def _has_its_lines(self, place: int) -> bool:
        start, end = self._span(place)
        return self._source.begins_line(start) and self._source.ends_line(end)

    def margin(self, place: int) -> str:
        return self._source.margin(self._span(place)[0])

    def keep(self, place: int) -> None:
        comma, end = self._comma(place), self._node.children[place].end
        needs_comma = self._ends_with_comma or place < self._kept[-1] or place <= self._last_addition
        if needs_comma and comma is None:
            self._source.patch(end, end, ",")
        elif comma is not None and not needs_comma:
            self._source.patch(comma, comma + 1)

    def drop(self, place: int) -> None:
        source, (start, end), comma = self._source, self._span(place), self._comma(place)
        if self._has_its_lines(place):
            source.drop_lines(start, end)
        elif place < self._kept[0] or source.begins_line(start):
            blanks = _BLANKS.match(source.text, end)
            source.patch(start, blanks.end() if blanks else end)
        else:
            source.patch(self._span(place - 1)[1] if self._comma(place - 1) == self._span(place - 1)[1] - 1 else start, end)
        if comma is not None and comma >= end:
            source.patch(comma, comma + 1)

    def add(self, after: int, entries: Sequence[str]) -> None:
        source, (start, end), comma = self._source, self._span(after), self._comma(after)
        is_last = after == self._last_addition and after >= self._kept[-1] and not self._ends_with_comma
        texts = [f"{entry}," for entry in entries[:-1]] + [entries[-1] + ("" if is_last else ",")]
        if self._has_its_lines(after) and (comma is None or comma < end):
            source.add_lines(end, [self.margin(after) + text for text in texts])
            return
        before = f"\n{self.margin(after)}" if after and source.begins_line(start) else source.gap
        end = end if comma is None else comma + 1
        source.patch(end, end, "".join(before + text for text in texts))
