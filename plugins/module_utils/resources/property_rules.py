"""The `mandatory` and `validation` rules that properties show. Nobody knows whether the API enforces them, so they warn."""

from __future__ import annotations

import functools
import re
import unicodedata
import warnings
from collections.abc import Mapping

from ..api.documents import FLAGS, Element, flag, fold, text
from ..engine.kinds import did_you_mean
from ..engine.plan import CREATE, Plan
from ..session import Session

Given = dict[str, tuple[str, str]]  # by the property's folded name: what the task calls it, and its value

KEEPS_THE_RULES = "what is sent keeps the rules of the server's properties"

_CLASS_OR_CATEGORY = re.compile(r"\[(?:\\.|[^\]\\])*\]|\\[pP]\{\w+\}|\\.")
_CATEGORY = re.compile(r"\\([pP])\{(\w+)\}|\\.")


def written(plan: Plan, mirrors: Mapping[str, str], option: str = "properties") -> Given:
    """What a step sends. `mirrors` names the property that stands for each option, if one does."""
    before = {} if plan.step == CREATE else plan.before.get(option) or {}
    after = (plan.after.get(option) or {}) if option in plan.differing else {}
    asked = {fold(name) for name in plan.insists_on.get(option, after)}
    given = {
        fold(name): (f"the property {name}", value)
        for name, value in after.items()
        if value != before.get(name) and fold(name) in asked
    }
    return {**given, **{fold(name): (field, plan.after[field]) for field, name in mirrors.items() if field in plan.differing}}


class _Rule:
    def __init__(self, item: Element) -> None:
        self.name = text(item, "name")
        self.mandatory = bool(flag(item, "mandatory")) and not flag(item, "readonly")
        self._item = item
        self._kind = fold(text(item, "validation/type"))
        self._pattern = text(item, "validation/value")
        self._options = {text(option, "name"): text(option, "value") for option in item.iterfind("validation/options/option")}

    def broken_by(self, value: str) -> str | None:
        """What the rule asks for, if the value is not that."""
        if self._kind == "regularexpression" and not _matches(self._pattern, value):
            message = text(self._item, "validation/errormessage").rstrip(".")
            return f"It must match {self._pattern}" + (f" ({message})." if message else ".")
        if self._kind == "rangevalidator":
            least, most = text(self._item, "validation/minimum"), text(self._item, "validation/maximum")
            return None if _within(value, least, most) else f"It must be a number from {least} to {most}."
        if self._kind == "boolean" and fold(value) not in FLAGS:
            return "It must be true or false."
        if self._options and fold(value) not in map(fold, self._options.values()):
            coded = next((code for name, code in self._options.items() if fold(name) == fold(value)), None)
            hint = f" Its code is '{coded}'." if coded else did_you_mean(value, self._options.values())
            return f"It must be one of the options that cpsm_info lists with detail=all.{hint}"
        return None


class PropertyRules:
    def __init__(self, described: Element | None) -> None:
        """`described` holds the properties in detail."""
        rules = () if described is None else map(_Rule, described.iterfind("property"))
        self._rules = {fold(rule.name): rule for rule in rules}

    def warn_of_breaches(self, session: Session, subject: str, given: Given, defaults: Mapping[str, str] | None = None) -> None:
        """A new entity has `defaults`: the properties that it has without being asked."""
        for key, rule in self._rules.items():
            if not (rule.mandatory or key in given):
                continue
            called, value = given.get(key, (f"the property {rule.name}", None))
            if value is None and defaults is not None and not any(fold(name) == key and defaults[name] for name in defaults):
                value = ""
            if value == "" and rule.mandatory:
                session.warn(f"{subject}: the server marks {called} as mandatory, and may refuse to go without it. Give a value.")
            if value and (asked := rule.broken_by(value)):
                shown = "" if session.secrets.is_secret(rule.name) else f" '{value}'"
                session.warn(f"{subject}: the server may refuse the value{shown} of {called}. {asked}")


def _within(value: str, least: str, most: str) -> bool:
    try:
        low, high = float(least), float(most)
    except ValueError:
        return True  # a range of dates or of text
    try:
        return low <= float(value) <= high
    except ValueError:
        return False


def _matches(pattern: str, value: str) -> bool:
    compiled = _compiled(pattern, frozenset(() if value.isascii() else value))
    return compiled is None or bool(compiled.fullmatch(value))


@functools.lru_cache(maxsize=256)
def _compiled(pattern: str, beyond_ascii: frozenset[str]) -> re.Pattern[str] | None:
    """Python lacks .NET's \\p{L}, so each category becomes those of the characters at hand that are in it."""
    letters = beyond_ascii.union(map(chr, range(128)))

    def members(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        inside = (letter for letter in letters if unicodedata.category(letter).startswith(found[2]) == (found[1] == "p"))
        return "".join(map(re.escape, inside)) or r"\x00"

    def translated(found: re.Match[str]) -> str:
        spelt = _CATEGORY.sub(members, found[0])
        return f"[{spelt}]" if found[0][:2] in (r"\p", r"\P") else spelt

    if not pattern or re.search(r"\\[pP]\{Is|-\[", pattern):  # named blocks, and subtraction of classes
        return None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return re.compile(_CLASS_OR_CATEGORY.sub(translated, pattern))
    except (re.error, OverflowError):
        return None  # other syntax of .NET's own
