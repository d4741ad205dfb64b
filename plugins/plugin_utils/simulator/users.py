"""Users."""

from __future__ import annotations

import datetime
from xml.etree.ElementTree import Element

from . import approvals, catalogue, exchange, lookups, properties, services
from .model import OFF, USUAL_EXPIRY, Customer, User, World, copied
from .provisioning import Queue, add_status, switch_off, wanted_status
from .wire import Node, RefusalError, add, fill

_TEXTS = ("firstname", "lastname", "externalemail", "phone", "customfield1", "customfield2")
_PLACES = ("location", "department")
_MAX_NAME = 20


def _row_values(user: User) -> dict[str, object]:
    places = {tag: user.fields.get(tag, "Unassigned") for tag in _PLACES}
    return {"name": user.name, "id": user.id, "fullname": user.fields.get("fullname", ""), "upn": user.fields["upn"], **places}


def add_summary(parent: Element, user: User) -> Element:
    return fill(add(parent, "user"), **_row_values(user))


def _select(customer: Customer, node: Node, selectors: tuple[str, ...], add_suffix: bool) -> User | None:
    if name := node.word("name").lower():
        return customer.users.get(name) or (customer.users.get(f"{name}_{customer.name.lower()}") if add_suffix else None)
    tag = next((tag for tag in selectors if node.word(tag)), None)
    return customer.indexes.users.first(tag, node.word(tag).lower()) if tag else None


def _require(customer: Customer, node: Node, add_suffix: bool) -> User:
    user = _select(customer, node, ("id", "upn", "fullname"), add_suffix)
    if user is None:
        raise RefusalError(16, f"User '{node.word('name')}' not found.")
    return user


def find(world: World, customer: Customer, query: Node, parent: Element) -> None:
    matches = lookups.matcher(world, query, ("name", "id", "fullname", "upn", *_PLACES, "status"))
    service = query.one("service")
    if service and not (world.switches.all_users_services or query.word("name")):
        raise RefusalError(15, "A user must be named to find its services.")
    for user in customer.users.values():
        if world.shows(user) and matches({**_row_values(user), "status": user.status}):
            row = add_summary(parent, user)
            add_status(world, row, user)
            if service:
                services.find(world, customer, user, service, row)


def get(world: World, customer: Customer, query: Node, parent: Element) -> None:
    user = _require(customer, query, add_suffix=False)
    if not world.shows(user):
        raise RefusalError(16, f"User '{query.word('name')}' not found.")
    node = add_summary(parent, user)
    fill(
        node,
        **{tag: user.fields.get(tag) for tag in _TEXTS},
        expires=user.fields.get("expires", "Never"),
        legacyexchangedn=None,
        securityquestions=None,
    )
    fill(
        add(node, "password"),
        changeatnextlogon=user.change_password,
        expires=user.password_expires,
    )
    addresses = add(node, "addresses")
    for address in user.addresses:
        add(addresses, "address", address, **({"primary": "True"} if address == user.addresses[0] else {}))
    add(node, "x500proxyaddresses")
    lookups.add_roles(node, user.roles)
    fill(node, locked=user.locked, enabled=user.enabled)
    add_status(world, node, user)
    values = {
        **lookups.mirrored(catalogue.USER_MIRRORS, user.fields),
        **catalogue.USER_PROPERTIES,
        **properties.owned_by_user(world, customer, user),
        **user.properties,
        "objectClass": "user",
    }
    lookups.add_properties(node, query.one("properties"), values, readonly=("objectClass",))
    lookups.add_properties(
        node, query.one("additionalproperties"), {**catalogue.DIRECTORY_PROPERTIES, **user.directory_properties}
    )
    for service in query.all("service"):
        services.get(world, customer, user, service, node)
    approvals.get(world, customer, user, query, node)


