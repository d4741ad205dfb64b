"""Kinds of value: how each is given, read, compared and written."""

from __future__ import annotations

import datetime
import difflib
import re
import unicodedata
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Any, Callable, NamedTuple

from ..api.documents import FLAGS, Element, element, fold, text
from ..api.errors import InputError, listing
from ..secrets import CHANGED, HIDDEN, hide

UNLIMITED = "unlimited"
NEVER = "never"
CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")

_MOST_VALID, _NEAREST = 12, 3

Hides = Callable[[str, Any], bool]  # whether a name and its shown value say nothing about the real one


class Context(NamedTuple):
    """What a kind may need to know of the whole entity."""

    node: Element | None  # as the server last showed it
    before: Mapping[str, Any]
    after: Mapping[str, Any]
    option: str
    insisted: Any = None  # what was asked for, where it is to be written even if it equals the current value

    @property
    def current(self) -> Any:
        return self.before.get(self.option)


class Kind:
    """Free text, compared exactly. The other kinds change what they need to."""

    spec: Mapping[str, Any] = {"type": "str"}
    readable = True
    asked_for = False  # whether a GET has it only on request, so that its absence never just means that it is blank
    follows_others = False  # whether `implied` can give anything

    def parse(self, given: Any) -> Any:
        """Turn an option's value into what is wanted, or raise InputError."""
        return unicodedata.normalize("NFC", require_text(given))

    def read(self, node: Element) -> Any:
        return node.text or ""

    def is_whole(self, entity: Element, path: str) -> bool:
        """False if the entity's element at the path lacks a part without which `read` would take what is unknown for none."""
        return True

    def implied(self, context: Context) -> Any:
        """What is wanted when the option is omitted. None leaves the field alone."""
        return None

    def without_hidden(self, wanted: Any, context: Context, hides: Hides) -> Any:
        """What is wanted, less the parts whose values the server hides."""
        return wanted

    def resolve(self, wanted: Any, context: Context) -> Any:
        """The whole value that results when `wanted` is applied to the current one."""
        return wanted

    def key(self, value: Any) -> Any:
        """The form in which values that mean the same are equal."""
        return unicodedata.normalize("NFC", value or "")

    def same(self, value: Any, current: Any) -> bool:
        return bool(self.key(value) == self.key(current))

    def write(self, node: Element, value: Any, context: Context) -> None:
        node.text = str(value)

    def show(self, value: Any) -> Any:
        """The value for a result."""
        return value

    def contrast(self, current: Any, value: Any) -> tuple[Any, Any]:
        """Both sides of a change, for a diff or a message."""
        return self.show(current), self.show(value)

    def export(self, value: Any) -> Any:
        """The value as a tenant file would give it."""
        return value


class Name(Kind):
    """A name, domain or address: case does not matter."""

    def __init__(self, blank: str = "") -> None:
        self._blank = blank

    def parse(self, given: Any) -> Any:
        return super().parse(given).strip() or self._blank

    def read(self, node: Element) -> Any:
        return (node.text or "").strip()

    def key(self, value: Any) -> Any:
        return fold(value or self._blank)

    def export(self, value: Any) -> Any:
        return None if self.same(value, self._blank) else value


class Address(Name):
    def parse(self, given: Any) -> Any:
        address = super().parse(given)
        if not re.fullmatch(r"[^@\s,;]+@[^@\s,;]+", address):
            raise InputError(f"'{address}' is not an address. Give one such as kim@acme.example.")
        return address


class Choice(Name):
    def __init__(self, *choices: str) -> None:
        super().__init__()
        self.spec = {"type": "str", "choices": list(choices)}


class Version(Name):
    spec: Mapping[str, Any] = {"type": "raw"}

    def parse(self, given: Any) -> Any:
        return super().parse(str(given) if isinstance(given, (int, float)) else given)


