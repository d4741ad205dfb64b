"""A YAML or JSON text that is being edited. Paths lead through its data, whatever anchors and merge keys make of that."""

from __future__ import annotations

from typing import Any

import yaml

from ...module_utils.api.errors import InputError
from .change import Change, Path, applied
from .patcher import Patcher
from .source import Source
from .tree import SCALAR, SEQUENCE, VAULT, Node, data_of, is_json, parse_json, parse_yaml


class NotEditableError(InputError):
    def __init__(self, why: str, cure: str = "Make that change by hand.") -> None:
        """`why` is the end of a sentence."""
        super().__init__(why)
        self.cure = cure


class VaultedError(NotEditableError):
    """So the value that would take its place is a secret too."""


class Editor:
    """Edits are collected, and `edited` makes them all. Until then, an item's place in a path is the one that it had."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._is_json = is_json(self.text)
        self.root = parse_json(self.text) if self._is_json else parse_yaml(self.text)
        self._change = Change()

    def find(self, path: Path) -> Node | None:
        """The node at a path. Raises NotEditableError if a template or Vault gives it."""
        node: Node | None = self.root
        for step in path:
            if node is None:
                return None
            if isinstance(step, int):
                node = node.children[step].real if node.kind == SEQUENCE and 0 <= step < len(node.children) else None
            else:
                node = child.real if (child := node.items().get(step)) else None
            if node:
                self._require_written(node)
        return node

    def line_of(self, node: Node) -> int:
        return self.text.count("\n", 0, node.start) + 1

    def _require_written(self, node: Node) -> None:
        if node.is_computed:
            if node.tag.startswith(VAULT):
                raise VaultedError(f"line {self.line_of(node)} is vaulted", "Encrypt the new value with ansible-vault.")
            raise NotEditableError(f"line {self.line_of(node)} is a template", "Change the template, or a variable that it uses.")

    def _require_all_written(self, node: Node) -> None:
        self._require_written(node)
        for child in node.children:
            self._require_all_written(child.real)

    def set(self, path: Path, value: Any) -> None:
        """Mappings on the way are made."""
        if node := self.find(path):
            self._require_all_written(node)
        self.reshape(path, value)

    def reshape(self, path: Path, value: Any) -> None:
        """Like `set`, for a value that holds the nodes which are to stay."""
        change = self._change.at(path)
        change.value, change.removed = value, False

    def remove(self, path: Path) -> None:
        """An entry goes with all that is in it, be that vaulted or templated."""
        if self.find(path):
            self._change.at(path).removed = True

    def append(self, path: Path, value: Any) -> Path:
        """Return the new item's path. The list is made if there is none."""
        node = self.find(path)
        if node and node.kind != SEQUENCE and not (node.kind == SCALAR and not data_of(node)):
            raise NotEditableError(f"line {self.line_of(node)} is not written as a list")
        appended = self._change.at(path).appended
        appended.append(Change(value))
        return (*path, -len(appended))

    def edited(self) -> Editor:
        """The text with the edits made, once it has been read back and holds just what was meant."""
        if not self._change:
            return self
        text = Patcher(Source(self.text, self.root, self._is_json)).patched(self._change)
        try:
            result = Editor(text)
        except (yaml.YAMLError, KeyError):
            result = None
        if (
            result is None
            or result._is_json != self._is_json
            or data_of(result.root) != data_of(applied(self.root, self._change))
        ):
            raise NotEditableError("the edited text would not say what is meant, as the file's layout is too unusual")
        return result
