"""What a fleet's run leaves behind: the saved plan, or a record for each tenant."""

from __future__ import annotations

import os
import pathlib
from collections.abc import Mapping, Sequence
from typing import Any

from ...module_utils.api.errors import CpsmError, InputError
from ...module_utils.rendering.documents import JSON, format_of, json_text
from ...module_utils.rendering.record import Run, record_of
from ..outputs import PlanFile, RecordPlace
from .member import Member
from .overview import Overview
from .rendering import overview_markdown


def _lies_in(path: str, folder: pathlib.Path | None) -> bool:
    return folder is not None and os.path.realpath(path) == os.path.realpath(folder)


def cleared_plan_file(plan_dest: str, folder: pathlib.Path | None) -> PlanFile:
    """`folder` is that of the tenant files."""
    path = os.path.abspath(os.path.expanduser(plan_dest))
    if format_of(path) == JSON and _lies_in(os.path.dirname(path), folder):
        raise InputError("plan_dest would lie among the tenant files. Give a path in another folder.")
    file = PlanFile.checked(plan_dest)
    file.clear()
    return file


def save_plan(file: PlanFile, overview: Overview, outcomes: Mapping[str, Mapping[str, Any]]) -> None:
    by_customer = {outcome["customer"]: outcome for outcome in outcomes.values()}
    file.write(json_text(by_customer) if format_of(file.path) == JSON else overview_markdown(overview))


class Records:
    """Each tenant's is saved as unfinished before the first write, and again as soon as that tenant has its result."""

    def __init__(self, record_dest: str, folder: pathlib.Path | None) -> None:
        self.place = RecordPlace.checked(record_dest, is_folder=True)
        if _lies_in(self.place.path, folder):
            raise InputError("record_dest would put its files among the tenant files. Give another folder.")
        self.problems: dict[str, str] = {}

    def begin(self, members: Sequence[Member]) -> None:
        self.place.save({member.code: self._record(member, None) for member in members})

    def end(self, member: Member, result: Mapping[str, Any]) -> None:
        try:
            self.place.save({member.code: self._record(member, result)})
        except CpsmError as error:  # a tenant that is half done must not be stopped for this
            self.problems[member.code] = str(error)

    @staticmethod
    def _record(member: Member, result: Mapping[str, Any] | None) -> dict[str, Any]:
        connection = member.connection
        run = Run("fleet_apply", connection.url, connection.username) if connection else Run("fleet_apply", None, None)
        return record_of(run, member.code, result)
