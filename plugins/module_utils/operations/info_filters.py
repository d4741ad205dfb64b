"""The filters of cpsm_info, and the rows that they are tried on."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..api import provisioning
from ..api.documents import FLAGS, Element, flag, fold, text
from ..api.errors import InputError, listing
from ..engine.fields import Values
from ..engine.kinds import alternatives, choose, require_text
from ..resources.customer import find_filter

# The filters that each subset knows, by their names in results.
FILTERS = {
    "customers": ("name", "full_name", "id", "billing_id", "primary_domain", "status", "parent", "domain"),
    "users": ("name", "full_name", "id", "upn", "location", "department", "status", "address", "role", "enabled"),
    "services": ("name", "full_name", "location", "status"),
    "distribution_groups": ("name", "email", "sync_object_id"),
    "contacts": ("name", "email", "sync_object_id"),
}
_ROW_OPTIONS = ("name", "full_name", "billing_id", "primary_domain", "upn", "location", "department")


def _tag(option: str) -> str:
    return option.replace("_", "")


def describe_row(row: Element) -> Values:
    """A FIND row, under the names of the options."""
    values: Values = {option: row.findtext(_tag(option)) or "" for option in _ROW_OPTIONS if row.find(_tag(option)) is not None}
    if text(row, "id").isdecimal():
        values["id"] = int(text(row, "id"))
    if row.find("status") is not None:
        values.update(status=provisioning.status_of(row), approval_pending=bool(flag(row, "approvalpending")))
    return values


def parse_filters(given: Mapping[str, Any], subsets: Any) -> dict[str, str]:
    known = dict.fromkeys(option for subset in subsets for option in FILTERS.get(subset, ()))
    filters = {}
    for key, value in given.items():
        option = next((option for option in known if _tag(option) == _tag(fold(str(key)))), None)
        if option is None:
            raise InputError(f"filters: '{key}' is no filter of {listing(subsets)}.{alternatives(str(key), list(known))}")
        try:
            filters[option] = (str(value) if option in ("id", "enabled") else require_text(value)).strip()
        except InputError as error:
            raise InputError(f"filters: {key} {error}") from None
        if not filters[option]:
            raise InputError(f"filters: {key} is blank, which selects nothing. Give a value, or leave it out.")
    if "status" in filters:
        filters["status"] = choose(filters["status"], provisioning.STATUSES, "status")
    if "enabled" in filters and fold(filters["enabled"]) not in FLAGS:
        raise InputError("filters: enabled must be true or false.")
    if "@" not in filters.get("address", "@"):
        raise InputError("filters: address has no @. Give a whole UPN or mail address, or use the filter name.")
    if "@" in filters.get("domain", ""):
        raise InputError("filters: domain has an @. Give only what follows it.")
    return filters


def find_filters(conditions: Mapping[str, str]) -> list[Element | None]:
    return [find_filter(_tag(option), value) for option, value in conditions.items()]


def matching(records: list[Values], conditions: Mapping[str, str]) -> list[Values]:
    """Exact matches only: the server may match by prefix, or take % and _ as wildcards."""
    return [
        record
        for record in records
        if all(fold(str(record.get(option) or "")) == fold(value) for option, value in conditions.items())
    ]
