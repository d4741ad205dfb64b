"""Survey answers as they were typed.

AWX writes each answer to a file of extra variables as `!unsafe 'text'`. From 2.19 on, ansible-core ignores those quotes,
so that Null and a blank both become null, and +44123 a number. Only the file still tells them apart.
"""

from __future__ import annotations

import functools
import os
import pathlib
from collections.abc import Mapping
from typing import Any

import yaml

from .ansible_internals import command_line


def typed_text(variable: str, value: Any) -> str | None:
    """The text that Ansible made this value of. None if the value is text still, or came from somewhere else."""
    if isinstance(value, (str, list, Mapping)):
        return None
    text = _unsafe_scalars(tuple(command_line("extra_vars") or ())).get(variable)
    # A later source, of a kind that is not read here, may have replaced the answer.
    return text if text is not None and _reads_as(text, value) else None


def _reads_as(text: str, value: Any) -> bool:
    loader = yaml.SafeLoader("")
    tag = loader.resolve(yaml.ScalarNode, text, (True, False))  # type: ignore[no-untyped-call]
    return str(loader.construct_object(yaml.ScalarNode(tag, text))) == str(value)


@functools.cache
def _unsafe_scalars(sources: tuple[str, ...]) -> dict[str, str | None]:
    scalars = {}
    for source in sources:
        for key, node in _entries(source):
            scalars[key.value] = node.value if isinstance(node, yaml.ScalarNode) and node.tag == "!unsafe" else None
    return scalars


def _entries(source: str) -> list[tuple[yaml.Node, yaml.Node]]:
    """Of `-e @file`, and of `-e {...}`."""
    content: str | bytes = source if source.startswith("{") else ""
    if source.startswith("@") and os.path.isfile(path := os.path.expanduser(source[1:])):
        content = pathlib.Path(path).read_bytes()
    try:
        root = yaml.compose(content, yaml.SafeLoader)
    except yaml.YAMLError:  # JSON that is not YAML, and so has no tags
        return []
    return list(root.value) if isinstance(root, yaml.MappingNode) else []
