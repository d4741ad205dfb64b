"""The simulator's state."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterator
from dataclasses import field
from typing import Any, Callable, TypeVar

from . import catalogue
from .index import Index, Key
from .switches import Switches

OFF, ON = "NotProvisioned", "Provisioned"
STATUSES = (ON, OFF, "Failed", "Pending", "Requested", "InProgress")

PROVIDER = "CSP"
USERNAME = "api_CSP"
PASSWORD = "Rehearse-0nly"
LOCATION = "Location One"
USUAL_EXPIRY = "20991231"

_Copied = TypeVar("_Copied")


def copied(original: _Copied, **changes: object) -> _Copied:
    """Like dataclasses.replace, in a fraction of the time."""
    copy = object.__new__(type(original))
    vars(copy).update(vars(original), **changes)
    return copy


@dataclasses.dataclass(eq=False)
class Provisionable:
    name: str
    status: str = OFF
    held: bool = False
    request: int = 0  # the latest one, which alone decides the status
    properties: dict[str, str] = field(default_factory=dict)


@dataclasses.dataclass(eq=False)
class Holding(Provisionable):
    """A service or an instance, as a customer or a user has it."""

    user_limit: int | None = None
    billed: bool = True
    version: str = catalogue.EXCHANGE_VERSIONS[0]
    customer_plan: str | None = None
    user_plans: list[str] = field(default_factory=list)
    plan_limits: dict[str, int | None] = field(default_factory=dict)
    plan_properties: dict[str, dict[str, str]] = field(default_factory=dict)  # by "tag/name"
    items: list[str] = field(default_factory=list)  # enabled offerings and applications
    settings: dict[str, str] = field(default_factory=dict)
    instances: dict[str, Holding] = field(default_factory=dict)


@dataclasses.dataclass(eq=False)
class User(Provisionable):
    id: int = 0
    fields: dict[str, str] = field(default_factory=dict)
    password: str = ""
    change_password: bool = False
    password_expires: str = USUAL_EXPIRY
    addresses: list[str] = field(default_factory=list)  # the primary one first
    roles: list[str] = field(default_factory=list)
    enabled: bool = True
    locked: bool = False
    directory_properties: dict[str, str] = field(default_factory=dict)
    services: dict[str, Holding] = field(default_factory=dict)

    def keys(self) -> Iterator[Key]:
        yield "id", str(self.id)
        yield from ((tag, self.fields.get(tag, "").lower()) for tag in ("upn", "fullname", "syncobjectid"))
        yield from (("email", address.lower()) for address in self.addresses[:1])
        yield from (("address", address.lower()) for address in self.addresses)
        for name, service in self.services.items():
            for instance, holding in (("", service), *service.instances.items()):
                yield "seat", name, instance
                yield from (("seat", name, instance, "plan", plan) for plan in holding.user_plans)
                yield from (("seat", name, instance, "item", item) for item in holding.items)


@dataclasses.dataclass(eq=False)
class Recipient:
    """A distribution group or a contact. Its lists hold paths."""

    path: str
    fields: dict[str, str]
    enabled: bool = True
    addresses: list[str] = field(default_factory=list)
    lists: dict[str, list[str]] = field(default_factory=dict)

    def __lt__(self, other: Recipient) -> bool:
        return self.path.lower() < other.path.lower()

    def keys(self) -> Iterator[Key]:
        yield "path", self.path.lower()
        yield from ((tag, self.fields.get(tag, "").lower()) for tag in ("syncobjectid", "email", "displayname"))
        if self.enabled:
            yield from (("address", address.lower()) for address in (self.fields.get("email", ""), *self.addresses))
            yield from (("lists", path) for paths in self.lists.values() for path in paths)


@dataclasses.dataclass(eq=False)
class Approvers:
    """Workflow Managers, or one workflow group."""

    name: str
    configuration: dict[str, int]
    description: str = ""
    members: list[str] = field(default_factory=list)
    subscriptions: dict[str, str] = field(default_factory=dict)  # access by "scope/label/event"


@dataclasses.dataclass(eq=False)
class Customer(Provisionable):
    id: int = 0
    parent: str | None = None
    location: str = LOCATION
    fields: dict[str, str] = field(default_factory=dict)
    domains: list[str] = field(default_factory=list)
    roles: list[str] = field(default_factory=lambda: list(catalogue.DEFAULT_ROLES))
    policy: dict[str, Any] = field(
        default_factory=lambda: {
            "minimumlength": 7,
            "bannerdisplaydays": 0,
            "changeatnextlogon": False,
            "allowneverexpires": False,
        }
    )
    enabled: bool = True
    users: dict[str, User] = field(default_factory=dict)  # by lower-case name, like the other mappings
    services: dict[str, Holding] = field(default_factory=dict)
    groups: list[Recipient] = field(default_factory=list)
    contacts: list[Recipient] = field(default_factory=list)
    managers: Approvers = field(
        default_factory=lambda: Approvers("Workflow Managers", {"managers": 1, "timeoutdays": 7, "reminderdays": 2})
    )
    workflow_groups: dict[str, Approvers] = field(default_factory=dict)

    @functools.cached_property  # noqa: TID251  (the simulator stands alone, and serves in turn)
    def indexes(self) -> Indexes:
        return Indexes(
            Index(User.keys, self.users.values()), Index(Recipient.keys, self.contacts), Index(Recipient.keys, self.groups)
        )

    def drop_indexes(self) -> None:
        vars(self).pop("indexes", None)

    def address_is_taken(self, address: str, claimant: User | Recipient | None) -> bool:
        """One who holds the address already may keep it."""
        indexes = self.indexes
        holders = [
            entry for index in (indexes.users, indexes.contacts, indexes.groups) for entry in index.find("address", address)
        ]
        return bool(holders) and claimant not in holders


@dataclasses.dataclass
class Indexes:
    users: Index[User]
    contacts: Index[Recipient]
    groups: Index[Recipient]


@dataclasses.dataclass(eq=False)
class Request:
    id: int
    description: str
    subject: tuple[str, str]  # the type and name of what it provisions
    status: str = "Requested"
    parent: int | None = None
    log: list[str] = field(default_factory=list)
    children: list[Request] = field(default_factory=list)


@dataclasses.dataclass(eq=False)
class Approval:
    customer: str
    description: str
    answers: dict[str, dict[str, str]]  # by id: user, status and reason
    needed: int
    carry_out: Callable[[], None]
    release: Callable[[], None]
    document: str
    status: str = "Pending"


@dataclasses.dataclass(eq=False)
class World:
    switches: Switches
    services: dict[str, catalogue.Service] = field(
        default_factory=lambda: {service.name: service for service in catalogue.SERVICES}
    )
    customers: dict[str, Customer] = field(default_factory=dict)
    upns: set[str] = field(default_factory=set)
    locations: dict[str, dict[str, str]] = field(default_factory=dict)
    requests: dict[int, Request] = field(default_factory=dict)
    approvals: list[Approval] = field(default_factory=list)
    deleted_while_provisioned: list[str] = field(default_factory=list)  # each one is lost data on a real server
    last_id: int = 100
    served: int = 0  # requests so far
    unseen_until: dict[object, int] = field(default_factory=dict)  # new entities, while reads lag

    def __post_init__(self) -> None:
        self.locations[LOCATION.lower()] = {"name": LOCATION, "description": "The first data centre", "domain": "hosting.example"}
        fields = {
            "fullname": "Example Provider",
            "contactname": "Operations",
            "contactemail": "ops@provider.example",
            "primarydomain": "provider.example",
        }
        provider = Customer(PROVIDER, ON, id=1, fields=fields, domains=["provider.example"], roles=list(catalogue.ROLES))
        upn = "api@provider.example"
        roles = [*catalogue.ADMINISTRATOR_ROLES, "API Access"]
        provider.users[USERNAME.lower()] = User(
            USERNAME, ON, id=1, fields={"fullname": "API", "upn": upn}, password=PASSWORD, addresses=[upn], roles=roles
        )
        provider.services["Reseller"] = Holding("Reseller", ON)
        self.customers[PROVIDER.lower()] = provider
        self.upns.add(upn)
        if not self.switches.every_user_service_has_plans:
            name = catalogue.WITHOUT_USER_PLANS
            self.services[name] = dataclasses.replace(self.services[name], user_plans=(), planless=True)

    def next_id(self) -> int:
        self.last_id += 1
        return self.last_id

    def note_creation(self, entity: object) -> None:
        if self.switches.read_lag:
            self.unseen_until[entity] = self.served + self.switches.read_lag

    def shows(self, entity: object) -> bool:
        return self.served > self.unseen_until.get(entity, -1)

    def offered(self) -> Iterator[catalogue.Service]:
        for service in self.services.values():
            if service.name == "Reseller" and self.switches.reseller_per_location and len(self.locations) > 1:
                for place, name in enumerate(location["name"] for location in self.locations.values()):
                    full_name = f"{service.full_name} ({name})"
                    yield dataclasses.replace(service, full_name=full_name, location=name, stored_as=full_name if place else "")
            else:
                yield service

    def snapshot(self) -> dict[str, Any]:
        """The state without ids, so that two histories can be compared."""

        def without_ids(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
            return {key: value for key, value in pairs if key not in ("id", "request")}

        customers = {code: dataclasses.asdict(customer, dict_factory=without_ids) for code, customer in self.customers.items()}
        return {"customers": customers, "locations": {key: dict(values) for key, values in self.locations.items()}}
