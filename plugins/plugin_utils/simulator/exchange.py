"""Hosted Exchange's distribution groups and contacts."""

from __future__ import annotations

import dataclasses
import re
from xml.etree.ElementTree import Element

from . import catalogue
from .model import OFF, Customer, Holding, Recipient, User, World
from .wire import Node, RefusalError, add, add_list, fill, like

_IDENTIFIERS = ("path", "syncobjectid", "email", "displayname")
_SHARED = ("displayname", "syncobjectid", "email", "emailalias")
_CONTACT_TEXTS = (
    "firstname",
    "lastname",
    "initials",
    "jobtitle",
    "companyname",
    "businessphone",
    "businessfax",
    "homephone",
    "mobile",
    "webpage",
    "street",
    "city",
    "state",
    "country",
    "postcode",
)
_TEXTS = {"contact": (*_SHARED, *_CONTACT_TEXTS), "distributiongroup": (*_SHARED, "mailtoip")}
_FLAGS = {
    "contact": ("hidefromaddresslists",),
    "distributiongroup": ("hidefromaddresslists", "requiresenderauthentication", "sendmoderationnotifications"),
}
_EDITED_LISTS = ("members", "sendasmembers", "sendrestrictionacceptedmembers", "sendrestrictionrejectedmembers")
_ODD_TAGS = {"grouptype": "groupype", "sendmoderationnotifications": "sendmoderationnotification"}

Card = dict[str, str]


def _path(customer: Customer, unit: str, name: str) -> str:
    return f"CN={name},OU={unit},OU={customer.name},OU=Customers,DC=hosting,DC=example"


def user_path(customer: Customer, user: User) -> str:
    return _path(customer, "Users", user.name)


def _card(recipient: Recipient) -> Card:
    return {tag: recipient.fields.get(tag, "") for tag in _IDENTIFIERS} | {"path": recipient.path}


def _user_cards(customer: Customer) -> list[Card]:
    return [
        {
            "path": user_path(customer, user),
            "syncobjectid": user.fields.get("syncobjectid", ""),
            "email": user.addresses[0],
            "displayname": user.fields.get("fullname", ""),
        }
        for user in customer.users.values()
    ]


def _cards(customer: Customer) -> list[Card]:
    return [
        *_user_cards(customer),
        *(_card(recipient) for recipient in (*customer.contacts, *customer.groups) if recipient.enabled),
    ]


def _identify(cards: list[Card], node: Node) -> Card | None:
    given = [(tag, node.word(tag).lower()) for tag in _IDENTIFIERS if node.word(tag)]
    return next((card for card in cards if given and card[given[0][0]].lower() == given[0][1]), None)


def _member_flag(world: World) -> str:
    return "selected" if world.switches.odd_spellings else "enabled"


def get(world: World, customer: Customer, user: User | None, query: Node, parent: Element) -> None:
    if user:
        if query.has("distributiongroups"):
            holder = add(parent, "distributiongroups")
            for group in customer.groups:
                joined = user_path(customer, user) in group.lists.get("members", ())
                if group.enabled and (joined or world.switches.odd_spellings):
                    fill(add(holder, "distributiongroup"), **_card(group), selected=joined)
        return
    for tag, recipients in (("distributiongroup", customer.groups), ("contact", customer.contacts)):
        if asked := query.one(f"{tag}s"):
            holder = add(parent, f"{tag}s")
            template = asked.one(tag)
            cards = {card["path"]: card for card in _cards(customer)} if tag == "distributiongroup" else {}
            for recipient in _page(world, asked, template, recipients):
                _add_recipient(world, add(holder, tag), recipient, template, cards)


