"""The refs of what the server shows inside a customer."""

from __future__ import annotations

import collections
from collections.abc import Sequence

from ..api.documents import Element, fold, text
from ..engine.ref import USER, Ref
from .members import identity_of
from .scope import Scope


def user_ref(scope: Scope, row: Element) -> Ref:
    return Ref(USER, (text(row, "name"),), text(row, "id"), scope.ref)


def recipient_id(node: Element) -> str:
    """Groups and contacts show no id, but the directory gives each its own path."""
    return text(node, "path") or identity_of(node)


def recipient_refs(scope: Scope, kind: str, nodes: Sequence[Element]) -> list[Ref]:
    """`nodes` are all the customer's groups, or all its contacts."""
    names, customer = [text(node, "displayname") for node in nodes], scope.ref
    counts = collections.Counter(map(fold, names))
    return [
        Ref(kind, (name,), recipient_id(node), customer, identity_of(node) if counts[fold(name)] > 1 else "")
        for name, node in zip(names, nodes)
    ]
