"""A description, matched with the server: one job for each entity in it."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from ..api.documents import Element, fold, text
from ..api.errors import CpsmError, InputError, NotShownError
from ..caching import cached_property
from ..edge.origins import ORIGIN, SOURCES
from ..engine import ref
from ..engine.apply import Engine
from ..engine.plan import ABSENT, CREATE, PRESENT, Goal
from ..engine.ref import Ref
from ..engine.resource import Job
from ..resources.approval_provider import GROUP_TABLE
from ..resources.customer import domain_of
from ..resources.distribution_group import LISTS, DistributionGroups
from ..resources.mail import CONTACT, GROUP
from ..resources.members import identity_of
from ..resources.offer import Offer
from ..resources.recipient import USER, Recipient, addresses_in
from ..resources.refs import recipient_refs
from ..resources.user import Users
from ..resources.user_service import UserServices
from .description import KEEP, PRUNE, Description, Entry
from .export.contents import readable_providers
from .patterns import Patterns
from .snapshot import Snapshot, approval_groups

ServiceKey = tuple[str, str]


def service_key(name: str, instance: str | None) -> ServiceKey:
    return fold(name), fold(instance or "")


def origins(entry: Entry, options: Iterable[str] | None = None) -> list[str]:
    """The files and lines that give these options of an entry, by default all."""
    own, sources = entry.get(ORIGIN), entry.get(SOURCES) or ()
    chosen = {*(entry if options is None else options)}
    places = [place for option, place in sources if option in chosen]
    is_own = not places or options is None or (chosen & entry.keys()) - {"state", *(option for option, _place in sources)}
    return list(dict.fromkeys([*([own] if own and is_own else []), *places]))


def place(about: Job | str, entry: Entry | None = None) -> str:
    """Such as `User 'kim' (acme.yml:12)`."""
    label, entry = (about.label, about.options) if isinstance(about, Job) else (about, entry or {})
    return f"{label} ({', '.join(places)})" if (places := origins(entry)) else label


class Problem(NamedTuple):
    error: CpsmError
    about: Job | str = ""  # text only for an entry that is too faulty to have a job
    entry: Entry | None = None

    @property
    def subject(self) -> str:
        return place(self.about, self.entry)


class Pruning(NamedTuple):
    """What a job takes away because the description does not name it: its whole entity, or some fields."""

    refs: list[Ref]
    described: Job | None = None  # for fields: the job as it was planned without them
    goal: Goal | None = None  # for fields: the goal that does nothing but take them away


@dataclasses.dataclass(eq=False)
class Person:
    """A user, with all the work on it."""

    account: Job
    services: list[Job] = dataclasses.field(default_factory=list)
    listed: bool = True
    existed: bool = False

    @property
    def name(self) -> str:
        assert isinstance(self.account.resource, Users)
        return self.account.resource.name_of(self.account)

    @property
    def jobs(self) -> list[Job]:
        return [self.account, *self.services]

    @property
    def leaves(self) -> bool:
        return not self.listed or self.account.goal.state != PRESENT


@dataclasses.dataclass(eq=False)
class Tenant:
    description: Description
    snapshot: Snapshot
    customer: Job | None = None
    services: list[Job] = dataclasses.field(default_factory=list)
    offers: dict[ServiceKey, Offer] = dataclasses.field(default_factory=dict)  # every service that anything here refers to
    people: list[Person] = dataclasses.field(default_factory=list)
    contacts: list[Job] = dataclasses.field(default_factory=list)
    groups: list[Job] = dataclasses.field(default_factory=list)
    providers: list[Job] = dataclasses.field(default_factory=list)
    approval_groups: list[Job] = dataclasses.field(default_factory=list)
    unlisted: list[str] = dataclasses.field(default_factory=list)  # the users that the description does not name
    left_off: list[str] = dataclasses.field(default_factory=list)
    whole: bool = True  # false if nothing inside the customer was looked at
    problems: list[Problem] = dataclasses.field(default_factory=list)  # beside the jobs' own errors
    pruned: dict[Job, Pruning] = dataclasses.field(default_factory=dict)
    kept_items: list[Ref] = dataclasses.field(default_factory=list)  # what tenant_keep holds in an exact list
    notes: list[str] = dataclasses.field(default_factory=list)

    def __post_init__(self) -> None:
        self.scope = self.snapshot.scope
        self.session = self.scope.session
        self.engine = Engine(self.session)

    @cached_property
    def prune(self) -> Patterns:
        return Patterns(self.description.prune, PRUNE, self.scope.code)

    @cached_property
    def keep(self) -> Patterns:
        return Patterns(self.description.keep, KEEP, self.scope.code)

    def note(self, message: str) -> None:
        """For whoever reads the plan. It may be just as intended, so a run that applies the plan does not warn of it."""
        self.notes.append(message)
        if self.session.check_mode:
            self.session.warn(message)

    def as_described(self, job: Job) -> Job | None:
        """The job without what is pruned. None if its whole entity is."""
        return self.pruned[job].described if job in self.pruned else job

    @property
    def jobs(self) -> list[Job]:
        own = [self.customer] if self.customer else []
        personal = [job for person in self.people for job in person.jobs]
        return [*own, *self.services, *personal, *self.contacts, *self.groups, *self.providers, *self.approval_groups]

    @property
    def recipient_jobs(self) -> dict[str, list[Job]]:
        return {USER: [person.account for person in self.people], CONTACT: self.contacts, GROUP: self.groups}

    @property
    def errors(self) -> list[Problem]:
        return [*(Problem(job.error, job) for job in self.jobs if job.error), *self.problems]

    @contextlib.contextmanager
    def judging(self, about: Job | str = "", entry: Entry | None = None) -> Iterator[None]:
        """Note a refusal and go on, so that all are reported together."""
        try:
            yield
        except InputError as error:
            self.problems.append(Problem(error, about, entry))

    def offer(self, name: str, instance: str | None = None) -> Offer:
        """A customer's service, as it is described or else as it is."""
        if service_key(name, instance) not in self.offers:
            self.offers[service_key(name, instance)] = Offer.for_writing(self.scope, name, instance)
        return self.offers[service_key(name, instance)]

    def whole_service(self, offer: Offer) -> Offer | None:
        """The service of which this is an instance, if anything here refers to that."""
        return self.offers.get(service_key(offer.name, None)) if offer.services.instance else None

    def user_jobs(self, offer: Offer | None) -> list[Job]:
        """The users' jobs for one of the customer's services."""
        jobs = (job for person in self.people for job in person.services) if offer else ()
        return [job for job in jobs if isinstance(job.resource, UserServices) and job.resource.offer is offer]

    @property
    def first_user(self) -> Job | None:
        """The one whom CPSM will make the administrator of a customer that has no user yet."""
        first = next((person.account for person in self.people if person.account.step == CREATE), None)
        return first if first and not self.snapshot.users else None

    @property
    def deleted_users(self) -> list[Job]:
        return [person.account for person in self.people if person.account.step and person.account.goal.state == ABSENT]

    @property
    def deletes_every_user(self) -> bool:
        return bool(self.deleted_users) and len(self.deleted_users) >= len(self.snapshot.users)

    @property
    def last_user_problem(self) -> str:
        return (
            f"That would delete the last user of customer '{self.scope.title}', and a customer must keep one. "
            "Create another user first, use state: deprovisioned, or remove the customer."
        )

    def users_of_domains(self, domains: Collection[str]) -> dict[str, list[Recipient]]:
        """For each of the domains, the users and groups that will have a UPN or an address in it."""
        book = self.snapshot.book
        book.complete(book.recipients(USER))
        users: dict[str, list[Recipient]] = {domain: [] for domain in domains}
        for found in (*book.recipients(USER), *book.recipients(GROUP)):
            for domain in {domain_of(name) for name in (found.after.get("upn"), *addresses_in(found.after)) if name}:
                users.get(domain, []).append(found)
        return users

    def undescribed_recipients(self, kind: str) -> Iterator[tuple[Ref, Element]]:
        """The contacts, or the distribution groups, that have no job."""
        tag = CONTACT if kind == ref.CONTACT else GROUP
        named = {identity_of(job.entity.node) for job in self.recipient_jobs[tag] if job.entity}
        nodes = self.snapshot.mail.listed(tag)
        pairs = zip(recipient_refs(self.scope, kind, nodes), nodes)
        return ((found, node) for found, node in pairs if identity_of(node) not in named)

    def lists_after(self) -> Iterator[tuple[Ref, dict[str, list[str]]]]:
        """Each distribution or approval group that stays, and its lists as its own step leaves them."""
        nodes = self.snapshot.mail.listed(GROUP, members=True)
        jobs = {identity_of(job.entity.node): job for job in self.groups if job.entity}
        groups = [
            (found, jobs.get(identity_of(node)), DistributionGroups.table.read(node))
            for found, node in zip(recipient_refs(self.scope, ref.DISTRIBUTION_GROUP, nodes), nodes)
        ]
        jobs = {fold(job.ref.name): job for job in self.approval_groups}
        for node in approval_groups(readable_providers(self.snapshot)):
            found = Ref(ref.APPROVAL_GROUP, (text(node, "name"),), text(node, "id"), self.scope.ref)
            groups.append((found, jobs.get(fold(found.name)), GROUP_TABLE.read(node)))
        for found, job, values in groups:
            for option in (option for option in LISTS if option in values and values[option] is None):
                self.scope.unknown.note(
                    f"{found.kind}_field", f"{found.name}/{option}", NotShownError("all that it was asked for")
                )
            if job is None or job.future:
                after = job.future.values if job and job.future else values
                yield found, {option: after[option] for option in LISTS if after.get(option)}
