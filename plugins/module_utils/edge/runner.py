"""The function that both the action and the ordinary module call: arguments in, result out."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, Callable

from ansible.module_utils.basic import missing_required_lib

from ..api.client import HAS_REQUESTS, Client
from ..api.connection import Connection
from ..api.documents import HAS_LXML
from ..api.errors import CpsmError
from ..secrets import Mask, find_secrets
from ..session import Operation, Session
from .arguments import plain, validate

_MOST_WARNINGS = 20

# What can quote a request or a reply. The API password is masked only here, so that it can never corrupt an export.
_ECHOES = (
    "msg",
    "warnings",
    "error",
    "failures",
    "failed_requests",
    "requests",
    "approvals",
    "checks",
    "table",
    "request",
    "xml",
    "data",
)


def require_libraries() -> None:
    for library, present in (("requests", HAS_REQUESTS), ("lxml", HAS_LXML)):
        if not present:
            raise CpsmError(missing_required_lib(library))


def execute(
    operation: Operation,
    arguments: Mapping[str, Any],
    check_mode: bool = False,
    connect: Callable[[Connection], Client] | None = None,
    report: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """Validate and run. A failure is a result too. `connect` may hand out a client that outlives the call."""
    given = plain(arguments)
    session = None
    try:
        options = validate(operation, given)
        require_libraries()
        connection = Connection.from_options(options)
        session = Session((connect or Client)(connection), options, check_mode, report)
        if connection.exposes_password:
            session.warn("api_url uses plain HTTP, so passwords cross the network unencrypted. Use https://.")
        result = operation.run(session, options)
    except CpsmError as error:
        result = {**error.details, "failed": True, "msg": str(error)}
    finally:
        if session and not connect:
            session.client.close()
    return _finished(operation, result, given, session)


def refusal(operation: Operation, arguments: dict[str, Any]) -> dict[str, Any] | None:
    """The failure that `execute` would return for these plain arguments, without a request. None if they are valid."""
    try:
        validate(operation, arguments)
    except CpsmError as error:
        return _finished(operation, {"failed": True, "msg": str(error)}, arguments, None)
    return None


def _finished(operation: Operation, result: dict[str, Any], given: dict[str, Any], session: Session | None) -> dict[str, Any]:
    result["changed"] = bool(result.get("changed") or (session and session.writes))
    if "wait_timeout" in operation.options:
        result["request_ids"] = session.request_ids if session else []
    if session and session.warnings:
        warnings = list(session.warnings)
        more = len(warnings) - _MOST_WARNINGS
        result["warnings"] = warnings[:_MOST_WARNINGS] + ([f"There are {more} more warnings like these."] if more > 0 else [])

    secrets = {
        *find_secrets({key: value for key, value in given.items() if key != "api_password"}),
        *(session.secrets if session else ()),
    }
    login = {
        str(given.get("api_password", "")),
        os.environ.get("CPSM_PASSWORD", ""),
        session.client.connection.token if session else "",
    }
    mask, echo_mask = Mask(secrets), Mask(secrets | login)
    return {key: (echo_mask if key in _ECHOES else mask).apply(value) for key, value in result.items()}
