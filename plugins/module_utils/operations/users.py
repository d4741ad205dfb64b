"""cpsm_users: many users and their services, in batches."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..api.client import MAX_CONCURRENCY
from ..api.errors import CpsmError, InputError, by_cause, together
from ..bulk.change import BulkChange
from ..bulk.unlisted import GOALS
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS
from ..resources import user, user_service
from ..session import Operation, Session


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    if options["batch_size"] < 1 or options["max_removals"] < 0 or not 1 <= options["concurrency"] <= MAX_CONCURRENCY:
        raise InputError(f"batch_size must be 1 or more, max_removals 0 or more, and concurrency from 1 to {MAX_CONCURRENCY}.")
    change = BulkChange(session, options)
    change.plan()
    try:
        change.apply()
    except CpsmError as error:
        raise CpsmError(
            f"{error} The run stopped; failures lists who is not finished.", **change.result(stopped=True), **error.details
        ) from None
    result = change.result()
    if result["failures"]:
        raise CpsmError(together(by_cause(change.errors)), **result)
    return result


_USER_OPTIONS = {**user.OPTIONS, "services": {"type": "list", "elements": "dict", "options": user_service.OPTIONS}}

OPERATION = Operation(
    _run,
    {
        **CUSTOMER_OPTION,
        "users": {
            "type": "list",
            "elements": "dict",
            "required": True,
            "options": _USER_OPTIONS,
            "required_one_of": [("name", "upn")],
        },
        "unlisted": {"type": "str", "choices": ["keep", *GOALS], "default": "keep"},
        "protect": {"type": "list", "elements": "str"},
        "max_removals": {"type": "int", "default": 10},
        "batch_size": {"type": "int", "default": 50},
        "concurrency": {"type": "int", "default": 4},
        **WRITING_OPTIONS,
    },
)
