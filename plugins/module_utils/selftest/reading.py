"""The checks that only read."""

from __future__ import annotations

import functools
from typing import Callable

from ..api.documents import Element, element, expect, fold, named, text
from ..api.errors import ApiError, DeniedError
from ..api.provisioning import status_of
from ..resources import user_fields
from ..resources.approval_provider import read_providers
from ..resources.customer import find_customers
from ..resources.customer_service import CustomerServices
from ..resources.directory import Directory
from ..resources.location import find_locations
from ..resources.scope import Scope
from ..session import Session
from .answers import Answers
from .checks import Checks, NotTriedError, lacking
from .questions import questions
from .samples import Samples


class Reading:
    def __init__(self, session: Session, unused_code: str, sample: str | None) -> None:
        self._session = session
        self._unused_code = unused_code
        self._code = text(session.identity, "name")
        self._user = text(session.identity, "user/name")
        self._samples = Samples(session, sample)
        self._refusals: list[ApiError] = []
        self.version: str | None = None

    def run(self, checks: Checks) -> None:
        checks.run(
            "The login works, and the API names the caller", lambda: None if self._code and self._user else "A name is blank."
        )
        checks.run("The server tells its version", self._version)
        checks.run("The API user may list customers", self._customers)
        checks.run("A customer has the expected fields", self._customer_shape)
        checks.run("The API user may list users, and a user has the expected fields", self._user_shape)
        checks.run("Services are listed with known statuses", self._services)
        checks.run("Services that share a name can be read by their full names", self._namesakes)
        checks.run("A missing customer is error 34", lambda: self._error(named("customer", self._unused_code), 34))
        checks.run(
            "A missing user is error 16", lambda: self._error(named("customer", self._code, named("user", self._unused_code)), 16)
        )
        checks.run("FIND matches whole names only", self._exact_matching, tolerated=True)
        for claim, read, costs in self._rights():
            checks.run(claim, functools.partial(self._allowed, read), tolerated=True, costs=costs)
        checks.run(
            "A missing right is told as an API error",
            self._missing_rights,
            tolerated=True,
            costs="If a task's first request lacks a right, that cannot be told from a wrong password.",
        )
        for question in questions(Answers(self._session, self._samples)):
            checks.run(question.claim, question.probe, question.tolerated, question.costs)

    def _rights(self) -> list[tuple[str, Callable[[], object], str]]:
        return [
            (
                "The API user may list locations",
                lambda: find_locations(self._session),
                "Tasks on locations fail. A plan warns that a new customer's location is unchecked.",
            ),
            ("The API user may list reports", lambda: self._session.client.find(element("report")), "Tasks on reports fail."),
            (
                "The API user may read approval providers",
                lambda: read_providers(self._scope()),
                "Tasks on approval providers fail. Tenant runs, exports, drift and leavers warn that approvers are unknown.",
            ),
        ]

    def _scope(self) -> Scope:
        return Scope.for_reading(self._session, self._code)

    def _version(self) -> str | None:
        self.version = text(expect(self._session.client.get(element("global")), "global/version"), "api") or None
        return None if self.version else "The version is blank."

    def _customers(self) -> str | None:
        names = [fold(text(row, "name")) for row in find_customers(self._session) if status_of(row)]
        return None if fold(self._code) in names else "The caller's own customer is not listed."

    def _customer_shape(self) -> str | None:
        customer = self._scope().customer
        return lacking(customer.values if customer else {}, optional=("parent", "properties"))

    def _user_shape(self) -> str | None:
        scope = self._scope()
        if Directory(scope).lookup(self._user) is None:
            return "FIND does not list the API user."
        node = expect(scope.get(named("user", self._user)), "user", self._user)
        return lacking(user_fields.TABLE.read(node), optional=user_fields.PROPERTY_OPTIONS)

    def _services(self) -> str | None:
        scope = self._scope()
        names = [name for name, row in scope.services_by_name.items() if status_of(row)]
        services = CustomerServices(scope, names[0])
        services.entity(scope.get_service(services.name))
        return None

    def _namesakes(self) -> str | None:
        scope = self._scope()
        if len(scope.services_by_name) < len(scope.services):
            return "Two services have the same name and the same full name."
        for name, row in scope.services_by_name.items():
            if name != text(row, "name"):
                scope.get_service(name)
        return None

    def _error(self, query: Element, code: int) -> str | None:
        try:
            self._session.client.get(query)
        except ApiError as error:
            return None if error.code == code else f"It is error {error.code}."
        return "It is no error."

    def _exact_matching(self) -> str | None:
        if len(self._user) < 2:
            raise NotTriedError("The API user's name is too short.")
        rows = self._scope().find(named("user", self._user[:-1])).iterfind("user")
        return "It also matches by prefix." if self._user in (text(row, "name") for row in rows) else None

    def _allowed(self, read: Callable[[], object]) -> None:
        try:
            read()
        except ApiError as error:
            self._refusals.append(error)
            raise

    def _missing_rights(self) -> str | None:
        if not any(error.name == "NotAuthorized" for error in self._refusals):
            raise NotTriedError("The API user lacks none of the rights above.")
        return "It is a web page with HTTP 401." if any(isinstance(error, DeniedError) for error in self._refusals) else None
