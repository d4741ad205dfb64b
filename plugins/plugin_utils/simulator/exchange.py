"""Hosted Exchange's distribution groups and contacts."""

from __future__ import annotations

import bisect
import re
import unicodedata
from xml.etree.ElementTree import Element

from . import catalogue
from .index import Index
from .model import OFF, Customer, Holding, Recipient, User, World, copied
from .wire import Node, RefusalError, add, add_list, fill, like

_IDENTIFIERS = ("path", "syncobjectid", "email", "displayname")
_NAME_FIRST = ("path", "syncobjectid", "displayname", "email")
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


def _card(customer: Customer, entry: User | Recipient) -> Card:
    if isinstance(entry, Recipient):
        return {tag: entry.fields.get(tag, "") for tag in _IDENTIFIERS} | {"path": entry.path}
    return {
        "path": user_path(customer, entry),
        "syncobjectid": entry.fields.get("syncobjectid", ""),
        "email": entry.addresses[0],
        "displayname": entry.fields.get("fullname", ""),
    }


def _identifier(node: Node, tags: tuple[str, ...] = _IDENTIFIERS) -> tuple[str, str] | None:
    """The first one that is given decides."""
    given = [(tag, word.lower()) for tag in tags if (word := node.word(tag))]
    return given[0] if given else None


def _look_up(customer: Customer, tag: str, word: str, users_only: bool = False) -> Card | None:
    indexes = customer.indexes
    if tag == "path":
        user = customer.users.get(word.removeprefix("cn=").partition(",")[0])
        user = user if user and user_path(customer, user).lower() == word else None
    else:
        user = indexes.users.first("fullname" if tag == "displayname" else tag, word)
    if user or users_only:
        return _card(customer, user) if user else None
    others = (other for index in (indexes.contacts, indexes.groups) for other in sorted(index.find(tag, word)))
    return next((_card(customer, other) for other in others if other.enabled), None)


def _identify(customer: Customer, node: Node, users_only: bool = False) -> Card | None:
    identifier = _identifier(node)
    return _look_up(customer, *identifier, users_only) if identifier else None


def _kept(customer: Customer, tag: str) -> tuple[list[Recipient], Index[Recipient]]:
    return (customer.contacts, customer.indexes.contacts) if tag == "contact" else (customer.groups, customer.indexes.groups)


def _spelling(world: World, tag: str) -> str:
    is_odd = world.switches.odd_spellings or (tag == "grouptype" and not world.switches.group_type_respelt)
    return _ODD_TAGS.get(tag, tag) if is_odd else tag


def _member_flag(world: World) -> str:
    return "selected" if world.switches.odd_spellings else "enabled"


def get(world: World, customer: Customer, user: User | None, query: Node, parent: Element) -> None:
    if user:
        if query.has("distributiongroups"):
            holder = add(parent, "distributiongroups")
            for group in customer.groups:
                joined = user_path(customer, user) in group.lists.get("members", ())
                if group.enabled and (joined or world.switches.odd_spellings):
                    fill(add(holder, "distributiongroup"), **_card(customer, group), selected=joined)
        return
    for tag, recipients in (("distributiongroup", customer.groups), ("contact", customer.contacts)):
        if asked := query.one(f"{tag}s"):
            holder = add(parent, f"{tag}s")
            template = asked.one(tag)
            for recipient in _page(world, asked, template, recipients):
                _add_recipient(world, customer, add(holder, tag), recipient, template)


