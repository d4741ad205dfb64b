"""Where plans and records are saved, on the controller. A destination is checked before the run reads or writes anything."""

from __future__ import annotations

import contextlib
import dataclasses
import datetime
import json
import os
import re
import tempfile
from collections.abc import Iterable, Mapping
from typing import Any

from ..module_utils.api.errors import CpsmError, InputError
from ..module_utils.rendering.documents import JSON, format_of, plan_document
from ..module_utils.rendering.record import Record, record_document
from .ansible_internals import command_line


@dataclasses.dataclass(frozen=True)
class PlanFile:
    path: str

    @classmethod
    def checked(cls, given: str, inputs: Iterable[str] = ()) -> PlanFile:
        """`inputs` are files that the run reads, beside those of `-e @file`."""
        return cls(_checked_file("plan_dest", given, inputs))

    def clear(self) -> None:
        """The last plan would pass for this one if this one fails."""
        try:
            with contextlib.suppress(FileNotFoundError):
                os.unlink(self.path)
        except OSError as error:
            raise InputError(f"plan_dest: {self.path} cannot be replaced ({error.strerror}). Choose another path.") from None

    def save(self, results: Any) -> None:
        """One result of cpsm_tenant, or a list of them."""
        self.write(plan_document(results, self.path))

    def write(self, content: str) -> None:
        _write(self.path, content)


@dataclasses.dataclass(frozen=True)
class RecordPlace:
    """A file for all tenants of a run, or a folder with a new JSON file for each tenant and run."""

    path: str
    is_folder: bool
    stamp: str  # when the run began

    @classmethod
    def checked(cls, given: str, inputs: Iterable[str] = (), is_folder: bool = False) -> RecordPlace:
        path, inputs = _absolute(given), list(inputs)
        stamp = new_stamp()
        if not (is_folder or given.endswith("/") or os.path.isdir(path)):
            return cls(_checked_file("record_dest", given, inputs, " For a folder, end it with /."), False, stamp)
        if not os.path.isdir(path) and (format_of(path) or os.path.exists(path)):
            raise InputError(f"record_dest must be a folder here, and {path} is the name of a file. Give one such as records/.")
        return cls(path, True, stamp)

    def save(self, records: Mapping[str, Record]) -> list[str]:
        """`records` are by customer. Save them as unfinished before the first write: that proves that it can be done."""
        if not self.is_folder:
            _write(self.path, record_document(records, self.path))
            return [self.path]
        try:
            os.makedirs(self.path, mode=0o700, exist_ok=True)
        except OSError as error:
            raise InputError(f"record_dest: the folder {self.path} cannot be made ({error.strerror}). Choose another.") from None
        for name, record in records.items():
            _write(self.path_for(name), record_document({name: record}, JSON))
        return list(map(self.path_for, records))

    def discard(self, names: Iterable[str]) -> None:
        """Remove records of this run that were saved again under another name."""
        for name in names if self.is_folder else ():
            with contextlib.suppress(FileNotFoundError):
                os.unlink(self.path_for(name))

    def path_for(self, name: str) -> str:
        harmless = re.sub(r"[^\w-]", "_", name)
        return os.path.join(self.path, f"{harmless}-{self.stamp}{JSON}") if self.is_folder else self.path


def new_stamp() -> str:
    return datetime.datetime.now(datetime.timezone.utc).strftime("%Y%m%dT%H%M%S.%fZ")


def _absolute(given: str) -> str:
    return os.path.realpath(os.path.expanduser(given))


def _checked_file(variable: str, given: str, inputs: Iterable[str], advice: str = "") -> str:
    path = _absolute(given)
    extra_vars = [source[1:] for source in command_line("extra_vars") or () if source.startswith("@")]
    if not format_of(path):
        problem = "has another ending"
    elif not os.path.isdir(os.path.dirname(path)):
        problem = "is in a folder that does not exist"
    elif os.path.exists(path) and not os.path.isfile(path):
        problem = "is not a file"
    elif path in map(_absolute, [*inputs, *extra_vars]) or _describes_a_tenant(path):
        problem = "is one of your own files, which would be lost"
    elif not os.access(os.path.dirname(path), os.W_OK | os.X_OK):
        problem = "is in a folder that cannot be written to"
    else:
        return path
    raise InputError(
        f"{variable} must be a file that ends in .md or .json, in a folder that exists, and not the tenant file. "
        f"{path} {problem}.{advice}"
    )


def _describes_a_tenant(path: str) -> bool:
    """Such as a package, or a file in host_vars."""
    try:
        with open(path, "rb") as file:
            content = json.load(file)
    except (OSError, ValueError):
        return False
    return isinstance(content, dict) and any(key.startswith("tenant_") for key in content)


def _write(path: str, content: str) -> None:
    """Whole or not at all, and for its owner only."""
    try:
        descriptor, draft = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".cpsm-")
        try:
            with open(descriptor, "w", encoding="utf-8", errors="backslashreplace") as file:
                file.write(content)
            os.replace(draft, path)
        except OSError:
            os.unlink(draft)
            raise
    except OSError as error:
        raise CpsmError(f"{path} cannot be saved ({error.strerror}). Check the folder's permissions and the disk.") from None
