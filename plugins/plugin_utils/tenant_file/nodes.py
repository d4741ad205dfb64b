"""From text to PyYAML's nodes, each of which knows where it begins and ends."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

import yaml

TAG = "tag:yaml.org,2002:"
TEXT, NULL, MERGE, MAPPING, LIST = (TAG + name for name in ("str", "null", "merge", "map", "seq"))
UNSAFE = "!unsafe"
VAULT = ("!vault", "!vault-encrypted")

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_JSON_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[\[\]{}\n]|[^\s,:\[\]{}]+')
_JSON_TYPES = {str: TEXT, type(None): NULL, bool: TAG + "bool", int: TAG + "int", float: TAG + "float"}
_JSON_TAGS = {"__ansible_vault": VAULT[0], "__ansible_unsafe": UNSAFE}


def line_of(node: yaml.Node) -> int:
    return int(node.start_mark.line) + 1


def is_json(text: str) -> bool:
    try:
        return text.lstrip().startswith("{") and json.loads(text) is not None
    except ValueError:
        return False


def compose(text: str) -> yaml.Node | None:
    """Like Ansible, this tries JSON first: YAML refuses some of it, such as an escaped emoji. Raises YAMLError."""
    if is_json(text):
        tokens = _json_tokens(text)
        return _json_node(*next(tokens), tokens)
    root: yaml.Node | None = yaml.compose(text, _LOADER)
    return root


def pairs_of(node: yaml.Node) -> dict[str, tuple[yaml.Node, yaml.Node]]:
    """A mapping's keys and values by the keys' text, with those that `<<` brings and it does not override."""
    merged: dict[str, tuple[yaml.Node, yaml.Node]] = {}
    own = {}
    for key, value in node.value:
        if key.tag != MERGE:
            own[key.value] = (key, value)
            continue
        for source in reversed(value.value) if isinstance(value, yaml.SequenceNode) else [value]:
            merged.update(pairs_of(source))
    return {**merged, **own} if merged else own


def _json_tokens(text: str) -> Iterator[tuple[str, Any, Any]]:
    line, line_start = 0, 0
    for token in _JSON_TOKEN.finditer(text):
        if token[0] == "\n":
            line, line_start = line + 1, token.end()
        else:
            start, end = (yaml.Mark("", index, line, index - line_start, None, 0) for index in token.span())
            yield token[0], start, end


def _json_node(token: str, start: Any, end: Any, tokens: Iterator[tuple[str, Any, Any]]) -> yaml.Node:
    if token not in "[{":
        value = json.loads(token)
        if isinstance(value, str):
            return yaml.ScalarNode(TEXT, value, start, end, '"')
        return yaml.ScalarNode(_JSON_TYPES[type(value)], token, start, end)
    items = []
    while (following := next(tokens))[0] not in "]}":
        items.append(_json_node(*following, tokens))
    if token == "[":
        return yaml.SequenceNode(LIST, items, start, following[2], True)
    if len(items) == 2 and items[0].value in _JSON_TAGS:
        return type(items[1])(_JSON_TAGS[items[0].value], items[1].value, start, following[2])
    return yaml.MappingNode(MAPPING, list(zip(items[::2], items[1::2])), start, following[2], True)
