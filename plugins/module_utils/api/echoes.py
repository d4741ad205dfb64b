"""A server may quote a request in an error or a log. Its words are masked as they arrive, before they join any of ours."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator

from ..secrets import IsSecret, Mask, looks_secret
from .documents import Element, text

_FREE_TEXT = ("error/message", "request/description", "request/log")


def secret_nodes(root: Element, is_secret: IsSecret = looks_secret) -> Iterator[Element]:
    """The elements of a request or a reply whose text is a secret."""
    for node in root.iter():
        if not (node.text and node.text.strip()) or node.text in ("True", "False") or len(node):
            continue
        parent = node.getparent()
        if is_secret(text(parent, "name") if node.tag == "value" and parent is not None else node.get("name", node.tag)):
            yield node


class Echoes:
    """The secrets that a client's server could repeat. Threads may share it."""

    def __init__(self, *secrets: str) -> None:
        self._lock = threading.Lock()
        self._mask = Mask()
        self._new = set(secrets)  # most runs never need the mask

    def expect(self, secrets: Iterable[str]) -> None:
        with self._lock:
            self._new.update(secrets)

    def note_request(self, request: Element) -> None:
        """What is sent counts, however the task spelt it."""
        if request.get("action", "").upper() == "SET":
            self.expect([node.text or "" for node in secret_nodes(request)])

    def mask_reply(self, reply: Element) -> None:
        for path in _FREE_TEXT:
            for holder in reply.iterfind(path):
                for node in holder.iter():
                    node.text, node.tail = self._masked(node.text), self._masked(node.tail)

    def _masked(self, content: str | None) -> str | None:
        if not content:
            return content
        with self._lock:
            self._mask.add(self._new)
            self._new.clear()
            return str(self._mask.apply(content))