class Flag(Kind):
    spec: Mapping[str, Any] = {"type": "bool"}

    def parse(self, given: Any) -> Any:
        return bool(given)

    def read(self, node: Element) -> Any:
        return FLAGS.get(text(node, ".").lower())

    def key(self, value: Any) -> Any:
        return value


class Count(Kind):
    spec: Mapping[str, Any] = {"type": "int"}

    def parse(self, given: Any) -> Any:
        if not re.fullmatch("[0-9]{1,9}", str(given).strip()):
            raise InputError(f"'{given}' is not a whole number of 0 or more.")
        return int(given)

    def read(self, node: Element) -> Any:
        content = text(node, ".")
        return int(content) if re.fullmatch("-?[0-9]{1,18}", content) else content.lower() or None

    def key(self, value: Any) -> Any:
        return value


class Limit(Count):
    spec: Mapping[str, Any] = {"type": "raw"}

    def parse(self, given: Any) -> Any:
        if fold(str(given)) in ("", UNLIMITED):
            return UNLIMITED
        try:
            return super().parse(given)
        except InputError:
            raise InputError(f"'{given}' is not a limit. Give a whole number or '{UNLIMITED}'.") from None

    def write(self, node: Element, value: Any, context: Context) -> None:
        node.text = str(value).capitalize()

    def export(self, value: Any) -> Any:
        return None if value == UNLIMITED else value


class Date(Name):
    """Read as 20270131, given and written as 2027-01-31."""

    def __init__(self) -> None:
        super().__init__(blank=NEVER)

    def parse(self, given: Any) -> Any:
        content = fold(super().parse(given))
        try:
            return content if content == NEVER else datetime.datetime.strptime(content, "%Y-%m-%d").date().isoformat()
        except ValueError:
            raise InputError(f"'{given}' is not a date. Write it as 2027-01-31, or give '{NEVER}'.") from None

    def read(self, node: Element) -> Any:
        return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", text(node, ".").lower()) or NEVER

    def write(self, node: Element, value: Any, context: Context) -> None:
        node.text = value.capitalize()


class Reference(Name):
    """Another entity, given by its <name>."""

    def read(self, node: Element) -> Any:
        return text(node, "name")

    def write(self, node: Element, value: Any, context: Context) -> None:
        node.append(element("name", value))


class Password(Kind):
    spec: Mapping[str, Any] = {"type": "str", "no_log": True}
    readable = False

    def parse(self, given: Any) -> Any:
        # Not normalised: it must arrive as typed. A blank one is "not given", as in the panel.
        return require_text(given) or None

    def show(self, value: Any) -> Any:
        return value and HIDDEN


class Unread(Kind):
    """Another kind's value, which is sent but never compared."""

    readable = False

    def __init__(self, kind: Kind) -> None:
        self._kind = kind
        self.spec = kind.spec

    def parse(self, given: Any) -> Any:
        return self._kind.parse(given)


class Merged(Kind):
    """A mapping of which only the given keys change. Secret-looking ones are hidden."""

    spec: Mapping[str, Any] = {"type": "dict"}

    @staticmethod
    def changed(current: dict[str, Any] | None, value: dict[str, Any] | None) -> dict[str, Any]:
        return {key: item for key, item in (value or {}).items() if item != (current or {}).get(key)}

    def to_send(self, value: dict[str, Any], context: Context) -> dict[str, Any]:
        changed, insisted = self.changed(context.current, value), {spelt(key, value) for key in context.insisted or ()}
        return {key: item for key, item in value.items() if key in changed or key in insisted}

    def without_hidden(self, wanted: Any, context: Context, hides: Hides) -> Any:
        return _without_hidden(wanted, context.current, hides)

    def same(self, value: Any, current: Any) -> bool:
        return not self.changed(current, value)

    def show(self, value: Any) -> Any:
        return hide(value)

    def contrast(self, current: Any, value: Any) -> tuple[Any, Any]:
        after = self.changed(current, value)
        old, new = hide({key: (current or {}).get(key) for key in after}), hide(after)
        # A hidden value looks the same on both sides, yet the diff must show that it changes.
        return old, {key: CHANGED if item == old.get(key) else item for key, item in new.items()}


