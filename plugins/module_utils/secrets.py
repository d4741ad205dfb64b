"""Telling by its name what is secret, and replacing it."""

from __future__ import annotations

import functools
import html
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import Any, Callable

HIDDEN = "********"
CHANGED = f"{HIDDEN} (changed)"  # the new side of a diff, which must differ from the old

_SECRET_WORD = re.compile(
    "passw(or)?d|pwd|passphrase|passcode|secret|token|credential|connectionstring|securityquestions|"
    "(api|private|access|shared|license|licence|encryption)key"
)
# MinimumPasswordLength and MustChangePassword are about passwords but hold none. UpdateServerPassword holds one.
_POLICY_AFTER = re.compile("length|days|expir|policy|banner|never|update|mustchange|complexity|history|lastset|required|^age$")
_POLICY_BEFORE = re.compile("((?<!ex)change|(^|allow|can|cannot|force)update|expires?|(length|age|days)(of|for|to|until))$")
_OUR_OPTIONS = ("first_passwords", "tenant_first_passwords", "secret_properties", "tenant_secret_properties")
_ANCHOR = 4

IsSecret = Callable[[str], bool]


@functools.lru_cache(maxsize=4096)
def looks_secret(name: str) -> bool:
    if name in _OUR_OPTIONS:
        return False
    letters = re.sub("[^a-z]", "", name.lower())
    return any(
        not (_POLICY_BEFORE.search(letters[: word.start()]) or _POLICY_AFTER.search(letters[word.end() :]))
        for word in _SECRET_WORD.finditer(letters)
    )


def is_mask(value: object) -> bool:
    """Whether a server shows this in place of a value."""
    return isinstance(value, str) and len(value) > 2 and not value.strip("*\u2022\u25cf")


def _holds_secret(mapping: dict[Any, Any], key: Any, is_secret: IsSecret) -> bool:
    if mapping[key] in ("", None, CHANGED) or isinstance(mapping[key], bool):
        return False
    if key == "value":  # a property in the server's own shape
        return is_secret(str(mapping.get("name", "")))
    return is_secret(str(key))


def find_secrets(data: Any, is_secret: IsSecret = looks_secret) -> Iterator[str]:
    """Every value under a secret name, at any depth."""
    if isinstance(data, list):
        for item in data:
            yield from find_secrets(item, is_secret)
    elif isinstance(data, dict):
        for key, value in data.items():
            if isinstance(value, (dict, list)):
                yield from find_secrets(value, is_secret)
            elif _holds_secret(data, key, is_secret):
                yield str(value)


def hide(data: Any, is_secret: IsSecret = looks_secret) -> Any:
    """A copy in which every value under a secret name is replaced."""
    if isinstance(data, list):
        return [hide(item, is_secret) for item in data]
    if not isinstance(data, dict):
        return data
    shown = {}
    for key, value in data.items():
        # <password> is also the name of a block of harmless settings, which is walked like any other.
        is_block = key == "password" and isinstance(value, dict)
        shown[key] = HIDDEN if _holds_secret(data, key, is_secret) and not is_block else hide(value, is_secret)
    return shown


class Mask:
    """Replaces known secrets in text, in time that does not grow with their number."""

    def __init__(self, secrets: Iterable[str] = ()) -> None:
        self._forms: set[str] = set()
        self._lengths: dict[str, set[int]] = {}  # of the forms that begin so
        self._anchors: set[int] = set()  # the lengths of those beginnings
        self._masked = functools.cache(self._in_text)  # most texts in a result recur
        self.add(secrets)

    def add(self, secrets: Iterable[str]) -> None:
        spellings = {form for secret in secrets if secret.strip() for form in (secret, unicodedata.normalize("NFC", secret))}
        for form in {form for spelling in spellings for form in _forms(spelling)}:
            self._forms.add(form)
            self._lengths.setdefault(form[:_ANCHOR], set()).add(len(form))
            self._anchors.add(len(form[:_ANCHOR]))
        if spellings:
            self._masked.cache_clear()

    def apply(self, data: Any) -> Any:
        if not self._forms:
            return data
        if isinstance(data, str):
            return self._masked(data)
        if isinstance(data, list):
            return [self.apply(item) for item in data]
        if isinstance(data, dict):
            return {key: self.apply(value) for key, value in data.items()}
        return data

    def _in_text(self, content: str) -> str:
        parts: list[str] = []
        covered = 0
        for start in range(len(content)):
            for anchor in self._anchors:
                for length in self._lengths.get(content[start : start + anchor], ()):
                    end = start + length
                    if covered < end <= len(content) and content[start:end] in self._forms:
                        if start >= covered:
                            parts += [content[covered:start], HIDDEN]
                        covered = end
        return "".join([*parts, content[covered:]])


def _forms(secret: str) -> set[str]:
    """The secret, and the ways in which a server that quotes our XML may spell it."""
    escaped = html.escape(secret, quote=False).replace("\r", "&#13;")
    quoted = escaped.replace('"', "&quot;")
    forms = {secret, secret.strip(), escaped, quoted, *(quoted.replace("'", mark) for mark in ("&apos;", "&#39;", "&#x27;"))}
    return forms | {form.encode("ascii", "xmlcharrefreplace").decode() for form in forms} | {repr(secret)[1:-1]}
