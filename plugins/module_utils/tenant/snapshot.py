"""One customer as the server shows it. Each part is read when it is first asked for, and only once.

A part that cannot be read raises. See unknown.py for how a job goes on without it."""

from __future__ import annotations

import functools
from collections.abc import Sequence

from ..api.documents import Element, element, fold, named, text
from ..api.errors import ApiError, NotShownError, listing
from ..api.provisioning import NOT_PROVISIONED, status_of
from ..caching import cached_property
from ..engine import properties
from ..resources.address_book import AddressBook
from ..resources.approval_provider import GROUPS_PROVIDER, read_providers
from ..resources.directory import Directory, read_users
from ..resources.mail import Mail
from ..resources.scope import BUILT_IN_SERVICES, Scope
from ..resources.service_kinds import has_instances, is_for_users
from ..resources.service_reader import PLAIN, Depth, ServiceReader
from ..resources.user_fields import PROPERTY_OPTIONS
from ..resources.user_fields import TABLE as USER_TABLE
from ..resources.user_holdings import is_refused_as_unheld, user_service_rows


def is_provisioned(node: Element | None) -> bool:
    """Failed, pending and busy entities count: only NotProvisioned means that nothing is on the servers."""
    return node is not None and status_of(node) != NOT_PROVISIONED


def approval_groups(providers: Sequence[Element]) -> list[Element]:
    if any(fold(text(node, "name")) == fold(GROUPS_PROVIDER) and node.find("groups") is None for node in providers):
        raise NotShownError(f"the groups of {GROUPS_PROVIDER}")
    return [group for provider in providers for group in provider.iterfind("groups/group")]


class Snapshot:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.directory = Directory(scope)
        self.mail = Mail(scope)
        self.book = AddressBook(self.directory, self.mail)
        self.unknown = scope.unknown
        self._services: dict[tuple[str, str | None, Depth], Element | None] = {}

    @cached_property
    def service_names(self) -> list[str]:
        """The services that the customer has, without the built-in ones."""
        rows = self.scope.services_by_name if self.scope.customer else {}
        return [name for name, row in rows.items() if is_provisioned(row) and fold(name) not in BUILT_IN_SERVICES]

    def service(self, name: str, instance: str | None = None, depth: Depth = PLAIN) -> Element | None:
        if (name, instance, depth) not in self._services:
            self._services[name, instance, depth] = ServiceReader(self.scope, name, instance).of_customer(depth)
        return self._services[name, instance, depth]

    def instance_names(self, name: str, depth: Depth = Depth(instances=True)) -> list[str]:  # noqa: B008
        """A service's provisioned instances. Give the `depth` at which the service is read anyway, if that lists them."""
        service = None if has_instances(name) is False else self.service(name, None, depth)
        if service is None:
            return []
        if has_instances(name) and is_provisioned(service) and service.find("instances") is None:
            raise NotShownError(f"the instances of {name}")
        return [text(node, "name") for node in service.iterfind("instances/instance") if is_provisioned(node)]

    @cached_property
    def users(self) -> list[Element]:
        """Their FIND rows."""
        return self.directory.everybody()

    @cached_property
    def active_users(self) -> list[str]:
        """The names of those who are not deprovisioned."""
        return [text(row, "name") for row in self.users if is_provisioned(row)]

    def user_details(self, names: Sequence[str], with_properties: bool = False) -> dict[str, Element]:
        """These users in full, and perhaps with the properties that can be set. One that has gone is left out."""
        if not with_properties:
            return self.directory.details(names)
        nodes = read_users(self.scope, [(name, _described_properties) for name in names], trim=properties.keep_writable)
        return {name: node for name, node in zip(names, nodes) if node is not None}

    @cached_property
    def user_service_rows(self) -> dict[str, list[Element]]:
        """For each active user, a row for each service that they have or could have."""
        if not (self.active_users and any(is_for_users(name) is not False for name in self.service_names)):
            return {}
        rows = self._everybodys_service_rows()
        missing = [user for user in self.active_users if user not in rows]
        rows.update(zip(missing, self.scope.session.each(functools.partial(user_service_rows, self.scope), missing)))
        # A user's list has what the user lacks too, so an empty one says nothing.
        if any(map(is_for_users, self.service_names)) and (unshown := [user for user in missing if not rows[user]]):
            raise NotShownError(f"the services of {listing(unshown)}")
        return {user: rows[user] for user in self.active_users}

    def _everybodys_service_rows(self) -> dict[str, list[Element]]:
        """The guide shows this search only for one named user, so a server may refuse it, or leave users out."""
        try:
            found = self.scope.find(element("user", element("service"))).iterfind("user")
        except ApiError:
            return {}
        return {text(user, "name"): services for user in found if (services := user.findall("service"))}

    @cached_property
    def holders(self) -> dict[str, list[str]]:
        """For each service that users can have, the users who hold it."""
        holders: dict[str, list[str]] = {}
        for user, rows in self.user_service_rows.items():
            for row in rows:
                holders.setdefault(text(row, "name"), []).extend([user] if is_provisioned(row) else [])
        return holders

    def users_with_service(self, name: str, users: Sequence[str], instances: bool) -> dict[str, Element]:
        """These users in full, each with their properties and this service. One who has gone or lacks it may be left out."""

        def queries() -> list[Element]:
            return [properties.query(hidden=False), named("service", name, element("instances") if instances else None)]

        unheld = functools.partial(is_refused_as_unheld, self.scope, name)
        nodes = read_users(self.scope, [(user, queries) for user in users], keep="service/..", means_none=unheld)
        return {user: node for user, node in zip(users, nodes) if node is not None}

    def user_services(
        self, name: str, instance: str | None = None, depth: Depth = PLAIN, but: Sequence[str] = ()
    ) -> dict[str, Element]:
        """A service or an instance as each of its holders has it, `but` for some users."""
        candidates = self.active_users if instance and name in self.holders else self.holders.get(name, [])
        skipped = set(but)
        users = [user for user in candidates if user not in skipped]
        reader = ServiceReader(self.scope, name, instance, only_writable=depth.descriptions)
        nodes = reader.of_users([(user, depth) for user in users])
        return {user: node for user, node in zip(users, nodes) if node is not None and is_provisioned(node)}

    @cached_property
    def providers(self) -> list[Element]:
        """The approval providers."""
        return read_providers(self.scope)


def _described_properties() -> list[Element]:
    return [properties.query(USER_TABLE[option].path, detail=True, hidden=False) for option in PROPERTY_OPTIONS]
