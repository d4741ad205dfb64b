"""The probes for questions.py. They only read, and each returns None for a yes, or else what it saw."""

from __future__ import annotations

from ..api.documents import Element, element, expect, fold, named, text
from ..engine import properties
from ..resources.customer import find_customers
from ..resources.mail import CONTACT, GROUP, MEMBER_LISTS
from ..resources.reseller import RESELLER, resold_services
from ..resources.service_kinds import has_instances, is_for_users
from ..resources.service_plans import CUSTOMER_PLAN_TAGS, EXCHANGE, USER_PLAN_TAGS, plan_nodes
from ..resources.service_reader import Depth
from ..resources.user_holdings import has_begun, instance_rows, user_service_rows
from ..session import Session
from ..tenant.snapshot import Snapshot, is_provisioned
from .samples import Holding, Samples, lacking


class Answers:
    def __init__(self, session: Session, samples: Samples) -> None:
        self._session = session
        self._samples = samples

    def parent_filter(self) -> str | None:
        for customer in self._samples.customers:
            if parent := text(customer.scope.get(), "parent/name"):
                found = [text(row, "name") for row in find_customers(self._session, named("parent", parent))]
                works = customer.scope.code in found and parent not in found
                return None if works else "The filter has no effect, or another shape."
        raise lacking("a parent")

    def users_everywhere(self) -> str | None:
        upn = text(self._session.identity, "user/upn")
        rows = find_customers(self._session, element("user", element("upn", upn)))
        return None if any(row.find("user") is not None for row in rows) else "It lists no user."

    def several_users(self) -> str | None:
        for customer in self._samples.customers:
            if len(names := customer.active_users[:2]) == 2:
                count = len(customer.scope.get(*(named("user", name) for name in names)).findall("user"))
                return None if count == 2 else f"It returns {count} of 2."
        raise lacking("two users")

    def _with_users_services(self) -> Snapshot:
        for customer, name in self._samples.services():
            if is_for_users(name) and customer.active_users:
                return customer
        raise lacking("a user, and a service for users")

    def everybodys_services(self) -> str | None:
        reply = self._with_users_services().scope.find(element("user", element("service")))
        return _unless(reply, "user/service")

    def users_services(self) -> str | None:
        customer = self._with_users_services()
        return None if user_service_rows(customer.scope, customer.active_users[0]) else "It lists none."

    def _users_rows(self) -> list[tuple[Snapshot, str, Element]]:
        customer = self._with_users_services()
        return [
            (customer, user, row) for user in self._samples.users(customer) for row in user_service_rows(customer.scope, user)
        ]

    def unheld_service(self) -> str | None:
        for customer, user, row in self._users_rows():
            if not has_begun(row):
                return _unless(customer.scope.get(named("user", user, named("service", text(row, "name")))), "user/service")
        raise lacking("a user who lacks one of its services")

    def user_plans(self) -> str | None:
        services = {text(row, "name"): customer for customer, _user, row in self._users_rows()}
        bare = [name for name, customer in services.items() if not plan_nodes(customer.service(name), USER_PLAN_TAGS)]
        return f"{', '.join(bare)} has none." if bare else None

    def several_plans(self) -> str | None:
        for customer, name in self._samples.services():
            if len(plans := plan_nodes(customer.service(name), (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS))[:2]) == 2:
                reply = customer.scope.get_service(name, *map(_with_properties, plans))
                count = len(reply.findall("*/properties"))
                return None if count >= 2 else f"It shows those of {count} of 2."
        raise lacking("a service with two plans")

    def _multi_instance(self, provisioned: bool) -> str | None:
        for customer in self._samples.customers:
            for name, row in customer.scope.services_by_name.items():
                if has_instances(name) and is_provisioned(row) == provisioned:
                    return _unless(customer.scope.get_service(name, element("instances")), "instances")
        raise lacking("such a service")

    def instances(self) -> str | None:
        return self._multi_instance(provisioned=True)

    def unprovisioned_instances(self) -> str | None:
        return self._multi_instance(provisioned=False)

    def instances_anywhere(self) -> None:
        for customer, name in self._samples.services():
            if has_instances(name) is False:
                customer.scope.get_service(name, element("instances"))
                return
        raise lacking("such a service")

    def instance_plans(self) -> str | None:
        for customer, name, instance in self._samples.instances():
            if plans := plan_nodes(customer.service(name, instance, Depth(plans=None)), (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS)):
                return _unless(plans[0], "properties")
        raise lacking("an instance with a plan")

    def _holder_of_instances(self) -> Holding:
        for customer, name, _instance in self._samples.instances():
            for user in self._samples.users(customer):
                if any(
                    fold(text(row, "name")) == fold(name) and has_begun(row) for row in user_service_rows(customer.scope, user)
                ):
                    return Holding(customer.scope, name, user)
        raise lacking("a user of a multi-instance service")

    def users_instances_found(self) -> None:
        instance_rows(*self._holder_of_instances())

    def users_instances_got(self) -> str | None:
        scope, service, user = self._holder_of_instances()
        return _unless(scope.get(named("user", user, named("service", service, element("instances")))), "user/service/instances")

    def pages(self) -> None:
        for customer in self._samples.with_service(EXCHANGE):
            for tag in (f"{GROUP}s", f"{CONTACT}s"):
                for paging in ((), (element("pageindex", "1"), element("pagesize", "2"))):
                    expect(customer.scope.get_service(EXCHANGE, element(tag, *paging)), tag)
            return
        raise lacking("Hosted Exchange")

    def members(self) -> str | None:
        for customer in self._samples.with_service(EXCHANGE):
            if groups := customer.mail.listed(GROUP, members=True):
                missing = [tag for tag in (*MEMBER_LISTS, "owners") if any(group.find(tag) is None for group in groups)]
                return f"A group has no <{'>, <'.join(missing)}>." if missing else None
        raise lacking("a distribution group")

    def resold(self) -> None:
        for customer, name in self._samples.services():
            if fold(text(customer.scope.services_by_name[name], "name")) == RESELLER:
                resold_services(customer.scope, name)
                return
        raise lacking("the service Reseller")


def _unless(reply: Element, path: str) -> str | None:
    return f"The reply has no <{path.rpartition('/')[2]}>." if reply.find(path) is None else None


def _with_properties(plan: Element) -> Element:
    return named(plan.tag, text(plan, "name"), properties.query())