def spelt(given: str, known: Mapping[str, Any]) -> str:
    return given if given in known else next((key for key in known if fold(key) == fold(given)), given)


def _without_hidden(wanted: Any, shown: Any, hides: Hides) -> Any:
    if not (isinstance(wanted, dict) and isinstance(shown, dict)):
        return wanted
    found = {key: shown.get(spelt(key, shown)) for key in wanted}
    return {
        key: _without_hidden(value, found[key], hides)
        for key, value in wanted.items()
        if value == found[key] or not hides(key, found[key])
    }


TEXT = Kind()
NAME = Name()
ADDRESS = Address()
FLAG = Flag()
COUNT = Count()
LIMIT = Limit()


def require_text(given: Any) -> str:
    """Refuse what YAML has retyped and what XML cannot carry. The value is not quoted back: it may be a password."""
    if isinstance(given, str):
        if found := CONTROL_CHARACTER.search(given):
            raise InputError(f"holds the control character U+{ord(found[0]):04X}, which CPSM cannot store. Remove it.")
        return given
    if isinstance(given, bool):
        raise InputError('needs text, but YAML read it as a boolean. Quote it, as in "NO".')
    if isinstance(given, (int, float)):
        raise InputError('needs text, but YAML read it as a number. Quote it, as in "01234".')
    raise InputError("needs text, not a list, a mapping or null.")


class UnknownNameError(InputError):
    """A name is not among those that the server lists."""


def choose(given: str, spellings: Iterable[str | Sequence[str]], noun: str, offered: Container[str] | None = None) -> str:
    """Return the first spelling of the one item that `given` names. An earlier spelling wins over a later one.

    An error suggests only the `offered` items, by default all."""
    items = [(item,) if isinstance(item, str) else item for item in spellings]
    wanted = fold(given)
    for rank in range(max(map(len, items), default=0)):
        matches = [item[0] for item in items if rank < len(item) and fold(item[rank]) == wanted]
        if len(matches) > 1:
            raise InputError(f"The {noun} '{given}' is ambiguous. Give one of: {listing(matches)}.")
        if matches:
            return matches[0]
    items = [item for item in items if offered is None or item[0] in offered]
    labels = {
        f"{item[0]} ({item[1]})" if len(item) > 1 and fold(item[1]) not in ("", fold(item[0])) else item[0]: item[:2]
        for item in items
    }
    raise UnknownNameError(f"There is no {noun} '{given}'.{alternatives(given, labels)}")


def alternatives(given: str, names: Iterable[str] | Mapping[str, Sequence[str]]) -> str:
    """Sentences to append to an error: all of a few valid names, or the nearest of many. A mapping gives each one's spellings."""
    spellings = names if isinstance(names, Mapping) else {name: (name,) for name in names}
    hint = did_you_mean(given, (spelling for item in spellings.values() for spelling in item))
    if len(spellings) <= _MOST_VALID:
        return f"{hint} Valid: {listing(spellings)}."

    def likeness(name: str) -> tuple[bool, float]:
        forms = [fold(spelling) for spelling in spellings[name]]
        ratio = max(difflib.SequenceMatcher(None, fold(given), form).ratio() for form in forms)
        return any(fold(given) in form for form in forms), ratio

    return f"{hint} The nearest of {len(spellings)}: {listing(sorted(spellings, key=likeness, reverse=True)[:_NEAREST])}."


def did_you_mean(given: str, names: Iterable[str]) -> str:
    """A sentence to append to an error, or nothing if no name is close."""
    spellings = {fold(name): name for name in names}
    close = difflib.get_close_matches(fold(given), spellings, 1, 0.66)
    return f" Did you mean '{spellings[close[0]]}'?" if close else ""
