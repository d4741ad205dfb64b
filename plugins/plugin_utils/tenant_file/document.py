"""A tenant file or a package, read and found free of slips."""

from __future__ import annotations

import dataclasses
import os
import pathlib
from typing import Any, cast

import yaml
from ansible.errors import AnsibleError
from ansible.parsing.vault import is_encrypted

from ...module_utils.api.errors import InputError, together
from ..ansible_internals import decrypted
from .causes import conflict_line, explain
from .decoding import DecodingError, decode
from .nodes import MAPPING, compose, line_of
from .slips import Slips

TENANT_FILE, PACKAGE = "tenant file", "package"
VAULT_CURE = "Give its password with --ask-vault-pass or --vault-password-file, and check that the encrypted text is whole."

_MOST_SLIPS = 20


@dataclasses.dataclass(frozen=True)
class Document:
    path: str  # absolute
    name: str  # the path as messages show it
    text: str  # without the byte order mark. A node's `start_mark.index` counts its characters.
    root: yaml.MappingNode
    warnings: list[str]
    inner_keys: list[yaml.Node]  # those that look like a tenant file's own, but are indented
    encoding: str = "utf-8"
    bom: bytes = b""
    encrypted: bool = False  # as a whole, by Ansible Vault

    @classmethod
    def read(cls, path: str, loader: Any, noun: str = TENANT_FILE) -> Document:
        """Raises InputError. `loader` is Ansible's, which knows the Vault passwords."""
        title = f"{noun} {shown_path(path)}"
        try:
            data = pathlib.Path(path).read_bytes()
        except OSError as error:
            raise InputError(f"The {noun} {path} cannot be read ({error.strerror}). Check the path.") from None
        try:
            text, encoding, bom = decode(data)
            if encrypted := bool(is_encrypted(text[:20].encode())):
                text, encoding, bom = decode(decrypted(loader, text.encode()))
        except DecodingError as error:
            raise InputError(f"Line {error.line} of the {title} {error}") from None
        except AnsibleError:
            raise InputError(f"The {title} cannot be read: Ansible Vault cannot decrypt it. {VAULT_CURE}") from None
        return dataclasses.replace(cls.parse(text, path, noun), encoding=encoding, bom=bom, encrypted=encrypted)

    @classmethod
    def parse(cls, text: str, path: str, noun: str = TENANT_FILE) -> Document:
        """As if the file at `path` held this text. Raises InputError."""
        name = shown_path(path)
        root = _compose(text, f"The {noun} {name}")
        if root is None or root.value in ("", []):
            raise InputError(f"The {noun} {name} is empty. Restore it, or check the path.")
        if not isinstance(root, yaml.MappingNode) or root.tag != MAPPING:
            first = "tenant_customer" if noun == TENANT_FILE else "a key such as tenant_services"
            raise InputError(f"The {noun} {name} must be a mapping that begins with {first}. Correct it.")
        slips = Slips(text, root)
        if slips.refused:
            raise InputError(together(_worded(name, slips.refused)[:_MOST_SLIPS]))
        return cls(os.path.abspath(path), name, text, root, _worded(name, slips.doubted), slips.inner_keys)

    def place(self, line: int) -> str:
        return f"{self.name}:{line}"

    @property
    def unfinished(self) -> list[list[str]]:
        """The last line, if the file stops in an unquoted value with no line break, as one does that was cut off."""
        key, node = None, cast(yaml.Node, self.root)
        while not isinstance(node, yaml.ScalarNode) and node.value:
            key, node = node.value[-1] if isinstance(node, yaml.MappingNode) else (None, node.value[-1])
        if not isinstance(node, yaml.ScalarNode) or node.style or self.text[node.end_mark.index :].strip(" "):
            return []
        return [[self.place(line_of(node)), node.value if key and key.value in ("name", "upn") else ""]]

    def encode(self, text: str) -> bytes:
        """Other text, in the encoding of this file."""
        return self.bom + text.encode(self.encoding)


def shown_path(path: str) -> str:
    """From where the command was started, if it lies below that, so that a plan reads the same on every machine."""
    return os.path.abspath(path).removeprefix(os.path.join(os.getcwd(), ""))


def _compose(text: str, title: str) -> yaml.Node | None:
    if line := conflict_line(text):
        cause = (
            "it has an unresolved merge conflict. Keep the lines that you want, and delete those of <<<<<<<, ======= and >>>>>>>."
        )
    else:
        try:
            return compose(text)
        except yaml.YAMLError as error:
            line, cause = explain(text, error)
    raise InputError(f"{title} cannot be read at line {line}: {cause}")


def _worded(name: str, slips: list[tuple[int, str]]) -> list[str]:
    return [f"{name}:{line}: {problem}" for line, problem in sorted(set(slips))]
