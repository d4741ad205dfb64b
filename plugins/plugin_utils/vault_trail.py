"""Which texts of a description came from Ansible Vault: as !vault, in a variable, or through a template of one.

Templating forgets that, so the variables that a template names are followed before it is rendered."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Mapping
from typing import Any, Callable

from ansible.errors import AnsibleError

from ..module_utils.edge.arguments import plain
from ..module_utils.secrecy import leaves, unpacked
from ..module_utils.secrets import looks_secret
from .ansible_internals import is_vaulted

_EXPRESSION = re.compile(r"\{[{%].*[%}]\}", re.DOTALL)
_REFERENCE = re.compile(r"""[A-Za-z_]\w*(?:\.\w+|\[['"]\w+['"]\])*""")
_NOT_FOLLOWED = ("hostvars", "vars", "groups")  # what is taken out of these is named in the template too
_SHORTEST_PART = 3


class VaultTrail:
    def __init__(self) -> None:
        self.texts: set[str] = set()
        self.literals: set[str] = set()  # what stands in clear
        self._searches: dict[int, _Search] = {}  # one for each set of variables, so that each is searched once

    def follow(self, written: Any, rendered: Any, variables: Mapping[str, Any], render: Callable[[Any], Any]) -> None:
        """Note the texts of `rendered` that came from Vault. `render` templates a list with these variables."""
        if id(variables) not in self._searches:
            self._searches[id(variables)] = _Search(variables, render, self)
        search = self._searches[id(variables)]
        search.walk(written)
        if not search.secrets:
            return
        parts = [secret.strip().lower() for secret in search.secrets if len(secret.strip()) >= _SHORTEST_PART]
        for _key, value in leaves(rendered):
            text = str(value)
            if text in search.secrets or (text not in self.literals and any(part in text.lower() for part in parts)):
                self.texts.add(text)

    def places(self, description: Any) -> dict[str, list[str]]:
        """Each such text with the keys that it stands under, as the modules take it."""
        if not self.texts:
            return {}
        pairs: set[tuple[str, str]] = set()
        for key, value in leaves(description):
            if str(value) in self.texts:
                pairs.update((inner_key, str(inner)) for inner_key, inner in leaves(unpacked(value, key), key))
        pairs.update([("name", text.partition("@")[0]) for key, text in pairs if key == "upn"])  # CPSM makes a name of it
        passwords = {text for key, text in pairs if looks_secret(key)}
        places: dict[str, list[str]] = {}
        for key, text in sorted(pairs):
            # A password is hidden anyway. What only happens to equal one, or is a name in clear, is no secret.
            is_chance = text in self.literals and (key == "name" or text in passwords)
            if text.strip() and not (looks_secret(key) or is_chance):
                places.setdefault(text, []).append(key)
        return places


class _Search:
    def __init__(self, variables: Mapping[str, Any], render: Callable[[Any], Any], trail: VaultTrail) -> None:
        self._variables = variables
        self._render = render
        self._is_secret: dict[int, bool] = {}  # for each value that a template names
        self._trail = trail
        self.secrets: set[str] = set()

    def walk(self, value: Any) -> bool:
        """Whether this is one value that comes from Vault, as against a list or a mapping that may hold some."""
        if is_vaulted(value):
            with contextlib.suppress(AnsibleError):  # then nothing can have used it
                self.secrets.add(plain(value))
            return True
        if isinstance(value, str):
            return self._walk_text(value)
        if isinstance(value, Mapping):
            for item in value.values():
                self.walk(item)
        elif isinstance(value, (list, tuple)):
            for item in value:
                self.walk(_without_password(item))
        elif value is not None:
            self._trail.literals.add(str(value))
        return False

    def _walk_text(self, text: str) -> bool:
        expression = _EXPRESSION.search(text)
        if text in self._trail.texts:  # decrypted earlier, as is the customer that a package sees
            self.secrets.add(plain(text))
            return True
        if not expression:
            self._trail.literals.add(plain(text))
            return False
        uses_secret = False
        for value in self._named_in(expression[0]):
            if id(value) not in self._is_secret:
                self._is_secret[id(value)] = False  # variables may name each other
                self._is_secret[id(value)] = self.walk(value)
            uses_secret = uses_secret or self._is_secret[id(value)]
        if uses_secret:
            # A filter may leave no trace of the secret in what it makes of it.
            with contextlib.suppress(AnsibleError):
                made = [str(item) for item in self._render([text]) if not isinstance(item, (list, dict))]
                self.secrets.update(made)
                return bool(made)
        return False

    def _named_in(self, expression: str) -> Iterator[Any]:
        for reference in _REFERENCE.findall(expression):
            name, *path = re.findall(r"\w+", reference)
            while name in _NOT_FOLLOWED and path:
                name, *path = path
            if name in self._variables and name not in _NOT_FOLLOWED:
                value = self._variables[name]
                while path and isinstance(value, Mapping) and path[0] in value:
                    value = value[path.pop(0)]
                yield value


def _without_password(entry: Any) -> Any:
    """A user's password is hidden by its name, and decrypting a thousand a second time would take seconds."""
    if isinstance(entry, Mapping) and "password" in entry:
        return {key: value for key, value in entry.items() if key != "password"}
    return entry
