"""What one task must not show: passwords, secret properties, and values that came from Ansible Vault.

A secret is hidden by its place, which cannot touch any other text. Looking for its value is only a second line of defence. That
is done in values and messages, never in ids, refs or names, and only for a value that cannot be a word or a count of ours.
"""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ansible.module_utils.common.validation import check_type_dict

from .api.documents import fold
from .secrets import CHANGED, HIDDEN, Mask, find_secrets, hide, looks_secret

VAULTED = "vaulted"  # in a description: each text that came from Vault, with the keys under which it stands
SECRET_PROPERTIES = {"type": "list", "elements": "str", "no_log": False}

_NAMING_OPTIONS = ("secret_properties", "tenant_secret_properties")
_COULD_BE_OURS = re.compile(r".{0,5}|[A-Za-z][a-z_ ]*", re.DOTALL)
_SHORTEST_PART = 3  # a shorter text is inside other values by chance

Values = dict[str, Any]


def is_distinctive(secret: str) -> bool:
    return not _COULD_BE_OURS.fullmatch(secret.strip())


def holds_properties(key: Any) -> bool:
    return str(key).endswith(("properties", "settings", "property_details"))


def unpacked(data: Any, key: str = "") -> Any:
    """With the lists and mappings that were given as JSON or as `K=v` text, as validation will read them."""
    if isinstance(data, Mapping):
        return {name: unpacked(item, str(name)) for name, item in data.items()}
    if isinstance(data, list):
        return [unpacked(item, key) for item in data]
    if isinstance(data, str) and not looks_secret(key):
        with contextlib.suppress(TypeError, ValueError, RecursionError):
            if holds_properties(key):
                return unpacked(check_type_dict(data))
            if data.lstrip().startswith(("[", "{")):
                return unpacked(json.loads(data))
    return data


def leaves(data: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value, with the key that it stands under."""
    if isinstance(data, Mapping):
        for name, item in data.items():
            yield from leaves(item, str(name))
    elif isinstance(data, list):
        for item in data:
            yield from leaves(item, key)
    elif data is not None:
        yield key, data


class Secrecy:
    """Each session has its own, so that tenants which are planned side by side share nothing."""

    def __init__(self) -> None:
        self.values: set[str] = set()  # passwords, and the values of secret properties
        self.vaulted: dict[str, set[str]] = {}
        self.property_names: dict[str, str] = {}  # by their folded form
        self._vault_mask = Mask()

    def add(self, value: str) -> None:
        self.values.add(value)

    def update(self, values: Iterable[str]) -> None:
        self.values.update(values)

    def learn(self, options: Mapping[str, Any]) -> None:
        """From a task's options or a description, whether valid or not."""
        given = unpacked({name: value for name, value in options.items() if name != "api_password"})
        for holder in (given, given.get("tenant")):
            if isinstance(holder, dict):
                self.learn_vaulted(holder.pop(VAULTED, None) or {})
        for key, names in leaves(given):
            if key in _NAMING_OPTIONS:
                self.property_names.update({fold(name): name.strip() for name in str(names).split(",") if name.strip()})
        self.values.update(find_secrets(given))
        if self.property_names:
            for properties in _property_sets(given):
                self.values.update(find_secrets(properties, self.is_secret))

    def learn_vaulted(self, vaulted: Mapping[str, Iterable[str]]) -> None:
        for content, keys in vaulted.items():
            self.vaulted.setdefault(content, set()).update(keys)
        self._vault_mask.add(form for content in vaulted if is_distinctive(content) for form in (content, content.lower()))

    def is_secret(self, property_name: str) -> bool:
        return looks_secret(property_name) or fold(property_name) in self.property_names

    def without_secret_properties(self, data: Any) -> Any:
        """A copy without the values of the properties that the task calls secret. Other fields may have the same names."""
        if not self.property_names:
            return data
        if isinstance(data, list):
            return [self.without_secret_properties(item) for item in data]
        if not isinstance(data, dict):
            return data
        return {
            key: hide(value, self.is_secret) if holds_properties(key) else self.without_secret_properties(value)
            for key, value in data.items()
        }

    def without_vaulted(self, data: Any) -> Any:
        return self._vault_mask.apply(data)

    def conceal(self, entry: Mapping[str, Any], before: Values, after: Values) -> tuple[Values, Values]:
        """Both sides of a change that `entry` asks for. What is secret shows only as changed, and so stays out of a plan's id."""
        if not (self.property_names or self.vaulted):
            return before, after
        own = [fold(str(value)) for value in self._vaulted_in(entry, "")]
        return self._concealed(entry, before, after, [part for part in own if len(part) >= _SHORTEST_PART], False)

    def _concealed(
        self, given: Mapping[str, Any], before: Values, after: Values, own: list[str], are_properties: bool
    ) -> tuple[Values, Values]:
        old, new = dict(before), dict(after)
        spellings = {fold(str(key)): key for key in given}
        for key, value in after.items():
            if key in ("state", "status"):
                continue
            given_key = spellings.get(fold(key), key)
            wanted, earlier = given.get(given_key), before.get(key)
            if isinstance(value, dict) and isinstance(wanted, dict) and isinstance(earlier or {}, dict):
                inner, new[key] = self._concealed(wanted, earlier or {}, value, own, are_properties or holds_properties(key))
                old[key] = inner if earlier else earlier
            elif (
                (are_properties and fold(key) in self.property_names)
                or (value != earlier and self._vaulted_in(wanted, given_key))
                or self._follows_from_vault(earlier, value, own)
            ):
                old[key], new[key] = HIDDEN, CHANGED if key in before else HIDDEN
            else:
                old[key], new[key] = self.without_vaulted(self.without_secret_properties([earlier, value]))
        return {key: old[key] for key in before}, new

    def _vaulted_in(self, data: Any, key: str) -> list[Any]:
        """A name, number or flag may equal a vaulted text by chance, so it must also stand under the same key."""
        found = []
        for own_key, value in leaves(data, key):
            keys = self.vaulted.get(str(value))
            if keys and (own_key in keys or (isinstance(value, str) and own_key != "name")):
                found.append(value)
        return found

    def _follows_from_vault(self, earlier: Any, value: Any, own: list[str]) -> bool:
        """As a full name follows from a last name, or a group's member from a user's UPN."""
        known = {item for _key, item in leaves(earlier)}
        for _key, item in leaves(value):
            is_new_text = isinstance(item, str) and item not in known
            if is_new_text and (self._vault_mask.apply(item) != item or any(part in fold(item) for part in own)):
                return True
        return False


def _property_sets(data: Any) -> Iterator[Any]:
    if isinstance(data, list):
        for item in data:
            yield from _property_sets(item)
    elif isinstance(data, dict):
        for key, value in data.items():
            yield from [value] if holds_properties(key) else _property_sets(value)
