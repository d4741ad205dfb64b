"""Runs that write to one tenant from one machine take turns, because CPSM cannot make a write conditional.

A turn is a lock on a file, which the system frees however its process ends. A run first shares the server's lock, then takes
its tenants' locks in sorted order, so no two runs can wait for each other. One that cannot name its tenants takes the server's
lock for itself.
"""

from __future__ import annotations

import contextlib
import fcntl
import hashlib
import os
import time
from collections.abc import Collection, Iterator
from typing import Callable
from urllib.parse import urlsplit

from .api.documents import fold
from .api.errors import CpsmError, InputError

ANY_TENANT = ""  # in place of a code that is not known yet

_FOLDER, _TIMEOUT = "CPSM_LOCK_DIR", "CPSM_LOCK_TIMEOUT"
_DEFAULT_FOLDER = "/tmp"  # not TMPDIR, which differs between the users and jobs of one machine
_MOST_FILES = 100  # a process may be allowed as few as 256 open files
_PAUSE = 0.05
_REMINDER = 60.0


@contextlib.contextmanager
def turns(url: str, codes: Collection[str], timeout: float, report: Callable[[str], None] | None = None) -> Iterator[None]:
    """Hold the turns of these customers, from before the first read until after the last write."""
    if not codes:
        yield
        return
    server = server_of(url)
    tenants = {fold(code): code.strip() for code in codes}
    waiting = _Waiting(_seconds(timeout), report)
    with contextlib.ExitStack() as held:
        if ANY_TENANT in tenants or len(tenants) > _MOST_FILES:
            held.enter_context(_locked(server, fcntl.LOCK_EX, f"a customer of {server}", waiting))
        else:
            held.enter_context(_locked(server, fcntl.LOCK_SH, f"the customers of {server}", waiting))
            for key in sorted(tenants):
                held.enter_context(_locked(f"{server}/{key}", fcntl.LOCK_EX, tenants[key], waiting))
        yield


def server_of(url: str) -> str:
    """The same for every spelling of one server's address."""
    parts = urlsplit(url)
    return str(parts.hostname) if parts.port in (None, 80, 443) else f"{parts.hostname}:{parts.port}"


def _seconds(default: float) -> float:
    given = os.environ.get(_TIMEOUT, "").strip()
    if given and not (given.isascii() and given.isdecimal()):
        raise InputError(f"{_TIMEOUT} is '{given}'. Give a whole number of seconds.")
    return float(given) if given else default


class _Waiting:
    def __init__(self, timeout: float, report: Callable[[str], None] | None) -> None:
        self._timeout = timeout
        self._report = report
        self._began = self._next_report = time.monotonic()

    def pause(self, subject: str) -> None:
        now = time.monotonic()
        if now - self._began >= self._timeout:
            raise CpsmError(
                f"Nothing was changed. Another run on this machine is still writing to {subject} after {self._timeout:g} "
                f"seconds. Run again when it has ended, or wait longer: set {_TIMEOUT} to more seconds."
            )
        if self._report and now >= self._next_report:
            self._next_report = now + _REMINDER
            self._report(f"another run is writing to {subject}; waiting up to {self._timeout:g} seconds for it to end")
        time.sleep(_PAUSE)


@contextlib.contextmanager
def _locked(key: str, mode: int, subject: str, waiting: _Waiting) -> Iterator[None]:
    folder = os.path.expanduser(os.environ.get(_FOLDER) or _DEFAULT_FOLDER)
    path = os.path.join(folder, f"cpsm-{hashlib.sha256(key.encode()).hexdigest()[:24]}.lock")
    try:
        while (descriptor := _try_lock(path, mode)) is None:
            waiting.pause(subject)
    except OSError as error:
        raise CpsmError(
            f"Nothing was changed. Runs take turns through the file {path}, which cannot be locked ({error.strerror}). "
            f"Set {_FOLDER} to a folder that exists, and that all runs can write to."
        ) from None
    try:
        yield
    finally:
        with contextlib.suppress(OSError):  # others still share the file, or it is another user's
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if _is_at(descriptor, path):
                os.unlink(path)
        os.close(descriptor)


def _try_lock(path: str, mode: int) -> int | None:
    """The open file, once it is locked. None while another run has it."""
    with contextlib.ExitStack() as unless_locked, contextlib.suppress(BlockingIOError, FileExistsError):
        descriptor = _open(path)
        unless_locked.callback(os.close, descriptor)
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
        if _is_at(descriptor, path):  # the last holder may have removed it meanwhile
            unless_locked.pop_all()
            return descriptor
    return None


def _open(path: str) -> int:
    # In /tmp, Linux refuses O_CREAT on a file of another user, even if it may be written.
    with contextlib.suppress(FileNotFoundError):
        return os.open(path, os.O_RDWR | os.O_NOFOLLOW)
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666)
    os.fchmod(descriptor, 0o666)  # it stays empty, and other users' runs must lock it too
    return descriptor


def _is_at(descriptor: int, path: str) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), os.stat(path))
    except FileNotFoundError:
        return False
