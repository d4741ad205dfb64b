"""What can be found wrong with a role's variables without a server, so that it stops before its first write."""

from __future__ import annotations

import collections
import difflib
import pathlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import yaml

from ..module_utils.api.documents import fold
from ..module_utils.api.errors import InputError
from ..module_utils.edge.arguments import shape_problems, validate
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


def tenant_problems(tenant: dict[str, Any]) -> list[str]:
    """`tenant` holds the role's variables as plain data, and the spreadsheet's users under `roster`."""
    problems = list(_entity_problems("tenant_customer", customer.OPERATION, customer.TABLE, tenant.get("tenant_customer")))
    code = tenant["tenant_customer"].get("name") if not problems else None
    if not problems and tenant["tenant_customer"].get("state") == "absent":
        problems.append("tenant_customer: this role deletes no tenant. Use tenant_offboard, which saves an export first.")
    for variable, (operation, table) in _LISTS.items():
        items = tenant.get(variable) or []
        if not isinstance(items, list):
            problems.append(f"{variable} needs a list of mappings.")
            continue
        for index, item in enumerate(items):
            problems += _entity_problems(f"{variable}[{index}]", operation, table, item)
    problems += _user_problems(tenant.get("tenant_users") or [], tenant.get("roster") or [], code)
    problems = problems or [*_listed_twice(tenant), *_members_that_go(tenant)]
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


def _listed_twice(tenant: Mapping[str, Any]) -> Iterator[str]:
    """Two entries for one entity would undo each other on every run."""
    for variable in _LISTS:
        counts = collections.Counter(
            tuple(fold(item.get(key, "")) for key in ("name", "instance", "user", "sync_object_id"))
            for item in tenant.get(variable) or []
        )
        yield from (f"{variable} lists '{key[0]}' twice. Keep one entry." for key, count in counts.items() if count > 1)


def _members_that_go(tenant: Mapping[str, Any]) -> Iterator[str]:
    entities = [
        item
        for variable in ("tenant_users", "roster", "tenant_contacts", "tenant_distribution_groups")
        for item in tenant.get(variable) or []
    ]
    names: dict[bool, set[str]] = {True: set(), False: set()}
    for item in entities:
        names[item.get("state") == "absent"].update(fold(item[key]) for key in ("name", "upn", "email") if key in item)
    for group in tenant.get("tenant_distribution_groups") or []:
        wanted = {} if group.get("state") == "absent" else distribution_group.DistributionGroups.table.parse(group)
        for field in distribution_group.MEMBER_FIELDS:
            for member in wanted[field.option].add if field.option in wanted else ():
                if fold(member) in names[True] - names[False]:
                    yield f"Group '{group.get('name')}' has {member} in {field.option}, who is to be absent. Take it off."


def misspelt_variables(names: Iterable[str], role_path: str) -> list[str]:
    """Ansible ignores a variable that nothing reads, and a lost list of users would make them all unlisted."""
    specs = yaml.safe_load(pathlib.Path(role_path, "meta/argument_specs.yml").read_text(encoding="utf-8"))
    known = list(specs["argument_specs"]["main"]["options"])

    def words(name: str) -> set[str]:
        return {word.rstrip("s") for word in name.split("_")}

    problems = []
    for name in sorted(set(map(str, names)) - set(known)):
        close = difflib.get_close_matches(name, known, 1, 0.9) or [option for option in known if words(name) <= words(option)]
        # One such as tenant_customer_id is somebody's own.
        if close and not name.startswith(f"{close[0]}_"):
            problems.append(f"{name} is not a variable of this role. Write {' or '.join(close)}, or rename it if it is your own.")
    return problems
