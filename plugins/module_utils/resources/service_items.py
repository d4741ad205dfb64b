"""Offerings and applications: lists of things that a service switches on and off one by one."""

from __future__ import annotations

import collections
from typing import Any, NamedTuple

from ..api.documents import Element, child_named, descend, element, flag, fold, named, text
from ..engine.kinds import Context, choose
from ..engine.lists import Edit, Names
from .service_plans import HOSTED_APPS, is_service


class _Item(NamedTuple):
    label: str  # unique within the service
    other_names: tuple[str, ...]
    name: str
    collection: str | None
    enabled: bool


class Switches(Names):
    """The enabled items of `<tag>s`. A SET lists only those that change."""

    def __init__(self, service: str, tag: str, second_name: str, inside: str | None = None) -> None:
        super().__init__(tag)
        self._service = service  # the one that is known to have them
        self._second_name = second_name
        self._inside = inside

    def _items(self, service: Element | None) -> list[_Item]:
        if service is None:
            return []
        holders = service.findall(self._inside) if self._inside else [service]
        pairs = [(holder, node) for holder in holders for node in holder.iterfind(f"{self._tag}s/{self._tag}")]
        counts = collections.Counter(fold(text(node, "name")) for _holder, node in pairs)
        items = []
        for holder, node in pairs:
            name, collection = text(node, "name"), text(holder, "name") if self._inside else None
            path = f"{collection}/{name}" if collection else name
            others = (text(node, self._second_name), name, path)
            items.append(_Item(name if counts[fold(name)] == 1 else path, others, name, collection, bool(flag(node, "enabled"))))
        return items

    def known(self, wanted: Edit, service: Element) -> Edit:
        spellings = [(item.label, *item.other_names) for item in self._items(service)]
        return wanted.map(lambda given: choose(given, spellings, self._tag))

    def lists_any(self, service: Element) -> bool:
        return bool(self._items(service))

    def read(self, node: Element) -> Any:
        return [item.label for item in self._items(node) if item.enabled]

    def is_whole(self, entity: Element, path: str) -> bool:
        if not is_service(entity, self._service):
            return True
        holders = entity.findall(self._inside) if self._inside else [entity]
        lists = [holder.find(f"{self._tag}s") for holder in holders]
        return all(items is not None and all(flag(item, "enabled") is not None for item in items) for items in lists)

    def write(self, node: Element, value: Any, context: Context) -> None:
        for item in self._items(context.node):
            enabled = item.label in value
            if enabled == item.enabled and not (enabled and context.insisted):
                continue
            holder = node
            if self._inside and item.collection is not None:
                found = child_named(node, self._inside, item.collection)
                holder = named(self._inside, item.collection) if found is None else found
                node.append(holder)
            descend(holder, f"{self._tag}s").append(named(self._tag, item.name, element("enabled", str(enabled))))


OFFERINGS = Switches(HOSTED_APPS, "offering", "displayname")
APPLICATIONS = Switches("Citrix", "application", "adname", inside="servercollection")
SWITCHES = {"offerings": OFFERINGS, "applications": APPLICATIONS}
