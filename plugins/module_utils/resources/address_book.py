"""Who is meant by a name or an address, and who holds an address, among a customer's users, contacts and groups."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Callable

from ..api.documents import fold, text
from ..api.errors import InputError, NotShownError, listing
from ..caching import cached_property
from ..engine.fields import Values
from ..engine.kinds import did_you_mean
from ..engine.plan import PRESENT
from ..engine.resource import Job
from ..unknown import advisory
from .directory import Directory
from .mail import CONTACT, GROUP, Mail, is_listed
from .members import ACCEPTED_SENDERS, identity_of
from .recipient import USER, Recipient, addresses_in

_MOST_SUGGESTIONS = 10

_Index = dict[str, list[Recipient]]
_Spellings = Callable[[Recipient, Values], Iterable[object]]


class AddressBook:
    """Reads no more than a question needs. With a run's jobs, it answers for the state that they will leave."""

    def __init__(self, directory: Directory, mail: Mail) -> None:
        self.directory = directory
        self.mail = mail
        self.scope = directory.scope
        self.revives: bool | None = None  # whether a disabled user may join a list; None asks no question
        self.switched_off: dict[str, None] = {}  # the disabled users who were to join one
        self._suggestions: dict[tuple[str, ...], str] = {}
        self.expect({})

    def expect(self, jobs: Mapping[str, Sequence[Job]]) -> None:
        """Take in the jobs of each kind, as they are planned now."""
        self._jobs = jobs
        self._recipients: dict[str, list[Recipient]] = {}
        self._indexes: dict[tuple[str, str, bool], _Index] = {}
        for cached in ("_passed_on", "_user_names", "_changing"):
            vars(self).pop(cached, None)

    def recipients(self, kind: str) -> list[Recipient]:
        if kind not in self._recipients:
            jobs = [job for job in self._jobs.get(kind, ()) if job.entity or job.goal.state == PRESENT]
            key: Callable[..., str] = (lambda node: text(node, "name")) if kind == USER else identity_of
            taken = {key(job.entity.node) for job in jobs if job.entity}
            nodes = self.directory.everybody() if kind == USER else self.mail.listed(kind)
            self._recipients[kind] = [
                *(Recipient.planned(kind, job, self.scope) for job in jobs),
                *(Recipient.untouched(kind, node) for node in nodes if key(node) not in taken),
            ]
        return self._recipients[kind]

    def complete(self, recipients: Iterable[Recipient]) -> None:
        """Read the addresses of those users whose addresses are not known yet."""
        unread = {recipient.before["name"]: recipient for recipient in recipients if recipient.lacks_addresses}
        for name, node in self.directory.details(list(unread)).items():
            unread[name].complete(node)

    def _index(self, kind: str, spellings: _Spellings, former: bool) -> _Index:
        key = (kind, spellings.__name__, former)
        if key not in self._indexes:
            if spellings.__name__ == self._addresses.__name__:
                self.complete(self.recipients(kind))
            index: _Index = {}
            for recipient in self.recipients(kind):
                values = recipient.before if former else recipient.after
                for spelling in {fold(str(word)) for word in (spellings(recipient, values) if values else ()) if word}:
                    index.setdefault(spelling, []).append(recipient)
            self._indexes[key] = index
        return self._indexes[key]

    @staticmethod
    def _addresses(_recipient: Recipient, values: Values) -> Iterable[object]:
        return addresses_in(values)

    def _logons(self, recipient: Recipient, values: Values) -> Iterator[object]:
        name = values.get("name") or self._likely_name(values["upn"])
        yield from (values.get("upn"), name, self.directory.with_suffix(name) if name and not recipient.before else None)
        yield fold(name).removesuffix(fold(f"_{self.scope.code}"))

    def _likely_name(self, upn: str) -> str:
        """CPSM names a new user after the UPN, unless that name is taken."""
        name = upn.partition("@")[0]
        return "" if fold(self.directory.with_suffix(name)) in self._user_names else name

    @cached_property
    def _user_names(self) -> set[str]:
        return {fold(self.directory.with_suffix(found.name)) for found in self.recipients(USER)}

    @staticmethod
    def _display_names(recipient: Recipient, values: Values) -> Iterable[object]:
        if recipient.kind == USER:
            return [values.get("full_name")]
        return values.get("name"), values.get("sync_object_id"), None if recipient.node is None else text(recipient.node, "path")

    def holders(self, address: str) -> list[Recipient]:
        """Those who will have this mail address. It costs a read of every user."""
        return [
            found for kind in (USER, CONTACT, GROUP) for found in self._index(kind, self._addresses, False).get(fold(address), ())
        ]

    def require_free(self, addresses: Iterable[str], job: Job) -> None:
        """A SET may find its entity by address, and would then overwrite the holder."""
        for address in addresses:
            if others := [holder.label for holder in self.holders(address) if holder.job is not job]:
                raise InputError(
                    f"The address {address} belongs to the {listing(others)}. Choose another, or take it from its holder."
                )

    def find(self, reference: str, kinds: Sequence[str], former: bool = False) -> Recipient | None:
        """The one recipient that a user name, UPN, address, display name, path or sync id fits."""
        ways: list[_Spellings] = [self._display_names, *([self._addresses] if "@" in reference else [])]
        indexes = [self._index(kind, way, former) for kind in kinds for way in (*ways, *([self._logons] if kind == USER else []))]
        return self._only(reference, indexes)

    def find_account(self, reference: str, former: bool = False) -> Recipient | None:
        """The one user that a name or a UPN fits."""
        return self._only(reference, [self._index(USER, self._logons, former)])

    def _only(self, reference: str, indexes: Sequence[_Index]) -> Recipient | None:
        wanted = fold(reference)
        matches = list(dict.fromkeys(found for index in indexes for found in index.get(wanted, ())))
        if len(matches) > 1:
            self.complete(matches)
            shown = listing(next(iter(addresses_in(found.after or found.before)), found.name) for found in matches)
            labels = listing((found.label for found in matches), " and the ")
            raise InputError(
                f"'{reference}' is ambiguous: it could be {shown}. It fits the {labels}. "
                "Give a user's name with its suffix, or an address that only one of them has."
            )
        return matches[0] if matches else None

    def suggestion(self, reference: str, kinds: Sequence[str]) -> str:
        """Each one compares the text with every name, so a file full of mistakes gets only the first few."""
        key = (reference, *kinds)
        if key not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            self._suggestions[key] = self._nearest(reference, kinds)
        return self._suggestions.get(key, "")

    def _nearest(self, reference: str, kinds: Sequence[str]) -> str:
        staying = [found for kind in kinds for found in self.recipients(kind) if found.after]
        if "@" in reference:
            names = [name for found in staying for name in (found.after.get("upn"), *addresses_in(found.after)) if name]
        else:
            names = [found.name.removesuffix(f"_{self.scope.code}") for found in staying]
        return did_you_mean(reference, names)

    def identity(self, recipient: Recipient) -> str:
        """What stands for a recipient in a list of members. A new one's address is marked while another still has it."""
        if identity := recipient.identity:
            return identity
        address = next(iter(addresses_in(recipient.after)), recipient.name)
        return f"{address} (new)" if fold(address) in self._passed_on else address

    @cached_property
    def _passed_on(self) -> set[str]:
        planned = [found for kind in self._jobs for found in self.recipients(kind) if found.job]
        return {fold(address) for found in planned for address in addresses_in(found.before)}

    def changing(self, identity: str) -> Recipient | None:
        """The recipient that a list shows under this identity, if it has a step."""
        return self._changing.get(fold(identity))

    @cached_property
    def _changing(self) -> dict[str, Recipient]:
        planned = [Recipient.planned(kind, job, self.scope) for kind, jobs in self._jobs.items() for job in jobs if job.step]
        return {fold(found.identity): found for found in planned if found.identity}

    def may_join(self, recipient: Recipient) -> bool:
        """Whether a recipient may be put on a list that it is not on. Note a leaver who would be."""
        if self.revives is None:
            return True
        self.complete([recipient])
        if recipient.is_off:
            self.switched_off[recipient.name] = None
        return self.revives or not recipient.is_off

    def warn_of_open_groups(self, deleted: Iterable[str | None]) -> None:
        """Deleting a recipient takes it off every list, and a group with no accepted senders accepts anybody."""
        if gone := {fold(identity) for identity in deleted if identity}:
            with advisory(self.scope.session, "a group loses its last accepted sender, and so opens to anybody"):
                self._warn_of_open_groups(gone)

    def _warn_of_open_groups(self, gone: set[str]) -> None:
        planned = {identity_of(job.entity.node): job for job in self._jobs.get(GROUP, ()) if job.entity}
        nodes = self.mail.listed(GROUP, members=True)
        for node in nodes:
            job = planned.get(identity_of(node))
            accepted = [identity_of(item) for item in node.iterfind(f"{ACCEPTED_SENDERS}/*") if is_listed(item)]
            accepted = (job.future.values["accept_from"] or []) if job and job.future else accepted
            if accepted and gone.issuperset(map(fold, accepted)) and fold(identity_of(node)) not in gone:
                self.scope.session.warn(
                    f"Distribution group '{text(node, 'displayname')}' accepts mail only from {listing(accepted)}. "
                    "Once that is deleted, anybody can write to the group. Give it another sender in accept_from."
                )
        if unshown := [text(node, "displayname") for node in nodes if node.find(ACCEPTED_SENDERS) is None]:
            raise NotShownError(f"the accepted senders of {listing(unshown)}")
