"""Services and their instances, for customers and for users."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from . import approvals, catalogue, exchange, lookups
from .holdings import Place, add_holding, drafted
from .model import OFF, ON, Customer, Holding, User, World
from .provisioning import Queue, add_status, switch_off, wanted_status
from .wire import Node, RefusalError, add, fill

_SELECTORS = ("name", "fullname")
_CHILDREN = ("instances", "distributiongroups", "contacts")


def _place(world: World, customer: Customer, user: User | None, node: Node) -> Place:
    name = node.word("name")
    word = (name or node.word("fullname")).lower().replace(" ", "")
    for service in _available(world, customer, user):
        if word == (service.name if name else service.full_name).lower().replace(" ", ""):
            return Place(customer, user, service)
    raise RefusalError(21, f"Service '{node.word('name')}' does not exist or is not configured.")


def _available(world: World, customer: Customer, user: User | None) -> Iterator[catalogue.Service]:
    resold = None if user or world.switches.resells_everything or not customer.parent else resold_to(world, customer)
    for service in world.offered():
        is_held = service.key in customer.services and customer.services[service.key].status != OFF
        if user:
            if is_held and service.is_for_users:
                yield service
        elif is_held or resold is None or service.name in (*resold, *catalogue.BUILT_IN):
            yield service


def resold_to(world: World, customer: Customer) -> set[str]:
    """The services that its parent's Reseller lists as enabled."""
    parent, names = world.customers[str(customer.parent).lower()], set()
    for service in world.offered():
        holding = parent.services.get(service.key)
        if service.name == "Reseller" and holding and holding.status != OFF:
            listed = ElementTree.fromstring(
                holding.settings.get("services", f"<services>{service.settings['services']}</services>")
            )
            names |= {item.findtext("name", "") for item in listed if item.findtext("enabled", "").lower() == "true"}
    return names


def find(world: World, customer: Customer, user: User | None, query: Node, parent: Element) -> None:
    matches = lookups.matcher(world, query, (*_SELECTORS, "location", "status"))
    for service in _available(world, customer, user):
        holding = Place(customer, user, service).holding
        values = {
            "name": service.name,
            "fullname": service.full_name,
            **({} if user else {"location": service.location or customer.location}),
        }
        if matches({**values, "status": holding.status}):
            row = fill(add(parent, "service"), **values)
            add_status(world, row, holding)
            _find_instances(world, Place(customer, user, service), query, row)


def get(world: World, customer: Customer, user: User | None, query: Node, parent: Element) -> None:
    place = _place(world, customer, user, query)
    if user and not (world.switches.unheld_services_shown or _has_begun(place.holding)):
        raise RefusalError(21, f"Service '{place.service.name}' not found for user '{user.name}'.")
    node = fill(add(parent, "service"), name=place.service.name, fullname=place.service.full_name)
    add_holding(world, place, query, node)
    _add_instances(world, place, query, node)
    if place.service.name == "HE":
        exchange.get(world, customer, user, query, node)


def _has_begun(holding: Holding) -> bool:
    return holding.status != OFF or holding.held


def _asked_instances(world: World, place: Place, query: Node) -> Node | None:
    """The query's <instances>, if the reply is to have them."""
    asked, switches = query.one("instances"), world.switches
    if asked and not (place.service.has_instances or switches.instances_asked_anywhere):
        raise RefusalError(10, f"Service '{place.service.name}' is not a multi-instance service.")
    return asked if place.service.has_instances and (switches.unprovisioned_instances or _has_begun(place.holding)) else None


def _find_instances(world: World, place: Place, query: Node, parent: Element) -> None:
    if world.switches.users_instances_by_get:
        _add_instances(world, place, query, parent)
    elif place.user and query.word("name") and _asked_instances(world, place, query):
        holder = add(parent, "instances")
        for instance in place.holding.instances.values():
            add_status(world, fill(add(holder, "instance"), name=instance.name), instance)


