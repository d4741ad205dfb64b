"""Matching the described users and their services with the server's."""

from __future__ import annotations

import contextlib
import functools

from ..api.documents import flag, fold, text
from ..api.errors import InputError
from ..api.provisioning import NOT_PROVISIONED, PROVISIONED, status_of
from ..engine.plan import ABSENT, PRESENT
from ..engine.resource import Job
from ..resources.service_kinds import is_for_users
from ..resources.service_plans import USER_PLAN_TAGS, plan_nodes
from ..resources.user import Users, user_goal
from ..resources.user_holdings import user_service_rows
from ..resources.user_service import UserServices
from .model import Person, ServiceKey, Tenant, service_key
from .unlisted import add_unlisted

_IN_A_ROW = ("upn", "full_name", "location", "department")
_NOT_COMPARED = ("name", "password", "change_password_at_next_logon")


def is_kept_off(job: Job) -> bool:
    """Whether a customer or a user is disabled or deprovisioned, though the description does not say so."""
    entity = job.entity
    if entity is None or entity.held or job.goal.state != PRESENT or job.goal.wanted.get("enabled") is False:
        return False
    return entity.is_off


class People:
    def __init__(self, tenant: Tenant) -> None:
        self._tenant = tenant
        self._engine = tenant.engine
        self._directory = tenant.snapshot.directory
        self._users = Users(tenant.scope, tenant.snapshot.book)
        self._services: dict[ServiceKey, UserServices] = {}
        self._service_name = functools.cache(self._spell_service)

    def resolve(self) -> None:
        tenant = self._tenant
        existing = [text(row, "name") for row in tenant.snapshot.users]
        for number, entry in enumerate(tenant.description.users, 1):
            with tenant.judging(f"User '{entry.get('name') or entry.get('upn')}' (entry {number})", entry):
                tenant.people.append(Person(Job(self._users, *user_goal(entry), entry)))
        understood = len(tenant.people) == len(tenant.description.users)

        accounts = [person.account for person in tenant.people]
        self._directory.passed_on.update(filter(None, map(self._upn_given_up, accounts)))
        skimmed = {job for job in accounts if self._skim(job)}
        self._engine.look([job for job in accounts if job not in skimmed])
        for person in tenant.people:
            person.existed = person.account.entity is not None
        kept_off = {
            person: None for person in tenant.people if tenant.description.revive is False and is_kept_off(person.account)
        }
        tenant.left_off += [person.name for person in kept_off]
        self._plan([person for person in tenant.people if person not in kept_off], skimmed)

        listed = {job.name for job in accounts}
        tenant.unlisted = [name for name in existing if name not in listed]
        # An entry that could not be matched would make its user look unlisted.
        add_unlisted(tenant, self._users, acts=understood and not any(job.error and not job.entity for job in accounts))

    def _upn_given_up(self, job: Job) -> str | None:
        """Another user may take the UPN of one who is named and gets a new one, or is to be absent."""
        wanted = job.goal.wanted
        with contextlib.suppress(InputError):
            row = self._directory.match({"name": wanted["name"]}) if "name" in wanted else None
            upn = None if row is None else fold(text(row, "upn"))
            if job.goal.state == ABSENT or (job.goal.state == PRESENT and fold(wanted.get("upn", upn or "")) != upn):
                return upn
        return None

    def _skim(self, job: Job) -> bool:
        """Let a user's FIND row stand for it, if that shows all that is wanted to be so already."""
        wanted = job.goal.wanted
        if self._tenant.description.revive is False or self._tenant.prune or job.goal.state != PRESENT:
            return False
        if wanted.keys() - {*_IN_A_ROW, *_NOT_COMPARED} or job.options.get("update_password") == "always":
            return False
        try:
            row = self._directory.match(wanted)
        except InputError:
            return False
        if row is None or status_of(row) != PROVISIONED or flag(row, "approvalpending") is not False:
            return False
        table = self._users.table
        if table.apply({option: wanted[option] for option in _IN_A_ROW if option in wanted}, table.read(row), row)[1]:
            return False
        self._engine.note(job, row)
        return True

    def _plan(self, people: list[Person], skimmed: set[Job]) -> None:
        self._engine.plan([person.account for person in people])
        for person in people:
            self._add_services(person)
        services = [job for person in people for job in person.services]
        self._engine.look(services)
        self._engine.plan(services)
        # Whether a service can change depends on whether its user is enabled, which no row shows.
        changing = [person for person in people if person.account in skimmed and any(job.step for job in person.services)]
        self._engine.refresh([person.account for person in changing])
        self._engine.plan([job for person in changing for job in person.jobs])

    def _add_services(self, person: Person) -> None:
        account = person.account
        stays_off = account.goal.wanted.get("enabled") is False and account.entity and account.entity.status == NOT_PROVISIONED
        if person.leaves or stays_off:
            return
        for entry in account.options.get("services") or []:
            with self._tenant.judging(account):
                services = self._services_for(self._service_name(entry["name"]), entry.get("instance"))
                if any(job.resource is services for job in person.services):
                    raise InputError(f"{services.label} is listed twice. Keep one entry.")
                person.services.append(services.job(account, entry))
        # A user's first instance brings the whole service with it, and so takes a seat of that too.
        for job in list(person.services):
            if isinstance(job.resource, UserServices) and job.resource.instance and job.goal.state == PRESENT:
                self._add_whole_service(person, job.resource.name)

    def _add_whole_service(self, person: Person, name: str) -> None:
        with self._tenant.judging(person.account):
            services = self._services_for(name, None)
            whole = next((job for job in person.services if job.resource is services), None)
            if whole is None:
                person.services.insert(0, services.job(person.account, {"name": name}))
            elif whole.goal.state == ABSENT:
                raise InputError(f"{services.label} is to be absent, but an instance of it is not. Make both absent, or neither.")

    def _spell_service(self, given: str) -> str:
        offers = self._tenant.offers
        names = {*self._tenant.snapshot.service_names, *(offer.name for offer in offers.values())}
        coming = [name for name in names if (offer := offers.get(service_key(name, None))) is None or offer.future]
        return self._tenant.scope.service_name(given, coming)

    def _services_for(self, name: str, instance: str | None) -> UserServices:
        key = service_key(name, instance)
        if key not in self._services:
            offer = self._tenant.offer(name, instance)
            if offer.future and offer.catalogue is not None and not plan_nodes(offer.catalogue, USER_PLAN_TAGS):
                self._require_for_users(name, offer.exists)
            self._services[key] = UserServices(offer)
        return self._services[key]

    def _require_for_users(self, name: str, is_provisioned: bool) -> None:
        """For a service without user plans. Some of those are for users all the same, which only a user's list can show."""
        snapshot, session = self._tenant.snapshot, self._tenant.session
        if is_provisioned and snapshot.active_users:
            rows = user_service_rows(snapshot.scope, snapshot.active_users[0])
            if name not in (text(row, "name") for row in rows):
                raise InputError(f"Service '{name}' is not one that users can have. Take it off their services.")
        elif is_for_users(name) is False:
            session.doubt(f"Service '{name}' lists no user plans, so it is probably not for users.")
        elif is_for_users(name) is None:
            session.warn(f"Service '{name}' lists no user plans, so it is not known whether users can have it.")
