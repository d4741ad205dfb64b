"""Replacing a person's file: in one step, and only if nobody has changed it meanwhile."""

from __future__ import annotations

import contextlib
import difflib
import fcntl
import os
import pathlib
import stat
import tempfile
from typing import Callable

from ...module_utils.api.errors import InputError
from ...module_utils.secrets import HIDDEN
from ..editing.tree import SCALAR, Node
from ..tenant_file.document import Document


def require_replaceable(document: Document) -> None:
    path = os.path.realpath(document.path)
    if document.encrypted:
        cure = "Decrypt it, and encrypt only its secrets, with ansible-vault encrypt_string."
        raise InputError(f"{document.name} cannot be edited, because the whole file is encrypted. {cure}")
    if not (os.access(path, os.W_OK) and os.access(os.path.dirname(path), os.W_OK) and os.stat(path).st_mode & 0o222):
        raise InputError(f"{document.name} cannot be edited, because it or its folder is read-only. Allow writing to both.")


def replace(document: Document, text: str) -> None:
    """A link is followed, and the file keeps its mode and its owner."""
    require_replaceable(document)
    path = pathlib.Path(os.path.realpath(document.path))
    try:
        with contextlib.ExitStack() as stack:
            folder = os.open(path.parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            with contextlib.suppress(OSError):  # some network drives have no locks
                fcntl.flock(folder, fcntl.LOCK_EX)
            handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".tmp")
            stack.callback(pathlib.Path(name).unlink, missing_ok=True)
            with os.fdopen(handle, "wb") as file:
                file.write(document.encode(text))
                file.flush()
                status = path.stat()
                with contextlib.suppress(PermissionError):
                    os.fchown(handle, status.st_uid if os.geteuid() == 0 else -1, status.st_gid)
                os.fchmod(handle, stat.S_IMODE(status.st_mode))
                os.fsync(handle)
            if path.read_bytes() != document.encode(document.text):
                raise InputError(f"{document.name} was changed by somebody else meanwhile, and is left as it is. Run again.")
            os.replace(name, path)
    except OSError as error:
        raise InputError(f"{document.name} could not be replaced ({error.strerror}), and is left as it is.") from None


def without_secrets(text: str, root: Node, is_secret: Callable[[str], bool]) -> str:
    """A diff shows the lines around an edit, and those may hold a password."""
    places = set()
    for node in root.walk():
        for key, child in zip(node.keys, node.children):
            if child.real.kind == SCALAR and is_secret(key.text):
                places.add((child.real.start, child.real.end))
    parts, done = [], 0
    for start, end in sorted(places):
        parts += [text[done:start], HIDDEN, "\n" * text.count("\n", start, end)]
        done = end
    return "".join([*parts, text[done:]])


def unified_diff(name: str, before: str, after: str) -> str:
    lines = difflib.unified_diff(before.splitlines(), after.splitlines(), f"before: {name}", f"after: {name}", lineterm="")
    return "".join(f"{line}\n" for line in lines)
