"""What one file says about a tenant, with the line of each entry."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from ...module_utils.api.errors import InputError, together
from ...module_utils.edge.origins import ORIGIN, OVERRIDDEN, SOURCES
from ...module_utils.engine.kinds import did_you_mean
from ...module_utils.operations.tenant import FILE_KEYS
from ...module_utils.tenant.description import NOTES, RULES, SUSPECT, UNFINISHED
from .document import Document
from .nodes import MERGE, NULL, line_of, pairs_of
from .values import Values


@dataclasses.dataclass(frozen=True)
class Layer:
    keys: dict[str, Any]
    values: Values | None = None  # None if Ansible has read the keys for us

    @classmethod
    def read(cls, values: Values, is_package: bool = False) -> Layer:
        """Raises InputError. A tenant file's `stray_keys` are left to the caller, to report beside its other problems."""
        document = values.document
        if is_package and (problems := [*stray_keys(values), *_blanks(values)]):
            raise InputError(together(problems))
        keys = values.of(name for name in values.pairs if name in FILE_KEYS)
        lines = {name: line_of(values.pairs[name][0]) for name in keys}
        for name, line in lines.items():
            _mark(values, keys[name], FILE_KEYS[name], line, is_package or name == RULES)
        keys[SOURCES] = [[name, document.place(line)] for name, line in lines.items()]
        found = {NOTES: document.warnings, SUSPECT: values.suspect, UNFINISHED: document.unfinished}
        return cls({**keys, **{name: items for name, items in found.items() if items}}, values)

    @property
    def document(self) -> Document | None:
        return self.values.document if self.values else None

    def beside(self, path: str) -> str:
        folder = os.path.dirname(self.document.path) if self.document else ""
        return os.path.abspath(os.path.join(folder, os.path.expanduser(path)))


def stray_keys(values: Values) -> Iterator[str]:
    place = values.document.place
    for name, (key, _value) in values.pairs.items():
        if name not in FILE_KEYS and not name.startswith("_"):
            yield (
                f"{place(line_of(key))}: '{name}' is not a key of a tenant file.{did_you_mean(name, FILE_KEYS)} "
                "If it belongs to an entry, indent it. If it is a variable of your own, begin its name with _."
            )
    for key in values.document.inner_keys:
        if key.value in FILE_KEYS and key.value not in values.pairs:
            yield f"{place(line_of(key))}: {key.value} is indented, and so is not read. Let it begin the line, or rename it."


def _blanks(values: Values) -> Iterator[str]:
    """A package that has lost its end, or all of it, must not pass for a smaller one."""
    nodes = {name: value for name, (_key, value) in values.pairs.items() if name in FILE_KEYS}
    for name, node in nodes.items():
        if node.tag == NULL:
            yield f"{values.document.place(line_of(node))}: {name} has no value. Restore it, or take the key out."
    if all(node.value == [] for node in nodes.values()):
        yield f"The package {values.document.name} is empty: it describes nothing. Restore it, or take it out of tenant_extends."


def _mark(values: Values, value: Any, rules: Mapping[str, Any], line: int, is_lent: bool) -> None:
    """`line` stands in for an entry that a template made. Each option that a package or a rule lends says where it stands."""
    spec = rules.get("options", {})
    if ORIGIN not in spec:
        return
    place = values.document.place
    if (listed := values.node_of(value)) and isinstance(value, list) and len(listed.value) == len(value):
        for item in (item for item, entry in zip(listed.value, value) if not isinstance(entry, dict)):
            raise InputError(f"{place(line_of(item))}: an entry needs a mapping, as in - name: kim. Complete it, or take it out.")
    for entry in value if isinstance(value, list) else [value]:
        if not isinstance(entry, dict):
            continue
        node = values.node_of(entry)
        own_line = line_of(node) if node and entry is not value else line
        nested = [option for option in entry if "options" in spec.get(option, ())]
        lines = _option_lines(node) if is_lent or nested else {}
        for option in nested:
            _mark(values, entry[option], spec[option], lines.get(option, own_line), is_lent)
        if is_lent:
            entry[SOURCES] = [[option, place(lines.get(option, own_line))] for option in entry]
        if node and (names := [name for name in _merged_names(node) if name not in (entry.get("name"), entry.get("upn"))]):
            entry[OVERRIDDEN] = names
        entry[ORIGIN] = place(own_line)


def _merged_names(node: yaml.Node) -> Iterator[str]:
    for value in (value for key, value in node.value if key.tag == MERGE):
        for source in value.value if isinstance(value, yaml.SequenceNode) else [value]:
            yield from (str(pair[1].value) for option, pair in pairs_of(source).items() if option in ("name", "upn"))


def _option_lines(node: yaml.Node | None) -> dict[str, int]:
    return {name: line_of(key) for name, (key, _value) in pairs_of(node).items()} if node else {}
