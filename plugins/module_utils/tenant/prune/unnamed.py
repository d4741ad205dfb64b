"""What the export of an entity would hold, and its description does not name."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...api.documents import fold
from ...engine.fields import Values
from ...engine.lists import Edit
from ..export.contents import Item, listed, name_of

Path = tuple[str, ...]


def unnamed_paths(item: Item, wanted: Values) -> Iterator[Path]:
    """Such as ("phone",), ("roles", "Help Desk") and ("user_plans", "EX_FULL", "user_limit")."""
    options = {option: value for option, value in item.options.items() if option not in ("name", "domains")}
    if options.get("enabled"):
        del options["enabled"]
    if "roles" in options:
        options["roles"] = listed(options["roles"])
    # The primary address goes without saying. One that is being replaced stays as an alias, which nothing names.
    main = "primary_email" if "primary_email" in item.table else "email"
    if "email_addresses" in item.table:
        primary = fold(wanted.get(main) or options.get(main) or "")
        options["email_addresses"] = [address for address in item.shown["email_addresses"] or () if fold(address) != primary]
    return _in_mapping(options, wanted)


def _in_mapping(held: dict[str, Any], wanted: Any, in_settings: bool = False) -> Iterator[Path]:
    named = {fold(key): value for key, value in wanted.items()} if isinstance(wanted, dict) else {}
    for key, value in held.items():
        yield from ((key, *path) for path in _in_value(value, named.get(fold(key)), in_settings or key == "settings"))


def _in_value(held: Any, wanted: Any, in_settings: bool) -> Iterator[Path]:
    if isinstance(held, dict) and (wanted is None or isinstance(wanted, dict)):
        yield from _in_mapping(held, wanted, in_settings)
    elif isinstance(held, list) and not (in_settings and not all(isinstance(item, dict) and "name" in item for item in held)):
        yield from _in_list(held, wanted, in_settings)
    elif wanted is None:  # among settings, a list of nameless items is given whole or not at all
        yield ()


def _in_list(held: list[Any], wanted: Any, in_settings: bool) -> Iterator[Path]:
    """An item that an exact list lacks, or that a list removes, is not unmanaged: the plan takes it away."""
    edit = wanted if isinstance(wanted, Edit) else Edit(tuple(wanted if isinstance(wanted, list) else filter(None, [wanted])))
    added, removed = ({fold(label_of(item)): item for item in items} for items in (edit.add, edit.remove))
    for item in held:
        label = label_of(item)
        if fold(label) in added:
            inner = _in_mapping(item, added[fold(label)], in_settings) if isinstance(item, dict) else ()
            yield from ((label, *path) for path in inner)
        elif not (edit.exact or fold(label) in removed):
            yield (label,)


def label_of(item: Any) -> str:
    if isinstance(item, dict) and "name" not in item:  # a subscription
        return " ".join(str(item[key]) for key in ("scope", "service", "event") if item.get(key))
    return name_of(item)
