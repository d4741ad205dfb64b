"""A customer's snapshot as what the counting needs."""

from __future__ import annotations

import dataclasses

from ..api.documents import FLAGS, Element, child_named, expect, flag, fold, text
from ..api.errors import CpsmError, NotShownError, ReplyError, listing
from ..api.provisioning import status_of
from ..resources.estate import is_enabled
from ..resources.scope import BUILT_IN_SERVICES
from ..resources.service_plans import CUSTOMER_PLAN_TAGS, USER_PLAN_TAGS, plan_nodes
from ..resources.service_reader import Depth, ServiceReader
from ..resources.user_holdings import has_begun
from ..tenant.snapshot import Snapshot, is_provisioned
from .counting import Count, Customer, Holdings, Plan, Service, User, count

_TEST_USER_PROPERTY = "employeeType"


def count_customer(snapshot: Snapshot) -> Count:
    scope = snapshot.scope
    assert scope.customer
    node = scope.customer.node
    suspended = flag(node, "enabled") is False
    customer = Customer(scope.code, text(node, "fullname"), text(node, "billingid"), text(node, "parent/name"), suspended)
    awaited = [
        (_service(row, name), ())
        for name, row in scope.services_by_name.items()
        if flag(row, "approvalpending") and not is_provisioned(row) and fold(name) not in BUILT_IN_SERVICES
    ]
    return count(customer, [*(_with_holders(snapshot, name) for name in snapshot.service_names), *awaited])


def _with_holders(snapshot: Snapshot, name: str) -> tuple[Service, Holdings]:
    node = snapshot.service(name, depth=Depth(instances=True))
    if node is None:
        raise ReplyError(f"The server lists the service '{name}', but does not show it.")
    service = _service(node, name)
    users = _holders(snapshot, service)
    lacks_instances = _lacks_instances(snapshot, service, users)
    holdings = [(_user(user), _service(expect(user, "service"))) for user in users.values()]
    if unmarked := [user for user, shown in users.items() if shown.find("properties") is None]:
        snapshot.scope.session.warn(f"The server does not show whether these are test users: {listing(unmarked)}.")
    return dataclasses.replace(service, short=lacks_instances or _misses_holders(snapshot, node, holdings)), holdings


def _holders(snapshot: Snapshot, service: Service) -> dict[str, Element]:
    """Each user in full, with the service."""
    rows = {
        user: row
        for user, found in snapshot.user_service_rows.items()
        for row in found
        if fold(text(row, "name")) == fold(service.name)
    }
    holding = [user for user, row in rows.items() if has_begun(row)]
    # A user's row for a service says nothing of its instances, so everybody is asked about those.
    users = snapshot.users_with_service(service.name, list(rows) if service.instances else holding, bool(service.instances))
    if gone := [user for user in holding if user not in users]:
        raise CpsmError(f"The server lists {listing(gone)}, but then finds no such user. If they were just deleted, run again.")
    return users


def _lacks_instances(snapshot: Snapshot, service: Service, users: dict[str, Element]) -> bool:
    """Give the users' services their instances. True if the server does not show them all."""
    try:
        snapshot.instance_names(service.name)
        if service.instances:
            held = {name: expect(user, "service") for name, user in users.items()}
            ServiceReader(snapshot.scope, service.name).add_instances(held)
    except NotShownError as error:
        snapshot.scope.session.warn(f"{snapshot.scope.code}: the count of {service.name} may be short. {error}")
        return True
    return False


def _misses_holders(snapshot: Snapshot, node: Element, holdings: Holdings) -> bool:
    """The one check on our count that the server offers."""
    seen = {fold(plan.name) for _user, held in holdings for part in (held, *held.instances) for plan in part.plans}
    plans = [plan for part in (node, *node.iterfind("instances/instance")) for plan in plan_nodes(part, USER_PLAN_TAGS)]
    if unseen := {text(plan, "name") for plan in plans if flag(plan, "used") and fold(text(plan, "name")) not in seen}:
        snapshot.scope.session.warn(
            f"{snapshot.scope.code}: CPSM marks {listing(sorted(unseen))} of {text(node, 'name')} as in use, but shows no user "
            "on it, so the count may be short. Check that the API user can see all of this customer's users."
        )
    return bool(unseen)


def _limit(node: Element) -> int | None:
    return int(text(node, "userlimit")) if text(node, "userlimit").isdecimal() else None


def _service(node: Element, name: str = "") -> Service:
    return Service(
        name=name or text(node, "name"),
        status=status_of(node),
        held=bool(flag(node, "approvalpending")),
        plans=[
            Plan(text(plan, "name"), text(plan, "fullname"), flag(plan, "enabled") is not False, _limit(plan))
            for plan in plan_nodes(node, USER_PLAN_TAGS)
        ],
        instances=[_service(instance) for instance in node.iterfind("instances/instance")],
        full_name=text(node, "fullname"),
        customer_plan=next((text(plan, "name") for plan in plan_nodes(node, CUSTOMER_PLAN_TAGS) if flag(plan, "enabled")), ""),
        billed=flag(node, "isbilled"),
        limit=_limit(node),
    )


def _user(node: Element) -> User:
    mark = child_named(node, "properties/property", _TEST_USER_PROPERTY)
    return User(
        name=text(node, "name"),
        upn=text(node, "upn"),
        full_name=text(node, "fullname"),
        department=text(node, "department"),
        enabled=is_enabled(node),
        test_user=mark is not None and bool(FLAGS.get(fold(text(mark, "value")))),
    )