def _page(world: World, asked: Node, template: Node | None, recipients: list[Recipient]) -> list[Recipient]:
    switches = world.switches
    filters = {
        "displayname": asked.word("displaynamefilter"),
        "email": asked.word("emailfilter"),
        "syncobjectid": asked.word("syncfilter") or (template.word("syncobjectid") if template else ""),
    }
    patterns = {
        tag: like(word) if switches.like_matching else re.compile(re.escape(word), re.IGNORECASE)
        for tag, word in filters.items()
        if word
    }
    found = list(filter(world.shows, recipients)) if switches.read_lag else recipients
    for tag, pattern in patterns.items():
        texts = [item.fields.get(tag, "") for item in found]
        texts = [unicodedata.normalize("NFC", text) for text in texts] if switches.filters_compose else texts
        found = [item for item, text in zip(found, texts) if pattern.match(text)]
    if asked.has("pagesize") != asked.has("pageindex") and not switches.page_size_alone:
        raise RefusalError(38, "A page needs both pageindex and pagesize.")
    size = min(asked.number("pagesize") or switches.page_cap, switches.page_cap)
    given = asked.number("pageindex")
    index = 0 if given is None else max(given - switches.first_page, 0)
    if switches.repeats_last_page:
        index = min(index, max(len(found) - 1, 0) // size)
    return found[index * size : (index + 1) * size]


def _add_recipient(world: World, customer: Customer, node: Element, recipient: Recipient, template: Node | None) -> None:
    odd = world.switches.odd_spellings
    fill(node, enabled=recipient.enabled, path=recipient.path, **{tag: recipient.fields.get(tag) for tag in _TEXTS[node.tag]})
    defaults = dict.fromkeys(_FLAGS[node.tag], "False") | (
        {} if node.tag == "contact" else {tag: choices[0] for tag, choices in catalogue.GROUP_CHOICES.items()}
    )
    for tag, default in defaults.items():
        add(node, _spelling(world, tag), recipient.fields.get(tag, default))
    if node.tag == "contact":
        return
    add_list(node, "emailaddresses", "emailaddress", recipient.addresses)
    for tag in ("owners", *(tag for tag in _EDITED_LISTS if template and template.has(tag))):
        holder = add(node, tag)
        for path in recipient.lists.get(tag, ()):
            card = _look_up(customer, "path", path.lower()) or {"path": path}
            item = fill(add(holder, tag if tag == "owners" and (odd or world.switches.only_guide_owners) else tag[:-1]), **card)
            if tag != "owners":
                add(item, _member_flag(world), True)
    for member in template.all("members/member") if template else ():
        asked = _identify(customer, member)
        if not (asked and asked["path"] in recipient.lists.get("members", ())):
            fill(
                add(node.findall("members")[0], "member"),
                syncobjectid=member.word("syncobjectid"),
                exists=bool(asked),
                **{_member_flag(world): False},
            )


def set_(world: World, customer: Customer, user: User | None, node: Node) -> None:
    for tag in ("distributiongroup", "contact"):
        for item in node.all(f"{tag}s/{tag}"):
            if customer.services.get("HE", Holding("HE")).status == OFF:
                raise RefusalError(21, "Hosted Exchange is not provisioned for the customer.")
            _recipients, index = _kept(customer, tag)
            identifier = _identifier(item, _NAME_FIRST if world.switches.recipients_match_by_name else _IDENTIFIERS)
            existing = min(index.find(*identifier), default=None) if identifier else None
            if user is None:
                _set_recipient(world, customer, existing, item)
            elif existing is None:
                raise RefusalError(10, "No such distribution group.")
            else:
                path = user_path(customer, user)
                existing.lists["members"] = sorted(
                    {*existing.lists.get("members", ())} - {path} | ({path} if item.flag("selected") else set())
                )
                index.file(existing)


def _set_recipient(world: World, customer: Customer, existing: Recipient | None, node: Node) -> None:
    recipients, index = _kept(customer, node.tag)
    if node.flag("enabled") is False:
        if existing:
            forget(customer, existing.path)
            existing.enabled, existing.lists = False, {}
            index.file(existing)
            if not world.switches.removed_recipients_stay:
                recipients.remove(existing)
                index.drop(existing)
        return
    draft = _drafted(world, customer, existing if existing and existing.enabled else None, node)
    if existing and existing.enabled:
        vars(existing).update(vars(draft))
        index.file(existing)
        return
    if namesake := index.first("path", draft.path.lower()):
        if namesake.enabled:
            raise RefusalError(10, f"'{draft.path}' exists already.")
        recipients.remove(namesake)
        index.drop(namesake)
    bisect.insort(recipients, draft)
    world.note_creation(draft)
    index.file(draft)


def _drafted(world: World, customer: Customer, current: Recipient | None, node: Node) -> Recipient:
    is_group = node.tag == "distributiongroup"
    if current:
        draft = copied(current, fields=dict(current.fields), lists=dict(current.lists))
    else:
        alias = re.sub("[^a-z0-9]", "", node.word("displayname").lower()) or "list"
        defaults = {"emailalias": alias, **({"email": f"{alias}@{customer.fields['primarydomain']}"} if is_group else {})}
        draft = Recipient(_path(customer, "Groups" if is_group else "Contacts", node.word("displayname")), defaults)
    draft.fields.update({tag: value for tag in _TEXTS[node.tag] if (value := node.text(tag)) is not None})
    draft.fields.update({tag: "True" if flag else "" for tag in _FLAGS[node.tag] if (flag := node.flag(tag)) is not None})
    if not (draft.fields.get("displayname") and draft.fields.get("email")):
        raise RefusalError(10, "A display name and an address are needed.")
    email = draft.fields["email"] = draft.fields["email"].lower()
    if is_group:
        _draft_group(world, customer, draft, node)
    for address in (email, *draft.addresses):
        if customer.address_is_taken(address, current):
            raise RefusalError(10, f"The address '{address}' is in use.")
    draft.fields = {tag: value for tag, value in draft.fields.items() if value}
    return draft


def _draft_group(world: World, customer: Customer, draft: Recipient, node: Node) -> None:
    for tag, choices in catalogue.GROUP_CHOICES.items():
        word = node.word(_spelling(world, tag))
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
        owners = [*node.all("owners/owners"), *(() if world.switches.only_guide_owners else node.all("owners/owner"))]
        draft.lists["owners"] = sorted({_require(customer, item, users_only=True) for item in owners})
    for tag in _EDITED_LISTS:
        paths = set(draft.lists.get(tag, ()))
        for item in node.all(f"{tag}/{tag[:-1]}"):
            path = _require(customer, item)
            paths = paths - {path} if item.flag(_member_flag(world)) is False else paths | {path}
        draft.lists[tag] = sorted(paths)
    draft.lists = {tag: paths for tag, paths in draft.lists.items() if paths}


def _require(customer: Customer, node: Node, users_only: bool = False) -> str:
    card = _identify(customer, node, users_only)
    if card is None:
        raise RefusalError(10, f"Recipient '{next(filter(None, map(node.word, _IDENTIFIERS)), '')}' not found.")
    return card["path"]


def forget(customer: Customer, path: str) -> None:
    for group in list(customer.indexes.groups.find("lists", path)):
        group.lists = {tag: kept for tag, paths in group.lists.items() if (kept := [other for other in paths if other != path])}
        customer.indexes.groups.file(group)
