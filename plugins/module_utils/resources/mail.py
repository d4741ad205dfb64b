"""Reading the paged lists of groups and contacts inside a customer's Hosted Exchange service."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from ..api.documents import Element, element, expect, flag, fold, named, text
from ..api.errors import ApiError, NotShownError, ReplyError
from ..api.provisioning import NOT_PROVISIONED, status_of
from ..caching import cached_property
from ..unknown import advisory
from .mail_domains import relays, warn_of_relays
from .offer import Offer
from .scope import Scope
from .service_plans import EXCHANGE

GROUP, CONTACT = "distributiongroup", "contact"
# A GET leaves these out unless asked. It always shows the owners.
MEMBER_LISTS = ("members", "sendasmembers", "sendrestrictionacceptedmembers", "sendrestrictionrejectedmembers")

_MOST_PAGES = 100_000


def is_listed(node: Element) -> bool:
    """A removed group, contact or member may stay in replies, switched off."""
    return flag(node, "enabled") is not False and flag(node, "selected") is not False


def group_key(group: Element) -> str:
    return fold(text(group, "path") or text(group, "displayname"))


def is_among(group: Element, keys: set[str]) -> bool:
    return bool(keys & {fold(text(group, "path")), fold(text(group, "displayname"))})


def copied(node: Element, tags: Sequence[str]) -> list[Element]:
    """The identifying children that the server gave, to send back as they are."""
    return [element(tag, text(node, tag)) for tag in tags if text(node, tag)]


def _keep_fuller(found: dict[tuple[str, ...], Element], node: Element) -> None:
    """Pages may overlap, and need not show an entry alike."""
    key = (text(node, "path"),) if text(node, "path") else _card(node)
    if key not in found or len(node.findall(".//*")) >= len(found[key].findall(".//*")):
        found[key] = node


def _card(node: Element) -> tuple[str, str]:
    return text(node, "displayname"), text(node, "email")


def _distinct(nodes: list[Element]) -> list[Element]:
    with_paths = {_card(node) for node in nodes if text(node, "path")}
    listed = [node for node in nodes if is_listed(node) and (text(node, "path") or _card(node) not in with_paths)]
    for node in listed:
        if node.find("displayname") is None:
            raise NotShownError(f"the <displayname> of every <{node.tag}>")
    return listed


class Mail:
    """A customer's groups and contacts. A customer without Hosted Exchange has none."""

    def __init__(self, scope: Scope, offer: Offer | None = None) -> None:
        self._scope = scope
        self.offer = offer
        self._lists: dict[tuple[str, bool], list[Element]] = {}

    def listed(self, tag: str, members: bool = False) -> list[Element]:
        """Every group or contact, as last read."""
        known = self._lists.get((tag, True), self._lists.get((tag, members)))
        return self.read(tag, members) if known is None else known

    def read(self, tag: str, members: bool = False) -> list[Element]:
        self._lists.pop((tag, True), None)
        self._lists[tag, members] = self._pages(tag, members, None)
        return self._lists[tag, members]

    def called(self, tag: str, name: str, members: bool = False) -> list[Element]:
        """Those that may have the name, read afresh. If the server's filter finds none, it may have missed: then all."""
        # How the filter treats punctuation and accents is not known.
        nodes = self._pages(tag, members, name) if re.fullmatch(r"[A-Za-z0-9 .-]+", name) else []
        return nodes if any(fold(text(node, "displayname")) == fold(name) for node in nodes) else self.read(tag, members)

    def joined_by(self, user: str) -> set[str] | None:
        """The `group_key` of each group that the user's own mailbox lists. None if there is no such list."""
        if (service := self._service()) is None:
            return set()
        try:
            reply = self._scope.get(named("user", user, named("service", service, element(f"{GROUP}s"))))
        except ApiError as error:
            if error.name not in ("ServiceNotFound", "InvalidService"):
                raise
            return None
        groups = reply.find(f"user/service/{GROUP}s")
        return None if groups is None else {group_key(group) for group in groups if is_listed(group)}

    def warn_of_relays(self, addresses: Sequence[str]) -> None:
        with advisory(self._scope.session, "a new address is in a domain for which Hosted Exchange only relays"):
            if addresses and self._service():
                warn_of_relays(self._scope.session, relays((self.offer or self._offer_as_read).future), addresses)

    @cached_property
    def _offer_as_read(self) -> Offer:
        return Offer.for_reading(self._scope, EXCHANGE)

    def _service(self) -> str | None:
        if self.offer:
            return self.offer.name if self.offer.exists else None
        rows = [row for row in self._scope.services if fold(text(row, "name")) == fold(EXCHANGE)] if self._scope.customer else []
        return next((text(row, "name") for row in rows if status_of(row) != NOT_PROVISIONED), None)

    def _pages(self, tag: str, members: bool, name: str | None) -> list[Element]:
        service = self._service()
        if service is None:
            return []
        found: dict[tuple[str, ...], Element] = {}
        # Pages may count from 0 or from 1, so the first request names none and page 1 may repeat it.
        # The later ones are as long as the first, or page 1 might begin beyond its end.
        size = 0
        for index in itertools.chain([None], range(1, _MOST_PAGES)):
            query = element(
                f"{tag}s",
                element("displaynamefilter", name) if name else None,
                None if index is None else element("pageindex", str(index)),
                None if index is None else element("pagesize", str(size)),
                element(tag, *map(element, MEMBER_LISTS)) if members and tag == GROUP else None,
            )
            page = expect(expect(self._scope.get(named("service", service, query)), "service", service), f"{tag}s")
            known, size = len(found), size or len(page.findall(tag))
            for node in page.iterfind(tag):
                _keep_fuller(found, node)
            if len(found) == known and (index != 1 or page.find(tag) is None):
                return _distinct(list(found.values()))
        raise ReplyError(f"The server's list of {tag}s does not end.")
