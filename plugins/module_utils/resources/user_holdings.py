"""What a user holds, by FIND. The guide shows no other way to list a user's services or instances."""

from __future__ import annotations

from ..api.documents import Element, child_named, element, expect, flag, named
from ..api.errors import ApiError, NotShownError
from ..api.provisioning import NOT_PROVISIONED, status_of
from .scope import Scope


def has_begun(node: Element) -> bool:
    """Whether it is there, or somebody has asked for it."""
    return status_of(node) != NOT_PROVISIONED or bool(flag(node, "approvalpending"))


def user_service_rows(scope: Scope, user: str) -> list[Element]:
    """A row for each service that a user has or could have."""
    return _found(scope, user, element("service")).findall("service")


def is_refused_as_unheld(scope: Scope, service: str, user: str, error: ApiError) -> bool:
    """A server may refuse a GET of a service that the user could have, but has not."""
    if error.name not in ("ServiceNotFound", "InvalidService"):
        return False
    row = child_named(_found(scope, user, named("service", service)), "service", service)
    return row is not None and not has_begun(row)


def instance_rows(scope: Scope, service: str, user: str) -> Element:
    """The user's <instances>, in which each may show no more than its name and status."""
    row = child_named(_found(scope, user, named("service", service, element("instances"))), "service", service)
    instances = None if row is None else row.find("instances")
    if instances is None:
        raise NotShownError(f"which instances of {service} a user has")
    return instances


def _found(scope: Scope, user: str, query: Element) -> Element:
    return expect(scope.find(named("user", user, query)), "user", user)
