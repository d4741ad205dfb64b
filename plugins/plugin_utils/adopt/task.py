"""Adopting into one file, from opening it to the result."""

from __future__ import annotations

import copy
import dataclasses
from collections.abc import Mapping
from typing import Any

from ...module_utils.api.documents import fold
from ...module_utils.api.errors import CpsmError, InputError
from ...module_utils.edge.masking import masked
from ...module_utils.operations.adopt import OPERATION
from ...module_utils.operations.tenant import REFUSAL
from ...module_utils.session import Operation, Session
from ...module_utils.turns import ANY_TENANT
from ..editing.editor import Editor
from ..tenant_file.document import Document
from ..tenant_file.values import Templating
from ..tenant_source import TenantSource
from . import saving
from .adoption import Adoption, NoSuchCustomerError
from .choice import Choice
from .tenant_text import TenantText

Result = dict[str, Any]


class TenantFile:
    def __init__(self, path: str, host: Templating, packages: dict[str, Document] | None = None) -> None:
        """Raises InputError for a file that a run would refuse. It is read as the playbooks read tenant_src."""
        self._host, self._packages = host, {} if packages is None else packages
        self.path = TenantSource(host.loader, host.templar, host.variables).located(path)
        self._variables = {**host.variables, "tenant_src": self.path}
        self._variables.pop("tenant_customer", None)  # a play's own description is not what is to be edited
        self.text = self._read(Document.read(self.path, host.loader))

    def _read(self, document: Document) -> TenantText:
        try:
            return TenantText(document, Editor(document.text), self._source)
        except InputError as error:
            raise InputError(str(error).removeprefix(f"{REFUSAL} ")) from None

    def _source(self, document: Document) -> TenantSource:
        self._packages[self.path] = document
        return TenantSource(self._host.loader, self._host.templar, self._variables, self._packages)

    def require_customer(self, code: str) -> None:
        if fold(self.text.code) != fold(code):
            found = f"the customer {self.text.code}" if self.text.code else "a customer without its code in tenant_customer.name"
            raise InputError(f"{self.text.document.name} describes {found}, not {code}. Give the file of {code}.")

    def adopt(self, session: Session, choice: Choice, diff: bool = True) -> Result:
        """Raises CpsmError, with the result, if anything is left for a person."""
        document = Document.read(self.path, self._host.loader)
        if document.text != self.text.document.text:  # while this run waited for its turn
            self.text = self._read(document)
        session.secrets.learn({"tenant": self.text.given})
        reader = copy.copy(session)
        reader.check_mode, reader.strict = True, False
        adoption = Adoption(reader, self.text, choice)
        adoption.run()

        old, new = self.text, adoption.text
        adopted, left = list(adoption.adopted), list(adoption.not_adopted)
        changed = new.document.text != document.text
        if changed:
            try:
                saving.require_replaceable(document)
                if not session.check_mode:
                    saving.replace(document, new.document.text)
            except InputError as error:
                changed, adopted, left = False, [], [str(error), *(f"{line}." for line in adopted), *left]
        result = {"changed": changed, "customer": old.code, "file": self.path}
        shown = masked({"msg": [adopted, left, _diff(old, new, session) if changed and diff else ""]}, session.secrets)["msg"]
        result.update(adopted=shown[0], not_adopted=shown[1], **({"diff": {"prepared": shown[2]}} if shown[2] else {}))
        summary = _summary(document.name, len(adopted), session.check_mode)
        if left:
            raise CpsmError(f"{summary} This is left for you to do: {' '.join(left)}", **result)
        return {**result, "msg": summary}


def adopting(file: TenantFile, may_be_new: bool = False, diff: bool = True) -> Operation:
    """It takes the tenant's turn, or it would take a run that is half done for the help desk's work."""

    def run(session: Session, options: Mapping[str, Any]) -> Result:
        try:
            return file.adopt(session, Choice(options["only"]), diff)
        except NoSuchCustomerError as error:
            if not may_be_new:
                raise
            session.warn(str(error))
            return {"customer": file.text.code, "file": file.path, "adopted": [], "not_adopted": [], "msg": str(error)}

    return dataclasses.replace(OPERATION, run=run, writes_to=lambda _options: [file.text.code or ANY_TENANT])


def _diff(old: TenantText, new: TenantText, session: Session) -> str:
    before, after = (saving.without_secrets(text.editor.text, text.editor.root, session.secrets.is_secret) for text in (old, new))
    return saving.unified_diff(old.document.name, before, after)


def _summary(name: str, count: int, check_mode: bool) -> str:
    if not count:
        return f"{name}: nothing was adopted."
    return f"{name}: {count} change{'s' * (count > 1)} {'would be ' * check_mode}adopted."
