"""What is not pruned, because something that stays needs it. Each function gives back what may go."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...api.documents import fold, text
from ...api.errors import NotShownError, listing
from ...api.provisioning import NOT_PROVISIONED
from ...engine import ref
from ...engine.fields import Values
from ...engine.plan import PRESENT
from ...resources.customer import sub_customers
from ...resources.distribution_group import LISTS, DistributionGroups
from ...resources.mail import CONTACT, GROUP
from ...resources.members import identity_of
from ...resources.refs import recipient_refs
from ...resources.service_plans import EXCHANGE
from ...resources.user_fields import TABLE as USER_TABLE
from ...unknown import ALL
from ..claims import DOMAIN, OFFERING, PLAN, Claim
from ..leavers import stays
from ..ledger import Seats
from ..model import Tenant
from .provenance import is_administrator_role
from .undescribed import Undescribed

_ADMINISTRATOR = "customer administrator"
_RESELLER = "reseller"


def _is_free(tenant: Tenant, claim: Claim, holders: Sequence[str]) -> bool:
    """Holders whom the file describes are a matter for its reader. Any other is one that nobody may be thinking of."""
    if holders:
        described = {person.name for person in tenant.people if person.listed and not person.leaves} - set(tenant.left_off)
        described |= {job.ref.name for job in (*tenant.contacts, *tenant.groups) if job.goal.state == PRESENT}
        tell = tenant.note if described.issuperset(holders) else tenant.session.warn
        tell(f"{stays(claim)}, though it is not in the file, because these still need it: {listing(holders)}.")
    return not holders


def without_staying_instances(tenant: Tenant, found: Sequence[Undescribed], chosen: list[Undescribed]) -> list[Undescribed]:
    """A service would take its instances along."""
    going = {one.ref for one in chosen}
    holding = {one.ref.parent for one in found if one.ref not in going and not one.ref.is_field}
    holding |= {service for service in going if tenant.snapshot.unknown.covers(service.kind, f"{service.name}/{ALL}")}
    if staying := [one.ref for one in chosen if one.ref in holding]:
        tenant.note(f"Not in the file, but not pruned, because an instance stays: {listing(staying)}.")
    return [one for one in chosen if one.ref not in holding]


def is_unused_service(tenant: Tenant, one: Undescribed) -> bool:
    offer = tenant.offer(*one.ref.path)
    seats = Seats(tenant, offer, count_all=True)
    holders = seats.holders_after(seats.seat)
    if one.ref.path == (EXCHANGE,):
        book = tenant.snapshot.book
        holders += [found.name for kind in (CONTACT, GROUP) for found in book.recipients(kind) if found.after]
    if fold(offer.name).startswith(_RESELLER):
        holders += sub_customers(tenant.session, tenant.scope.code, tenant.scope.future.get("parent"))
    return _is_free(tenant, seats.seat, holders)


def unheld_items(tenant: Tenant, chosen: list[Undescribed]) -> Iterator[Undescribed]:
    """Of the fields of the customer's services: a plan or an offering stays while a user has it."""
    counted: dict[tuple[str, ...], Seats] = {}
    for one in chosen:
        kind = {"user_plans": PLAN, "offerings": OFFERING}.get(one.ref.path[1])
        if kind and len(one.ref.path) == 3 and one.ref.parent:
            if (service := one.ref.parent.path) not in counted:
                counted[service] = Seats(tenant, tenant.offer(*service), count_all=True)
            seats = counted[service]
            claim = Claim(kind, one.ref.path[2], seats.seat.service)
            if not _is_free(tenant, claim, seats.holders_after(claim)):
                continue
        yield one


def unused_by_the_customer(tenant: Tenant, chosen: list[Undescribed]) -> list[Undescribed]:
    """Of the customer's domains and fields: a domain stays while anything is in it, and a role while a user holds it."""
    domains = {fold(one.ref.name): one for one in chosen if one.ref.kind == ref.DOMAIN}
    unused = []
    for domain, users in tenant.users_of_domains(domains).items() if domains else ():
        services = [job.label for job in tenant.services if _mentions(job.goal.wanted, domain)]
        if _is_free(tenant, Claim(DOMAIN, domain), [*(found.name for found in users), *services]):
            unused.append(domains[domain])
    fields = [one for one in chosen if one.ref.is_field]
    asks_for_roles = any(one.ref.path[1] == "roles" for one in fields)
    held = {fold(role) for values in _users_after(tenant).values() for role in values["roles"] or ()} if asks_for_roles else set()
    return [*unused, *(one for one in fields if one.ref.path[1] != "roles" or fold(one.ref.path[2]) not in held)]


