"""Writing one value so that Ansible reads the same again. Text stays text."""

from __future__ import annotations

import json
import re
from typing import Any

from .tree import JSON_TAGS, TEMPLATE, UNSAFE, reads_as

# PyYAML reads these as text, but other YAML readers and people take them for numbers or flags.
_LOOKS_TYPED = re.compile(r"[-+.\d][\d._:eExo+-]*|[yYnN]")
_NOT_BARE = re.compile(r"""^$|^[-?:,\[\]{}#&*!|>'"%@` “”„‟‘’‚‛«»]|^\.\.\.|[: ]$|: | #""")
_NOT_BARE_IN_BRACKETS = re.compile(r"[,\[\]{}?:]")
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}


def as_yaml(value: Any, quote: str = "", in_brackets: bool = False) -> str:
    """`quote` is the mark to use even where none is needed."""
    if not isinstance(value, str):
        return json.dumps(value)
    if TEMPLATE.search(value):
        return f"{UNSAFE} {quoted(value)}"
    if quote == "'" and value.isprintable():
        return "'" + value.replace("'", "''") + "'"
    return value if quote != '"' and can_be_bare(value, in_brackets) else quoted(value)


def can_be_bare(text: str, in_brackets: bool = False) -> bool:
    if _NOT_BARE.search(text) or (in_brackets and _NOT_BARE_IN_BRACKETS.search(text)):
        return False
    return text.isprintable() and not _LOOKS_TYPED.fullmatch(text) and reads_as(text) == "str"


def quoted(text: str) -> str:
    return '"' + "".join(map(_escaped, text)) + '"'


def _escaped(letter: str) -> str:
    if letter in _ESCAPES or letter.isprintable():
        return _ESCAPES.get(letter, letter)
    return f"\\u{ord(letter):04X}" if ord(letter) <= 0xFFFF else f"\\U{ord(letter):08X}"


def as_json(value: Any, ascii_only: bool) -> str:
    is_template = isinstance(value, str) and TEMPLATE.search(value)
    return json.dumps({JSON_TAGS[UNSAFE]: value} if is_template else value, ensure_ascii=ascii_only)