def set_(world: World, queue: Queue, customer: Customer, node: Node) -> None:
    user = _select(customer, node, ("id", "upn"), add_suffix=True)
    if user is None:
        user = _new(world, customer, node)
        _change(world, queue, customer, user, node)
        customer.users[user.name.lower()] = user
        world.note_creation(user)
        customer.indexes.users.file(user)
        world.upns.add(user.fields["upn"].lower())
    elif node.sets_more_than("name", "id", "service", "approvalresponses") or not node.sets_more_than("name", "id"):
        _change(world, queue, customer, user, node)
    elif user.status == OFF and node.has("service"):
        if not world.switches.any_set_provisions:
            raise RefusalError(15, f"User '{user.name}' is not provisioned.")
        queue.add("Provision", "User", user)
    for service in node.all("service"):
        services.set_(world, queue, customer, user, service)
    approvals.set_(world, customer, user, node)


def _new(world: World, customer: Customer, node: Node) -> User:
    suffix, given = f"_{customer.name}", node.word("name")
    if not (given or node.word("upn")):
        raise RefusalError(15, "A new user needs a name or a UPN.")
    if given:
        short = given[: -len(suffix)] if given.lower().endswith(suffix.lower()) else given
    else:
        short = stem = node.word("upn").partition("@")[0][: _MAX_NAME - len(suffix) - 2]
        for number in range(1, 100):
            if (short + suffix).lower() in customer.users:
                short = f"{stem}{number}"
    name = short + suffix
    if len(name) > _MAX_NAME or set(name) & set('"/\\[]:;|=,+*?<>@'):
        raise RefusalError(15, f"'{name}' is not a valid user name.")
    upn = node.word("upn") or f"{name}@{customer.fields['primarydomain']}"
    _check_upn(world, customer, upn)
    full_name = " ".join(filter(None, (node.word("firstname"), node.word("lastname")))) or short
    fields = {"upn": upn, "fullname": full_name, "firstname": short, "lastname": "Default Lastname"}
    roles = ["Reporting Users", *(() if customer.users else catalogue.ADMINISTRATOR_ROLES)]
    return User(
        name,
        id=world.next_id(),
        fields=fields,
        password="generated",
        addresses=[upn.lower()],
        roles=sorted(set(roles) & set(customer.roles)),
    )


def _check_upn(world: World, customer: Customer, upn: str) -> None:
    if upn.lower() in world.upns:
        raise RefusalError(15, f"The UPN '{upn}' is in use.")
    _check_domain(customer, upn)


def _check_domain(customer: Customer, address: str) -> None:
    if address.partition("@")[2].lower() not in customer.domains:
        raise RefusalError(15, f"The domain of '{address}' is not one of the customer's.")


def _change(world: World, queue: Queue, customer: Customer, user: User, node: Node) -> None:
    removing = wanted_status(node) == OFF
    checked = _drafted(world, customer, user, node)  # a faulty change is refused, not held
    serving = world.served

    def carry_out() -> None:
        if removing:
            queue.add("Deprovision", "User", user, lambda: take_down(customer, user))
            return
        draft = checked if world.served == serving else _drafted(world, customer, user, node)
        enabling = draft.enabled and not user.enabled and wanted_status(node) is None
        world.upns.discard(user.fields["upn"].lower())
        world.upns.add(draft.fields["upn"].lower())
        vars(user).update(vars(draft))
        customer.indexes.users.file(user)
        if enabling and world.switches.enabling_leaves_pending:
            user.status = "Pending"
        else:
            queue.add("Provision", "User", user)

    approvals.gate(world, queue, customer, user, ("users", "", "Deprovision" if removing else "Provision"), node, carry_out)


