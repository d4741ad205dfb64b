"""A field is declared once. Its option, parsing, comparing, writing, diff and export all follow from that."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..api.documents import Element, descend, expect
from ..api.errors import InputError, together
from .kinds import TEXT, Context, Hides, Kind
from .settings import Settings

Values = dict[str, Any]


@dataclasses.dataclass(frozen=True)
class Field:
    option: str
    path: str  # "." for a kind that works on the entity's own children
    kind: Kind = TEXT
    also: tuple[str, ...] = ()  # other spellings, which are both read and written
    read_as: tuple[str, ...] = ()  # other spellings, which are only read
    required: bool = False  # to create the entity; it can never be cleared
    fixed: bool = False  # once the entity exists
    late: bool = False  # set after creation, so that it builds on what the server fills in
    always: bool = False  # sent with every change, because the server may reset it otherwise
    sends: tuple[str, ...] = ()  # the options that must travel with this one
    spec: Mapping[str, Any] = dataclasses.field(default_factory=dict)


class Table:
    """The fields of one kind of entity."""

    def __init__(self, *fields: Field) -> None:
        self._fields = {field.option: field for field in fields}

    def with_settings(self, taken: Iterable[str] = (), derived: Iterable[str] = ()) -> Table:
        """Add `settings`, which covers every element that no field has taken."""
        paths = [path.split("/")[0] for field in self for path in (field.path, *field.also, *field.read_as)]
        return Table(*self, Field("settings", ".", Settings([*paths, *taken], derived)))

    def __iter__(self) -> Iterator[Field]:
        return iter(self._fields.values())

    def __getitem__(self, option: str) -> Field:
        return self._fields[option]

    def __contains__(self, option: str) -> bool:
        return option in self._fields

    @property
    def spec(self) -> dict[str, Any]:
        return {field.option: {**field.kind.spec, **field.spec} for field in self}

    def parse(self, options: Mapping[str, Any]) -> Values:
        wanted, problems = {}, []
        for field in self:
            if options.get(field.option) is None:
                continue
            try:
                value = field.kind.parse(options[field.option])
            except InputError as error:
                problems.append(f"{field.option}: {error}")
                continue
            if field.required and not str(value).strip():
                problems.append(f"{field.option}: cannot be blank. Give a value, or leave the option out.")
            elif value is not None:
                wanted[field.option] = value
        if problems:
            raise InputError(together(problems))
        return wanted

    def read(self, node: Element) -> Values:
        """Every readable field. One that the server does not show is None."""
        values = {}
        children = {".": node, **{child.tag: child for child in reversed(node)}}  # one pass, not a search for each field
        for field in self:
            if field.kind.readable:
                for path in (field.path, *field.also, *field.read_as):
                    source = node.find(path) if "/" in path else children.get(path)
                    if source is not None:
                        break
                values[field.option] = None if source is None else field.kind.read(source)
        return values

    def unshown(self, node: Element, values: Values, options: Iterable[str]) -> list[str]:
        """Those of the options whose `values`, as read from the node, are unknown in whole or in part."""
        unknown = []
        for option in options:
            field = self._fields.get(option)
            if field is None or not field.kind.readable:
                continue
            if (values.get(option) is None and field.path != ".") or not field.kind.is_whole(node, field.path):
                unknown.append(option)
        return unknown

    def apply(self, wanted: Values, before: Values, node: Element | None) -> tuple[Values, list[str]]:
        """The values that would result, and the options that differ."""
        after, differing = dict(before), []
        for field in self:
            if field.option not in wanted and not field.kind.follows_others:
                continue
            context = Context(node, before, after, field.option)
            given = wanted[field.option] if field.option in wanted else field.kind.implied(context)
            if given is None:
                continue
            try:
                value = field.kind.resolve(given, context)
            except InputError as error:
                raise InputError(f"{field.option}: {error}") from None
            if not (field.kind.readable and field.kind.same(value, context.current)):
                after[field.option] = value
                differing.append(field.option)
        return after, differing

    def without_hidden(self, wanted: Values, before: Values, node: Element | None, hides: Hides) -> Values:
        return {
            option: self[option].kind.without_hidden(value, Context(node, before, before, option), hides)
            if option in self
            else value
            for option, value in wanted.items()
        }

    def write(
        self,
        target: Element,
        options: Iterable[str],
        before: Values,
        after: Values,
        node: Element | None,
        insisted: Values | None = None,
    ) -> None:
        chosen = {name for option in options for name in (option, *self[option].sends)}
        for field in self:
            if field.option in chosen and after.get(field.option) is not None:
                context = Context(node, before, after, field.option, (insisted or {}).get(field.option))
                for path in (field.path, *field.also):
                    field.kind.write(descend(target, path), after[field.option], context)

    def show(self, values: Values) -> Values:
        return {field.option: field.kind.show(values.get(field.option)) for field in self if field.kind.readable}

    def contrast(self, options: Iterable[str], before: Values, after: Values) -> tuple[Values, Values]:
        pairs = {option: self[option].kind.contrast(before.get(option), after[option]) for option in options}
        return {option: old for option, (old, _new) in pairs.items()}, {option: new for option, (_old, new) in pairs.items()}

    def export(self, values: Values) -> Values:
        """The values that are set, as options."""
        given = {field.option: field.kind.export(values[field.option]) for field in self if values.get(field.option) is not None}
        return {option: value for option, value in given.items() if value not in (None, "", [], {})}


class Record(Kind):
    """An option with suboptions, which are a table of their own."""

    def __init__(self, *fields: Field) -> None:
        self._table = Table(*fields)
        self.spec = {"type": "dict", "options": self._table.spec}

    def parse(self, given: Any) -> Any:
        return self._table.parse(given) or None

    def read(self, node: Element) -> Any:
        return self._table.read(node)

    def is_whole(self, entity: Element, path: str) -> bool:
        return None not in self._table.read(expect(entity, path)).values()

    def resolve(self, wanted: Any, context: Context) -> Any:
        return self._table.apply(wanted, context.current or {}, None)[0]

    def key(self, value: Any) -> Any:
        return value or {}

    def write(self, node: Element, value: Any, context: Context) -> None:
        self._table.write(node, value, {}, value, None)

    def export(self, value: Any) -> Any:
        return self._table.export(value)
