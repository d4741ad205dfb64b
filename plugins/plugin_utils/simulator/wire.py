"""Reading requests and building replies."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element, SubElement


class RefusalError(Exception):
    """One of the API's numbered errors."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


class Node:
    """A request element that remembers what was looked at, so that ignored tags can be listed."""

    def __init__(self, element: Element, seen: set[Element]) -> None:
        self.element = element
        self.tag = element.tag
        self.value = element.text or ""
        self._seen = seen
        seen.add(element)

    def all(self, path: str) -> list[Node]:
        tag, _slash, rest = path.partition("/")
        if not (children := self.element.findall(tag)):
            return []
        nodes = [Node(child, self._seen) for child in children]
        return [inner for node in nodes for inner in node.all(rest)] if rest else nodes

    def one(self, path: str) -> Node | None:
        nodes = self.all(path)
        return nodes[0] if nodes else None

    def has(self, path: str) -> bool:
        return self.one(path) is not None

    def text(self, path: str) -> str | None:
        if "/" in path:
            node = self.one(path)
            return None if node is None else node.value
        children = self.element.findall(path)
        self._seen.update(children)
        return children[0].text or "" if children else None

    def word(self, path: str) -> str:
        return (self.text(path) or "").strip()

    def flag(self, path: str) -> bool | None:
        word = self.word(path).lower()
        if word not in ("", "true", "yes", "1", "-1", "false", "no", "0"):
            raise RefusalError(32, f"'{word}' is not a boolean.")
        return word in ("true", "yes", "1", "-1") if word else None

    def number(self, path: str) -> int | None:
        word = self.word(path)
        if word and not re.fullmatch("[0-9]{1,9}", word):
            raise RefusalError(38, f"'{word}' is not an integer.")
        return int(word) if word else None

    def limit(self, path: str, current: int | None) -> int | None:
        word = self.word(path).lower()
        if word not in ("", "unlimited") and not re.fullmatch("[0-9]{1,9}", word):
            raise RefusalError(7, f"'{word}' is neither a number nor Unlimited.")
        return current if not word else None if word == "unlimited" else int(word)

    def only(self, *tags: str) -> Node:
        kept = Element(self.tag)
        kept.extend(child for child in self.element if child.tag in tags)
        return Node(kept, self._seen)

    def take_whole(self) -> Element:
        self._seen.update(self.element.iter())
        return self.element

    def sets_more_than(self, *tags: str) -> bool:
        return any(child.tag not in tags for child in self.element)

    def ignored(self) -> Iterator[str]:
        return (
            child.tag for parent in self.element.iter() if parent in self._seen for child in parent if child not in self._seen
        )


def add(parent: Element, tag: str, value: object = None, **attributes: str) -> Element:
    child = SubElement(parent, tag, attributes)
    if value is not None:
        child.text = str(value)
    return child


def fill(parent: Element, **values: object) -> Element:
    for tag, value in values.items():
        SubElement(parent, tag).text = None if value is None else str(value)
    return parent


def add_list(parent: Element, tag: str, item_tag: str, items: Iterable[object]) -> None:
    holder = add(parent, tag)
    for item in items:
        add(holder, item_tag, item)


def limit_text(limit: int | None) -> str:
    return "Unlimited" if limit is None else str(limit)


def like(pattern: str) -> re.Pattern[str]:
    """SQL's LIKE. An opening bracket starts a set of characters, so it never matches itself."""
    parts = {"%": ".*", "_": ".", "[": "(?!)"}
    return re.compile("".join(parts.get(character) or re.escape(character) for character in pattern), re.IGNORECASE | re.DOTALL)


def serialized(root: Element) -> str:
    """Several times faster than ElementTree's own writer, which also loses carriage returns."""
    parts: list[str] = []
    write = parts.append

    def visit(nodes: Iterable[Element]) -> None:
        for node in nodes:
            tag, text = node.tag, node.text or ""
            start = tag + "".join(f' {name}="{html.escape(value)}"' for name, value in items) if (items := node.items()) else tag
            if "&" in text or "<" in text or ">" in text or "\r" in text:
                text = html.escape(text, quote=False).replace("\r", "&#13;")
            if len(node):
                write(f"<{start}>{text}")
                visit(node)
                write(f"</{tag}>")
            else:
                write(f"<{start}>{text}</{tag}>" if text else f"<{start} />")

    visit([root])
    return "".join(parts)
