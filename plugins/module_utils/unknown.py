"""What could not be read.

A read that fails, or lacks what was asked for, always raises. So a job that needs it fails, and there is no empty value to
take for "none". A job that can do without says so with one of the two blocks here, which warn and go on."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from typing import Callable

from .api.documents import element, fold
from .api.errors import CpsmError, InputError, NotShownError
from .session import Session

ALL = "*"

_MOST_NAMED = 5


@contextlib.contextmanager
def _surviving(session: Session, note: Callable[[CpsmError], None]) -> Iterator[None]:
    try:
        yield
    except CpsmError as error:
        if isinstance(error, InputError) or error.rejects_login:
            raise
        if not (isinstance(error, NotShownError) or _still_answers(session)):
            raise
        note(error)


def _still_answers(session: Session) -> bool:
    """Trouble with the server as a whole is no gap in what it shows, and nothing is written into it."""
    try:
        return session.client.get(element("identity")).find("identity") is not None
    except CpsmError as error:
        if error.rejects_login:
            raise
        return False


def advisory(session: Session, whether: str) -> contextlib.AbstractContextManager[None]:
    """For a block that reads only to warn of something."""
    return _surviving(session, lambda error: session.warn(f"It is not known whether {whether}. {error}"))


class Unknown:
    """The parts of one customer that could not be read, by the kinds and names of `unmanaged`.

    A name stands for all below it too, and a * for any one part of it, as in user_service:*/HE."""

    def __init__(self, session: Session, customer: Callable[[], str]) -> None:
        self._session = session
        self._customer = customer
        self.causes: dict[tuple[str, str], CpsmError] = {}
        self._folded: set[tuple[str, ...]] = set()
        self._by_cause: dict[str, list[str]] = {}

    def reading(
        self, kind: str, name: str = ALL, along: Sequence[tuple[str, str]] = ()
    ) -> contextlib.AbstractContextManager[None]:
        """For a block that lists these only to add information. If a read fails, the rest of the block is skipped.

        `along` has the other kinds and names that are then unknown too."""

        def note_all(error: CpsmError) -> None:
            for part in ((kind, name), *along):
                self.note(*part, error)

        return _surviving(self._session, note_all)

    def note(self, kind: str, name: str, cause: CpsmError) -> None:
        if self.covers(kind, name):
            return
        self.causes[kind, name] = cause
        self._folded.add((kind, *fold(name).split("/")))
        keys = self._by_cause.setdefault(str(cause), [])
        if len(keys) <= _MOST_NAMED:  # one warning for each cause, however many users it hits
            self._session.warnings.pop(self._warning(keys, cause), None)
            noun = kind.removesuffix("_field").replace("_", " ")
            keys.append(f"{noun}s" if name == ALL else f"{noun} {name}")
            self._session.warn(self._warning(keys, cause))

    def _warning(self, keys: list[str], cause: CpsmError) -> str:
        named = ", ".join(keys[:_MOST_NAMED]) + " and more" * (len(keys) > _MOST_NAMED)
        is_denied = cause.details.get("error", {}).get("name") == "NotAuthorized"
        problem = f"the API user may not read {named}" if is_denied else f"{named} could not be read"
        return f"In {self._customer()}, {problem}. That is unknown, so it is neither listed nor removed. {cause}"

    def covers(self, kind: str, name: str) -> bool:
        """Whether this entity or field may exist, or differ, without having been seen."""
        if kind.endswith("_field") and self.covers(kind.removesuffix("_field"), name):
            return True
        spellings: list[tuple[str, ...]] = [(kind,)]
        for part in fold(name).split("/") if self._folded else ():
            spellings = [(*start, end) for start in spellings for end in (part, ALL)]
            if self._folded.intersection(spellings):
                return True
        return False

    @property
    def keys(self) -> list[str]:
        return [f"{kind}:{name}" for kind, name in self.causes]
