"""cpsm_info: everything that can be read."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

from ..api import documents, provisioning
from ..api.data import to_mapping
from ..api.documents import Element, element, expect, fold, text
from ..api.errors import InputError, NotShownError
from ..caching import cached_property
from ..engine import properties
from ..engine.fields import Values
from ..engine.kinds import choose
from ..engine.resource import Resource
from ..resources.approval import describe_approval, read_approvals
from ..resources.approval_provider import describe_provider, read_providers
from ..resources.contact import Contacts
from ..resources.customer import Customers, get_customer
from ..resources.customer_service import CustomerServices
from ..resources.directory import existing_user, read_users
from ..resources.distribution_group import DistributionGroups
from ..resources.exchange import ExchangeObjects
from ..resources.location import Locations, find_locations, get_location
from ..resources.mail import GROUP, group_key, is_among
from ..resources.offer import Offer
from ..resources.scope import Scope
from ..resources.service_plans import CUSTOMER_PLAN_TAGS, EXCHANGE, USER_PLAN_TAGS, plan_nodes
from ..resources.service_reader import Depth
from ..resources.user import Users
from ..resources.user_holdings import user_service_rows
from ..resources.user_service import UserServices
from ..secrets import hide
from ..session import Operation, Session
from ..tenant.snapshot import Snapshot
from .estate_search import customers_with_domain, matching_customers
from .info_filters import FILTERS, describe_row, matching, parse_filters
from .report import list_reports
from .user_search import UserSearch

SUBSETS = (
    "identity",
    "version",
    "customers",
    "users",
    "services",
    "distribution_groups",
    "contacts",
    "approval_providers",
    "approvals",
    "locations",
    "reports",
    "requests",
)


class Reader:
    """One method for each subset."""

    def __init__(self, session: Session, options: Mapping[str, Any]) -> None:
        self._session = session
        self._options = options
        self._detail = options.get("detail", "summary")
        self._filters = parse_filters(options.get("filters") or {}, options.get("gather", ()))

    @cached_property
    def _scope(self) -> Scope:
        if not self._options.get("customer"):
            raise InputError(
                "services, distribution_groups, contacts, approval_providers and approvals need customer. Give its code."
            )
        return Scope.for_reading(self._session, self._options["customer"])

    @cached_property
    def _user(self) -> str | None:
        return existing_user(self._scope, self._options["user"]) if self._options.get("user") else None

    def _conditions(self, subset: str, but: tuple[str, ...] = ()) -> dict[str, str]:
        return {option: value for option, value in self._filters.items() if option in FILTERS[subset] and option not in but}

    def _property_queries(self, *tags: str) -> list[Element]:
        wanted = self._detail in ("properties", "all")
        return [properties.query(tag, detail=self._detail == "all", hidden=self._detail == "all") for tag in tags if wanted]

    def _describe(self, resource: Resource, node: Element) -> Values:
        described = resource.describe(resource.entity(node))
        for key, tag in (("property_details", "properties"), ("additional_property_details", "additionalproperties")):
            if self._detail == "all" and (holder := node.find(tag)) is not None:
                described[key] = properties.details(holder)
        return described

    def identity(self) -> Values:
        customer = self._session.identity
        return {"customer": describe_row(customer), "user": describe_row(expect(customer, "user"))}

    def version(self) -> Values:
        return to_mapping(expect(self._session.client.get(element("global")), "global/version"))

    def customers(self) -> list[Values]:
        conditions = self._conditions("customers", but=("parent", "domain"))
        if self._options.get("customer"):
            conditions["name"] = self._options["customer"].strip()
        if "domain" in self._filters:
            rows = customers_with_domain(self._session, self._filters["domain"], conditions)
        else:
            rows = matching_customers(self._session, conditions)
        if self._detail == "summary" and "parent" not in self._filters:
            return rows
        # A row does not show the parent, and the shape of that filter is not known, so it is checked on the full record.
        nodes = self._session.each(
            lambda row: get_customer(self._session, row["name"], *self._property_queries("properties")), rows
        )
        records = [self._describe(Customers(self._session), node) for node in nodes if node is not None]
        return matching(records, self._conditions("customers", but=("domain",)))

    def users(self) -> list[Values]:
        reference = self._options.get("user") or self._filters.get("name")
        search = UserSearch(reference, self._conditions("users", but=("name",)), self._in_detail)
        return search.inside(Snapshot(self._scope)) if self._options.get("customer") else search.everywhere(self._session)

    def _in_detail(self, snapshot: Snapshot, rows: list[Values]) -> list[Values]:
        if self._detail == "summary":
            return rows
        queries = functools.partial(self._property_queries, "properties", "additionalproperties")
        nodes = read_users(snapshot.scope, [(row["name"], queries) for row in rows])
        users = Users(snapshot.scope)
        return [self._describe(users, node) for node in nodes if node is not None]

    def services(self) -> list[Values]:
        scope, given = self._scope, self._options.get("service")
        held = user_service_rows(scope, self._user) if self._user else None
        found = scope.services_by_name if held is None else {text(row, "name"): row for row in held}
        if given:
            # A bare Reseller stands for that of every location.
            names = [name for name, row in found.items() if fold(text(row, "name")) == fold(given)] or [scope.service_name(given)]
            found = {name: found[name] for name in names if name in found}
        elif self._options.get("instance"):
            raise InputError("instance needs service. Give the service that it belongs to.")
        conditions = self._conditions("services", but=("name",) if given else ())
        rows = {name: row for name, node in found.items() for row in matching([describe_row(node)], conditions)}
        if self._detail == "summary" and not self._options.get("instance"):
            return list(rows.values())
        records = [self._service(name, self._options.get("instance")) for name in rows]
        return [{**row, **record} for row, record in zip(rows.values(), records) if record]

    def _service(self, name: str, instance: str | None) -> Values | None:
        more, most = self._detail in ("properties", "all"), self._detail == "all"
        depth = Depth(more, hidden=most, descriptions=most, resources=True, instances=True, plans=None if more else frozenset())
        services: CustomerServices | UserServices
        if self._user:
            offer = Offer.for_reading(self._scope, name, instance)
            services = UserServices(offer)
            node = offer.services.reader().of_users([(self._user, depth)])[0] if offer.exists else None
        else:
            services = CustomerServices(self._scope, name, instance)
            node = services.reader().of_customer(services.deepened(depth))
        if node is None:
            return None
        described = self._describe(services, node)
        for key, tags in (
            () if self._user else (("available_user_plans", USER_PLAN_TAGS), ("available_customer_plans", CUSTOMER_PLAN_TAGS))
        ):
            described[key] = [describe_row(plan) for plan in plan_nodes(node, tags)]
        if node.find("instances") is not None:
            described["instances"] = [self._service(name, text(item, "name")) for item in node.iterfind("instances/instance")]
        return described

    def distribution_groups(self) -> list[Values]:
        groups = DistributionGroups.alone(Offer.for_reading(self._scope, EXCHANGE))
        nodes = self._listed(groups)
        if self._user:
            joined = self._joined_groups(groups, self._user)
            nodes = [node for node in nodes if is_among(node, joined)]
        return matching([self._describe(groups, node) for node in nodes], self._conditions("distribution_groups"))

    def _listed(self, resource: ExchangeObjects) -> list[Element]:
        mail, name, members = resource.book.mail, self._filters.get("name"), self._detail != "summary"
        return mail.called(resource.tag, name, members) if name else mail.read(resource.tag, members)

    def _joined_groups(self, groups: ExchangeObjects, user: str) -> set[str]:
        if (joined := groups.book.mail.joined_by(user)) is not None:
            return joined
        # A user without a mailbox may be a member all the same.
        account = read_users(self._scope, [(user, list)])[0]
        addresses = set() if account is None else {fold(text(item, ".")) for item in account.iterfind("addresses/address")}
        joined = set()
        for group in groups.book.mail.listed(GROUP, members=True):
            if (members := groups.table.read(group)["members"]) is None:
                raise NotShownError(f"the members of {text(group, 'displayname')}")
            if addresses.intersection(map(fold, members)):
                joined.add(group_key(group))
        return joined

    def contacts(self) -> list[Values]:
        contacts = Contacts.alone(Offer.for_reading(self._scope, EXCHANGE))
        nodes = self._listed(contacts)
        return matching([self._describe(contacts, node) for node in nodes], self._conditions("contacts"))

    def approval_providers(self) -> list[Values]:
        return [describe_provider(node) for node in read_providers(self._scope)]

    def approvals(self) -> list[Values]:
        wanted = self._options.get("approval_id")
        everything = bool(wanted) or self._options.get("approval_status") == "all"
        requests = [] if wanted and not self._options.get("customer") else read_approvals(self._scope, self._user, everything)
        records = [describe_approval(item) for request in requests for item in request.iterfind("subscription")]
        if not wanted:
            return [record for record in records if everything or record["state"] == "pending"]
        reply = self._session.client.get(element("approval", element("id", wanted)))
        record = next((record for record in records if fold(record["id"]) == fold(wanted)), {"id": wanted})
        return [{**record, "document": hide(to_mapping(expect(reply, "*")))}]

    def locations(self) -> list[Values]:
        rows = {text(row, "name"): row for row in find_locations(self._session).iterfind("location")}
        names = [choose(self._options["location"], rows, "location")] if self._options.get("location") else list(rows)
        if self._detail == "summary" and not self._options.get("service"):
            return [describe_row(rows[name]) for name in names]
        offers = find_locations(self._session, element("service"))
        return [self._location(name, documents.child_named(offers, "location", name)) for name in names]

    def _location(self, name: str, offers: Element | None) -> Values:
        described = self._describe(Locations(self._session), get_location(self._session, name))
        service = fold(self._options.get("service") or "")
        rows = [] if offers is None else map(describe_row, offers.iterfind("service"))
        described["services"] = [row for row in rows if service in ("", fold(row["name"]), fold(row.get("full_name", "")))]
        for key, holder, tag in (
            ("customer_properties", "customer", "customerproperties"),
            ("user_properties", "user", "additionalproperties"),
        ):
            if self._detail in ("properties", "all"):
                found = get_location(self._session, name, element(holder, element(tag))).find(f"{holder}/{tag}")
                described[key] = [] if found is None else properties.details(found)
        return described

    def reports(self) -> list[Values]:
        return list_reports(self._session)

    def requests(self) -> list[Values]:
        number, client = self._options.get("request_id"), self._session.client
        if number is None:
            raise InputError("requests needs request_id, as the API cannot list requests. Give one of a task's request_ids.")
        extras = () if self._detail == "summary" else ("log", "times")
        described = provisioning.describe_request(provisioning.read_request(client, number, *extras))
        children = provisioning.read_children(client, number)
        if extras:
            children = [provisioning.read_request(client, text(child, "id"), *extras) for child in children]
        return [hide({**described, "children": list(map(provisioning.describe_request, children))})]


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    reader = Reader(session, options)
    # Users last: what lacks a customer is refused before every customer is searched.
    return {subset: getattr(reader, subset)() for subset in sorted(options["gather"], key=lambda subset: subset == "users")}


OPERATION = Operation(
    _run,
    {
        "gather": {"type": "list", "elements": "str", "choices": list(SUBSETS), "default": ["identity", "version"]},
        **{option: {"type": "str"} for option in ("customer", "user", "service", "instance", "location", "approval_id")},
        "request_id": {"type": "int"},
        "approval_status": {"type": "str", "choices": ["pending", "all"], "default": "pending"},
        "filters": {"type": "dict"},
        "detail": {"type": "str", "choices": ["summary", "full", "properties", "all"], "default": "summary"},
    },
)
