"""The modules for one customer, service, user, contact or group. The planner's rules judge its neighbours."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .engine.plan import Goal
from .engine.resource import Job, goal_from
from .engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, at_rest, converge
from .resources import customer, customer_service, exchange, user
from .resources.contact import Contacts
from .resources.directory import selector
from .resources.distribution_group import DistributionGroups
from .resources.offer import Offer
from .resources.scope import Scope, report_missing
from .resources.service import CUSTOMER_TABLE
from .resources.service_plans import EXCHANGE
from .resources.user_service import UserServices
from .session import Operation, Session
from .tenant.description import Description
from .tenant.model import Person, Tenant, service_key
from .tenant.rules import accidents, delivery, identities, services
from .tenant.rules.check import Rule, check_alone
from .tenant.rules.customer import dropped_domains_are_unused
from .tenant.snapshot import Snapshot
from .turns import ANY_TENANT

_RECIPIENT_RULES = (
    accidents.a_user_remains,
    identities.addresses_are_free,
    accidents.open_groups_are_named,
    delivery.new_addresses_get_their_mail,
)
_SERVICE_RULES = (services.what_is_withdrawn_is_unused, services.no_instance_goes_unasked, delivery.a_tenants_mail_is_delivered)


def _empty(scope: Scope) -> Tenant:
    return Tenant(Description([]), Snapshot(scope))


def _converge(tenant: Tenant, job: Job, rules: Sequence[Rule], key: str) -> dict[str, Any]:
    return converge(job, key, lambda job: check_alone(tenant, job, rules))


def _customer(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    job = Job(customer.Customers(session), *customer.customer_goal(options), options)
    tenant = _empty(Scope(session, job.goal.wanted.get("name", ""), job))
    tenant.customer = job
    return _converge(tenant, job, [dropped_domains_are_unused], "customer")


def _user(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    label, goal = user.user_goal(options)
    tenant = _empty(Scope.for_writing(session, options))
    job = Job(user.Users(tenant.scope, tenant.snapshot.book), label, goal, options)
    tenant.people.append(Person(job, existed=True))
    return _converge(tenant, job, _RECIPIENT_RULES, "user")


def _service(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    goal_from(CUSTOMER_TABLE, options)  # faulty input is refused before any request
    tenant = _empty(scope := Scope.for_writing(session, options))
    name, instance = options["name"], options.get("instance")
    if not options.get("user"):
        resource = customer_service.CustomerServices(scope, name, instance)
        tenant.services.append(job := resource.job(options))
        tenant.offers[service_key(resource.name, resource.instance)] = Offer(resource, job)
        return _converge(tenant, job, _SERVICE_RULES, "service")

    owner = at_rest(Job(user.Users(scope), f"User '{options['user']}'", Goal(selector(options["user"]))))
    if scope.customer and owner.entity is None:
        report_missing(session, options, f"{owner.label} does not exist.", "Create the user first, or correct the spelling.")
    offer = Offer.for_writing(scope, name, instance)
    job = UserServices(offer).job(owner, options)
    tenant.offers[service_key(offer.name, instance)] = offer
    tenant.people.append(Person(owner, [job]))
    return _converge(tenant, job, [delivery.new_addresses_get_their_mail] if owner.entity else [], "service")


def _recipient(resource: type[exchange.ExchangeObjects]) -> Operation:
    def run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
        resource.goal(options)  # faulty input is refused before any request
        tenant = _empty(Scope.for_writing(session, options))
        offer = tenant.snapshot.mail.offer = tenant.offer(EXCHANGE)
        job = resource(offer, tenant.snapshot.book).job(options)
        tenant.recipient_jobs[resource.tag].append(job)
        return _converge(tenant, job, _RECIPIENT_RULES, resource.kind)

    return Operation(run, {**CUSTOMER_OPTION, **resource.options(), **WRITING_OPTIONS}, {"required_one_of": [exchange.SELECTORS]})


CUSTOMER = Operation(
    _customer,
    {**customer.OPTIONS, **WRITING_OPTIONS},
    {"required_one_of": [customer.SELECTORS]},
    lambda options: [options.get("name") or ANY_TENANT],
)
USER = Operation(_user, {**CUSTOMER_OPTION, **user.OPTIONS, **WRITING_OPTIONS}, {"required_one_of": [user.SELECTORS]})
SERVICE = Operation(_service, {**CUSTOMER_OPTION, **customer_service.OPTIONS, **WRITING_OPTIONS})
CONTACT = _recipient(Contacts)
DISTRIBUTION_GROUP = _recipient(DistributionGroups)
