"""What one document says about a tenant, with the line of each entry."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import yaml

from ...module_utils.edge.origins import ORIGIN, SOURCES
from ...module_utils.engine.kinds import did_you_mean
from ...module_utils.operations.tenant import FILE_KEYS
from .nodes import line_of, pairs_of
from .values import Values


def unknown_keys(values: Values) -> list[str]:
    return [
        f"{values.document.place(line_of(key))}: '{name}' is not a key of a tenant file.{did_you_mean(name, FILE_KEYS)} "
        "If it belongs to an entry, indent it. If it is a variable of your own, begin its name with _."
        for name, (key, _value) in values.pairs.items()
        if name not in FILE_KEYS and not name.startswith("_")
    ]


def read_layer(values: Values, lent: bool = False) -> dict[str, Any]:
    """The document's keys. A package is `lent` to the tenant, so each of its options says where it stands."""
    layer = values.of(name for name in values.pairs if name in FILE_KEYS)
    lines = {name: line_of(values.pairs[name][0]) for name in layer}
    for name, line in lines.items():
        _mark(values, layer[name], FILE_KEYS[name], line, lent)
    layer[SOURCES] = [[name, values.document.place(line)] for name, line in lines.items()]
    return layer


def _mark(values: Values, value: Any, rules: Mapping[str, Any], line: int, lent: bool) -> None:
    """`line` stands in for an entry that a template made."""
    spec = rules.get("options", {})
    if ORIGIN not in spec:
        return
    for entry in value if isinstance(value, list) else [value]:
        if not isinstance(entry, dict):
            continue
        node = values.node_of(entry)
        own_line = line_of(node) if node and entry is not value else line
        nested = [option for option in entry if "options" in spec.get(option, ())]
        lines = _option_lines(node) if lent or nested else {}
        for option in nested:
            _mark(values, entry[option], spec[option], lines.get(option, own_line), lent)
        if lent:
            entry[SOURCES] = [[option, values.document.place(lines.get(option, own_line))] for option in entry]
        entry[ORIGIN] = values.document.place(own_line)


def _option_lines(node: yaml.Node | None) -> dict[str, int]:
    return {name: line_of(key) for name, (key, _value) in pairs_of(node).items()} if node else {}
