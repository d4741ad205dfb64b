"""A bulk change: the plans of cpsm_user and cpsm_service for a whole list, checked together and applied in order."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import fold, text
from ..api.errors import CpsmError, InputError, by_cause, together
from ..api.provisioning import NOT_PROVISIONED
from ..engine.apply import Engine
from ..engine.plan import ABSENT, CREATE
from ..engine.resource import Job
from ..resources import user, user_service
from ..resources.customer_service import Offer
from ..resources.scope import Scope
from ..session import Session
from .entries import Entry, describe_entries
from .unlisted import GOALS, plan_unlisted


class BulkChange:
    def __init__(self, session: Session, options: Mapping[str, Any]) -> None:
        self._session = session
        self._options = options
        self._scope = Scope.for_writing(session, options)
        self._users = user.Users(self._scope)
        self._users.counts_users = False
        self._engine = Engine(self._users)
        self._services: dict[tuple[str, str], user_service.UserServices] = {}  # by name and instance
        self._service_jobs: dict[user_service.UserServices, list[Job]] = {}
        self._service_name = functools.cache(self._scope.service_name)
        self._existing = [text(row, "name") for row in self._users.directory.everybody()]
        self._entries: list[Entry] = []
        self._unlisted: list[str] = []
        self._problems: list[str] = []  # of the list as a whole
        self._unreadable: list[tuple[str, CpsmError]] = []  # entries and services that could not become jobs

    @property
    def errors(self) -> list[tuple[str, CpsmError]]:
        return [*self._unreadable, *(error for entry in self._entries for error in entry.errors)]

    def plan(self) -> None:
        """Read and check the whole list. Nothing is written."""
        for number, item in enumerate(self._options["users"], 1):
            self._add_entry(number, item)
        self._engine.look([entry.account for entry in self._entries])
        self._refuse_duplicates()
        for entry in self._entries:
            self._add_services(entry)
        for services, jobs in self._service_jobs.items():
            Engine(services).look(jobs)
        self._plan_entries()
        self._plan_unlisted()
        self._problems += by_cause(self.errors)
        if self._deletes_everybody(planned=True):
            self._problems.append(user.last_user_message(self._scope))
        if self._problems:
            raise InputError(f"No user was changed. {together(self._problems)}")

    def _add_entry(self, number: int, item: Mapping[str, Any]) -> None:
        name = item.get("name") or item.get("upn")
        try:
            job = user.user_job(item)
        except InputError as error:
            self._unreadable.append((f"User '{name}' (entry {number})", error))
            return
        given = job.goal.wanted
        self._entries.append(Entry(self._users.directory.with_suffix(given["name"]) if "name" in given else given["upn"], job))

    def _refuse_duplicates(self) -> None:
        seen: dict[str, Entry] = {}
        for entry in self._entries:
            entry.existed = entry.account.entity is not None
            for key in entry.keys:
                if seen.setdefault(key, entry) is not entry:
                    self._problems.append(
                        f"{entry.account.label} is listed twice: {seen[key].account.label} is also {key}. Keep one entry."
                    )
                    break
        for entry in self._entries:
            # CPSM names such a user after the UPN, and the other entry would then overwrite that account.
            likely = fold(self._users.directory.with_suffix(entry.name.partition("@")[0]))
            if "@" in entry.name and not entry.leaves and likely in seen and not seen[likely].existed:
                self._problems.append(
                    f"{entry.account.label} may get the name of {seen[likely].account.label}. Give it a name of its own."
                )

    def _add_services(self, entry: Entry) -> None:
        account = entry.account
        stays_off = account.goal.wanted.get("enabled") is False and account.entity and account.entity.status == NOT_PROVISIONED
        if entry.leaves or stays_off:
            return
        for item in account.options.get("services") or []:
            try:
                services = self._services_for(item["name"], item.get("instance"))
                job = services.job(account, item)
                if any(other.label == job.label for other in entry.services):
                    raise InputError(f"{services.label} is listed twice. Keep one entry.")
            except InputError as error:
                self._unreadable.append((account.label, error))
                continue
            account.awaited = True
            entry.services.append(job)
            self._service_jobs.setdefault(services, []).append(job)

    def _services_for(self, name: str, instance: str | None) -> user_service.UserServices:
        key = (fold(self._service_name(name)), fold(instance or ""))
        if key not in self._services:
            self._services[key] = user_service.UserServices(Offer(self._scope, name, instance))
        return self._services[key]

    def _plan_entries(self) -> None:
        for entry in self._entries:
            account = entry.account
            active = not (account.entity and account.entity.values["enabled"] is False)
            if entry.services and active and account.goal.wanted.get("enabled") is False:
                # A disabled user's services cannot be changed, so disabling comes last.
                rest = {option: value for option, value in account.goal.wanted.items() if option != "enabled"}
                account.goal = dataclasses.replace(account.goal, wanted=rest)
                entry.disabling = Job(account.label, GOALS["disable"], name=account.name, entity=account.entity)
                for job in entry.services:
                    job.awaited = True
        self._engine.plan([entry.account for entry in self._entries])
        self._engine.plan([entry.disabling for entry in self._entries if entry.disabling])
        for services, jobs in self._service_jobs.items():
            Engine(services).plan(jobs)

    def _plan_unlisted(self) -> None:
        listed = {entry.account.name for entry in self._entries}
        self._unlisted = [name for name in self._existing if name not in listed]
        # An entry that could not be read would make its user look unlisted.
        if self._options["unlisted"] != "keep" and not (self._problems or self.errors):
            try:
                self._entries += plan_unlisted(self._users, self._options, self._entries, self._unlisted)
            except InputError as error:
                self._problems.append(str(error))

    def _deletes_everybody(self, planned: bool) -> bool:
        doomed = [entry for entry in self._entries if entry.account.step and entry.account.goal.state == ABSENT]
        joining = [
            entry for entry in self._entries if not entry.existed and (entry.account.step if planned else entry.account.entity)
        ]
        return bool(doomed) and len(self._existing) + len(joining) <= len(doomed)

    def apply(self) -> None:
        staying = [entry for entry in self._entries if not entry.leaves]
        self._create_administrator(staying)
        self._engine.apply([entry.account for entry in staying])
        for services, jobs in self._service_jobs.items():
            self._apply_services(Engine(services), jobs)
        self._disable([entry for entry in staying if entry.disabling])
        if not self._session.check_mode and self._deletes_everybody(planned=False):
            raise InputError(user.last_user_message(self._scope))
        self._engine.apply([entry.account for entry in self._entries if entry.leaves])

    def _create_administrator(self, entries: Sequence[Entry]) -> None:
        """A customer's first user becomes its administrator, so that one goes alone and first."""
        new = [entry.account for entry in entries if entry.account.step == CREATE]
        if self._existing or not new:
            return
        first = new[0]
        first.awaited = True
        self._engine.apply([first])
        if first.error and first.entity is None:
            for job in new[1:]:
                job.error = CpsmError(
                    f"Not created, because this user would have become the administrator in place of {first.label}."
                )

    def _apply_services(self, engine: Engine, jobs: Sequence[Job]) -> None:
        if not self._session.check_mode:
            for job in jobs:
                if job.owner and job.owner.error:
                    job.plan = None
            jobs = [job for job in jobs if job.owner and not job.owner.error]
            moved = [job for job in jobs if job.owner and job.owner.changed]
            # A new user has no services, so there is nothing to read unless more than a plan is wanted.
            engine.look([job for job in moved if job.entity or set(job.goal.wanted) - {"user_plans"}])
            engine.plan(moved)
        engine.apply(jobs)

    def _disable(self, entries: Sequence[Entry]) -> None:
        jobs = []
        for entry in entries:
            if entry.disabling and entry.errors:
                entry.disabling.error = CpsmError("Not disabled yet, because a disabled user's services could not be mended.")
            elif entry.disabling and any(job.held for job in entry.jobs):
                self._session.warn(
                    f"{entry.account.label} is not disabled yet, because a change awaits approval. "
                    "Run again after that, or disable the user with cpsm_user now."
                )
            elif entry.disabling:
                entry.disabling.name = entry.account.name
                jobs.append(entry.disabling)
        if not self._session.check_mode:
            self._engine.look(jobs)
            self._engine.plan(jobs)
        self._engine.apply(jobs)

    def result(self, stopped: bool = False) -> dict[str, Any]:
        return {**describe_entries(self._entries, stopped), "unlisted": self._unlisted}
