"""Writing new values in the manner of a text. `like` is always the neighbour whose style a value follows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...module_utils.caching import cached_property
from .scalars import as_json, as_yaml, can_be_bare, quoted
from .source import Source
from .tree import ALIAS, MAPPING, MERGE, SCALAR, SEQUENCE, Node, data_of

Like = Sequence[Node]  # the best model first

_SHORT_LIST = 80  # characters, up to which a list of words with no model goes on one line
_MOST_MODELS = 30


class Writer:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.anchors: set[Node] = set()  # those that the text has defined so far, with their old values

    def block(self, value: Any, like: Like, in_list: bool = False, anchor: str = "") -> tuple[str, list[str]]:
        """What follows the key or the dash on its line, and the lines below, indented from the key or the dash."""
        value, like = self._opened(value, like)
        if not self._wants_block(value, like, in_list):
            head, *lines = self.flow(value, like, "", in_brackets=False).split("\n")
            return anchor + head, lines
        lines = self.entries(value, like)
        if in_list:
            head = anchor.strip() or lines.pop(0)  # beside the first key, an anchor would be that key's
            return head, indented(lines, len(self._source.dash))
        return anchor.strip(), indented(
            lines, self._source.mapping_indent if isinstance(value, dict) else self._source.dash_indent
        )

    def entries(self, value: dict[str, Any] | list[Any], like: Like) -> list[str]:
        """The lines of a block collection."""
        lines = []
        if isinstance(value, dict):
            for key, item in value.items():
                head, below = self.block(item, models_for(key, like))
                lines += [f"{self._key(key, like)}: {head}" if head else f"{self._key(key, like)}:", *below]
        else:
            models = models_for(None, like)
            for item in value:
                head, below = self.block(item, models, in_list=True)
                lines += [f"{self._source.dash}{head}", *below]
        return lines

    def flow(self, value: Any, like: Like, margin: str, in_brackets: bool = True) -> str:
        """On one line, unless its model is not. `margin` is that of the line on which it begins."""
        value, like = self._opened(value, like)
        if not isinstance(value, (dict, list)):
            return self._scalar(value, like, in_brackets)
        source, (left, right) = self._source, "{}" if isinstance(value, dict) else "[]"
        model = next((node for node in _of_its_kind(value, like) if node.flow), None)
        is_spread = source.is_spread(model) if model else source.is_json and source.is_spread(source.root) and margin != ""
        inner = margin + source.bracket_indent if is_spread else "" if source.is_json else margin
        parts = self.flow_entries(value, like, inner)
        if parts and is_spread:
            return f"{left}\n{inner}" + f",\n{inner}".join(parts) + f"\n{margin}{right}"
        pad = " " if parts and model and source.text[model.end - 2] == " " else ""
        return f"{left}{pad}{f',{source.gap}'.join(parts)}{pad}{right}"

    def flow_entries(self, value: dict[str, Any] | list[Any], like: Like, margin: str) -> list[str]:
        if isinstance(value, list):
            models = models_for(None, like)
            return [self.flow(item, models, margin) for item in value]
        colon = f":{self._source.gap}"
        return [self._key(key, like) + colon + self.flow(item, models_for(key, like), margin) for key, item in value.items()]

    def _opened(self, value: Any, like: Like) -> tuple[Any, Like]:
        """A dict, a list, a scalar, or the node of a scalar or of an alias that can be written here."""
        if isinstance(value, Node):
            if value.kind == ALIAS and value.real in self.anchors:
                return value, like
            node = value.real
            return (node.items() if node.kind == MAPPING else node.children if node.kind == SEQUENCE else node), [node]
        if isinstance(value, dict) and MERGE in value:
            if value[MERGE].real in self.anchors:
                return value, like
            merged = {**value[MERGE].real.items(), **value}
            return {key: item for key, item in merged.items() if key != MERGE and item is not None}, like
        return self._with_aliases(value, like), like

    def _with_aliases(self, value: Any, like: Like) -> Any:
        """Use an anchor where the neighbours do, if it says the same."""
        for model in like:
            if model.target in self.anchors and data_of(model) == data_of(value):
                return model
            for alias in model.merged() if isinstance(value, dict) else ():
                shared = data_of(alias) if alias.target in self.anchors else {}
                if shared and all(data_of(value.get(key)) == item for key, item in shared.items()):
                    return {MERGE: alias, **{key: item for key, item in value.items() if key not in shared}}
        return value

    def _wants_block(self, value: Any, like: Like, in_list: bool) -> bool:
        if not (value and isinstance(value, (dict, list))):
            return False
        if models := _of_its_kind(value, like):
            return models[0].is_block
        is_words = isinstance(value, list) and all(isinstance(item, str) for item in value)
        return not (is_words and len(", ".join(value)) <= _SHORT_LIST)

    def _key(self, key: str, like: Like) -> str:
        if self._source.is_json:
            return as_json(key, self._ascii_only)
        quote = next(
            (node.real.keys[-1].style for node in like if node.real.keys and all(key.style for key in node.real.keys)), ""
        )
        return key if key == MERGE or (not quote and can_be_bare(key, True)) else quoted(key)

    def _scalar(self, value: Any, like: Like, in_brackets: bool) -> str:
        if isinstance(value, Node):
            return self._copied(value, in_brackets)
        if self._source.is_json:
            return as_json(value, self._ascii_only)
        models = [node.real for node in like if node.real.kind == SCALAR and not (node.real.tag or node.real.is_computed)]
        # Quotes that the neighbour cannot do without say nothing of the author's habit.
        telling = next((node for node in models if not node.style or can_be_bare(node.text, in_brackets)), None)
        if telling is None or (isinstance(value, str) and not can_be_bare(value, in_brackets)):
            telling = next((node for node in models if node.style and not can_be_bare(str(value), in_brackets)), telling)
        return as_yaml(value, telling.style if telling else "", in_brackets)

    def _copied(self, node: Node, in_brackets: bool) -> str:
        if node.kind == ALIAS:
            return f"*{node.real.anchor}"
        if self._source.is_json:
            return self._source.text[node.start : node.end]
        if node.tag or node.is_computed:
            tag = node.tag if node.tag.startswith("!") or not node.tag else f"!<{node.tag}>"
            return f"{tag} {quoted(node.text)}".lstrip()
        if isinstance(data_of(node), str):
            return as_yaml(node.text, node.style, in_brackets)
        return node.text or "null"

    @cached_property
    def _ascii_only(self) -> bool:
        return self._source.text.isascii() and "\\u" in self._source.text


def models_for(key: str | None, like: Like) -> list[Node]:
    """What the models have under a key, or else their last items. For a key that none has, how they write their last text."""
    if key is None:
        found = [item for node in like if node.real.kind == SEQUENCE for item in node.real.children[: -_MOST_MODELS - 1 : -1]]
    else:
        mappings = [node.real.items() for node in like if node.real.kind == MAPPING]
        found = [items[key] for items in mappings if key in items]
        found = found or [child for items in mappings[:1] for child in reversed(items.values()) if child.kind == SCALAR]
    return found[:_MOST_MODELS]


def indented(lines: list[str], columns: int) -> list[str]:
    return [" " * columns + line for line in lines]


def _of_its_kind(value: Any, like: Like) -> list[Node]:
    kind = MAPPING if isinstance(value, dict) else SEQUENCE
    return [node.real for node in like if node.real.kind == kind and node.real.children]
