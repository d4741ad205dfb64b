"""A joiner or a leaver that also makes its change in the tenant file. It adopts what concerns its user, and nothing else."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

from ...module_utils.api.errors import CpsmError, InputError
from ...module_utils.operations import joiner, leaver
from ...module_utils.operations.tenant import REFUSAL
from ...module_utils.session import Session
from ..editing.editor import Editor, NotEditableError
from ..tenant_file.values import Templating
from . import saving
from .choice import Choice
from .task import Result, TenantFile
from .tenant_text import USERS

OPTION = "tenant_file"


def join(host: Templating, session: Session, options: Mapping[str, Any]) -> Result:
    try:
        file = _opened(host, options)
        Editor(file.text.document.text).append((USERS,), {})
    except NotEditableError as error:
        raise InputError(f"{REFUSAL} No user can be added to {options[OPTION]}, as {error}. Leave the tenant file out.") from None
    except InputError as error:
        raise InputError(f"{REFUSAL} {error}") from None

    def choice(result: Result) -> Choice:
        return Choice.of_person(result["user"], options["user"])

    return _then_adopt(session, file, lambda: joiner.OPERATION.run(session, {**options, OPTION: None}), choice)


def leave(host: Templating, session: Session, options: Mapping[str, Any]) -> Result:
    try:
        file = _opened(host, options)
    except Exception as error:  # whatever is wrong with the file, the leaver must not stay logged on
        return leaver.offboard(session, options, error if isinstance(error, CpsmError) else InputError(str(error)))

    def choice(result: Result) -> Choice:
        user = result["user"] or options["user"].strip()
        return Choice.of_person(user, {"services": options.get("services")}, (options.get("successor") or "").strip())

    result = _then_adopt(session, file, lambda: leaver.offboard(session, options), choice)
    return {**result, "advice": result["tenant_file"]["msg"]}


def _opened(host: Templating, options: Mapping[str, Any]) -> TenantFile:
    file = TenantFile(options[OPTION], host)
    file.require_customer(options["customer"])
    saving.require_replaceable(file.text.document)
    return file


def _then_adopt(session: Session, file: TenantFile, work: Callable[[], Result], choice: Callable[[Result], Choice]) -> Result:
    """If the work fails half way, the file still gets the half that was done."""
    failures = []
    try:
        result = work()
    except CpsmError as error:
        if session.check_mode or not (session.writes and error.details.get("user")):
            raise
        result, failures = dict(error.details), [str(error)]
    name = file.text.document.name
    if session.check_mode:
        return {**result, OPTION: {"changed": False, "msg": f"{name} can be edited. A real run makes this change there too."}}
    try:
        outcome = file.adopt(session, choice(result))
    except CpsmError as error:
        outcome = {"changed": False, **error.details, "msg": str(error)}
        done = [] if failures else [result.get("msg") or f"{result['user']} is onboarded."]
        failures += [*done, f"But {name} does not say all of that yet, so applying it could undo it. {error}"]
    diffs = [outcome.pop("diff")] if "diff" in outcome else []
    result.update(
        {OPTION: outcome, "changed": result["changed"] or outcome["changed"], "diff": [*result.get("diff", ()), *diffs]}
    )
    if failures:
        result.pop("msg", None)
        raise CpsmError(" ".join(failures), **result)
    return result