def _page(world: World, asked: Node, template: Node | None, recipients: list[Recipient]) -> list[Recipient]:
    switches = world.switches
    filters = {
        "displayname": asked.word("displaynamefilter"),
        "email": asked.word("emailfilter"),
        "syncobjectid": asked.word("syncfilter") or (template.word("syncobjectid") if template else ""),
    }
    patterns = {
        tag: like(word) if switches.like_matching else re.compile(re.escape(word), re.IGNORECASE) for tag, word in filters.items()
    }
    found = sorted(
        (item for item in recipients if all(pattern.match(item.fields.get(tag, "")) for tag, pattern in patterns.items())),
        key=lambda item: item.path.lower(),
    )
    size = min(asked.number("pagesize") or switches.page_cap, switches.page_cap)
    given = asked.number("pageindex")
    index = 0 if given is None else max(given - switches.first_page, 0)
    if switches.repeats_last_page:
        index = min(index, max(len(found) - 1, 0) // size)
    return found[index * size : (index + 1) * size]


def _add_recipient(world: World, node: Element, recipient: Recipient, template: Node | None, cards: dict[str, Card]) -> None:
    odd = world.switches.odd_spellings
    fill(node, enabled=recipient.enabled, path=recipient.path, **{tag: recipient.fields.get(tag) for tag in _TEXTS[node.tag]})
    defaults = dict.fromkeys(_FLAGS[node.tag], "False") | (
        {} if node.tag == "contact" else {tag: choices[0] for tag, choices in catalogue.GROUP_CHOICES.items()}
    )
    for tag, default in defaults.items():
        add(node, _ODD_TAGS.get(tag, tag) if odd else tag, recipient.fields.get(tag, default))
    if node.tag == "contact":
        return
    add_list(node, "emailaddresses", "emailaddress", recipient.addresses)
    for tag in ("owners", *(tag for tag in _EDITED_LISTS if template and template.has(tag))):
        holder = add(node, tag)
        for path in recipient.lists.get(tag, ()):
            item = fill(add(holder, tag if odd and tag == "owners" else tag[:-1]), **cards[path])
            if tag != "owners":
                add(item, _member_flag(world), True)
    for member in template.all("members/member") if template else ():
        card = _identify(list(cards.values()), member)
        if not (card and card["path"] in recipient.lists.get("members", ())):
            fill(
                add(node.findall("members")[0], "member"),
                syncobjectid=member.word("syncobjectid"),
                exists=bool(card),
                **{_member_flag(world): False},
            )


def set_(world: World, customer: Customer, user: User | None, node: Node) -> None:
    for tag, recipients in (("distributiongroup", customer.groups), ("contact", customer.contacts)):
        for item in node.all(f"{tag}s/{tag}"):
            if customer.services.get("HE", Holding("HE")).status == OFF:
                raise RefusalError(21, "Hosted Exchange is not provisioned for the customer.")
            card = _identify([_card(recipient) for recipient in recipients], item)
            existing = next((recipient for recipient in recipients if card and recipient.path == card["path"]), None)
            if user is None:
                _set_recipient(world, customer, recipients, existing, item)
            elif existing is None:
                raise RefusalError(10, "No such distribution group.")
            else:
                path = user_path(customer, user)
                existing.lists["members"] = sorted(
                    {*existing.lists.get("members", ())} - {path} | ({path} if item.flag("selected") else set())
                )


def _set_recipient(world: World, customer: Customer, recipients: list[Recipient], existing: Recipient | None, node: Node) -> None:
    if node.flag("enabled") is False:
        if existing:
            forget(customer, existing.path)
            existing.enabled, existing.lists = False, {}
            if not world.switches.removed_recipients_stay:
                recipients.remove(existing)
        return
    draft = _drafted(world, customer, existing if existing and existing.enabled else None, node)
    if existing and existing.enabled:
        vars(existing).update(vars(draft))
    elif any(other.enabled and other.path.lower() == draft.path.lower() for other in recipients):
        raise RefusalError(10, f"'{draft.path}' exists already.")
    else:
        recipients[:] = sorted(
            (*(other for other in recipients if other.path.lower() != draft.path.lower()), draft), key=lambda other: other.path
        )


def _drafted(world: World, customer: Customer, current: Recipient | None, node: Node) -> Recipient:
    is_group = node.tag == "distributiongroup"
    if current:
        draft = dataclasses.replace(current, fields=dict(current.fields), lists=dict(current.lists))
    else:
        alias = re.sub("[^a-z0-9]", "", node.word("displayname").lower()) or "list"
        defaults = {"emailalias": alias, **({"email": f"{alias}@{customer.fields['primarydomain']}"} if is_group else {})}
        draft = Recipient(_path(customer, "Groups" if is_group else "Contacts", node.word("displayname")), defaults)
    draft.fields.update({tag: value for tag in _TEXTS[node.tag] if (value := node.text(tag)) is not None})
    draft.fields.update({tag: "True" if flag else "" for tag in _FLAGS[node.tag] if (flag := node.flag(tag)) is not None})
    if not (draft.fields.get("displayname") and draft.fields.get("email")):
        raise RefusalError(10, "A display name and an address are needed.")
    email = draft.fields["email"] = draft.fields["email"].lower()
    cards = _cards(customer)
    if any(card["email"] == email and card["path"] != draft.path for card in cards):
        raise RefusalError(10, f"The address '{email}' is in use.")
    if is_group:
        _draft_group(world, customer, draft, node, cards)
    draft.fields = {tag: value for tag, value in draft.fields.items() if value}
    return draft


def _draft_group(world: World, customer: Customer, draft: Recipient, node: Node, cards: list[Card]) -> None:
    for tag, choices in catalogue.GROUP_CHOICES.items():
        word = node.word("groupype" if tag == "grouptype" and world.switches.odd_spellings else tag)
        if word and word not in choices:
            raise RefusalError(10, f"'{word}' is not valid for {tag}.")
        if word:
            draft.fields[tag] = "" if word == choices[0] else word
    given = (
        [item.value.strip().lower() for item in node.all("emailaddresses/emailaddress")]
        if node.has("emailaddresses")
        else draft.addresses
    )
    draft.addresses = sorted({draft.fields["email"], *filter(None, given)})
    if node.has("owners"):
        owners = _user_cards(customer)
        draft.lists["owners"] = sorted(
            {_require(owners, item) for item in (*node.all("owners/owner"), *node.all("owners/owners"))}
        )
    for tag in _EDITED_LISTS:
        paths = set(draft.lists.get(tag, ()))
        for item in node.all(f"{tag}/{tag[:-1]}"):
            path = _require(cards, item)
            paths = paths - {path} if item.flag(_member_flag(world)) is False else paths | {path}
        draft.lists[tag] = sorted(paths)
    draft.lists = {tag: paths for tag, paths in draft.lists.items() if paths}


def _require(cards: list[Card], node: Node) -> str:
    card = _identify(cards, node)
    if card is None:
        raise RefusalError(10, f"Recipient '{next(filter(None, map(node.word, _IDENTIFIERS)), '')}' not found.")
    return card["path"]


def forget(customer: Customer, path: str) -> None:
    for group in customer.groups:
        group.lists = {tag: kept for tag, paths in group.lists.items() if (kept := [other for other in paths if other != path])}
