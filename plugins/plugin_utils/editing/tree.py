"""A text as a tree of nodes, each of which knows where it is written."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import yaml

SCALAR, MAPPING, SEQUENCE, ALIAS = "scalar", "mapping", "sequence", "alias"
MERGE = "<<"
UNSAFE, VAULT = "!unsafe", "!vault"
JSON_TAGS = {UNSAFE: "__ansible_unsafe", VAULT: "__ansible_vault"}  # JSON has no tags, so Ansible wraps the text
TEMPLATE = re.compile(r"\{[{%#]|^#jinja2:")

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_RESOLVER = yaml.resolver.Resolver()
_JSON_TOKEN = re.compile(r'[\[\]{}]|"(?:[^"\\]|\\.)*"|[^\s,:\[\]{}"]+')


class Opaque(NamedTuple):
    """A scalar that equals no text: a template, a vaulted value, a date."""

    written: str


class Node:
    """A mapping has a key for each of its children. An alias has a target."""

    __slots__ = ("anchor", "children", "end", "flow", "keys", "kind", "start", "style", "tag", "target", "text")

    def __init__(self, kind: str, start: int, end: int, flow: bool = False) -> None:
        self.kind, self.start, self.end, self.flow = kind, start, end, flow
        self.anchor = self.tag = self.style = self.text = ""
        self.keys: list[Node] = []
        self.children: list[Node] = []
        self.target: Node | None = None

    @property
    def real(self) -> Node:
        return self.target or self

    @property
    def is_block(self) -> bool:
        return self.kind in (MAPPING, SEQUENCE) and not self.flow

    @property
    def is_computed(self) -> bool:
        """Whether Ansible gives something other than what is written."""
        return self.tag.startswith(VAULT) or (self.tag != UNSAFE and bool(TEMPLATE.search(self.text)))

    def own(self) -> dict[str, Node]:
        return {key.real.text: child for key, child in zip(self.keys, self.children)}

    def merged(self) -> list[Node]:
        """What its merge key names, the strongest first."""
        source = self.own().get(MERGE)
        return [] if source is None else source.real.children if source.real.kind == SEQUENCE else [source]

    def inherited(self) -> dict[str, Node]:
        return {key: child for source in reversed(self.merged()) for key, child in source.real.items().items()}

    def items(self) -> dict[str, Node]:
        own = self.own()
        return {**self.inherited(), **{key: child for key, child in own.items() if key != MERGE}} if MERGE in own else own

    def walk(self) -> Iterator[Node]:
        """It and all that is written inside it."""
        yield self
        for child in self.children:
            yield from child.walk()


def data_of(value: Any) -> Any:
    """What a node means, or a value that has nodes in it. A key that is null counts as left out, as it does for an option."""
    if isinstance(value, Node):
        node = value.real
        if node.kind == SCALAR:
            return _scalar(node)
        value = node.items() if node.kind == MAPPING else node.children
    if isinstance(value, list):
        return [data_of(item) for item in value]
    if isinstance(value, dict):
        pairs = {key: data_of(item) for key, item in value.items()}
        return {key: item for key, item in {**pairs.pop(MERGE, {}), **pairs}.items() if item is not None}
    return value


def reads_as(text: str) -> str:
    """The type that YAML gives this text without quotes, such as str, bool or int."""
    return str(_RESOLVER.resolve(yaml.ScalarNode, text, (True, False))).rpartition(":")[2]  # type: ignore[no-untyped-call]


def _scalar(node: Node) -> Any:
    if node.is_computed:
        return Opaque(node.text)
    kind = "str" if node.style or node.tag else reads_as(node.text)
    if kind == "bool":
        return node.text.lower() in ("true", "yes", "on")
    if kind == "int" and re.fullmatch("0|-?[1-9][0-9]*", node.text):
        return int(node.text)
    return node.text if kind == "str" else None if kind == "null" else Opaque(node.text)


def is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text), dict)
    except ValueError:
        return False


def parse_yaml(text: str) -> Node:
    """From the parser's events, because composed nodes do not say where an alias is."""
    top = Node(SEQUENCE, 0, 0)
    opened = [top]
    anchors: dict[str, Node] = {}
    event: Any
    for event in yaml.parse(text, _LOADER):
        start, end = event.start_mark.index, event.end_mark.index
        if isinstance(event, yaml.CollectionEndEvent):
            node = opened.pop()
            node.end = end if node.flow else node.children[-1].end
            continue
        if isinstance(event, yaml.AliasEvent):
            node = Node(ALIAS, start, end)
            node.target = anchors[str(event.anchor)]
        elif isinstance(event, yaml.ScalarEvent):
            node = Node(SCALAR, start, end)
            node.text, node.style, node.tag = event.value, event.style or "", event.tag or ""
            if node.style in ("|", ">"):
                node.end = _end_of_block_scalar(text, node)
        elif isinstance(event, yaml.CollectionStartEvent):
            node = Node(MAPPING if isinstance(event, yaml.MappingStartEvent) else SEQUENCE, start, end, bool(event.flow_style))
            node.tag = event.tag or ""
        else:
            continue
        if node.kind != ALIAS and event.anchor:
            node.anchor, anchors[event.anchor] = event.anchor, node
        _attach(opened[-1], node)
        if node.kind in (MAPPING, SEQUENCE):
            opened.append(node)
    return top.children[0] if top.children else Node(SCALAR, 0, 0)


def _end_of_block_scalar(text: str, node: Node) -> int:
    """The parser counts the blank lines after it, which are the value's only if it keeps them."""
    written = text[node.start : node.end]
    return node.start + len(re.sub(r"\r?\n *\Z", "", written) if node.text.endswith("\n\n") else written.rstrip())


def parse_json(text: str) -> Node:
    """For valid JSON. YAML's parser refuses some of that, such as an emoji written as two escapes."""
    top = Node(SEQUENCE, 0, 0)
    opened = [top]
    for token in _JSON_TOKEN.finditer(text):
        if token[0] in "]}":
            opened[-1].end = token.end()
            _unwrap(opened.pop())
        elif token[0] in "[{":
            node = Node(MAPPING if token[0] == "{" else SEQUENCE, *token.span(), flow=True)
            _attach(opened[-1], node)
            opened.append(node)
        else:
            node = Node(SCALAR, *token.span())
            node.text, node.style = (json.loads(token[0]), '"') if token[0].startswith('"') else (token[0], "")
            _attach(opened[-1], node)
    return top.children[0]


def _unwrap(node: Node) -> None:
    for tag, key in JSON_TAGS.items():
        if len(node.keys) == 1 and node.keys[0].text == key:
            node.kind, node.tag, node.style, node.text = SCALAR, tag, '"', node.children[0].text
            node.keys, node.children = [], []


def _attach(parent: Node, node: Node) -> None:
    is_key = parent.kind == MAPPING and len(parent.keys) == len(parent.children)
    (parent.keys if is_key else parent.children).append(node)
