"""Giving a generated password to each new account for which the description has none."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from typing import Any
from urllib.parse import urlsplit

from ..api.documents import fold, text
from ..api.errors import CpsmError, InputError, listing
from ..api.provisioning import NOT_PROVISIONED
from ..engine.fields import Values
from ..engine.plan import PRESENT, Goal
from ..engine.resource import Job
from ..passwords.account import Account, Store, new_password
from ..passwords.file import PasswordFile
from ..passwords.relay import Relay
from .model import Tenant
from .moves import Move
from .planner import TenantPlan
from .report import Report
from .run import carry_out

FIRST_PASSWORDS = {"type": "raw", "no_log": False}
UNKNOWN = "Nobody will know the password of"

_NAMES = ("upn", "full_name", "first_name", "last_name")


class FirstPasswords:
    """Make it before the server is read. Call `add_to` before the plan is made, `check` after, and then `carry_out`."""

    def __init__(self, given: Any, cure: str) -> None:
        self._store = _store(given)
        self._cure = cure  # names the option, as this module's users know it
        self._jobs: dict[Job, str] = {}  # the accounts that need a password, and their names
        self.result: dict[str, Any] = {}

    def add_to(self, tenant: Tenant) -> Tenant:
        """The plan gets a stand-in, which no step shows. So it is the same whatever the file holds."""
        self._jobs = {person.account: person.name for person in tenant.people if _needs_password(person.account)}
        for job in self._jobs if self._store else ():
            stand_in = new_password(_account(tenant, job))
            tenant.engine.aim(job, _with(job.goal, {"change_password_at_next_logon": True}, stand_in))
            tenant.engine.plan([job])
        return tenant

    def check(self, plan: TenantPlan) -> None:
        tenant = plan.tenant
        if self._store and (self._jobs or isinstance(self._store, Relay)):
            self._store.prepare([_account(tenant, job) for job in self._jobs])
        elif self._jobs:
            tenant.session.warn(
                f"{UNKNOWN} {listing(self._jobs.values())}: none is given, so CPSM makes one up. Give each a password, or "
                f"name a CSV file for generated ones in {self._cure}. For a user who exists by now, reset it with cpsm_user."
            )

    def carry_out(self, plan: TenantPlan) -> Report:
        stopped = carry_out(plan, lambda moves: self._save(plan.tenant, moves))
        if self._store and not plan.tenant.session.check_mode:
            try:
                self._settle(plan.tenant, self._store)
            except CpsmError as error:
                stopped = stopped or error
        return Report(plan, stopped)

    def _save(self, tenant: Tenant, wave: Sequence[Move]) -> None:
        """Not earlier, because a new customer's code and policy are known only now."""
        moves = [move for move in wave if move.job in self._jobs and "password" in move.goal.wanted]
        if self._store and moves:
            passwords = self._store.passwords_for([_account(tenant, move.job) for move in moves])
            tenant.session.secrets.update(passwords)
            for move, password in zip(moves, passwords):
                tenant.engine.aim(move.job, _with(move.goal, {}, password), move.job.awaited)

    def _settle(self, tenant: Tenant, store: Store) -> None:
        in_use, recorded = [], {}
        for job in (person.account for person in tenant.people if person.listed):
            if job.entity and (job.entity.held or job.entity.status == NOT_PROVISIONED):
                recorded[_key(tenant, job)] = text(job.entity.node, "id")
            elif job.entity:
                in_use.append(_key(tenant, job))
        self.result = store.settle(in_use, recorded)


def _store(given: Any) -> Store | None:
    if given is None or isinstance(given, str):
        return PasswordFile(given) if given and given.strip() else None
    if isinstance(given, dict) and given.keys() == Relay.KEYS:
        return Relay(given)
    raise InputError("first_passwords needs the path of a CSV file, such as first-passwords.csv.")


def _needs_password(job: Job) -> bool:
    """Deprovisioning destroys an account, so one that is provisioned again is new too."""
    plan = job.plan if job.step else None
    return bool(plan and plan.state_before != PRESENT and plan.state_after == PRESENT and "password" not in job.goal.wanted)


def _with(goal: Goal, defaults: Values, password: str) -> Goal:
    return dataclasses.replace(goal, wanted={**defaults, **goal.wanted, "password": password})


def _server(tenant: Tenant) -> str:
    return urlsplit(tenant.session.client.connection.url).netloc.lower()


def _key(tenant: Tenant, job: Job) -> str:
    name, upn = (job.options.get(option) or "" for option in ("name", "upn"))
    return fold(f"{_server(tenant)}/{tenant.scope.code}/{tenant.snapshot.directory.with_suffix(fold(name)) if name else upn}")


def _account(tenant: Tenant, job: Job) -> Account:
    wanted, shown = job.goal.wanted, job.entity.values if job.entity else {}
    given_name = wanted.get("full_name") or " ".join(wanted[key] for key in ("first_name", "last_name") if wanted.get(key))
    shortest = tenant.scope.password_policy.get("minimum_length")
    return Account(
        key=_key(tenant, job),
        server=_server(tenant),
        customer=tenant.scope.code,
        user=job.name or (tenant.snapshot.directory.with_suffix(wanted["name"]) if "name" in wanted else ""),
        upn=wanted.get("upn") or shown.get("upn") or "",
        full_name=given_name or shown.get("full_name") or "",
        described_as=" ".join(wanted.get(option) or "" for option in _NAMES),
        id=text(job.entity.node, "id") if job.entity else "",
        minimum_length=shortest if isinstance(shortest, int) else 0,
    )
