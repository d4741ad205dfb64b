"""The keys of a tenant file that say how it is applied. The server does not know them, so an export takes them over."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ..module_utils.operations.tenant import FILE_KEYS
from ..module_utils.tenant.description import EXTENDS, RULES, VARIABLES
from ..module_utils.tenant.layers.packages import merged_settings
from .editing.editor import Editor
from .editing.tree import ALIAS, Node
from .export_text import export_text
from .tenant_file.document import Document
from .tenant_source import TenantSource

_ENTRIES = [key for key, rules in VARIABLES.items() if "options" in rules]
# An export writes out what these stand for.
_WRITTEN_OUT = (*_ENTRIES, EXTENDS, RULES, "tenant_users_file", "tenant_users_file_options", "tenant_left_out")
_OWN_VARIABLE = re.compile(r"(?<!\w)(_|tenant_)\w")


def policy_of(document: Document, source: TenantSource) -> tuple[dict[str, Any], str]:
    """The keys and their YAML, once `source` has read the document. Those of its packages count too."""
    keys = merged_settings([*source.packages, source.own])
    keys = {key: value for key, value in keys.items() if key in FILE_KEYS and key not in _WRITTEN_OUT}
    editor = Editor(document.text)
    written = _lines_of_keys(editor) if editor.root.is_block else {}
    lent = {key for package in source.packages for key in package}
    texts = [written[key] if key in written and key not in lent else _as_yaml({key: value}) for key, value in keys.items()]
    return keys, "".join(texts)


def _lines_of_keys(editor: Editor) -> dict[str, str]:
    """With their comments, templates and vaulted values, where they need nothing else of the file."""
    lines, found = editor.text.replace("\r\n", "\n").split("\n"), {}
    for key, value in zip(editor.root.keys, editor.root.children):
        first, last = editor.line_of(key) - 1, editor.text.count("\n", 0, value.end)
        if not (lines[first].startswith(" ") or any(map(_needs_the_file, value.walk()))):
            found[key.text] = "".join(f"{line}\n" for line in lines[first : last + 1])
    return found


def _needs_the_file(node: Node) -> bool:
    return node.kind == ALIAS or (node.is_computed and not node.tag and bool(_OWN_VARIABLE.search(node.text)))


def _as_yaml(keys: Mapping[str, Any]) -> str:
    return export_text(keys).removeprefix("---\n")