def _mentions(data: Any, domain: str) -> bool:
    if isinstance(data, dict):
        return _mentions([*data, *data.values()], domain)
    return any(_mentions(item, domain) for item in data) if isinstance(data, list) else fold(str(data)) == domain


def unlisted_recipients(tenant: Tenant, found: Sequence[Undescribed], chosen: list[Undescribed]) -> list[Undescribed]:
    """A contact or a group stays while the file has it on a list, or a kept group does. Such a group needs its own members."""
    if tenant.snapshot.unknown.covers(ref.DISTRIBUTION_GROUP, ALL):
        raise NotShownError("the groups that may list them")
    described = {job.ref: job.future.values for job in tenant.groups if job.future}
    others = {one.ref: one.node for one in found if one.ref.kind == ref.DISTRIBUTION_GROUP}
    nodes = tenant.snapshot.mail.listed(GROUP, members=True)
    undescribed = {
        fold(identity_of(node)): DistributionGroups.table.read(node)
        for group, node in zip(recipient_refs(tenant.scope, ref.DISTRIBUTION_GROUP, nodes), nodes)
        if group in others
    }
    unnamed = {fold(one.ref.name) for one in found if one.ref.kind == ref.DISTRIBUTION_GROUP + ref.FIELD}
    edge = [fold(identity_of(node)) for group, node in others.items() if node is not None and tenant.keep.covers(group)]
    for group, values in described.items():
        places = (group.field(option, member) for option in LISTS for member in values.get(option) or ())
        edge += [fold(place.path[-1]) for place in places if fold(place.name) not in unnamed or tenant.keep.covers(place)]
    # A list may show a member only by its path.
    by_path = {fold(text(one.node, "path")): fold(identity_of(one.node)) for one in found if one.node is not None}
    needed: set[str] = set()
    while edge:
        shown = edge.pop()
        if (identity := by_path.get(shown, shown)) not in needed:
            needed.add(identity)
            edge += _on_lists(undescribed[identity]) if identity in undescribed else []

    unneeded = [one for one in chosen if one.node is not None and fold(identity_of(one.node)) not in needed]
    if staying := [one.ref for one in chosen if one.node is not None and fold(identity_of(one.node)) in needed]:
        tenant.note(f"Not in the file, but not pruned, because a group that stays lists them: {listing(staying)}.")
    return unneeded


def _on_lists(values: Values) -> list[str]:
    """A list that the server does not show may hold anybody."""
    if unshown := [option for option in LISTS if values[option] is None]:
        raise NotShownError(f"the {listing(unshown)} of {values['name']}")
    return [fold(member) for option in LISTS for member in values[option]]


def without_last_administrator(tenant: Tenant, chosen: list[Undescribed]) -> list[Undescribed]:
    """Of the users' fields: the API user keeps its roles, and so does one administrator if none would be left."""
    caller = fold(text(tenant.session.identity, "user/name")) if any(one.ref.path[1] == "roles" for one in chosen) else ""
    chosen = [one for one in chosen if one.ref.path[1] != "roles" or fold(one.ref.path[0]) != caller]
    lost = {(one.ref.path[0], fold(one.ref.path[2])) for one in chosen if _is_administrators_role(one)}
    users = _users_after(tenant) if lost else {}
    held = [(name, fold(role)) for name, values in users.items() if values["enabled"] for role in values["roles"] or ()]
    posts = [post for post in held if post[1] == _ADMINISTRATOR] or [post for post in held if is_administrator_role(post[1])]
    if not posts or not lost.issuperset(posts):
        return chosen
    last = min(posts)[0]
    tenant.note(f"{last} is the last administrator, so it keeps the administrator's roles that are not in the file.")
    return [one for one in chosen if not (one.ref.path[0] == last and _is_administrators_role(one))]


def _is_administrators_role(one: Undescribed) -> bool:
    return one.ref.path[1] == "roles" and is_administrator_role(one.ref.path[2])


def _users_after(tenant: Tenant) -> dict[str, Values]:
    """The values that each provisioned user will have. A new one counts as enabled unless its entry says otherwise."""
    futures = {person.name: person.account.future for person in tenant.people}
    others = tenant.snapshot.user_details([name for name in tenant.snapshot.active_users if name not in futures])
    users = {name: USER_TABLE.read(node) for name, node in others.items()}
    for name, future in futures.items():
        if future and future.status != NOT_PROVISIONED:
            users[name] = {"roles": future.values.get("roles"), "enabled": not future.is_off}
    return users
