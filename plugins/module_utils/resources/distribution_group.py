"""Exchange distribution groups."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..api.documents import fold
from ..api.errors import InputError, listing
from ..engine.fields import Field, Table, Values
from ..engine.kinds import ADDRESS, FLAG, Choice
from ..engine.lists import Edit, Names
from ..engine.plan import DELETE, Goal, Plan
from ..engine.ref import DISTRIBUTION_GROUP
from ..engine.resource import Job
from ..engine.settings import doubt_unshown
from .address_book import AddressBook
from .exchange import NAME_FIELD, SHARED_FIELDS, ExchangeObjects, email_field
from .mail import CONTACT, GROUP, is_listed
from .members import ACCEPTED_SENDERS, Members, by_identifier, identity_of, is_path_or_sync_id
from .offer import Offer
from .recipient import USER, Recipient, gained_addresses

_GROUP_TYPES = [f"{reach}_{use}" for use in ("Distribution", "Security") for reach in ("Universal", "Global", "Local")]
_RESTRICTION = Choice("Open", "Closed", "ApprovalRequired")

MEMBER_FIELDS = (
    Field("members", "members", Members("member")),
    Field("owners", "owners", Members("owners", replaced=True)),
    Field("send_as", "sendasmembers", Members("sendasmember")),
    Field("accept_from", ACCEPTED_SENDERS, Members("sendrestrictionacceptedmember")),
    Field("reject_from", "sendrestrictionrejectedmembers", Members("sendrestrictionrejectedmember")),
)
LISTS = tuple(field.option for field in MEMBER_FIELDS)


class Member(NamedTuple):
    """An item of a list as the server showed it. It is not looked up by name, so no namesake can get in the way."""

    shown: str
    recipient: Recipient | None = None  # if the run changes it, since it may then come to be shown otherwise

    @property
    def identity(self) -> str:
        return (self.recipient and self.recipient.identity) or self.shown


class DistributionGroups(ExchangeObjects):
    kind = DISTRIBUTION_GROUP
    tag = GROUP
    noun = "Distribution group"
    table = Table(
        NAME_FIELD,
        email_field(required=False),
        Field("email_addresses", "emailaddresses", Names("emailaddress", ADDRESS, keeps="email"), late=True),
        Field("group_type", "grouptype", Choice(*_GROUP_TYPES), also=("groupype",), read_as=("groupatypes",)),
        Field("require_sender_authentication", "requiresenderauthentication", FLAG),
        Field("join_restriction", "memberjoinrestriction", _RESTRICTION),
        Field("depart_restriction", "memberdepartrestriction", _RESTRICTION),
        Field("moderation_notifications", "sendmoderationnotifications", FLAG, read_as=("sendmoderationnotification",)),
        *SHARED_FIELDS,
        *MEMBER_FIELDS,
    ).with_settings(taken=("selected",))

    def __init__(self, offer: Offer, book: AddressBook) -> None:
        super().__init__(offer, book)
        self.named: dict[Job, list[Recipient]] = {}  # whom each group's lists name
        self._postponing: set[Job] = set()

    def postpones(self, job: Job) -> bool:
        return job in self._postponing

    def read_ahead(self, goals: Iterable[Goal]) -> None:
        """Read the members that many groups name in a few requests, not in one for each group."""
        edits = [goal.wanted[field.option] for goal in goals for field in MEMBER_FIELDS if field.option in goal.wanted]
        found = []
        for reference in dict.fromkeys(name for edit in edits for name in (*edit.add, *edit.remove)):
            with contextlib.suppress(InputError):  # it is reported with its group
                found.append(self.book.find(reference, (USER,)))
        self.book.complete(filter(None, found))

    def resolve(self, job: Job) -> Values:
        wanted, problems = dict(job.goal.wanted), []
        self.named[job] = []
        self._postponing.discard(job)
        for field in MEMBER_FIELDS:
            if field.option in wanted and self.offer.scope.known:
                try:
                    wanted[field.option] = self._resolve_list(job, field, wanted[field.option])
                except InputError as error:
                    problems.append(f"{field.option}: {error}")
        if problems:
            raise InputError(" ".join(problems))
        doubt_unshown(self.session, wanted, job.entity.values if job.entity else {})
        return wanted

    def _resolve_list(self, job: Job, field: Field, edit: Edit) -> Edit:
        named = self._resolve_names(job, field, edit.map(lambda item: None if isinstance(item, Member) else item))
        shown = edit.map(lambda item: item.identity if isinstance(item, Member) else None)
        return Edit((*named.add, *shown.add), (*named.remove, *shown.remove), named.exact)

    def _resolve_names(self, job: Job, field: Field, edit: Edit) -> Edit:
        items = [item for item in job.entity.node.iterfind(f"{field.path}/*") if is_listed(item)] if job.entity else []
        kinds = (USER,) if field.option == "owners" else (USER, CONTACT, GROUP)
        added = {reference: self.book.find(reference, kinds) for reference in edit.add}
        removed = {name: self.book.find(name, kinds) or self.book.find(name, kinds, former=True) for name in edit.remove}
        recipients = [found for found in (*added.values(), *removed.values()) if found]
        self.book.complete(recipients)
        self.named[job] += recipients

        unfound = [name for name, found in (*added.items(), *removed.items()) if not found]
        shown = by_identifier(items) if unfound else {}
        strangers = {name: self._stranger(name, shown) for name in unfound}
        unknown = [reference for reference, found in added.items() if not found and not strangers[reference]]
        self._require_known(unknown, kinds)
        if gone := [reference for reference, found in removed.items() if not found and not strangers[reference]]:
            self.session.warn(
                f"{job.label}: {listing(gone)} cannot be taken off {field.option}, because the customer has no such recipient. "
                "If it was not removed earlier, check the spelling."
            )

        present, add = {fold(identity_of(item)) for item in items}, []
        for reference, found in added.items():
            identity = self.book.identity(found) if found else strangers[reference] or reference
            # Until a new user is approved, it may show the address of somebody who is on the list.
            joins = found and (fold(identity) not in present or not found.before)
            if found and joins and not self._may_join(job, field, reference, found):
                continue
            add.append(identity)
        if field.option == "accept_from" and edit.add and not add:
            return self._without_senders(job, edit, is_restricted=bool(present))
        remove = (found.identity if found else strangers[reference] for reference, found in removed.items())
        return Edit(tuple(add), tuple(filter(None, remove)), edit.exact)

    def _without_senders(self, job: Job, edit: Edit, is_restricted: bool) -> Edit:
        """Every wanted sender is left out, and a group with none accepts mail from anybody. So the list stays as it is."""
        if not is_restricted:
            problem = f"{listing(edit.add)} cannot be added now, so anybody could write to the group."
            if job not in self._postponing:
                raise InputError(f"{problem} Name a sender who is not disabled or deprovisioned.")
            self.session.warn(f"{job.label}: {problem} Run again after the approval.")
        return Edit()

    def _stranger(self, reference: str, shown: Mapping[str, set[str]]) -> str | None:
        """A recipient that the customer does not list, such as a public folder, or a user by its path."""
        identities = shown.get(fold(reference), set())
        if len(identities) == 1 and not self.book.find(reference, (USER, CONTACT, GROUP), former=True):
            return min(identities)
        if is_path_or_sync_id(reference):
            if self.session.strict:
                self.session.doubt(f"{reference} cannot be checked before it is sent. Give a user's name or address.")
            return reference
        return None

    def _require_known(self, unknown: list[str], kinds: tuple[str, ...]) -> None:
        if leaving := [name for name in unknown if (found := self.book.find(name, kinds, former=True)) and not found.after]:
            raise InputError(f"{listing(leaving)} is to be absent. Take it off the list.")
        if unknown:
            if self.offer.entity and self.offer.entity.held:
                self.offer.require_provisioned()
            nouns = "user" if len(kinds) == 1 else "user, contact or group"
            hints = "".join(self.book.suggestion(reference, kinds) for reference in unknown[:3])
            self.session.lacks(
                f"the customer has no {nouns} called {listing(unknown)}.{hints}",
                "Correct the spelling, create it first, or take it off the list.",
            )

    def _may_join(self, job: Job, field: Field, reference: str, recipient: Recipient) -> bool:
        if recipient.awaits_approval:
            self._postponing.add(job)
            self.session.warn(f"{job.label}: {reference} awaits approval and is left out of {field.option} for now.")
            return False
        return self.book.may_join(recipient)

    def guard(self, job: Job, plan: Plan) -> None:
        super().guard(job, plan)
        if plan.step == DELETE:
            return
        for address in gained_addresses(plan):
            self.offer.scope.require_own_domain(address)
        if plan.before.get("accept_from") and not plan.after["accept_from"]:
            self.session.warn(f"{job.label} loses the last of its accept_from, so anybody can then write to it.")
