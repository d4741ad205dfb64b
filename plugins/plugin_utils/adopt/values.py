"""Correcting single values, also those inside properties, settings and plans."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, Callable

from ...module_utils.api.data import as_list
from ...module_utils.api.documents import fold
from ...module_utils.engine.kinds import CONTROL_CHARACTER, spelt
from ...module_utils.engine.ref import Ref
from ...module_utils.engine.settings import portable
from ...module_utils.secrecy import leaves
from ...module_utils.secrets import find_secrets, is_mask
from ...module_utils.tenant.export.refusals import refusal_of
from ..editing.editor import NotEditableError, VaultedError
from .difference import CHANGED, GONE, Difference, is_now, unwritable
from .entry import Entry, name_in
from .subject import Subject

Place = Callable[[], Entry]  # called only to write, as it may add an entry to the file

IN_THE_PANEL = "Correct it in the panel, or list it in tenant_keep."


def option_value(subject: Subject, option: str) -> Difference:
    """An option that holds one value."""
    ref, shown = subject.ref.field(option), subject.entity.values.get(option)
    if shown is None:
        return unwritable(ref, "may have changed", "the server does not show it", "Take it out of the file if it is blank.")
    if option == "enabled" and shown:
        return Difference(ref, is_now(True), lambda: subject.entry.reset(option, True))
    is_blank = isinstance(shown, str) and fold(shown) == "unassigned" and not subject.differs(option, "")
    value = "" if is_blank else shown
    if problem := refusal_of(subject.table, option, value):
        return unwritable(ref, is_now(shown), f"the option does not take that ({problem})", IN_THE_PANEL)
    return written(subject, (option,), lambda: subject.entry, subject.described.get(option), value)


def written(subject: Subject, path: tuple[str, ...], place: Place, old: Any, value: Any) -> Difference:
    """Gives the last key of the path this value, in the mapping at `place`."""
    ref, secrets = subject.ref.field(*path), subject.job.resource.session.secrets
    if len(path) > 1 and any(find_secrets({path[-1]: value}, secrets.is_secret)):
        return unwritable(
            ref, CHANGED, "a secret is never written", "Put the new value into Vault, or apply the file to set it back."
        )
    if any(str(item) in subject.text.vaulted for _key, item in leaves([old, value])):
        return vaulted(ref)
    if any(CONTROL_CHARACTER.search(str(item)) or is_mask(item) for _key, item in leaves(value)):
        return unwritable(ref, CHANGED, "no option takes its value", IN_THE_PANEL)
    return Difference(ref, is_now(value), lambda: place().put(path[-1], value))


def vaulted(ref: Ref) -> Difference:
    def write() -> None:
        raise VaultedError("its value comes from Vault", "Encrypt the new value with ansible-vault.")

    return Difference(ref, CHANGED, write)


def inner_values(
    subject: Subject, path: tuple[str, ...], place: Place, given: dict[str, Any], shown: Any, differs: Callable[[Any], bool]
) -> Iterator[Difference]:
    """The keys of a mapping that differ. `differs` judges a mapping in its place."""
    shown = shown if isinstance(shown, dict) else {}
    for key, value in given.items():

        def key_differs(inner: Any, key: str = key) -> bool:
            return differs({key: inner})

        def inside(key: str = key) -> Entry:
            return place().inside(key)

        if value is None or not key_differs(value):
            continue
        found = shown.get(spelt(key, shown))
        if found is None:
            yield Difference(subject.ref.field(*path, key), GONE, lambda key=key: place().take_out(key))  # type: ignore[misc]
        elif isinstance(value, dict) and isinstance(found, dict):
            yield from inner_values(subject, (*path, key), inside, value, found, key_differs)
        elif isinstance(value, list) and value and all(isinstance(item, dict) and "name" in item for item in value):
            yield from _named_items(subject, (*path, key), place, value, as_list(found), key_differs)
        else:
            stays_a_number = type(value) is int and re.fullmatch("0|[1-9][0-9]*", str(found))
            yield written(subject, (*path, key), place, value, int(found) if stays_a_number else portable(found))


def _named_items(
    subject: Subject, path: tuple[str, ...], place: Place, given: list[Any], shown: list[Any], differs: Callable[[Any], bool]
) -> Iterator[Difference]:
    by_name = {fold(name_in(item)): item for item in shown}
    for item in given:
        name = name_in(item)

        def entry(name: str = name) -> Entry:
            return place().item(path[-1], name)

        def item_differs(inner: Any, name: str = name) -> bool:
            return differs([{"name": name, **inner}])

        if fold(name) in by_name:
            yield from inner_values(subject, (*path, name), entry, item, by_name[fold(name)], item_differs)
        else:
            yield Difference(subject.ref.field(*path, name), GONE, lambda entry=entry: remove_own(entry()))  # type: ignore[misc]


def remove_own(entry: Entry) -> None:
    if not entry.own:
        raise NotEditableError("a package or a rule gives it", "Take it out there.")
    entry.editor.remove(entry.path)
