"""cpsm_service: a customer's service, or with `user` a user's."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..engine.plan import Goal
from ..engine.resource import Job, goal_from
from ..engine.results import CUSTOMER_OPTION, WRITING_OPTIONS, converge
from ..resources.customer_service import CustomerServices, Offer
from ..resources.directory import selector
from ..resources.scope import Scope, at_rest, report_missing
from ..resources.service import CUSTOMER_TABLE
from ..resources.user import Users
from ..resources.user_service import SELECTING_OPTIONS, UserServices
from ..session import Operation, Session


def _run(session: Session, options: Mapping[str, Any]) -> dict[str, Any]:
    goal = goal_from(CUSTOMER_TABLE, options)
    scope = Scope.for_writing(session, options)
    if not options.get("user"):
        services = CustomerServices(scope, options["name"], options.get("instance"))
        return converge(services, Job(f"Customer '{scope.code}', {services.label}", goal, options), "service")

    owner = at_rest(Users(scope), Job(f"User '{options['user']}'", Goal(selector(options["user"]))))
    if scope.customer and owner.entity is None:
        report_missing(session, options, f"{owner.label} does not exist.", "Create the user first, or correct the spelling.")
    user_services = UserServices(Offer(scope, options["name"], options.get("instance")))
    return converge(user_services, user_services.job(owner, options), "service")


OPERATION = Operation(
    _run,
    {
        **CUSTOMER_OPTION,
        **SELECTING_OPTIONS,
        "user": {"type": "str"},
        **CUSTOMER_TABLE.spec,
        "force": {"type": "bool", "default": False},
        **WRITING_OPTIONS,
    },
)
