"""All that a tenant holds, each entity as the options that would describe it. An export and a drift check both start here."""

from __future__ import annotations

import collections
import dataclasses
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import Any

from ...api.data import as_list
from ...api.documents import Element, child_named, flag, fold, text
from ...engine import properties
from ...engine.fields import Table, Values
from ...resources import customer, user_fields
from ...resources.approval_provider import GROUP_TABLE, PROVIDER_TABLE
from ...resources.contact import Contacts
from ...resources.distribution_group import DistributionGroups
from ...resources.members import identity_of
from ...resources.owned_properties import (
    CUSTOMER_MIRRORS,
    OWNED_IN_A_CUSTOMER,
    OWNED_IN_A_SERVICE,
    OWNED_IN_A_USER,
    USER_MIRRORS,
)
from ...resources.service import CUSTOMER_TABLE, USER_TABLE
from ...resources.service_items import SWITCHES
from ...resources.service_plans import CUSTOMER_PLAN_TAGS, FILE_SHARING, USER_PLAN_TAGS, plan_nodes
from ...resources.service_reader import EVERYTHING
from ...secrecy import Secrecy
from ...secrets import HIDDEN, hide
from ...unknown import ALL
from ..snapshot import Snapshot, approval_groups, is_provisioned
from .unshown import note_unshown

_OF_A_USER = dataclasses.replace(EVERYTHING, resources=False, instances=False)
_NOT_EXPORTED = {"customer": OWNED_IN_A_CUSTOMER | CUSTOMER_MIRRORS, "user": OWNED_IN_A_USER | USER_MIRRORS}
_SUGGESTED_FORMATS = ("%1g%s", "%g", "%g%1s", "%g.%s")


@dataclasses.dataclass(eq=False)
class Item:
    """One entity. Its kind and name are those that a plan would show."""

    kind: str
    name: str
    table: Table
    node: Element
    selector: Values = dataclasses.field(default_factory=dict)  # the options that pick it, where its table has none
    parts: list[Item] = dataclasses.field(default_factory=list)  # a user's services, or a provider's groups
    offer: Item | None = None  # the customer's service, for a user's
    bare_plans: set[tuple[str, str]] = dataclasses.field(default_factory=set)  # tags and names of those with no properties

    def __post_init__(self) -> None:
        values = self.table.read(self.node)
        for option in user_fields.PROPERTY_OPTIONS:
            if option in self.table and (holder := self.node.find(self.table[option].path)) is not None:
                values[option] = properties.writable(holder, _NOT_EXPORTED.get(self.kind, OWNED_IN_A_SERVICE))
        if values.get("settings"):
            values["settings"] = {tag: data for tag, data in values["settings"].items() if not _is_stock(tag, data)}
        hidden = hide(self.table.export(values))
        self.held = bool(flag(self.node, "approvalpending"))
        self.shown = values  # blanks and defaults too
        self.secrets = list(_hidden_keys(hidden))
        self.options: Values = _without_hidden(hidden)
        self.unshown = self.table.unshown(self.node, values, (field.option for field in self.table))
        for option in SWITCHES.keys() & self.unshown:  # an exact list that lacks an item would switch it off
            self.options.pop(option, None)

    def withhold(self, secrecy: Secrecy) -> None:
        """Take out the properties that the task calls secret, as those were whose names give them away."""
        hidden = secrecy.without_secret_properties(self.options)
        self.secrets += _hidden_keys(hidden)
        self.options = _without_hidden(hidden)


class Contents:
    """What could not be read is missing here, and is in `unknown`."""

    def __init__(self, snapshot: Snapshot, users: Container[str] | None = None) -> None:
        """`users` are the only ones to read, if not all are needed."""
        self._wanted_users = users
        self._snapshot = snapshot
        self.scope = snapshot.scope
        self.unknown = snapshot.unknown
        self.customer = self._customer()
        self.services = _by_name(self._services())
        self.users = self._users()
        self.contacts = self._recipients("contact", Contacts)
        self.groups = self._recipients("distribution_group", DistributionGroups)
        self.providers = list(map(_provider, readable_providers(snapshot)))
        note_unshown(self.scope, self)
        for item in self if self.scope.session.secrets.property_names else ():
            item.withhold(self.scope.session.secrets)

    def __iter__(self) -> Iterator[Item]:
        for item in (self.customer, *self.services, *self.users, *self.contacts, *self.groups, *self.providers):
            yield from (item, *item.parts)

    def _customer(self) -> Item:
        node = self.scope.get(properties.query(detail=True, hidden=False))
        return Item("customer", self.scope.code, customer.TABLE, node)

    def _services(self) -> list[Item]:
        items: list[Item] = []
        for name in self._snapshot.service_names:
            with self.unknown.reading("service", name, along=[("user_service", f"{ALL}/{name}")]):
                items += self._service(name, None)
                with self.unknown.reading("service", f"{name}/{ALL}", along=[("user_service", f"{ALL}/{name}/{ALL}")]):
                    for instance in self._snapshot.instance_names(name, EVERYTHING):
                        items += self._service(name, instance)
        return items

    def _service(self, name: str, instance: str | None) -> list[Item]:
        node = self._snapshot.service(name, instance, EVERYTHING)
        if node is None or not is_provisioned(node):
            return []
        plans = plan_nodes(node, (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS))
        bare = {(plan.tag, text(plan, "name")) for plan in plans for holder in plan.iterfind("properties") if not len(holder)}
        _trim_plan_properties(node)
        selector = {"name": name, "instance": instance} if instance else {"name": name}
        item = Item("service", "/".join(selector.values()), CUSTOMER_TABLE, node, selector, bare_plans=bare)
        if fold(name) == fold(FILE_SHARING):
            item.options.pop("user_plans", None)  # they are built in
        return [item]

    def _users(self) -> list[Item]:
        rows = sorted(self._snapshot.users, key=lambda row: (len(text(row, "id")), text(row, "id")))
        rows = [row for row in rows if self._wanted_users is None or text(row, "name") in self._wanted_users]
        users: dict[str, Item] = {}
        with self.unknown.reading("user", along=[("user_service", ALL)]):
            nodes = self._snapshot.user_details([text(row, "name") for row in rows], with_properties=True)
            users = {name: Item("user", name, user_fields.TABLE, node) for name, node in nodes.items()}
        for offer in self.services if users else ():
            with self.unknown.reading("user_service", f"{ALL}/{offer.name}"):
                self._add_holdings(offer, users)
        return list(users.values())

    def _add_holdings(self, offer: Item, users: dict[str, Item]) -> None:
        others = [name for name in self._snapshot.active_users if name not in users]
        held = self._snapshot.user_services(offer.selector["name"], offer.selector.get("instance"), _OF_A_USER, but=others)
        for name, node in held.items():
            _trim_plan_properties(node, offer.node)
            if name in users:
                users[name].parts.append(
                    Item("user_service", f"{name}/{offer.name}", USER_TABLE, node, offer.selector, offer=offer)
                )

    def _recipients(self, kind: str, resource: type[Contacts | DistributionGroups]) -> list[Item]:
        nodes: list[Element] = []
        with self.unknown.reading(kind):
            nodes = self._snapshot.mail.listed(resource.tag, members=True)
        return _by_name(Item(kind, name, resource.table, node) for name, node in zip(recipient_names(nodes), nodes))


