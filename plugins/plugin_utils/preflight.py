"""What can be found wrong with a tenant file without a server, so that the role stops before its first write."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from ..module_utils.api.documents import fold
from ..module_utils.api.errors import InputError
from ..module_utils.edge.arguments import plain, shape_problems, validate
from ..module_utils.engine.fields import Table
from ..module_utils.operations import service, users
from ..module_utils.resources import approval_provider, contact, customer, distribution_group, user
from ..module_utils.resources.directory import with_suffix
from ..module_utils.resources.service import CUSTOMER_TABLE
from ..module_utils.secrets import Mask, find_secrets
from ..module_utils.session import Operation

_LISTS = {
    "tenant_services": (service.OPERATION, CUSTOMER_TABLE),
    "tenant_contacts": (contact.OPERATION, contact.Contacts.table),
    "tenant_distribution_groups": (distribution_group.OPERATION, distribution_group.DistributionGroups.table),
    "tenant_approval_providers": (approval_provider.OPERATION, approval_provider.PROVIDER_TABLE),
}


def tenant_problems(given: Mapping[str, Any]) -> list[str]:
    tenant = plain(given)
    problems = list(_entity_problems("tenant_customer", customer.OPERATION, customer.TABLE, tenant.get("tenant_customer")))
    code = tenant["tenant_customer"].get("name") if not problems else None
    for variable, (operation, table) in _LISTS.items():
        items = tenant.get(variable) or []
        if not isinstance(items, list):
            problems.append(f"{variable} needs a list of mappings.")
            continue
        for index, item in enumerate(items):
            problems += _entity_problems(f"{variable}[{index}]", operation, table, item)
    problems += _user_problems(tenant.get("tenant_users") or [], tenant.get("roster") or [], code)
    return list(Mask(find_secrets(tenant)).apply(problems)) if problems else []


def _entity_problems(place: str, operation: Operation, table: Table, item: Any) -> Iterator[str]:
    if not isinstance(item, dict):
        yield f"{place} needs a mapping."
        return
    try:
        table.parse(validate(operation, {**item, "customer": "any"} if "customer" in operation.options else item))
    except InputError as error:
        yield f"{place}: {error}"


def _user_problems(listed: Any, roster: list[Any], code: str | None) -> list[str]:
    # Ansible's own validation is slow on a long list, so it is left to cpsm_users.
    problems = shape_problems({"tenant_users": users.OPERATION.options["users"]}, {"tenant_users": listed})
    seen = set()
    for item in [] if problems else [*listed, *roster]:
        name = item.get("name") or item.get("upn")
        try:
            wanted = user.user_job(item).goal.wanted
            if (
                code
                and "name" in wanted
                and item.get("state", "present") == "present"
                and len(wanted["name"]) > user.MAX_NAME_LENGTH
            ):
                user.check_name_length(with_suffix(wanted["name"], code), code)
        except InputError as error:
            problems.append(f"User '{name}': {error}")
        if fold(name) in seen and "upn" not in item:
            problems.append(f"User '{name}' is listed twice. Keep one entry.")
        seen.add(fold(name))
    return problems
