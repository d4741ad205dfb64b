"""A rule's `where`: which of the described users it is for."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Mapping
from typing import Any

from ansible.module_utils.parsing.convert_bool import boolean

from ...api.documents import fold
from ...api.errors import InputError, listing
from ...engine.kinds import did_you_mean, require_text
from ...engine.plan import PRESENT
from ...resources import user
from ..patterns import wildcards
from .identity import Entry, Identities
from .options import parts_of

COMPARED = {option: rules for option, rules in user.OPTIONS.items() if option not in ("password", "settings")}

_UNLESS_GIVEN = {"enabled": True, "state": PRESENT, "create": True}


class Where:
    def __init__(self, where: Mapping[str, Any] | None, identities: Identities) -> None:
        """Raises InputError."""
        if where is not None and not where:
            raise InputError("where is empty. Give an option and its value, or leave where out if everybody is meant.")
        self._identities = identities
        self._conditions = [condition for option, value in (where or {}).items() for condition in _conditions(option, value)]
        self.options = list(where or ())

    def fits(self, entry: Entry) -> bool:
        for option, inner, pattern in self._conditions:
            if not any(pattern.fullmatch(fold(value)) for value in self._values(entry, option, inner)):
                return False
        return True

    def _values(self, entry: Entry, option: str, inner: str | None) -> list[str]:
        value = entry.get(option, _UNLESS_GIVEN.get(option))
        if inner is not None:
            value = next((item for name, item in (value or {}).items() if fold(str(name)) == inner), None)
        elif COMPARED[option]["type"] == "bool":
            with contextlib.suppress(TypeError):  # validation refuses it
                value = boolean(value or False)
        elif option == "name" and value:
            return self._identities.spellings(value)
        elif COMPARED[option]["type"] == "raw" and value is not None:
            return [str(item) for item in parts_of(option, value)[0]] or [""]
        return ["" if value is None else str(value)]


def _conditions(option: Any, value: Any) -> Iterator[tuple[str, str | None, re.Pattern[str]]]:
    if option not in COMPARED:
        raise InputError(
            f"where has the key '{option}', which is not an option that it can compare.{did_you_mean(str(option), COMPARED)} "
            f"Valid: {listing(sorted(COMPARED))}."
        )
    kind = COMPARED[option]["type"]
    if kind != "dict":
        yield option, None, _pattern(option, value, kind == "bool")
    elif isinstance(value, dict) and value:
        yield from ((option, fold(str(name)), _pattern(f"{option}.{name}", item, False)) for name, item in value.items())
    else:
        raise InputError(f"where.{option} needs a mapping of names and values.")


def _pattern(option: str, value: Any, is_flag: bool) -> re.Pattern[str]:
    choices = []
    for item in value if isinstance(value, list) else [value]:
        try:
            text = fold(str(boolean(item)) if is_flag else require_text(item))
        except TypeError:
            raise InputError(f"where.{option} needs true or false.") from None
        except InputError as error:
            raise InputError(f"where.{option} {error}") from None
        choices.append("(?=.)" * bool(text) + wildcards(text).pattern)  # only "" fits a user who has no value
    return re.compile("|".join(choices) if choices else "(?!)", re.DOTALL)