def readable_providers(snapshot: Snapshot) -> list[Element]:
    """The approval providers, as far as they can be read. The rest is noted as unknown."""
    providers: list[Element] = []
    with snapshot.unknown.reading("approval_provider", along=[("approval_group", ALL)]):
        providers = snapshot.providers
        with snapshot.unknown.reading("approval_group"):
            approval_groups(providers)
    return providers


def recipient_names(nodes: Sequence[Element]) -> list[str]:
    """The names of contacts or groups. Namesakes get their addresses too."""
    names = [text(node, "displayname") for node in nodes]
    counts = collections.Counter(map(fold, names))
    return [name if counts[fold(name)] == 1 else f"{name} ({identity_of(node)})" for name, node in zip(names, nodes)]


def listed(value: Any) -> list[Any]:
    """The items of an exported list option, which `roles` has under `set`."""
    return list(value["set"] if isinstance(value, dict) else value or ())


def name_of(item: Any) -> str:
    """A plan is exported as its name, or as a mapping with more."""
    return str(item["name"] if isinstance(item, dict) else item)


def _by_name(items: Iterable[Item]) -> list[Item]:
    """The server's order changes as it is written to. A service comes before its instances."""
    return sorted(items, key=lambda item: fold(item.name).split("/"))


def _provider(node: Element) -> Item:
    groups = [Item("approval_group", text(group, "name"), GROUP_TABLE, group) for group in node.iterfind("groups/group")]
    return Item("approval_provider", text(node, "name"), PROVIDER_TABLE, node, {"name": text(node, "name")}, _by_name(groups))


def _is_stock(tag: str, data: Any) -> bool:
    """Whether a setting is as CPSM makes it. No source shows these two being set, so they are exported only when chosen."""
    if tag == "customeraddressformats" and isinstance(data, dict):
        formats = [item for item in as_list(data.get("address")) if isinstance(item, dict)]
        chosen = (
            item.get("primary") or item.get("assigned") or item.get("pattern") not in _SUGGESTED_FORMATS for item in formats
        )
        return not (data.get("customerwide") or any(chosen))
    return tag == "customeroustructure" and fold(str(data)) == "ungrouped"


def _hidden_keys(data: Any) -> Iterator[str]:
    pairs: Iterable[tuple[Any, Any]] = data.items() if isinstance(data, dict) else enumerate(data)
    for key, value in pairs:
        if value == HIDDEN:
            yield str(data.get("name", key) if key == "value" else key)
        elif isinstance(value, (dict, list)):
            yield from _hidden_keys(value)


def _without_hidden(data: Any) -> Any:
    if isinstance(data, list):
        return [_without_hidden(item) for item in data]
    if not isinstance(data, dict):
        return data
    kept = {key: _without_hidden(value) for key, value in data.items() if value != HIDDEN}
    return {key: value for key, value in kept.items() if value != {}}


def _trim_plan_properties(node: Element, inherited: Element | None = None) -> None:
    """Keep the plan properties that can be set and, for a user, that differ from the customer's."""
    for plan in plan_nodes(node, (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS)):
        base = None if inherited is None else child_named(inherited, plan.tag, text(plan, "name"))
        items = () if base is None else base.iterfind("properties/property")
        given = {item.findtext("name"): item.findtext("value") for item in items}
        for holder in plan.iterfind("properties"):
            kept = properties.writable(holder, frozenset())
            for item in list(holder):
                if (name := item.findtext("name")) not in kept or given.get(name) == item.findtext("value"):
                    holder.remove(item)
