"""A text, its habits of layout, and the patches that are to be made to it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...module_utils.caching import cached_property
from .tree import MAPPING, SEQUENCE, Node

# What can stand between two tokens: blanks, comments, and the anchor or tag of the collection that follows.
_BETWEEN = re.compile(r"(?:\s|#[^\r\n]*|[&!]\S*)*")
_LINE_END = re.compile(r"\r?\n|\Z")


class Source:
    def __init__(self, text: str, root: Node, is_json: bool) -> None:
        self.text, self.root, self.is_json = text, root, is_json
        self.newline = "\r\n" if text.count("\r\n") * 2 > text.count("\n") else "\n"
        self._patches: list[tuple[int, int, str]] = []

    def line_start(self, place: int) -> int:
        return self.text.rfind("\n", 0, place) + 1

    def line_end(self, place: int) -> int:
        found = _LINE_END.search(self.text, place)
        return found.start() if found else len(self.text)

    def column(self, place: int) -> int:
        return place - self.line_start(place)

    def margin(self, place: int) -> str:
        """The blanks with which its line begins."""
        line = self.text[self.line_start(place) : place]
        return line[: len(line) - len(line.lstrip())]

    def begins_line(self, place: int) -> bool:
        while place and self.text[place - 1] in " \t":
            place -= 1
        return not place or self.text[place - 1] == "\n"

    def ends_line(self, place: int) -> bool:
        """Whether nothing but a comment follows."""
        return self.text[place : self.line_end(place)].lstrip()[:1] in ("", "#")

    def next_token(self, place: int) -> int:
        found = _BETWEEN.match(self.text, place)
        return found.end() if found else place

    def entry_start(self, node: Node, place: int) -> int:
        """Where an entry of a collection begins: at its key, at its dash, or with the item."""
        if node.kind == MAPPING or node.flow:
            return (node.keys or node.children)[place].start
        return self.next_token(node.children[place - 1].end if place else node.start)

    def is_spread(self, node: Node) -> bool:
        """Whether a collection in brackets has a line for each entry."""
        places = range(min(len(node.children), 3))
        return bool(places) and all(self.begins_line(self.entry_start(node, place)) for place in places)

    def blank_above(self, place: int) -> bool:
        start = self.line_start(place)
        return start > 0 and not self.text[self.line_start(start - 1) : start].strip()

    def _nested(self, kind: str) -> Iterator[int]:
        """How far the block collections of a kind are indented from their keys."""
        for node in self.root.walk():
            for key, child in zip(node.keys, node.children):
                if child.kind == kind and child.is_block:
                    yield self.column(self.entry_start(child, 0)) - self.column(key.start)

    @cached_property
    def mapping_indent(self) -> int:
        return next(self._nested(MAPPING), 2)

    @cached_property
    def dash_indent(self) -> int:
        return next(self._nested(SEQUENCE), self.mapping_indent)

    @cached_property
    def dash(self) -> str:
        """With the blanks after it."""
        first = next((node for node in self.root.walk() if node.kind == SEQUENCE and node.is_block), None)
        written = "" if first is None else self.text[self.entry_start(first, 0) : first.children[0].start]
        return written if re.fullmatch("- +", written) else "- "

    @cached_property
    def bracket_indent(self) -> str:
        spread = next((node for node in self.root.walk() if node.flow and self.is_spread(node)), None)
        return (spread and self.margin(self.entry_start(spread, 0))[len(self.margin(spread.start)) :]) or "  "

    @cached_property
    def gap(self) -> str:
        """After a colon or a comma. JSON that a program wrote may have none."""
        is_tight = self.is_json and self.root.keys and self.root.children[0].start == self.root.keys[0].end + 1
        return "" if is_tight else " "

    def patch(self, start: int, end: int, text: str = "") -> None:
        """Patches at one place are made in the order in which they are given."""
        self._patches.append((start, end, text.replace("\n", self.newline)))

    def add_lines(self, after: int, lines: list[str]) -> None:
        end = self.line_end(after)
        self.patch(end, end, "".join(f"\n{line}" for line in lines))

    def drop_lines(self, start: int, end: int) -> None:
        """With the line break before them, so that a text that ends without one still does."""
        first, last = self.line_start(start), self.line_end(end)
        if first:
            self.patch(first - (2 if self.text.endswith("\r\n", 0, first) else 1), last)
        else:
            self.patch(0, self.text.find("\n", last) + 1 or last)

    def patched(self) -> str:
        parts, done = [], 0
        for start, end, text in sorted(self._patches, key=lambda patch: patch[0]):
            parts += [self.text[done:start], text]
            done = max(done, end)
        return "".join([*parts, self.text[done:]])