def _drafted(world: World, customer: Customer, user: User, node: Node) -> User:
    """The user as the request would leave it."""
    draft = copied(user, fields=dict(user.fields))
    draft.fields.update({tag: value for tag in ("fullname", *_TEXTS, *_PLACES) if (value := node.text(tag)) is not None})
    if (upn := node.word("upn")) and upn.lower() != user.fields["upn"].lower():
        _check_upn(world, customer, upn)
        draft.fields["upn"] = upn
    if node.word("expires"):
        draft.fields["expires"] = _date(node.word("expires"), 36)
    draft.properties = lookups.new_mirrored_properties(
        node,
        user.properties,
        {**catalogue.USER_PROPERTIES, **properties.owned_by_user(world, customer, user)},
        catalogue.USER_MIRRORS,
        draft.fields,
    )
    draft.directory_properties = lookups.new_properties(
        node, "additionalproperties", user.directory_properties, catalogue.DIRECTORY_PROPERTIES
    )
    draft.fields = {
        tag: value
        for tag, value in draft.fields.items()
        if value and (tag, value) not in (("expires", "Never"), *((place, "Unassigned") for place in _PLACES))
    }
    _draft_password(world, customer, draft, node)
    if items := node.all("addresses/address"):
        given = [
            item.value.strip().lower()
            for item in sorted(items, key=lambda item: item.element.get("primary", "").lower() != "true")
        ]
        for address in set(given) - set(user.addresses):
            _check_domain(customer, address)
        draft.addresses = [given[0], *sorted(set(lookups.replaced(world, user.addresses, given)) - {given[0]})]
    for address in draft.addresses:
        if customer.address_is_taken(address, user):
            raise RefusalError(15, f"The address '{address}' is in use.")
    draft.roles = lookups.new_roles(world, node, user.roles, customer.roles)
    enabled = node.flag("enabled")
    draft.enabled = user.enabled if enabled is None else enabled
    draft.locked = user.locked and node.flag("locked") is not False
    return draft


def _draft_password(world: World, customer: Customer, draft: User, node: Node) -> None:
    if password := node.text("password/password"):
        classes = {
            "upper" if letter.isupper() else "lower" if letter.islower() else "digit" if letter.isdigit() else "sign"
            for letter in password
        }
        if len(password) < customer.policy["minimumlength"] or len(classes) < 2:
            raise RefusalError(15, "The password does not meet the password policy.")
        draft.password = password
        draft.password_expires = "Never" if draft.password_expires == "Never" else USUAL_EXPIRY
    change = node.flag("password/changeatnextlogin" if world.switches.odd_spellings else "password/changeatnextlogon")
    draft.change_password = draft.change_password if change is None else change
    if expires := node.word("password/expires"):
        date = _date(expires, 37)
        draft.password_expires = date if date == "Never" or world.switches.password_dates_kept else USUAL_EXPIRY
        if date == "Never" and not customer.policy["allowneverexpires"]:
            raise RefusalError(35, "This customer's passwords must expire.")


def _date(word: str, code: int) -> str:
    try:
        return (
            "Never"
            if word.lower() == "never"
            else datetime.datetime.strptime(word, "%Y-%m-%d").date().isoformat().replace("-", "")
        )
    except ValueError:
        raise RefusalError(code, f"'{word}' is not a date of the form YYYY-MM-dd.") from None


def take_down(customer: Customer, user: User) -> None:
    for name in list(user.services):
        services.take_down(customer, user, name)
    switch_off(user)


def delete(world: World, queue: Queue, customer: Customer, node: Node) -> None:
    user = _require(customer, node, add_suffix=True)
    if len(customer.users) == 1:
        raise RefusalError(15, "A customer's last user cannot be deleted.")
    if user.status != OFF:
        world.deleted_while_provisioned.append(user.name)

    def erase() -> None:
        customer.users.pop(user.name.lower(), None)
        customer.indexes.users.drop(user)
        world.upns.discard(user.fields["upn"].lower())
        exchange.forget(customer, exchange.user_path(customer, user))
        for group in customer.workflow_groups.values():
            group.members = [member for member in group.members if member != user.name]

    queue.add("Delete", "User", user, erase)
