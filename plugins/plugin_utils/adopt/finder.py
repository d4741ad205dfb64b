"""All the differences between one version of a file and the server."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence

from ...module_utils.api.documents import fold, text
from ...module_utils.api.errors import InputError
from ...module_utils.api.provisioning import NOT_PROVISIONED
from ...module_utils.engine import ref as kinds
from ...module_utils.engine.plan import ABSENT, DEPROVISIONED, PRESENT
from ...module_utils.engine.ref import Ref
from ...module_utils.resources.directory import selector
from ...module_utils.resources.mail import GROUP
from ...module_utils.resources.recipient import addresses_in, with_defaults
from ...module_utils.tenant.export.contents import Item
from ...module_utils.tenant.model import Tenant
from .choice import Choice
from .corrections import corrections
from .difference import GONE, Difference, is_now, unwritable
from .extras import Extras
from .naming import Naming
from .subject import Subject
from .subjects import subjects
from .tenant_text import SERVICES, USERS, TenantText
from .values import written

_RECIPIENTS = (kinds.CONTACT, kinds.DISTRIBUTION_GROUP)


class Finder:
    def __init__(self, text: TenantText, tenant: Tenant, choice: Choice, former: Mapping[str, Sequence[Ref]]) -> None:
        self._text, self._tenant = text, tenant
        self._unnamed, contents = choice.unnamed(tenant)
        self._naming = Naming(text, tenant, contents, former)
        self._subjects = list(subjects(text, tenant))
        self._extras = Extras(text, contents, self._naming, choice.keeps)
        self.waiting: list[Ref] = []  # for approval, so that what the server shows of them is about to change

    def differences(self) -> list[Difference]:
        found: list[Difference] = []
        for subject in self._subjects:
            if subject.job.entity:
                self._extras.note_described(subject)
        for subject in self._subjects:
            entity, owner = subject.job.entity, subject.job.owner
            if entity and entity.held:
                self.waiting.append(subject.ref)
            elif not owner or (owner.entity and owner.entity.status != NOT_PROVISIONED):  # or else it goes with its user
                found += self._of_subject(subject)
        return [*found, *self._extras.differences(self._unnamed, self.waiting)]

    def _of_subject(self, subject: Subject) -> Iterator[Difference]:
        job, entity = subject.job, subject.job.entity
        is_off = entity is not None and entity.status == NOT_PROVISIONED
        if entity is None or (is_off and subject.ref.kind in (kinds.SERVICE, kinds.USER_SERVICE)):
            if job.goal.state != ABSENT:
                yield from self._missing(subject)
        elif (state := DEPROVISIONED if is_off else PRESENT) != job.goal.state:
            if not (is_off and job.goal.state == PRESENT and job.goal.wanted.get("enabled") is False):
                yield self._state(subject, state)
        elif state == PRESENT:
            if entity.values.get("enabled") is False and "enabled" not in job.goal.wanted:
                yield written(subject, ("enabled",), lambda: subject.entry, None, False)
            yield from corrections(subject, self._naming)

    @staticmethod
    def _state(subject: Subject, state: str) -> Difference:
        def write() -> None:
            if state == PRESENT:
                subject.entry.reset("state", state)
            else:
                subject.entry.put("state", state)

        return Difference(subject.ref, f"is {state}", write, leads=True)

    def _missing(self, subject: Subject) -> Iterator[Difference]:
        """It is gone only if nothing on the server could be meant."""
        ref, job = subject.ref, subject.job
        if self._tenant.snapshot.unknown.covers(ref.kind, ref.name):
            yield unwritable(ref, "may be gone", "that could not be read", "See the warning.")
        elif renamed := self._renamed(subject):
            yield renamed
        elif job.error and (namesakes := self._namesakes(subject)):
            self._extras.pass_over(namesakes)
            yield unwritable(ref, "cannot be compared", "its entry is refused", str(job.error))
        else:
            names = [subject.described.get(option) for option in ("name", "upn", "full_name")]
            former = [*filter(None, names), ref.path[0], *addresses_in(job.future.values if job.future else {})]
            about = [Ref(ref.kind, (name,)) for name in former if "@" in name and ref.kind == kinds.USER]
            is_recipient = ref.kind in (kinds.USER, *_RECIPIENTS)
            yield Difference(ref, GONE, lambda: self._remove(subject), about, bool(self._text.rules), former * is_recipient)

    def _namesakes(self, subject: Subject) -> list[Item]:
        ref = subject.ref
        if ref.kind in _RECIPIENTS:
            items = self._extras.undescribed(ref.kind)
            return [item for item in items if fold(item.options.get("name", "")) == fold(ref.path[0])]
        return [item for item in self._extras.undescribed(ref.kind) if fold(ref.name) in (fold(item.name), _upn(item))]

    def _renamed(self, subject: Subject) -> Difference | None:
        """A contact or group is known by its address, and a user by its name or by the address that was its UPN."""
        kind, wanted = subject.ref.kind, subject.job.goal.wanted
        if kind == kinds.USER:
            option, address = "upn", wanted.get("upn")
            if "name" in wanted:
                candidates = [item for item in self._extras.undescribed(kind) if item.name == self._user_called(wanted["name"])]
            else:
                candidates = [item for item in self._extras.undescribed(kind) if _has_address(item, address)]
        elif kind in _RECIPIENTS:
            option, address = "name", with_defaults(GROUP, wanted, self._tenant.scope).get("email")
            candidates = [item for item in self._extras.undescribed(kind) if _has_address(item, address)]
        else:
            return None
        if len(candidates) != 1 or fold(value := candidates[0].options.get(option, "")) in ("", fold(wanted.get(option, ""))):
            return None
        self._extras.pass_over(candidates)
        if kind == kinds.DISTRIBUTION_GROUP and self._text.is_filled_by_rules({"name": wanted.get("name")}):
            cure = "Rename it in tenant_user_rules and in its entry."
            return unwritable(subject.ref.field(option), is_now(value), "a rule names it", cure)
        difference = written(subject, (option,), lambda: subject.entry, wanted.get(option), value)
        if subject.entry.given(option) is None and kind != kinds.USER:
            return None  # in the file, the new name would not find a package's entry
        difference.about = [Ref(kind, (candidates[0].name,)), Ref(kind, (value,))]
        difference.leads, difference.former_names = True, [wanted.get(option, "")]
        return difference

    def _user_called(self, name: str) -> str | None:
        with contextlib.suppress(InputError):
            row = self._tenant.snapshot.directory.match(selector(name))
            return None if row is None else text(row, "name")
        return None

    def _remove(self, subject: Subject) -> None:
        file, described = self._text, subject.described
        if subject.ref.kind == kinds.DISTRIBUTION_GROUP and file.is_filled_by_rules(described):
            subject.entry.put("state", ABSENT)  # the rule needs its entry
            return
        if subject.ref.kind != kinds.USER:
            file.remove(subject.entry)
            return
        apart = [service for service in described.get("services") or () if service.get("user")]
        for service in apart:
            file.remove(file.entry(SERVICES, service))
        if not apart or file.before_rules(USERS, described):
            file.remove(subject.entry)
        names = {fold(name) for name in (described.get("name"), described.get("upn"), subject.ref.name) if name}
        for name in file.top.given("tenant_protected_users") or ():
            if fold(name) in names:
                file.list_edit(file.top, "tenant_protected_users", {}).drop(name)


def _upn(item: Item) -> str:
    return fold(item.options.get("upn", ""))


def _has_address(item: Item, address: str | None) -> bool:
    return fold(address or "") in map(fold, addresses_in(item.shown))
