"""From a document's nodes to plain values. Only text that holds a template goes through Ansible's templating."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Callable

import yaml
from ansible.errors import AnsibleError

from ...module_utils.api.errors import InputError
from ...module_utils.caching import cached_property
from ...module_utils.edge.arguments import plain
from ...module_utils.mojibake import is_decoded_twice
from ...module_utils.secrets import looks_secret
from ..ansible_internals import as_template, never_templated
from ..vault_trail import VaultTrail
from .causes import QUOTE_IT
from .document import VAULT_CURE, Document
from .nodes import LIST, MAPPING, TAG, TEXT, UNSAFE, VAULT, line_of, pairs_of
from .slips import CURLY, IN_CURLY_QUOTES

DECODED_TWICE = (
    "the text has damaged accents, as when UTF-8 is opened in another encoding and saved again. Type it again. "
    "If it is right as it stands, write !unsafe before it in the tenant file."
)

_TEMPLATE = re.compile(r"\{[{%#]|^#jinja2:")
_NO_TEMPLATE = "it is not a valid template. Correct it, or write !unsafe before it if it is plain text."
_OMITTED = object()
_CONSTRUCTOR = yaml.constructor.SafeConstructor()


class Templating:
    """Ansible's templating, with one host's variables."""

    def __init__(self, loader: Any, templar: Any, variables: Mapping[str, Any], trail: VaultTrail | None = None) -> None:
        self.loader = loader
        self.trail = trail or VaultTrail()
        self.variables = variables
        self._templar = templar

    @cached_property
    def templar(self) -> Any:
        return self._templar.copy_with_new_env(available_variables=self.variables)

    def with_variables(self, more: Mapping[str, Any]) -> Templating:
        return Templating(self.loader, self._templar, {**self.variables, **more}, self.trail)

    def render(self, data: Any) -> Any:
        """A list or a mapping as plain values, without what is `omit`. Raises AnsibleError."""
        result = self._rendered(data)
        self.trail.follow(data, result, self.variables, self._rendered)
        return result

    def _rendered(self, data: Any) -> Any:
        result = plain(self.templar.template(data))
        # Before ansible-core 2.19, `omit` is a marker that is left in the result.
        marker = self.variables.get("omit")
        return _without(result, marker) if isinstance(marker, str) else result


class Values:
    """One document's values for one host. Its templates see its own keys, and above those what `given` returns."""

    def __init__(self, document: Document, host: Templating, given: Callable[[], Mapping[str, Any]] = dict) -> None:
        self.document = document
        self.pairs = pairs_of(document.root)
        self.suspect: list[list[str]] = []  # text that may not be written, and why
        self._host = host
        self._given = given
        self._nodes: dict[int, tuple[Any, yaml.Node]] = {}

    def of(self, keys: Iterable[str]) -> dict[str, Any]:
        """Those of the document's keys, templated and decrypted. Null means omitted. Raises InputError."""
        try:
            values = {key: self._value(self.pairs[key][1], False) for key in keys}
        except RecursionError:
            raise InputError(f"{self.document.name}: an anchor is used inside itself. Take that * away.") from None
        return {key: value for key, value in values.items() if value is not None and value is not _OMITTED}

    def as_variables(self, keys: Iterable[str]) -> dict[str, Any]:
        """As Ansible would have loaded them: nothing is templated or decrypted until it is used."""
        return {key: self._variable(self.pairs[key][1], False) for key in keys}

    def node_of(self, value: Any) -> yaml.Node | None:
        """Where a list or a mapping stands, unless a template made it."""
        return self._nodes.get(id(value), (None, None))[1]

    @cached_property
    def _templating(self) -> Templating:
        return self._host.with_variables({**self.as_variables(self.pairs), **self._given()})

    def _value(self, node: yaml.Node, unsafe: bool) -> Any:
        if isinstance(node, yaml.ScalarNode):
            if node.tag == TEXT:
                self._host.trail.literals.add(node.value)
                return node.value if unsafe else self._text(node)
            return self._decrypted(node) if node.tag in VAULT else plain(self._typed(node))
        unsafe = self._is_unsafe(node) or unsafe
        result: Any
        if isinstance(node, yaml.SequenceNode):
            result = [value for item in node.value if (value := self._value(item, unsafe)) is not _OMITTED]
        else:
            result = {}
            for name, (key, item) in pairs_of(node).items():
                value = self._value(item, unsafe)
                if value is not None and value is not _OMITTED:
                    result[name if key.tag == TEXT else plain(self._typed(key))] = value
        self._nodes[id(result)] = (result, node)
        return result

    def _text(self, node: yaml.ScalarNode) -> Any:
        value = node.value
        if _TEMPLATE.search(value):
            try:
                value = next(iter(self._templating.render([as_template(value)])), _OMITTED)
            except AnsibleError as error:
                reason = _NO_TEMPLATE if self._may_be_a_password(node) else _reason(error, value)
                raise self._error(node, f"the value could not be templated: {reason}") from None
        elif value.isascii():
            return value
        elif not node.style and IN_CURLY_QUOTES.fullmatch(value):
            self.suspect.append([value, f"{self.document.place(line_of(node))}: {CURLY}"])
        self.suspect += [[text, f"{self.document.place(line_of(node))}: {DECODED_TWICE}"] for text in damaged_texts(value)]
        return value

    def _may_be_a_password(self, node: yaml.ScalarNode) -> bool:
        """As against a template that makes one."""
        mark = node.start_mark
        key = re.search(r"(\w+)\W*$", self.document.text[mark.index - mark.column : mark.index])
        return bool(key and looks_secret(key[1])) and not re.fullmatch(r"\{\{.*\}\}", node.value.strip(), re.DOTALL)

    def _decrypted(self, node: yaml.Node) -> str:
        try:
            text: str = plain(self._variable(node, False))
        except (AnsibleError, ValueError):
            raise self._error(node, f"Ansible Vault cannot decrypt the value. {VAULT_CURE}") from None
        self._host.trail.texts.add(text)
        return text

    def _variable(self, node: yaml.Node, unsafe: bool) -> Any:
        if isinstance(node, yaml.ScalarNode):
            if node.tag in VAULT:
                return self._host.loader.load(json.dumps({"__ansible_vault": node.value}))
            value = self._typed(node)
            if isinstance(value, str) and _TEMPLATE.search(value):
                return never_templated(value) if unsafe or node.tag == UNSAFE else as_template(value)
            return value
        unsafe = self._is_unsafe(node) or unsafe
        if isinstance(node, yaml.SequenceNode):
            return [self._variable(item, unsafe) for item in node.value]
        return {self._typed(key): self._variable(item, unsafe) for key, item in pairs_of(node).values()}

    def _typed(self, node: yaml.Node) -> Any:
        if node.tag in (TEXT, UNSAFE, TAG + "python/unicode", TAG + "value", TAG + "merge"):
            return node.value
        if node.tag not in _CONSTRUCTOR.yaml_constructors:
            raise self._error(node, f"the value begins with !, which in YAML marks a tag such as !vault. {QUOTE_IT}")
        try:
            return _CONSTRUCTOR.yaml_constructors[node.tag](_CONSTRUCTOR, node)
        except (ValueError, KeyError, AttributeError, yaml.YAMLError):
            raise self._error(node, f"the value looks like a date or a number, but is none. Correct it. Or: {QUOTE_IT}") from None

    def _is_unsafe(self, node: yaml.Node) -> bool:
        if node.tag not in (LIST, MAPPING, UNSAFE):
            raise self._error(node, "a list or a mapping can have no tag (!) but !unsafe. Remove it.")
        return node.tag == UNSAFE

    def _error(self, node: yaml.Node, problem: str) -> InputError:
        return InputError(f"{self.document.place(line_of(node))}: {problem}")


def damaged_texts(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        if is_decoded_twice(data):
            yield data
    elif isinstance(data, (list, dict)):
        for item in data.values() if isinstance(data, dict) else data:
            yield from damaged_texts(item)


def _reason(error: Any, template: str) -> str:
    """Ansible quotes a template that it cannot parse, which may be a password that happens to hold {{ or {#."""
    message = str(error.message)
    if re.search("syntax error|template error while templating", message, re.IGNORECASE):
        return _NO_TEMPLATE
    return message.replace(template, "the template")


def _without(data: Any, marker: str) -> Any:
    if isinstance(data, dict):
        return {key: _without(value, marker) for key, value in data.items() if value != marker}
    return [_without(item, marker) for item in data if item != marker] if isinstance(data, list) else data
