"""cpsm_tenant_info: an existing tenant as the variables of the role `tenant`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, child_named, fold, text
from ..api.errors import ApiError
from ..api.provisioning import NOT_PROVISIONED, status_of
from ..engine import properties
from ..engine.fields import Table, Values
from ..engine.plan import DEPROVISIONED, Goal
from ..engine.resource import Job
from ..engine.results import CUSTOMER_OPTION
from ..resources import customer, user_fields
from ..resources.approval_provider import GROUP_TABLE, PROVIDER_TABLE, read_providers
from ..resources.contact import Contacts
from ..resources.customer_service import CustomerServices, Offer, user_service_names
from ..resources.directory import Directory, read_users
from ..resources.distribution_group import DistributionGroups
from ..resources.exchange import read_pages
from ..resources.scope import Scope
from ..resources.service_plans import CUSTOMER_PLAN_TAGS, EXCHANGE, FILE_SHARING, USER_PLAN_TAGS, plan_nodes
from ..resources.user_service import UserServices
from ..secrets import HIDDEN, hide
from ..session import Operation, Session

_BUILT_IN_SERVICES = ("proxy", "serviceadmins")
_ADMINISTRATOR = "customer administrator"

# Properties that repeat a field, or that the server works out. In a tenant file they would fight with edits to that field.
_CUSTOMER_MIRRORS = frozenset(
    {"fullname", "shortname", "contactname", "contactemailaddress", "email", "address", "phone", "fax", "billingid", "enabled"}
    | {"minimumpasswordlength", "passwordbannerdisplaydays", "apwdnexpire", "cpnl", "organisationalstructure", "customerfullpath"}
)
_USER_MIRRORS = frozenset(
    {"givenname", "sn", "displayname", "userprincipalname", "samaccountname", "mail", "telephonenumber", "department"}
    | {"physicaldeliveryofficename", "accountexpires", "distinguishedname", "objectguid", "objectsid"}
)


def _export(table: Table, node: Element, mirrors: frozenset[str] = frozenset()) -> Values:
    values = table.read(node)
    for option in user_fields.PROPERTY_OPTIONS:
        if option in table and (holder := node.find(table[option].path)) is not None:
            values[option] = properties.writable(holder, mirrors)
    return table.export(values)


def _without_secrets(data: Any) -> Any:
    if isinstance(data, list):
        return [_without_secrets(item) for item in data]
    if not isinstance(data, dict):
        return data
    kept = {key: _without_secrets(value) for key, value in data.items() if value != HIDDEN}
    return {key: value for key, value in kept.items() if value != {}}


def _trim_plan_properties(node: Element, inherited: Element | None = None) -> None:
    """Keep the plan properties that can be set and, for a user, that differ from the customer's."""
    for plan in plan_nodes(node, (*CUSTOMER_PLAN_TAGS, *USER_PLAN_TAGS)):
        base = None if inherited is None else child_named(inherited, plan.tag, text(plan, "name"))
        given = (
            {}
            if base is None
            else {item.findtext("name"): item.findtext("value") for item in base.iterfind("properties/property")}
        )
        for holder in plan.iterfind("properties"):
            kept = properties.writable(holder, frozenset())
            for item in list(holder):
                if (name := item.findtext("name")) not in kept or given.get(name) == item.findtext("value"):
                    holder.remove(item)


