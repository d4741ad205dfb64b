"""What distribution groups and contacts share: how one is found, told from a namesake, and removed."""

from __future__ import annotations

import collections
from collections.abc import Mapping, Sequence
from typing import Any

from ..api.documents import Element, descend, element, fold, named, text
from ..api.errors import CpsmError, InputError, listing
from ..engine.fields import Field, Values
from ..engine.kinds import ADDRESS, FLAG, NAME
from ..engine.plan import ABSENT, CREATE, DELETE, PRESENT, Entity, Goal, Plan
from ..engine.ref import Ref
from ..engine.resource import Job, Resource, goal_from
from ..engine.results import state_options
from .address_book import AddressBook
from .directory import Directory
from .mail import Mail, copied
from .members import identity_of
from .offer import Offer
from .refs import recipient_id

NAME_FIELD = Field("name", "displayname", NAME, required=True)
SHARED_FIELDS = (
    Field("alias", "emailalias", NAME),
    Field("hidden", "hidefromaddresslists", FLAG),
    Field("sync_object_id", "syncobjectid", NAME),
)
SELECTORS = ("name", "sync_object_id")


def email_field(required: bool) -> Field:
    return Field("email", "email", ADDRESS, required=required)


def selectors_of(node: Element) -> Values:
    """The options that pick just this group or contact."""
    tags = {"name": "displayname", "email": "email", "sync_object_id": "syncobjectid"}
    return {option: text(node, tag) or None for option, tag in tags.items()}


def _interim_name(wanted: Values) -> str:
    return f"{wanted['name']} ({wanted['email']})"


def _has_address(node: Element, address: str) -> bool:
    return fold(address) in (fold(text(item, ".")) for tag in ("email", "emailaddresses/*") for item in node.iterfind(tag))


