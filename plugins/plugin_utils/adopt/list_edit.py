"""Editing a list option in the form in which the file gives it: a list, `set`, `add` and `remove`, or a single item."""

from __future__ import annotations

from typing import Any

from ...module_utils.api.documents import fold
from ...module_utils.tenant.layers.options import is_edit, parts_of
from ..editing.change import Path
from .entry import Entry, item_path, name_in


class ListEdit:
    """Each method raises if its edit cannot be made. `finish` makes those that depend on each other."""

    def __init__(self, entry: Entry, option: str, is_lent: bool) -> None:
        """It `is_lent` if a package or a rule has a list that a plain one here would replace."""
        self._entry, self._option, self.is_lent, self._editor = entry, option, is_lent, entry.editor
        self._given = entry.given(option)
        self._items, self.removed, self._is_exact = parts_of(option, [] if self._given is None else self._given)
        self._part = next((key for key in ("set", "add") if isinstance(self._given, dict) and key in self._given), None)
        self._is_listed = isinstance(self._given[self._part] if self._part else self._given, list)
        self._places = {fold(name_in(item)): place for place, item in enumerate(self._items)}
        self._inner: dict[str, Entry] = {}
        self._dropped: list[int] = []
        self._to_add: list[Any] = []
        self._to_remove: list[str] = []
        self.on_server = 0  # how many items a list must have to be whole

    @property
    def is_loosened(self) -> bool:
        """Only `add` and `remove` can make an exception to a rule, and those leave other items alone."""
        return bool(self._to_remove and self._is_exact and (self._items or self._to_add))

    def _list_path(self) -> Path:
        return (*self._entry.path_of(self._option), *([self._part] if self._part else []))

    def _path_of(self, place: int) -> Path:
        path = item_path(self._editor, self._list_path(), self._items, place) if self._is_listed else self._list_path()
        self._editor.find(path)
        return path

    def has(self, item: Any) -> bool:
        return fold(name_in(item)) in self._places

    def add(self, item: Any) -> None:
        self._editor.find(self._list_path())
        self._to_add.append(item)

    def drop(self, item: Any) -> None:
        if self.has(item):
            self._path_of(place := self._places[fold(name_in(item))])
            self._dropped.append(place)
        else:
            self._editor.find((*self._entry.path_of(self._option), "remove"))
            self._to_remove.append(name_in(item))

    def replace(self, old: Any, new: Any) -> None:
        """In its place, with its comment."""
        if self.has(old):
            self._editor.set(self._path_of(self._places[fold(name_in(old))]), new)
        else:
            self.drop(old)
            self.add(new)

    def unremove(self, item: Any) -> None:
        """Take it out of `remove`. If it is a package that removes it, add it."""
        if item not in self.removed:
            self.add(item)
            return
        path = (*self._entry.path_of(self._option), "remove")
        if len(self.removed) > 1:
            path = item_path(self._editor, path, self.removed, self.removed.index(item))
        self._editor.remove(path if len(self.removed) > 1 or len(self._given) > 1 else path[:-1])

    def item(self, name: str) -> Entry:
        """A plan, for what is inside it."""

        def added() -> Path:
            self.add(name)
            return self._editor.append((*self._entry.path_of(self._option), self._part or "add"), {"name": self._to_add.pop()})

        if fold(name) not in self._inner:
            if (place := self._places.get(fold(name))) is not None:
                self._inner[fold(name)] = Entry.of(self._editor, self._items[place], lambda: self._path_of(place))
            else:
                self._inner[fold(name)] = Entry(self._editor, {}, added)
        return self._inner[fold(name)]

    def finish(self) -> None:
        if not (self._dropped or self._to_add or self._to_remove):
            return
        path = self._entry.path_of(self._option)
        if self._inner and not self._is_listed:
            return  # its form is changing already, so this waits for the next round
        if self._to_remove and not (self._given is None or is_edit(self._given)):
            self._rewrite(path)
            return
        if self._is_listed:
            for place in self._dropped:
                self._editor.remove(self._path_of(place))
            for item in self._to_add:
                self._editor.append(self._list_path(), item)
        elif self._given is None and not (self.is_lent or self._to_remove) and len(self._to_add) >= self.on_server:
            self._editor.set(path, self._to_add)
        elif self._dropped or self._to_add:
            self._edit_single(path)
        if self._to_remove:
            self._add_to_remove((*path, "remove"))

    def _kept(self) -> list[Any]:
        """As they are written, so that a template stays one."""
        holder = self._editor.find(self._list_path())
        nodes = [] if holder is None or not self._items else holder.children if self._is_listed else [holder]
        return [*(node for place, node in enumerate(nodes) if place not in self._dropped), *self._to_add]

    def _rewrite(self, path: Path) -> None:
        kept = self._kept()
        self._editor.reshape(path, {**({"add": kept} if kept or not self._is_exact else {}), "remove": self._to_remove})

    def _edit_single(self, path: Path) -> None:
        kept = self._kept()
        if self._part or is_edit(self._given):
            self._editor.reshape((*path, self._part or "add"), kept)
        elif self._given == "":
            self._editor.reshape(path, kept)
        elif kept and self._dropped and len(kept) == 1:
            self._editor.reshape(path, kept[0])
        elif kept or self._to_remove:
            self._editor.reshape(path, {"add": kept})
        else:
            self._editor.remove(path)

    def _add_to_remove(self, path: Path) -> None:
        node = self._editor.find(path)
        if node and self.removed and not node.children:
            self._editor.reshape(path, [node])
        for name in self._to_remove:
            self._editor.append(path, name)