class _Export:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._offered: list[tuple[str, str | None, Element]] = []

    def customer(self) -> Values:
        node = self._scope.get(properties.query(detail=True, hidden=False))
        return {**_export(customer.TABLE, node, _CUSTOMER_MIRRORS), **_state(node)}

    def services(self) -> list[Values]:
        names = [text(row, "name") for row in self._scope.services if status_of(row) != NOT_PROVISIONED]
        return [
            item for name in dict.fromkeys(names) if fold(name) not in _BUILT_IN_SERVICES for item in self._service(name, None)
        ]

    def _service(self, name: str, instance: str | None) -> list[Values]:
        services = CustomerServices(self._scope, name, instance, detail="all")
        node = services.read([Job(name, Goal({}), {"everything": True})])[0]
        if node is None or status_of(node) == NOT_PROVISIONED:
            return []
        _trim_plan_properties(node)
        self._offered.append((name, instance, node))
        exported = {**_selector(name, instance), **_export(services.table, node)}
        if fold(name) == fold(FILE_SHARING):
            exported.pop("user_plans", None)
        inner = [item for child in node.iterfind("instances/instance") for item in self._service(name, text(child, "name"))]
        return [exported, *inner]

    def users(self) -> list[Values]:
        directory = Directory(self._scope)
        rows = sorted(directory.everybody(), key=lambda row: (len(text(row, "id")), text(row, "id")))
        exported: dict[str, Values] = {}
        for node in read_users(self._scope, [(text(row, "name"), _user_properties) for row in rows]):
            if node is not None:
                name = text(node, "name")
                short = name.removesuffix(f"_{self._scope.code}")
                exported[name] = {**_export(user_fields.TABLE, node, _USER_MIRRORS), "name": short or name, **_state(node)}
        self._add_user_services([name for name, user in exported.items() if "state" not in user], exported)
        # Whoever is first becomes the administrator of a rebuilt tenant.
        return sorted(
            exported.values(),
            key=lambda user: "state" in user or _ADMINISTRATOR not in map(fold, user.get("roles", {}).get("set", ())),
        )

    def _add_user_services(self, names: Sequence[str], exported: dict[str, Values]) -> None:
        for_users = user_service_names(self._scope, names[0]) if names else []
        for name, instance, offered in self._offered:
            if name not in for_users:
                continue
            services = UserServices(Offer(self._scope, name, instance, wait=False), detail="all")
            nodes = services.read([Job(name, Goal({}), owner=Job("", Goal({}), name=user)) for user in names])
            for user, node in zip(names, nodes):
                if node is not None and status_of(node) != NOT_PROVISIONED:
                    _trim_plan_properties(node, offered)
                    exported[user].setdefault("services", []).append(
                        {**_selector(name, instance), **_export(services.table, node)}
                    )

    def exchange(self, kind: type[Contacts | DistributionGroups]) -> list[Values]:
        if not any(fold(name) == fold(EXCHANGE) for name, _instance, _node in self._offered):
            return []
        nodes = read_pages(Offer(self._scope, EXCHANGE, wait=False), kind.tag, lists=kind.lists)
        return [_export(kind.table, node) for node in nodes]

    def approval_providers(self) -> list[Values]:
        try:
            nodes = read_providers(self._scope)
        except ApiError as error:
            if error.name != "NotAuthorized":
                raise
            self._scope.session.warn("The API user may not read approval providers, so the export has none.")
            return []
        providers = []
        for node in nodes:
            groups = [_export(GROUP_TABLE, group) for group in node.iterfind("groups/group")]
            if exported := {**_export(PROVIDER_TABLE, node), **({"groups": groups} if groups else {})}:
                providers.append({"name": text(node, "name"), **exported})
        return providers


def _user_properties() -> list[Element]:
    return [
        properties.query(user_fields.TABLE[option].path, detail=True, hidden=False) for option in user_fields.PROPERTY_OPTIONS
    ]


def _selector(name: str, instance: str | None) -> Values:
    return {"name": name, "instance": instance} if instance else {"name": name}


def _state(node: Element) -> Values:
    return {"state": DEPROVISIONED} if status_of(node) == NOT_PROVISIONED else {}


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    export = _Export(Scope.for_reading(session, options["customer"]))
    tenant = {
        "tenant_customer": export.customer(),
        "tenant_services": export.services(),
        "tenant_users": export.users(),
        "tenant_contacts": export.exchange(Contacts),
        "tenant_distribution_groups": export.exchange(DistributionGroups),
        "tenant_approval_providers": export.approval_providers(),
    }
    return {"tenant": _without_secrets(hide(tenant))}


OPERATION = Operation(_run, dict(CUSTOMER_OPTION))
