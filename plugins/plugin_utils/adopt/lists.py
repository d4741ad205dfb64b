"""Correcting list options item by item: names, plans, members and subscriptions."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterator, Sequence
from typing import Any, Callable

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import InputError
from ...module_utils.engine.lists import Names
from ...module_utils.engine.ref import APPROVAL_GROUP, DOMAIN, USER_SERVICE, Ref
from ...module_utils.tenant.export.refusals import refusal_of
from ...module_utils.tenant.layers.options import parts_of
from ..editing.editor import NotEditableError
from .difference import GONE, NEW, Difference, is_now, key_of, unwritable
from .entry import name_in
from .naming import MEMBER_OPTIONS, Naming, refs_of
from .subject import Subject
from .values import IN_THE_PANEL, inner_values, vaulted


class ListDifferences:
    def __init__(self, subject: Subject, option: str, naming: Naming) -> None:
        self._subject, self._option, self._naming = subject, option, naming
        self._is_approver = subject.ref.kind == APPROVAL_GROUP
        given = subject.described.get(option)
        self._items, self._removed, self._is_exact = parts_of(option, {} if given is None else given)
        kind, values = subject.table[option].kind, subject.entity.values
        self._kind = kind if isinstance(kind, Names) else Names(option)
        self._shown = {self._kind.item_key(item): item for item in values.get(option) or ()}
        # The primary domain or address is in its list without being named.
        primary = {"domains": "primary_domain", "email_addresses": "primary_email" if "primary_email" in values else "email"}
        self._goes_without_saying = {fold(values.get(primary[option]) or "")} if option in primary else set()

    def __iter__(self) -> Iterator[Difference]:
        held = [(item, self._key(item)) for item in self._items]
        gone = [item for item, key in held if key not in self._shown]
        is_whole = self._is_exact or (gone and self._subject.ref.kind == USER_SERVICE and self._option == "user_plans")
        named = {*(key for _item, key in held), *self._goes_without_saying}
        new = [key for key in self._shown if key not in named] if is_whole else []
        for item in gone:
            successor = next((key for key in new if self._succeeds(key, item)), None)
            if successor is None:
                yield self._difference(name_in(item), GONE, functools.partial(self._drop, item), self._about(item))
            else:
                new.remove(successor)
                yield self._replacement(item, successor)
        yield from map(self.addition, new)
        for item in self._removed:
            if (key := self._key(item)) in self._shown and key not in new:
                yield self._difference(name_in(item), "is back", functools.partial(self._unremove, item), self._about(item))
        for item, key in held:
            if isinstance(item, dict) and key in self._shown:
                yield from self._inside_plan(item, self._shown[key])

    def leftovers(self) -> Iterator[Difference]:
        """`remove` need not name somebody who no longer exists, unless a package still does."""
        edit = self._subject.list_edit(self._option)
        for item in () if edit.is_lent else edit.removed:
            if fold(str(item)) in self._naming.former and not self._naming.find(str(item), self._option, self._is_approver):
                yield self._difference(str(item), GONE, functools.partial(self._unremove, item), self._about(item))

    def addition(self, key: str) -> Difference:
        name, new = name_in(self._shown[key]), self._spelt(key)
        if problem := refusal_of(self._subject.table, self._option, [new]):
            ref = self._subject.ref.field(self._option, name)
            return unwritable(ref, NEW, f"the option does not take that ({problem})", IN_THE_PANEL)

        def add() -> None:
            edit = self._subject.list_edit(self._option)
            edit.on_server = len(self._shown.keys() - self._goes_without_saying)
            edit.add(new)

        return self._difference(name, NEW, add, self._about_shown(key))

    def _replacement(self, old: Any, key: str) -> Difference:
        subject, new = self._subject, self._spelt(key)

        def replace() -> None:
            if self._option == "user_plans" and subject.entry.given(self._option) is None and len(self._shown) == 1:
                subject.entry.put(*next(iter(self._naming.plans([new]).items())))
            else:
                subject.list_edit(self._option).replace(old, new)

        return self._difference(name_in(old), is_now(new), replace, [*self._about(old), *self._about_shown(key)])

    def _succeeds(self, key: str, item: Any) -> bool:
        """Whether it is a user's next plan, or the same recipient under another name."""
        if self._option == "user_plans":
            return self._subject.ref.kind == USER_SERVICE and len(self._shown) == len(self._items) == 1
        return not set(map(key_of, self._about(item))).isdisjoint(map(key_of, self._about_shown(key)))

    def _difference(self, name: str, says: str, write: Callable[[], None], about: Sequence[Ref]) -> Difference:
        owner = self._subject.ref
        if name in self._subject.text.vaulted:
            return dataclasses.replace(vaulted(owner.field(self._option)), about=about)
        ref = Ref(DOMAIN, (name,), parent=owner) if self._option == "domains" else owner.field(self._option, name)
        return Difference(ref, says, write, about)

    def _drop(self, item: Any) -> None:
        self._subject.list_edit(self._option).drop(item)

    def _unremove(self, item: Any) -> None:
        self._subject.list_edit(self._option).unremove(item)

    def _key(self, item: Any) -> str | None:
        """As the server's list would have it."""
        if self._option in MEMBER_OPTIONS and (found := self._naming.find(str(item), self._option, self._is_approver)):
            return self._naming.identity(found, self._is_approver)
        try:
            return next(map(self._kind.item_key, self._subject.resolved(self._option, {"add": [name_in(item)]}).add), None)
        except InputError:
            return None

    def _spelt(self, key: str) -> str:
        name = name_in(self._shown[key])
        if self._option in MEMBER_OPTIONS:
            return self._naming.member(name, self._option, self._is_approver, self._items)
        return self._naming.plan(self._subject.service_name, name) if self._option == "user_plans" else name

    def _about(self, item: Any) -> Sequence[Ref]:
        if self._option not in MEMBER_OPTIONS:
            return []
        return refs_of(self._naming.find(str(item), self._option, self._is_approver)) or self._naming.former.get(
            fold(str(item)), []
        )

    def _about_shown(self, key: str) -> list[Ref]:
        return refs_of(self._naming.holder(key, self._is_approver)) if self._option in MEMBER_OPTIONS else []

    def _inside_plan(self, item: dict[str, Any], shown: dict[str, Any]) -> Iterator[Difference]:
        subject, option, name = self._subject, self._option, name_in(item)
        given = {key: value for key, value in item.items() if key in ("user_limit", "properties")}
        yield from inner_values(
            subject,
            (option, shown["name"]),
            lambda: subject.list_edit(option).item(name),
            given,
            shown,
            lambda inner: subject.differs(option, {"add": [{"name": name, **inner}]}),
        )

    def given_name(self, key: str) -> str | None:
        """What the description calls an item of the server's list."""
        return next((name_in(item) for item in self._items if self._key(item) == key), None)


def subscriptions(subject: Subject) -> Iterator[Difference]:
    """A package's list is replaced whole by the file's, and what neither names stays on the server."""
    own = subject.entry.given("subscriptions")
    kept = [item for item in subject.described["subscriptions"] if not subject.differs("subscriptions", [item])]
    for place, item in enumerate(subject.described["subscriptions"]):

        def drop(place: int = place) -> None:
            if own is None:
                subject.entry.put("subscriptions", [{key: value for key, value in item.items() if value} for item in kept])
            elif isinstance(own, list):
                subject.entry.editor.remove((*subject.entry.path_of("subscriptions"), place))
            else:
                raise NotEditableError("its list is not written item by item")

        if item not in kept:
            label = " ".join(item[key] for key in ("scope", "service", "event") if item.get(key))
            yield Difference(subject.ref.field("subscriptions", label), GONE, drop)
