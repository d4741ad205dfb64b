"""One version of a tenant file's text: what it describes, and where each described entity stands in it."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, Callable

from ...module_utils.api.documents import fold
from ...module_utils.caching import cached_property
from ...module_utils.edge.origins import SOURCES
from ...module_utils.engine.plan import ABSENT
from ...module_utils.operations.tenant import read_description
from ...module_utils.operations.users import BATCH_OPTIONS
from ...module_utils.tenant.description import PRUNE, ROSTER
from ...module_utils.tenant.layers.identity import Identities
from ...module_utils.tenant.layers.options import as_items
from ...module_utils.tenant.patterns import ALL, Patterns
from ..editing.change import Path
from ..editing.editor import Editor, NotEditableError
from ..tenant_file.document import Document
from ..tenant_source import TenantSource
from .entry import Entry
from .list_edit import ListEdit

Options = Mapping[str, Any]
Sources = Callable[[Document], TenantSource]  # one that takes this document in place of the file on the disk

USERS, SERVICES, GROUPS = "tenant_users", "tenant_services", "tenant_distribution_groups"
CONTACTS, PROVIDERS = "tenant_contacts", "tenant_approval_providers"

_BATCHES = {option: rules["default"] for option, rules in BATCH_OPTIONS.items()}


class TenantText:
    def __init__(self, document: Document, editor: Editor, sources: Sources) -> None:
        """Raises InputError if the text is no valid description."""
        self.document, self.editor, self._sources = document, editor, sources
        source = sources(document)
        self.given: dict[str, Any] = source.describe(None, None)  # with its packages, but before the rules
        description, _run = read_description({"tenant": self.given, **_BATCHES})
        # Leavers are compared like everybody else, nobody is planned for who is not listed, and users are read as for pruning.
        self.unlisted = description.unlisted
        prune = description.prune if Patterns(description.prune, PRUNE) else ALL
        self.description = dataclasses.replace(description, revive=True, unlisted="keep", prune=prune)
        self.vaulted = set(source.vaulted)
        self.top = Entry(editor, source.own, tuple)
        self._identities = Identities(self.given["tenant_customer"])
        self._entries: dict[int, Entry] = {}  # by the id of the described entry
        self._places: dict[int, dict[int, int | None]] = {}  # for a list of entries, by its id and that of the described one
        self._lists: dict[tuple[Entry, str], ListEdit] = {}

    @property
    def code(self) -> str:
        return str((self.description.customer or {}).get("name") or "")

    def edited(self) -> TenantText:
        """The text with all edits made, read as Ansible will read it."""
        for edit in self._lists.values():
            edit.finish()
        editor = self.editor.edited()
        if editor is self.editor:
            return self
        return TenantText(Document.parse(editor.text, self.document.path), editor, self._sources)

    def anew(self) -> TenantText:
        """Without the edits that were asked for."""
        return TenantText(self.document, Editor(self.document.text), self._sources)

    @cached_property
    def customer(self) -> Entry:
        return self.top.inside("tenant_customer")

    @cached_property
    def rules(self) -> list[Options]:
        return list(self.given.get("tenant_user_rules") or ())

    @cached_property
    def compared_by_rules(self) -> set[str]:
        return {option for rule in self.rules for option in rule.get("where") or ()}

    def is_filled_by_rules(self, group: Options) -> bool:
        names = {fold(group.get(option) or "") for option in ("name", "email", "alias")}
        return any(fold(name) in names for rule in self.rules for name in as_items(rule.get("groups", [])))

    def entry(self, key: str, described: Options, holder: Entry | None = None) -> Entry:
        """The file's entry for one of the description, in the list `key` at the top or in another entry."""
        if id(described) not in self._entries:
            holder = holder or self.top
            items = holder.given(key) or []
            place = self._place(key, items, described)
            stub = {
                option: described[option] for option in _identity(key, described, self._siblings(key)) if described.get(option)
            }

            def path() -> Path:
                if key == USERS and self._place(key, self.given.get(ROSTER) or [], described) is not None:
                    roster = self.given.get("tenant_users_file")
                    raise NotEditableError(f"the user comes from {roster}", "Make that change there.")
                return holder.path_of(key)

            self._entries[id(described)] = Entry.in_list(self.editor, path, items, place, stub)
        return self._entries[id(described)]

    def _siblings(self, key: str) -> Sequence[Options]:
        description = self.description
        return {USERS: description.users, CONTACTS: description.contacts, GROUPS: description.groups}.get(key, ())

    def _place(self, key: str, items: Any, described: Options) -> int | None:
        if not (items and isinstance(items, list)):
            return None
        siblings = self._siblings(key)
        if not siblings:
            return self._identities.matches(key, items, [described])[0]
        places = self._places.get(id(items))
        if places is None:  # for all at once, which also tells namesakes apart
            places = self._places[id(items)] = dict(zip(map(id, siblings), self._identities.matches(key, items, siblings)))
        return places[id(described)]

    def before_rules(self, key: str, described: Options) -> Options:
        """As the file and its packages give it."""
        items = self.given.get(key) or []
        place = self._place(key, items, described)
        return {} if place is None else items[place]

    def list_edit(self, entry: Entry, option: str, described: Options) -> ListEdit:
        if (entry, option) not in self._lists:
            is_lent = described.get(option) is not None and (entry.given(option) is None or _has_source(described, option))
            self._lists[entry, option] = ListEdit(entry, option, is_lent)
        return self._lists[entry, option]

    @property
    def loosened(self) -> list[Entry]:
        return [entry for (entry, _option), edit in self._lists.items() if edit.is_loosened]

    def remove(self, entry: Entry) -> None:
        """An entity that a package or a rule gives cannot be left out, so it is said to be absent."""
        if entry.own and entry.own.get("state") != ABSENT:
            self.editor.remove(entry.path)
        else:
            entry.put("state", ABSENT)


def _has_source(described: Options, option: str) -> bool:
    return any(name == option for name, _place in described.get(SOURCES) or ())


def _identity(key: str, described: Options, siblings: Sequence[Options]) -> list[str]:
    """The least that finds the entry of a package."""
    if key == USERS:
        return ["name" if described.get("name") else "upn"]
    has_namesakes = sum(fold(other.get("name") or "") == fold(described.get("name") or "") for other in siblings) > 1
    return ["name" if described.get("name") else "sync_object_id", "instance", "user", *["email"] * has_namesakes]
