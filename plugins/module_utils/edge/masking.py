"""The last look at a result for secrets. Only the places named here are searched, so any other text stays as we wrote it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ..secrecy import Secrecy, holds_properties, is_distinctive
from ..secrets import HIDDEN, Mask

# What can quote a request or a reply. The API password is masked only here, so that it can never corrupt an export.
_MESSAGES = (
    *("msg", "warnings", "plan_warnings", "error", "failures", "failed_requests", "requests"),
    *("approvals", "checks", "table", "request", "xml", "data"),
)
# The mappings that hold an entity's values, and the keys in them that are not values.
_VALUES = ("before", "after", "customer", "user", "service", "contact", "distribution_group")
_USERS = ("created", "updated", "removed", "unchanged")  # a password may be the same as its user's name
_IDENTIFYING = ("id", "name", "state", "status", "goes_with_it", "taken_off")
_NAMING = {"name", "upn", "email", "instance"}  # what an entity may go by in a ref
_NEVER_A_NAME = ("plan_id", "customer", "kind", "action", "outcome", "origin", "state", "status")
_PLAIN_WORD = re.compile(r"[a-z_ ]*|\d*|.{0,2}")


def masked(result: Mapping[str, Any], secrecy: Secrecy, login: Iterable[str] = ()) -> dict[str, Any]:
    result = secrecy.without_secret_properties(dict(result))
    public = f"{result.get('plan_id')} {result['customer'] if isinstance(result.get('customer'), str) else ''}"

    def searchable(secrets: Iterable[str]) -> list[str]:
        return [secret for secret in secrets if is_distinctive(secret) and secret not in public]

    secrets = searchable([*secrecy.values, *secrecy.vaulted])
    in_values, in_messages = Mask(secrets), Mask([*secrets, *searchable(login)])
    shown = {}
    for key, value in result.items():
        if key in _USERS and "plan_id" not in result:  # beside a plan, these must agree with its refs
            shown[key] = in_values.apply(value)
        elif key not in _MESSAGES:
            shown[key] = _in_values(value, key, in_values) if secrets else value
        elif key == "msg" and "plan" in result and not result.get("failed"):
            shown[key] = value  # the code and the counts
        else:
            shown[key] = _without(in_messages.apply(value), _quoted_from_vault(secrecy, public))
    names = [content for content, keys in secrecy.vaulted.items() if keys & _NAMING and content.strip() and content not in public]
    return dict(_without(shown, _whole_words(names), _NEVER_A_NAME))


def masked_message(message: str, given: Mapping[str, Any]) -> str:
    """For an error about options that no session has seen yet."""
    return masked_messages([message], given)[0]


def masked_messages(messages: list[str], given: Mapping[str, Any]) -> list[str]:
    secrecy = Secrecy()
    secrecy.learn(given)
    return list(masked({"msg": messages}, secrecy)["msg"])


def _in_values(data: Any, key: str, mask: Mask) -> Any:
    if holds_properties(key):
        return mask.apply(data)
    if isinstance(data, list):
        return [_in_values(item, key, mask) for item in data]
    if not isinstance(data, dict):
        return data
    if key in _VALUES:
        return {name: value if name in _IDENTIFYING else mask.apply(value) for name, value in data.items()}
    return {name: _in_values(value, name, mask) for name, value in data.items()}


def _quoted_from_vault(secrecy: Secrecy, public: str) -> re.Pattern[str] | None:
    """Messages quote the values that they refuse. One that reads like a word or a count of ours is taken only in quotes."""
    patterns = []
    for content in secrecy.vaulted:
        if content.strip() and not is_distinctive(content) and content not in public.split():
            around = r"""(?<=['"]){}(?=['"])""" if _PLAIN_WORD.fullmatch(content) else r"(?<!\w){}(?!\w)"
            patterns.append(around.format(re.escape(content.strip())))
    return re.compile("|".join(patterns)) if patterns else None


def _whole_words(names: list[str]) -> re.Pattern[str] | None:
    """A name that came from Vault, also with the customer's suffix, and in the server's letter case."""
    choices = "|".join(re.escape(name.strip()) for name in sorted(names, key=len, reverse=True))
    return re.compile(rf"(?:^|(?<=[':/(]))(?:{choices})(?=$|['/_@)])", re.IGNORECASE) if names else None


def _without(data: Any, pattern: re.Pattern[str] | None, spared: tuple[str, ...] = ()) -> Any:
    if pattern is None:
        return data
    if isinstance(data, str):
        return pattern.sub(HIDDEN, data)
    if isinstance(data, list):
        return [_without(item, pattern, spared) for item in data]
    if isinstance(data, dict):
        return {key: value if key in spared else _without(value, pattern, spared) for key, value in data.items()}
    return data
