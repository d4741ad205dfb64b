"""Names, UPNs and addresses that a rebuilt tenant could not have, and those that CPSM would make up in their place."""

from __future__ import annotations

import collections
from collections.abc import Iterator
from typing import Any

from ...api.documents import fold
from ...resources.customer import domain_of
from ...resources.directory import with_suffix
from ...resources.mail import GROUP
from ...resources.recipient import USER, with_defaults
from ...resources.user import MAX_NAME_LENGTH, NOT_IN_A_NAME
from .contents import Item
from .draft import Draft, items_of

_PRIMARY = {"user": "primary_email", "contact": "email", "distribution_group": "email"}
_DROPPED_DOMAIN = "the customer no longer has that domain."
_TAKEN = "another recipient has the same address, or would get it in a rebuild."


def fit_names(draft: Draft) -> None:
    """Give each user the name that finds it here and creates it elsewhere. CPSM gives every new user the suffix."""
    code = draft.contents.scope.code
    stored = {fold(user.name) for user in draft.contents.users}
    for user in draft.contents.users:
        short, rebuilt = user.name.removesuffix(f"_{code}"), with_suffix(user.name, code)
        is_clear = short and fold(short) not in stored and with_suffix(short, code) == rebuilt
        user.options["name"] = short if is_clear else user.name
    for user in draft.users:
        rebuilt = with_suffix(user.name, code)
        if len(rebuilt) > MAX_NAME_LENGTH or NOT_IN_A_NAME.intersection(rebuilt):
            draft.drop(user, f"no new user can have that name with the suffix _{code}.")
        elif rebuilt != user.name and fold(rebuilt) in stored:
            draft.drop(user, f"a new user gets the suffix _{code}, and another has that name.")


def fit_addresses(draft: Draft) -> None:
    domains = set(map(fold, draft.contents.customer.shown["domains"] or ()))
    for item in (*draft.users, *draft.kept(draft.contents.groups)) if domains else ():
        if "upn" in item.options and domain_of(item.options["upn"]) not in domains:
            draft.drop_option(item, ("upn",), _DROPPED_DOMAIN)
        for address in _addresses(item):
            if domain_of(address) not in domains:
                _drop_address(draft, item, address, _DROPPED_DOMAIN)
    for service in draft.kept(draft.contents.services) if domains else ():
        for domain in sorted(service.options.get("mail_domains", {}).keys() - domains):
            draft.drop_option(service, ("mail_domains", domain), _DROPPED_DOMAIN)
        for tag, data in list(service.options.get("settings", {}).items()):
            if tag in ("authoritativedomains", "domains", "customeraddressformats") and not set(_domains_in(data)) <= domains:
                draft.drop_option(service, ("settings", tag), "it lists a domain that the customer no longer has.")
    while _settle_clashes(draft):
        pass


def rebuilt_as(draft: Draft, item: Item) -> dict[str, str]:
    """The UPN and primary address that a rebuild gives it: its own, or else what CPSM is likely to make up."""
    scope, values = draft.contents.scope, item.options
    if item.kind == "user":
        values = with_defaults(USER, {**values, "name": with_suffix(item.name, scope.code)}, scope)
    elif item.kind == "distribution_group":
        values = with_defaults(GROUP, values, scope)
    return {option: fold(values[option]) for option in ("upn", _PRIMARY[item.kind]) if values.get(option)}


def _addresses(item: Item) -> list[str]:
    primary = item.options.get(_PRIMARY[item.kind])
    return list({fold(address): address for address in (primary, *items_of(item, "email_addresses")) if address}.values())


def _drop_address(draft: Draft, item: Item, address: str, why: str) -> None:
    draft.drop_items(
        item, "email_addresses", {other: why for other in items_of(item, "email_addresses") if fold(other) == fold(address)}
    )
    if fold(item.options.get(_PRIMARY[item.kind], "")) == fold(address):
        draft.drop_option(item, (_PRIMARY[item.kind],), why)


def _settle_clashes(draft: Draft) -> bool:
    """Leave each UPN and address to one holder. Return whether anything went: then CPSM makes up more."""
    before = len(draft.left_out)
    for items in (draft.kept(draft.contents.contacts), draft.kept(draft.contents.groups)):
        namesakes = collections.Counter(fold(item.options.get("name", "")) for item in items)
        for item in (item for item in items if "email" not in item.options):
            if "email" not in rebuilt_as(draft, item) or namesakes[fold(item.options.get("name", ""))] > 1:
                draft.drop(item, "it cannot be created without its address.")

    holders: dict[tuple[bool, str], Item] = {}  # by whether it is a UPN
    recipients = [*draft.users, *draft.kept(draft.contents.contacts), *draft.kept(draft.contents.groups)]
    # What CPSM makes up comes first, because nothing can be given in its place.
    for item in recipients:
        made_up = [(option == "upn", value) for option, value in rebuilt_as(draft, item).items() if option not in item.options]
        if any(holders.setdefault(key, item) is not item for key in made_up):
            draft.drop(item, _TAKEN)
    for item in draft.kept(recipients):
        if "upn" in item.options and holders.setdefault((True, fold(item.options["upn"])), item) is not item:
            draft.drop_option(item, ("upn",), "another user would get that UPN in a rebuild.")
        for address in _addresses(item):
            if holders.setdefault((False, fold(address)), item) is not item:
                _drop_address(draft, item, address, _TAKEN)
    return len(draft.left_out) > before


def _domains_in(data: Any, tag: str = "") -> Iterator[str]:
    if isinstance(data, list):
        yield from (domain for item in data for domain in _domains_in(item, tag))
    elif isinstance(data, dict):
        yield from (domain for key, item in data.items() for domain in _domains_in(item, tag if key == "#text" else key))
    elif tag == "domain":
        yield fold(str(data))
