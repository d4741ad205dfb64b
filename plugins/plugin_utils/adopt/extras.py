"""Where in the file the things go that the server has and the description does not name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Callable

from ...module_utils.api.documents import fold
from ...module_utils.engine import ref as kinds
from ...module_utils.engine.ref import Ref
from ...module_utils.engine.resource import Job
from ...module_utils.resources.approval_provider import GROUPS_PROVIDER
from ...module_utils.resources.members import identity_of
from ...module_utils.tenant.export.contents import Contents, Item
from ...module_utils.tenant.export.refusals import refusal_of
from ...module_utils.tenant.prune.undescribed import Undescribed
from ...module_utils.tenant.snapshot import is_provisioned
from ..editing.change import Path
from ..editing.editor import NotEditableError
from .additions import new_entry, new_part
from .difference import NEW, Difference
from .entry import Entry
from .lists import ListDifferences
from .naming import Naming
from .subject import Subject
from .tenant_text import CONTACTS, GROUPS, PROVIDERS, SERVICES, USERS, TenantText
from .values import IN_THE_PANEL

_LISTS = {kinds.SERVICE: SERVICES, kinds.USER: USERS, kinds.CONTACT: CONTACTS, kinds.DISTRIBUTION_GROUP: GROUPS}


class Extras:
    def __init__(self, text: TenantText, contents: Contents, naming: Naming, keeps: Callable[[Ref], bool]) -> None:
        self._text, self._contents, self._naming, self._keeps = text, contents, naming, keeps
        self._items = {(item.kind, fold(item.name)): item for item in contents}
        self._by_address = {(item.kind, fold(identity_of(item.node))): item for item in (*contents.contacts, *contents.groups)}
        self._subjects: dict[Item, Subject] = {}
        self._by_job: dict[Job | None, Subject] = {}
        self._passed_over: set[Item] = set()
        self._providers = {fold(entry["name"]): entry for entry in text.description.providers}

    def note_described(self, subject: Subject) -> None:
        kind = subject.ref.kind
        self._by_job[subject.job] = subject
        item = self._by_address.get((kind, fold(identity_of(subject.entity.node)))) if "email" in subject.table else None
        if item := item or self._items.get((kind, fold(subject.ref.name))):
            self._subjects[item] = subject

    def pass_over(self, items: Iterable[Item]) -> None:
        """An entry stands for them, though it does not find them."""
        self._passed_over.update(items)

    def undescribed(self, kind: str) -> list[Item]:
        return [item for item in self._items.values() if item.kind == kind and item not in self._subjects]

    def differences(self, unnamed: Iterable[Undescribed], waiting: list[Ref]) -> Iterator[Difference]:
        customer = self._subjects[self._contents.customer]
        for found in unnamed:
            ref = found.ref
            if ref.kind == kinds.DOMAIN:
                yield ListDifferences(customer, "domains", self._naming).addition(fold(ref.name))
                continue
            item = found.item or self._items.get((ref.kind, fold(ref.name)))
            if item is None or item in self._passed_over:
                continue
            if item.held:
                waiting.append(ref)
            elif not ref.is_field:
                if not self._goes_without_saying(ref, item):
                    yield self._new_entity(ref, item)
            elif found.job in self._by_job:
                yield new_part(self._by_job[found.job], item, ref.path[1:], self._naming)
            elif item.kind == kinds.APPROVAL_PROVIDER:
                yield Difference(ref, NEW, self._provider_option(item, ref.path[1]), leads=True)

    def _new_entity(self, ref: Ref, item: Item) -> Difference:
        entry = new_entry(ref, item, self._naming, self._keeps)
        about = [Ref(kinds.USER, (entry["upn"],))] if "upn" in entry else []
        if item.kind == kinds.USER and self._text.rules:
            entry = self._left_to_rules(entry)

        def write() -> None:
            for option in (field.option for field in item.table if field.required and field.option in entry):
                if problem := refusal_of(item.table, option, entry[option]):
                    raise NotEditableError(f"no option takes its value ({problem})", IN_THE_PANEL)
            self._text.editor.append(self._list_for(ref, item), entry)

        return Difference(ref, NEW, write, about, leads=item.kind == kinds.USER and bool(self._text.rules))

    def _goes_without_saying(self, ref: Ref, item: Item) -> bool:
        if item.kind == kinds.USER_SERVICE:
            user = self._items[kinds.USER, fold(ref.path[0])]
            is_described = user in self._subjects and is_provisioned(user.node)
            # An instance brings its service with it.
            return not is_described or any(
                part in self._subjects and part.name.startswith(f"{item.name}/") for part in user.parts
            )
        return item.kind == kinds.USER and self._was_taken_out(item)

    def _was_taken_out(self, user: Item) -> bool:
        """Whether it is as tenant_unlisted_users leaves somebody who was taken out of the file."""
        if self._text.unlisted == "disable" and user.shown["enabled"] is False:
            return True
        return self._text.unlisted in ("disable", "deprovision") and not is_provisioned(user.node)

    def _left_to_rules(self, entry: dict[str, Any]) -> dict[str, Any]:
        """Without what a rule might give. The next round adds what none does."""
        given = {option for rule in self._text.rules for option in rule} - self._text.compared_by_rules
        return {option: value for option, value in entry.items() if option not in given}

    def _list_for(self, ref: Ref, item: Item) -> Path:
        if item.kind == kinds.USER_SERVICE:
            return self._subjects[self._items[kinds.USER, fold(ref.path[0])]].entry.path_of("services")
        if item.kind == kinds.APPROVAL_GROUP:
            return self._provider(GROUPS_PROVIDER).path_of("groups")
        return (_LISTS[item.kind],)

    def _provider(self, name: str) -> Entry:
        """Every customer has them, so a file need not list one."""
        return self._text.entry(PROVIDERS, self._providers.setdefault(fold(name), {"name": name}))

    def _provider_option(self, item: Item, option: str) -> Callable[[], None]:
        return lambda: self._provider(item.name).put(option, item.options[option])