def _add_instances(world: World, place: Place, query: Node, parent: Element) -> None:
    asked = _asked_instances(world, place, query)
    if asked is None or (place.user and not (world.switches.users_instances_by_get or asked.word("instance/name"))):
        return
    holder = add(parent, "instances")
    for item in asked.all("instance") or [asked]:
        name = item.word("name").lower()
        if name and name not in place.holding.instances:
            raise RefusalError(10, f"Instance '{item.word('name')}' not found.")
        for key, instance in place.holding.instances.items():
            if name in ("", key):
                add_holding(
                    world,
                    dataclasses.replace(place, instance=instance.name),
                    item if world.switches.queries_inside_instances else query.only("properties", "resourceconfiguration"),
                    fill(add(holder, "instance"), name=instance.name),
                )


def set_(world: World, queue: Queue, customer: Customer, user: User | None, node: Node) -> None:
    place = _place(world, customer, user, node)
    instances = node.all("instances/instance") if place.service.has_instances else []
    only_children = node.sets_more_than(*_SELECTORS) and not node.sets_more_than(*_SELECTORS, *_CHILDREN)
    if user and not user.enabled:
        raise RefusalError(15, f"User '{user.name}' is disabled.")
    if not only_children or (instances and place.holding.status == OFF):
        _change(world, queue, place, node)
    for item in instances:
        if not item.word("name"):
            raise RefusalError(10, "An instance needs a name.")
        _change(world, queue, dataclasses.replace(place, instance=item.word("name")), item)
    if place.service.name == "HE":
        exchange.set_(world, customer, user, node)


def _change(world: World, queue: Queue, place: Place, node: Node) -> None:
    removing = wanted_status(node) == OFF
    kind = "User Service" if place.user else "Customer Service"
    if not removing:
        if place.user and place.offer.status not in (ON, "Pending"):
            raise RefusalError(10, f"The customer's service '{place.service.name}' has not finished provisioning.")
        drafted(world, place, node)  # a faulty change is refused, not held
    holding = place.stored()

    def carry_out() -> None:
        if removing:
            queue.add(
                "Deprovision", kind, holding, lambda: take_down(place.customer, place.user, place.service.key, place.instance)
            )
            return
        vars(holding).update(vars(drafted(world, place, node)))
        if place.user:
            place.customer.indexes.users.file(place.user)
            place.user.roles = sorted({*place.user.roles, *set(place.service.user_roles) & set(place.customer.roles)})
        queue.add("Provision", kind, holding)

    event = ("userservices" if place.user else "services", place.service.full_name, "Deprovision" if removing else "Provision")
    approvals.gate(world, queue, place.customer, holding, event, node, carry_out)


def take_down(customer: Customer, user: User | None, name: str, instance: str | None = None) -> None:
    """Deprovisioning destroys what the service held, for the customer and for its users."""
    owners: list[Customer | User] = [user] if user else [customer, *customer.users.values()]
    for owner in owners:
        holding = owner.services.get(name)
        if holding and instance:
            if gone := holding.instances.get(instance.lower()):
                switch_off(gone)
        elif holding:
            switch_off(owner.services.pop(name))
    if user is None:
        customer.drop_indexes()
    elif user.name.lower() in customer.users:
        customer.indexes.users.file(user)
    if name == "HE" and user is None:
        customer.groups, customer.contacts = [], []


def delete_instances(world: World, queue: Queue, customer: Customer, node: Node) -> None:
    place = _place(world, customer, None, node)
    items = node.all("instances/instance")
    if not (items and place.service.has_instances):
        raise RefusalError(10, "Only an instance of a service can be deleted.")
    for item in items:
        instance = place.holding.instances.get(item.word("name").lower())
        if instance is None:
            raise RefusalError(10, f"Instance '{item.word('name')}' not found.")
        _delete_instance(world, queue, place, instance)


def _delete_instance(world: World, queue: Queue, place: Place, instance: Holding) -> None:
    if instance.status != OFF:
        world.deleted_while_provisioned.append(instance.name)

    def erase() -> None:
        for user in (None, *place.customer.users.values()):
            dataclasses.replace(place, user=user).holding.instances.pop(instance.name.lower(), None)

    queue.add("Delete", "Instance", instance, erase)
