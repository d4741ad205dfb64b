"""Naming the members of groups so that each text fits one recipient, on this server and in a rebuilt tenant."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Callable

from ...api.documents import fold, text
from ...api.errors import InputError
from ...resources.address_book import AddressBook
from ...resources.distribution_group import MEMBER_FIELDS
from ...resources.mail import CONTACT, GROUP
from ...resources.recipient import USER, Recipient
from .addresses import rebuilt_as
from .contents import Item
from .draft import Draft, items_of

_OPENS = " With nobody else in accept_from, anybody can write to the rebuilt group."


class References:
    def __init__(self, draft: Draft, book: AddressBook) -> None:
        self._draft = draft
        self._book = book
        contents = draft.contents
        self._recipients: dict[Item, Recipient] = {}
        rows = {found.name: found for found in book.recipients(USER)}
        for user in contents.users:
            self._recipients[user] = rows.pop(user.name)
            self._recipients[user].complete(user.node)  # or the book would read every user again
        for kind, items in ((CONTACT, contents.contacts), (GROUP, contents.groups)):
            by_node = {found.node: found for found in book.recipients(kind)}
            self._recipients.update({item: by_node[item.node] for item in items})
        self._rebuilt = {*draft.users, *draft.kept(contents.contacts), *draft.kept(contents.groups)}
        self._made_up = {
            value for item in self._rebuilt for option, value in rebuilt_as(draft, item).items() if option not in item.options
        }
        self._by_identity = {fold(found.identity or ""): item for item, found in reversed(self._recipients.items())}
        self._by_name = {fold(user.name): user for user in contents.users}

    def fit(self) -> None:
        draft = self._draft
        for group in draft.kept(draft.contents.groups):
            for option in (field.option for field in MEMBER_FIELDS):
                kinds = (USER,) if option == "owners" else (USER, CONTACT, GROUP)
                self._fit_list(group, option, self._by_identity, functools.partial(self._as_member, kinds=kinds))
        for group in (group for provider in draft.contents.providers for group in draft.kept(provider.parts)):
            self._fit_list(group, "members", self._by_name, self._as_approver)

    def _fit_list(self, group: Item, option: str, known: dict[str, Item], spell: Callable[[Item], str | None]) -> None:
        texts, reasons = [], {}
        for shown in items_of(group, option):
            item = known.get(fold(shown))
            if item is None:
                reasons[shown] = "it is not one of the customer's users, contacts or groups."
            elif item not in self._rebuilt:
                reasons[shown] = f"that {'user is deprovisioned' if self._draft.kept([item]) else 'recipient is left out'}."
            elif (reference := spell(item)) is None:
                reasons[shown] = "each of its names and addresses also fits another recipient."
            else:
                texts.append(reference)
        if option == "accept_from" and not texts:
            reasons = {shown: why + _OPENS for shown, why in reasons.items()}
        self._draft.drop_items(group, option, reasons)
        if texts:
            group.options[option] = {"add": texts} if reasons else texts

    def _as_member(self, item: Item, kinds: Sequence[str]) -> str | None:
        options = item.options
        name = item.name if item.kind == "user" else text(item.node, "displayname")
        texts = [options.get("primary_email") or options.get("email"), *([name] if item.kind == "user" else [])]
        texts += [options.get("upn"), *items_of(item, "email_addresses"), options.get("sync_object_id"), name]
        return self._first_clear(item, texts, lambda reference: self._book.find(reference, kinds))

    def _as_approver(self, user: Item) -> str | None:
        return self._first_clear(user, [user.name, user.options.get("upn")], self._book.find_account)

    def _first_clear(self, item: Item, texts: Sequence[str | None], find: Callable[[str], Recipient | None]) -> str | None:
        for reference in texts:
            try:
                if reference and fold(reference) not in self._made_up and find(reference) is self._recipients[item]:
                    return reference
            except InputError:
                continue  # it fits several
        return None
