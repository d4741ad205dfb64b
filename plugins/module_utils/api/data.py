"""XML as plain data and back, for whatever has no field of its own."""

from __future__ import annotations

from typing import Any

from .documents import Element, element

TEXT_KEY = "#text"
_BOOLEANS = {"True": True, "False": False}


def to_data(node: Element) -> Any:
    """Text for a leaf, else a mapping: `@name` is an attribute, and a repeated child is a list."""
    data: dict[str, Any] = {f"@{name!s}": value for name, value in node.attrib.items()}
    if len(node) == 0:
        content = node.text or ""
        return {**data, TEXT_KEY: content} if data else _BOOLEANS.get(content, content)
    children: dict[str, list[Any]] = {}
    for child in node:
        children.setdefault(child.tag, []).append(to_data(child))
    for tag, values in children.items():
        # <domains> holds a list even with one <domain>, so that the shape does not depend on the count.
        is_list = len(values) > 1 or node.tag.endswith((f"{tag}s", f"{tag}es", f"{tag[:-1]}ies"))
        data[tag] = values if is_list else values[0]
    return data


def to_mapping(node: Element) -> dict[str, Any]:
    data = to_data(node)
    return data if isinstance(data, dict) else {}


def append_data(parent: Element, tag: str, data: Any) -> None:
    """The reverse of `to_data`."""
    for item in as_list(data):
        node = element(tag)
        parent.append(node)
        for key, value in (item if isinstance(item, dict) else {TEXT_KEY: item}).items():
            if key == TEXT_KEY:
                node.text = str(value)
            elif key.startswith("@"):
                node.set(key[1:], str(value))
            else:
                append_data(node, key, value)


def as_list(data: Any) -> list[Any]:
    if data is None:
        return []
    return data if isinstance(data, list) else [data]
