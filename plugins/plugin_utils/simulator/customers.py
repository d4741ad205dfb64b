"""Customers: the root of nearly every request."""

from __future__ import annotations

import dataclasses
import re
from xml.etree.ElementTree import Element

from . import approvals, catalogue, lookups, mail_domains, properties, services, users
from .model import OFF, ON, PROVIDER, Customer, Holding, World
from .provisioning import Queue, add_status, switch_off, wanted_status
from .wire import Node, RefusalError, add, add_list, fill

_REQUIRED = ("fullname", "contactname", "contactemail", "primarydomain")
_FIELDS = (*_REQUIRED, "billingid", "address", "phone", "fax", "customeroustructure")
_SELECTORS = ("name", "id", "fullname", "billingid")
_CHILDREN = ("user", "service", "approvalproviders", "approvalresponses")


def _values(customer: Customer) -> dict[str, object]:
    return {**customer.fields, "name": customer.name, "id": customer.id, "status": customer.status}


def _select(world: World, node: Node) -> Customer | None:
    """By the first selector that is given."""
    given = [(tag, node.word(tag).lower()) for tag in _SELECTORS if node.word(tag)]
    if not given:
        return None
    tag, word = given[0]
    if tag == "name":
        return world.customers.get(word)
    return next((customer for customer in world.customers.values() if str(_values(customer).get(tag, "")).lower() == word), None)


def _require(world: World, node: Node) -> Customer:
    customer = _select(world, node)
    if customer is None:
        raise RefusalError(34, f"Customer '{node.word('name') or node.word('fullname')}' not found.")
    return customer


def add_summary(parent: Element, tag: str, customer: Customer) -> Element:
    fields = customer.fields
    return fill(
        add(parent, tag),
        name=customer.name,
        id=customer.id,
        fullname=fields["fullname"],
        billingid=fields.get("billingid"),
        primarydomain=fields["primarydomain"],
    )


def _candidates(world: World, name: str) -> list[Customer]:
    """Those that a FIND may match, so that a search in one customer costs the same in a large estate."""
    if not name or world.switches.like_matching:
        return list(world.customers.values())
    return [world.customers[name.lower()]] if name.lower() in world.customers else []


def find(world: World, query: Node, reply: Element) -> None:
    matches = lookups.matcher(world, query, (*_SELECTORS, "primarydomain", "status"))
    above = query.one("parent")
    if above and not world.switches.parent_filter_taken:
        raise RefusalError(1, "The filter 'parent' is not valid.")
    parent = _select(world, above) if above else None
    searches_users = world.switches.users_searched_everywhere or any(map(query.word, _SELECTORS))
    for customer in _candidates(world, query.word("name")):
        if not (world.shows(customer) and matches(_values(customer))) or (
            above and world.switches.parent_filter and not (parent and customer.parent == parent.name)
        ):
            continue
        row = add_summary(reply, "customer", customer)
        add_status(world, row, customer)
        if service := query.one("service"):
            services.find(world, customer, None, service, row)
        if searches_users and (user := query.one("user")):
            users.find(world, customer, user, row)


def get(world: World, query: Node, reply: Element) -> None:
    customer = _require(world, query)
    if not world.shows(customer):
        raise RefusalError(34, f"Customer '{customer.name}' not found.")
    if len(query.all("user")) > 1 and not world.switches.several_users_taken:
        raise RefusalError(15, "Only one user can be selected.")
    node, fields = add_summary(reply, "customer", customer), customer.fields
    add(node, "location", customer.location)
    if customer.parent:
        add_summary(node, "parent", world.customers[customer.parent.lower()])
    fill(node, **{tag: fields.get(tag) for tag in ("contactname", "contactemail", "address", "phone", "fax")})
    fill(node, customerou=_unit(world, customer), customeroustructure=fields.get("customeroustructure", "ungrouped"))
    add_list(node, "domains", "domain", customer.domains)
    add_list(node, "locations", "name", ["Unassigned"])
    add_list(node, "departments", "name", ["Unassigned"])
    fill(add(node, "password"), **customer.policy)
    lookups.add_roles(node, customer.roles)
    add(node, "enabled", customer.enabled)
    add_status(world, node, customer)
    lookups.add_properties(node, query.one("properties"), _properties(world, customer))
    properties.add_rules(world, node)
    for service in query.all("service"):
        services.get(world, customer, None, service, node)
    for user in query.all("user")[: None if world.switches.chained_gets else 1]:
        users.get(world, customer, user, node)
    approvals.get(world, customer, None, query, node)


def _unit(world: World, customer: Customer) -> str:
    if customer.parent in (None, PROVIDER):
        return "Customers"
    reseller = world.customers[str(customer.parent).lower()]
    return f"{reseller.fields['fullname']}({reseller.name}),{_unit(world, reseller)}"


def _properties(world: World, customer: Customer) -> dict[str, str]:
    return {
        **lookups.mirrored(catalogue.CUSTOMER_MIRRORS, customer.fields),
        "ShortName": customer.name,
        **catalogue.CUSTOMER_PROPERTIES,
        **properties.owned_by_customer(world, customer),
        **customer.properties,
    }


