"""One thing in which the server and a description differ, with the edit that ends it."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Sequence
from typing import Any, Callable

from ...module_utils.api.documents import fold
from ...module_utils.engine.ref import Ref
from ..editing.editor import NotEditableError

NEW, GONE, CHANGED = "is new", "is gone", "has changed"


@dataclasses.dataclass
class Difference:
    ref: Ref
    says: str  # of the server, as the end of a sentence that begins with the ref
    write: Callable[[], object]  # raises NotEditableError
    about: Sequence[Ref] = ()  # the user, contact or group that an item of a list stands for, or an entity's other names
    leads: bool = False  # what else differs about the entity can be judged only once this is in the file
    former_names: Sequence[str] = ()  # by which lists may still name the entity

    def __str__(self) -> str:
        return f"{self.ref} {self.says}"

    @property
    def subjects(self) -> list[Ref]:
        """Itself, what it belongs to within the customer, and what it is about."""
        return [self.ref, *list(self.ref.lineage())[1:-1], *self.about]


def key_of(ref: Ref) -> tuple[str, str]:
    return ref.kind, fold("/".join(ref.path))


def is_now(value: Any) -> str:
    return f"is now {json.dumps(value, ensure_ascii=False)}"


def unwritable(ref: Ref, says: str, why: str, cure: str) -> Difference:
    def write() -> None:
        raise NotEditableError(why, cure)

    return Difference(ref, says, write)
