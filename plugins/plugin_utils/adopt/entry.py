"""A mapping in the tenant file itself. What a package or a rule gives is overridden here, never edited."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

from ...module_utils.api.documents import fold
from ...module_utils.caching import cached_property
from ...module_utils.engine.kinds import spelt
from ..editing.change import Path
from ..editing.editor import Editor, NotEditableError


class Entry:
    """`own` is what the file says. If it says nothing, `locate` adds the entry, so that is called only to write."""

    def __init__(self, editor: Editor, own: Mapping[str, Any], locate: Callable[[], Path]) -> None:
        self.editor, self.own, self._locate = editor, own, locate
        self._inner: dict[tuple[str, str], Entry] = {}

    @classmethod
    def in_list(cls, editor: Editor, holder: Callable[[], Path], items: Any, place: int | None, stub: dict[str, Any]) -> Entry:
        """The item at a place, or else one that begins as `stub`. An item that is only a name becomes a mapping."""
        if place is None:
            return cls(editor, {}, lambda: editor.append(holder(), stub))
        return cls.of(editor, items[place], lambda: item_path(editor, holder(), items, place))

    @classmethod
    def of(cls, editor: Editor, own: Any, locate: Callable[[], Path]) -> Entry:
        def as_mapping() -> Path:
            editor.set(locate(), {"name": own})
            return locate()

        if own and isinstance(own, str):
            return cls(editor, {}, as_mapping)
        return cls(editor, own if isinstance(own, dict) else {}, locate)

    @cached_property
    def path(self) -> Path:
        return self._locate()

    def key(self, option: str) -> str:
        """As the file spells it."""
        return "user_plan" if option == "user_plans" and "user_plan" in self.own else spelt(option, self.own)

    def given(self, option: str) -> Any:
        return self.own.get(self.key(option))

    def path_of(self, option: str) -> Path:
        return (*self.path, self.key(option))

    def put(self, option: str, value: Any) -> None:
        self.editor.set(self.path_of(option), value)

    def take_out(self, option: str) -> None:
        if self.given(option) is None:
            raise NotEditableError("a package or a rule gives it", "Take it out there.")
        self.editor.remove(self.path_of(option))

    def reset(self, option: str, default: Any) -> None:
        """For what goes without saying, unless a package or a rule says otherwise."""
        if self.given(option) is None:
            self.put(option, default)
        else:
            self.take_out(option)

    def inside(self, option: str) -> Entry:
        return Entry.of(self.editor, self.given(option), lambda: self.path_of(option))

    def item(self, option: str, name: str) -> Entry:
        """The item of a list that has this name."""
        if (option, name) not in self._inner:
            items = self.given(option)
            names = [fold(name_in(item)) for item in items] if isinstance(items, list) else []
            place = names.index(fold(name)) if fold(name) in names else None
            self._inner[option, name] = Entry.in_list(self.editor, lambda: self.path_of(option), items, place, {"name": name})
        return self._inner[option, name]


def name_in(item: Any) -> str:
    return str(item.get("name") if isinstance(item, dict) else item)


def item_path(editor: Editor, path: Path, items: list[Any], place: int) -> Path:
    node = editor.find(path)
    if node is None or len(node.children) != len(items):  # a template left an item out, or the list is JSON in a string
        raise NotEditableError("its list is not written item by item")
    return (*path, place)