class ExchangeObjects(Resource):
    has_status = False
    tag: str
    noun: str

    def __init__(self, offer: Offer, book: AddressBook) -> None:
        super().__init__(offer.scope.session)
        self.offer = offer
        self.book = book
        self._entries: collections.Counter[str] = collections.Counter()  # by name
        self._shared_names: set[str] = set()

    @classmethod
    def options(cls) -> dict[str, Any]:
        return {**cls.table.spec, **state_options(PRESENT, ABSENT)}

    @classmethod
    def goal(cls, options: Mapping[str, Any]) -> tuple[str, Goal]:
        """The label and the goal of a task's group or contact."""
        goal = goal_from(cls.table, options)
        name = goal.wanted.get("name") or goal.wanted.get("sync_object_id")
        if not name:
            raise InputError("sync_object_id is blank, which selects nothing. Give it, or give name.")
        return f"{cls.noun} '{name}'", goal

    def job(self, options: Mapping[str, Any]) -> Job:
        job = Job(self, *self.goal(options), options)
        self._entries[fold(job.goal.wanted.get("name", ""))] += 1
        return job

    def read(self, jobs: Sequence[Job]) -> list[Element | CpsmError | None]:
        wanted = jobs[0].goal.wanted
        if sum(self._entries.values()) == 1 and not wanted.get("sync_object_id"):
            nodes = self.book.mail.called(self.tag, wanted["name"], members=True)
        else:
            nodes = self.book.mail.read(self.tag, members=True)
        index: dict[tuple[str, str], list[Element]] = {}
        for node in nodes:
            for tag in ("displayname", "syncobjectid"):
                index.setdefault((tag, fold(text(node, tag))), []).append(node)
        found: list[Element | CpsmError | None] = []
        for job in jobs:
            try:
                found.append(self._find(job, index))
            except InputError as error:
                found.append(error)
        return found

    def _find(self, job: Job, index: Mapping[tuple[str, str], list[Element]]) -> Element | None:
        wanted = job.goal.wanted
        name, sync_id, address = (wanted.get(option) for option in ("name", "sync_object_id", "email"))
        matches = index.get(("syncobjectid", fold(sync_id)), []) if sync_id else []
        if not matches and name:
            matches = index.get(("displayname", fold(name)), [])
            if len(matches) > 1 or self._entries[fold(name)] > 1:
                self._shared_names.add(fold(name))
                if address:
                    matches = self._namesake(job, [*matches, *index.get(("displayname", fold(_interim_name(wanted))), [])])
            if sync_id and any(text(node, "syncobjectid") for node in matches):
                raise InputError(
                    f"'{name}' exists, but is synced from another object. Correct sync_object_id, or clear it first with \"\"."
                )
        if len(matches) > 1:
            raise InputError(
                f"{len(matches)} match '{name or sync_id}': {listing(map(identity_of, matches))}. "
                "Give the address of the one that is meant in email, or rename one in the panel."
                + " To add another of that name, list them all in a tenant file."
                * bool(address)
            )
        if matches and job.goal.state == ABSENT and not self._agrees(job, matches[0]):
            return None
        return matches[0] if matches else None

    def _namesake(self, job: Job, namesakes: list[Element]) -> list[Element]:
        """Namesakes are told apart by address. Only a run that describes several of them may add one."""
        wanted = job.goal.wanted
        matches = [node for node in namesakes if _has_address(node, wanted["email"])]
        return matches if matches or job.goal.state == ABSENT or self._entries[fold(wanted["name"])] > 1 else namesakes

    def _agrees(self, job: Job, node: Element) -> bool:
        """Nothing is removed unless all that the task gives to identify it fits."""
        wanted = job.goal.wanted
        fits = {
            "name": fold(wanted.get("name", "")) == fold(text(node, "displayname")),
            "email": _has_address(node, wanted.get("email", "")),
            "sync_object_id": fold(wanted.get("sync_object_id", "")) == fold(text(node, "syncobjectid")),
        }
        differing = [option for option, fit in fits.items() if wanted.get(option) and not fit]
        if differing and not job.changed:
            self.session.warn(
                f"{job.label}: '{text(node, 'displayname')}' ({identity_of(node)}) is not removed, because its "
                f"{' and '.join(differing)} is not the one given. If that one is meant, correct the task."
            )
        return not differing

    def guard(self, job: Job, plan: Plan) -> None:
        if plan.step != DELETE:
            self.offer.require_provisioned()

    def ref(self, job: Job) -> Ref:
        wanted, node = job.goal.wanted, job.entity.node if job.entity else None
        name = wanted.get("name") or (job.entity.values["name"] if job.entity else wanted["sync_object_id"])
        address = wanted.get("email", "") if node is None else identity_of(node)
        server_id = "" if node is None else recipient_id(node)
        return Ref(self.kind, (name,), server_id, self.offer.scope.ref, address if fold(name) in self._shared_names else "")

    def select(self, job: Job) -> Element:
        if job.entity is None:
            return element(self.tag, element("enabled", "True"))
        shared = fold(text(job.entity.node, "displayname")) in self._shared_names
        return element(self.tag, *copied(job.entity.node, ("displayname", "syncobjectid", "path", *(["email"] * shared))))

    def amend(self, job: Job, selection: Element) -> None:
        # A SET may find its entity by name, so a namesake is created under another and then renamed.
        wanted = job.goal.wanted
        if job.step == CREATE and "email" in wanted and fold(wanted["name"]) in self._shared_names:
            descend(selection, "displayname").text = _interim_name(wanted)

    def wrap(self, selections: list[Element]) -> Element:
        return self.offer.scope.wrap(named("service", self.offer.name, element(f"{self.tag}s", *selections)))

    def delete(self, selection: Element) -> str:
        # Never DELETE: a server that ignored the inner tag would delete the customer.
        selection.append(element("enabled", "False"))
        return "SET"

    def describe(self, entity: Entity) -> Values:
        return {**super().describe(entity), "path": text(entity.node, "path") or None}

    @classmethod
    def alone(cls, offer: Offer) -> ExchangeObjects:
        """For a task that only reads them."""
        return cls(offer, AddressBook(Directory(offer.scope), Mail(offer.scope, offer)))