def set_(world: World, queue: Queue, node: Node) -> None:
    customer = _select(world, node)
    if customer is None:
        if not node.sets_more_than(*_SELECTORS, *_CHILDREN, "status") and not node.word("fullname"):
            _require(world, node)
        customer = _new(world, node)
        _update(world, queue, customer, node)
        world.customers[customer.name.lower()] = customer
        world.note_creation(customer)
    elif wanted_status(node) == OFF:
        queue.add("Deprovision", "Customer", customer, lambda: _take_down(customer))
    elif node.sets_more_than("name", "id", *_CHILDREN, *(() if node.word("name") or node.word("id") else ("fullname",))):
        _update(world, queue, customer, node)
    elif customer.status == OFF:
        if not world.switches.any_set_provisions:
            raise RefusalError(1, f"Customer '{customer.name}' is not provisioned.")
        queue.add("Provision", "Customer", customer)
    for service in node.all("service"):
        services.set_(world, queue, customer, None, service)
    for user in node.all("user"):
        users.set_(world, queue, customer, user)
    approvals.set_(world, customer, None, node)


def _new(world: World, node: Node) -> Customer:
    if not all(node.word(tag) for tag in _REQUIRED):
        raise RefusalError(6, "A new customer needs fullname, contactname, contactemail and primarydomain.")
    code = node.word("name")
    if not code:
        code = initials = "".join(re.findall(r"\b[A-Za-z]", node.word("fullname"))).upper()[:10] or "C"
        for number in range(1, len(world.customers) + 2):
            if code.lower() in world.customers:
                code = f"{initials}{number}"
    if not re.fullmatch("[A-Za-z0-9]{1,20}", code):
        raise RefusalError(1, "The code must be 1 to 20 letters and digits.")
    above = node.one("parent")
    location = world.locations.get(node.word("location").lower() or next(iter(world.locations)))
    if location is None:
        raise RefusalError(20, f"Location '{node.word('location')}' not found.")
    customer = Customer(
        code, id=world.next_id(), parent=_require(world, above).name if above else PROVIDER, location=location["name"]
    )
    if not (world.switches.resells_everything or services.resold_to(world, customer)):
        raise RefusalError(1, f"Customer '{customer.parent}' is not a reseller.")
    customer.services["Proxy"] = Holding("Proxy", ON)
    return customer


def _update(world: World, queue: Queue, customer: Customer, node: Node) -> None:
    draft = dataclasses.replace(customer, fields=dict(customer.fields), policy=dict(customer.policy))
    draft.fields.update({tag: value for tag in _FIELDS if (value := node.text(tag)) is not None})
    draft.properties = lookups.new_mirrored_properties(
        node,
        customer.properties,
        {**catalogue.CUSTOMER_PROPERTIES, **properties.owned_by_customer(world, customer)},
        catalogue.CUSTOMER_MIRRORS,
        draft.fields,
    )
    draft.fields = {tag: value for tag, value in draft.fields.items() if value}
    if not all(draft.fields.get(tag) for tag in _REQUIRED):
        raise RefusalError(1, "A required field is empty.")
    if world.switches.property_rules_enforced:
        properties.enforce(_properties(world, draft))
    primary = draft.fields["primarydomain"] = draft.fields["primarydomain"].lower()
    given = [domain.value.strip().lower() for domain in node.all("domains/domain")] if node.has("domains") else customer.domains
    draft.domains = sorted(lookups.replaced(world, customer.domains, [primary, *given]))
    draft.roles = lookups.new_roles(
        world, node, customer.roles, world.customers[(customer.parent or customer.name).lower()].roles
    )
    for tag, current in customer.policy.items():
        given_value = node.flag(f"password/{tag}") if isinstance(current, bool) else node.number(f"password/{tag}")
        draft.policy[tag] = current if given_value is None else given_value
    enabled = node.flag("enabled")
    enabling = bool(enabled) and not customer.enabled and wanted_status(node) is None
    draft.enabled = customer.enabled if enabled is None else enabled
    vars(customer).update(vars(draft))
    if world.switches.new_domains_relay:
        mail_domains.follow(customer)
    if enabling and world.switches.enabling_leaves_pending:
        customer.status = "Pending"
    else:
        queue.add("Provision", "Customer", customer)


def _take_down(customer: Customer) -> None:
    for user in customer.users.values():
        users.take_down(customer, user)
    for name in list(customer.services):
        if name != "Proxy":
            services.take_down(customer, None, name)
    switch_off(customer)


def delete(world: World, queue: Queue, node: Node) -> None:
    """Whatever inner tag is not understood, the DELETE falls on the customer."""
    customer = _require(world, node)
    if node.has("user") or node.has("service"):
        for user in node.all("user"):
            users.delete(world, queue, customer, user)
        for service in node.all("service"):
            services.delete_instances(world, queue, customer, service)
        return
    if customer.status != OFF:
        world.deleted_while_provisioned.append(customer.name)
    queue.add("Delete", "Customer", customer, lambda: _erase(world, customer))


def _erase(world: World, customer: Customer) -> None:
    for below in [other for other in world.customers.values() if other.parent == customer.name]:
        world.deleted_while_provisioned.append(below.name)
        _erase(world, below)
    world.upns.difference_update(user.fields["upn"].lower() for user in customer.users.values())
    world.customers.pop(customer.name.lower(), None)
