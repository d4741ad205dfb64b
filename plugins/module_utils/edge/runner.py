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
from ..secrecy import VAULTED, Secrecy
from ..session import Operation, Session
from ..turns import turns
from .arguments import plain, validate
from .masking import masked

_MOST_WARNINGS = 20
PLAIN_HTTP = "api_url uses plain HTTP, so passwords cross the network unencrypted. Use https://."

# A private argument, in which the action says what only the controller knows: `vaulted`, and that it `has_turn` already.
CONTROLLER = "_controller"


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
    controller = given.pop(CONTROLLER, {})
    session = None
    try:
        options = validate(operation, given)
        require_libraries()
        connection = Connection.from_options(options)
        session = Session((connect or Client)(connection), options, check_mode, report)
        session.secrets.learn_vaulted(controller.get(VAULTED, {}))
        if connection.exposes_password:
            session.warn(PLAIN_HTTP)
        codes = [] if check_mode or controller.get("has_turn") else operation.customers_written(options)
        with turns(connection.url, codes, session.wait_timeout, report):
            result = operation.run(session, options)
    except CpsmError as error:
        result = {**error.details, "failed": True, "msg": str(error)}
    finally:
        if session and not connect:
            session.client.close()
    return finished(operation, result, given, session)


def refusal(operation: Operation, arguments: dict[str, Any]) -> dict[str, Any] | None:
    """The failure that `execute` would return for these plain arguments, without a request. None if they are valid."""
    try:
        validate(operation, {name: value for name, value in arguments.items() if name != CONTROLLER})
    except CpsmError as error:
        return finished(operation, {"failed": True, "msg": str(error)}, arguments, None)
    return None


def finished(operation: Operation, result: dict[str, Any], given: dict[str, Any], session: Session | None) -> dict[str, Any]:
    """With what the session noted, and without secrets. `given` are the arguments, for a failure before there was a session."""
    result["changed"] = bool(result.get("changed") or (session and session.writes))
    if "wait_timeout" in operation.options:
        result["request_ids"] = session.request_ids if session else []
    if session and session.warnings:
        warnings = list(session.warnings)
        more = len(warnings) - _MOST_WARNINGS
        result["warnings"] = warnings[:_MOST_WARNINGS] + ([f"There are {more} more warnings like these."] if more > 0 else [])

    if session:
        connection = session.client.connection
        return masked(result, session.secrets, (connection.password, connection.token))
    secrecy = Secrecy()
    secrecy.learn(given)
    return masked(result, secrecy, (str(given.get("api_password", "")), os.environ.get("CPSM_PASSWORD", "")))
