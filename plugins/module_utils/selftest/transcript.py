"""The self-test's exchanges, fit for a bug report."""

from __future__ import annotations

import re
from typing import Any

from ..api import documents
from ..api.documents import Element
from ..api.errors import CpsmError
from ..api.provisioning import STATUSES

REDACTED = "..."
_VOCABULARY = {
    word.lower()
    for word in (*STATUSES, "True", "False", "Unlimited", "Never", "Unassigned", "Accepted", "Rejected", "Object", "None")
}
_HARMLESS_TAGS = ("api", "database", "pageindex", "pagesize", "expires")
_HARMLESS_ATTRIBUTES = ("action", "version", "filter", "detail", "primary", "type")


class Transcript:
    """Keeps each exchange's shape. Text stays only if it is known to be harmless, or names the throwaway customer."""

    def __init__(self, code: str) -> None:
        # No commas or equals signs: a directory path also names the resellers above.
        self._ours = re.compile(rf"(Ansible selftest |\w+[_@]([a-z]+\.)?|second\.)?{code}(\.example| \w+)?", re.IGNORECASE)
        self.exchanges: list[dict[str, Any]] = []

    def record(self, sent: Element, status: int, body: bytes) -> None:
        try:
            reply = self._redacted(documents.parse(body))
        except CpsmError:
            reply = f"({len(body)} bytes that are not XML)"
        self.exchanges.append({"request": self._redacted(documents.detached(sent)), "http_status": status, "reply": reply})

    def _redacted(self, root: Element) -> str:
        for row in root.findall("customer")[1:] + root.findall("customer/user")[3:] + root.findall("customer/roles/role")[3:]:
            parent = row.getparent()
            if parent is not None:
                parent.remove(row)  # even the number of customers is the provider's own business
        for node in root.iter():
            parent, content = node.getparent(), (node.text or "").strip()
            is_error_id = node.tag == "id" and parent is not None and parent.tag == "error"
            if content and not (
                is_error_id or node.tag in _HARMLESS_TAGS or content.lower() in _VOCABULARY or self._ours.fullmatch(content)
            ):
                node.text = REDACTED
            node.tail = None
            for name in set(node.attrib) - set(_HARMLESS_ATTRIBUTES):
                node.set(name, REDACTED)
        return documents.pretty(root)
