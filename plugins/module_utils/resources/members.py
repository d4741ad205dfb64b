"""The lists of a distribution group: how their items are read and written."""

from __future__ import annotations

import re
from typing import Any

from ..api.documents import Element, element, fold, text
from ..engine.kinds import Context
from ..engine.lists import Names
from .mail import copied, is_listed

ACCEPTED_SENDERS = "sendrestrictionacceptedmembers"

_IDENTIFIERS = ("email", "path", "syncobjectid", "displayname")
_PATH = re.compile(r"(ldap://.*)?cn=", re.IGNORECASE)
_SYNC_ID = re.compile(r"S-1-[0-9-]+|\{?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?", re.IGNORECASE)


def is_path_or_sync_id(reference: str) -> bool:
    """Users show neither, so only the server can look one up by these."""
    return bool(_PATH.match(reference) or _SYNC_ID.fullmatch(reference))


def by_identifier(items: list[Element]) -> dict[str, set[str]]:
    """For each address, path, sync id and name that the server shows in a list: the identities of the items that have it."""
    found: dict[str, set[str]] = {}
    for item in items:
        identity = identity_of(item)
        for tag in _IDENTIFIERS:
            found.setdefault(fold(text(item, tag)), set()).add(identity)
    return found


def identity_of(node: Element) -> str:
    """What a recipient is compared by: its address, where it has one."""
    return next((value for tag in _IDENTIFIERS if (value := text(node, tag))), "")


class Members(Names):
    """A list of recipients. The server edits it item by item, unless it is `replaced` whole."""

    def __init__(self, tag: str, replaced: bool = False) -> None:
        super().__init__(tag)
        self._replaced = replaced

    def read(self, node: Element) -> Any:
        return [identity_of(item) for item in node if is_listed(item)]

    def is_whole(self, entity: Element, path: str) -> bool:
        """Recipients are told by their addresses."""
        return all(text(item, "email") for item in entity.iterfind(f"{path}/*") if is_listed(item))

    def write(self, node: Element, value: Any, context: Context) -> None:
        shown = [] if context.node is None else context.node.findall(f"{node.tag}/*")
        current = {fold(identity_of(item)): item for item in shown if is_listed(item)}
        wanted = {fold(item): item for item in value}
        # Under a tag that the server ignores, a list that is replaced would be emptied. So its own tag wins.
        item_tag = shown[0].tag if shown and self._replaced else self._tag
        for key in {**current, **wanted}:
            sent = key in wanted if self._replaced else (key in wanted) != (key in current)
            if not sent:
                continue
            item = element(item_tag, *(copied(current[key], _IDENTIFIERS) if key in current else [_identifier(wanted[key])]))
            if not self._replaced:
                # The guide's prose says <selected> and its template says <enabled>.
                item.extend(element(tag, str(key in wanted)) for tag in ("enabled", "selected"))
            node.append(item)


def _identifier(identity: str) -> Element:
    return element("path" if _PATH.match(identity) else "email" if "@" in identity else "syncobjectid", identity)
