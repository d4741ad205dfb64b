"""One tenant of a fleet, on its way from a description to a result. Each stage is that of cpsm_tenant."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Iterator, Mapping
from typing import Any, Callable

from ...module_utils.api.connection import Connection
from ...module_utils.api.documents import fold
from ...module_utils.api.errors import CpsmError, InputError, together
from ...module_utils.edge.arguments import validate
from ...module_utils.edge.runner import finished
from ...module_utils.operations.tenant import OPERATION, REFUSAL, TenantRun, read_description
from ...module_utils.session import Session
from ...module_utils.tenant.claims import domain_claims
from ...module_utils.tenant.description import Description
from ...module_utils.tenant.moves import NOT_TRIED, Move


class Member:
    def __init__(self, code: str, file: str | None, connection: Callable[[], Mapping[str, Any]], describe: Callable[[], Any]):
        """Both are asked only in `read`. `connection` gives the options that are this tenant's own."""
        self.code = code
        self.key = fold(code)
        self.file = file
        self._own_connection = connection
        self._describe = describe
        self._arguments: dict[str, Any] = {}
        self._run_options: dict[str, Any] = {}
        self.options: dict[str, Any] = {}
        self.given: dict[str, Any] = {}  # the description before it is validated
        self.connection: Connection | None = None
        self.description: Description | None = None
        self.session: Session | None = None
        self.is_logged_in = False
        self.run: TenantRun | None = None  # while it has something to do
        self._result: dict[str, Any] = {}
        self.error: CpsmError | None = None
        self.waits_for: list[Member] = []  # those whose runs end before its own begins
        self.needs: dict[Member, str] = {}  # those without which it is refused, each with the reason

    @property
    def label(self) -> str:
        return f"{self.code} ({self.file})" if self.file else self.code

    @property
    def customer(self) -> Mapping[str, Any]:
        """Its entry. Empty if the description is faulty."""
        return (self.description and self.description.customer) or {}

    @property
    def moves(self) -> list[Move]:
        return [move for wave in self.run.plan.waves for move in wave] if self.run else []

    @contextlib.contextmanager
    def attempting(self) -> Iterator[None]:
        """A failure is this tenant's alone."""
        try:
            yield
        except CpsmError as error:
            self.error = self.error or error

    def follow(self, earlier: Member, why: str) -> None:
        if earlier not in self.waits_for:
            self.waits_for.append(earlier)
            self.needs[earlier] = why

    def refuse(self, problems: list[str]) -> None:
        self.error = self.error or InputError(f"{REFUSAL} {together(problems)}")

    def read(self, arguments: Mapping[str, Any], is_planned: bool = True) -> None:
        """`arguments` are those of cpsm_tenant that all tenants share. Ansible's templating must stay in the main thread."""
        with self.attempting():
            self._arguments = {**arguments, **self._own_connection()}
            self.options = validate(OPERATION, self._arguments)
            self.connection = Connection.from_options(self.options)
            self.given = self._arguments["tenant"] = self.options["tenant"] = self._describe()
            if not is_planned:  # then no plan of its own was reviewed, and none need be
                self.options["expect_plan"] = None
                self.given.pop("tenant_expect_plan", None)
            self.description, self._run_options = read_description(self.options)

    def plan(self) -> None:
        if not (self.session and self.description) or self.error:
            return
        with self.attempting():
            run = self.run = TenantRun(self.session, self.description, self._run_options)
            if customer := run.tenant.scope.customer:  # so that it is not read again for them
                self.session.estate.known_domains[self.key] = [claim.name for claim in domain_claims(customer.values)]
            if not self.moves:  # most tenants, whose readings would otherwise all be in memory at once
                self.run, self._result = None, run.carry_out()

    def check(self) -> None:
        # A reviewed plan lists no id for a tenant that was unchanged, so there is nothing to warn of.
        if self.run and self.run.plan.steps and not self.error:
            with self.attempting():
                self.run.check()

    def finish(self) -> dict[str, Any]:
        """Carry out its plan, unless it was refused. Return its result."""
        result = self._result
        if self.run and not self.error:
            with self.attempting():
                result = self.run.carry_out()
        for move in self.moves:
            move.outcome = move.outcome or (NOT_TRIED if self.error else None)  # other tenants' moves may need it
        if self.error:
            result = {"customer": self.code, **self.error.details, "failed": True, "msg": str(self.error)}
        return finished(OPERATION, result, self._arguments, self.session)


def members_of(descriptions: Any, describe: Callable[[Any], Any]) -> list[Member]:
    """From the option `tenants`."""
    members: dict[str, Member] = {}
    for place, description in enumerate(descriptions if isinstance(descriptions, list) else [None]):
        customer = description.get("tenant_customer") if isinstance(description, dict) else None
        code = customer.get("name") if isinstance(customer, dict) else None
        if not (isinstance(code, str) and code.strip()):
            raise InputError(f"tenants must be a list of descriptions, and tenants[{place}] has no code in tenant_customer.name.")
        if fold(code) in members:
            raise InputError(f"tenants describes {code} twice. Keep one of them.")
        members[fold(code)] = Member(code, None, dict, functools.partial(describe, description))
    return list(members.values())
