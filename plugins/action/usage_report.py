"""Writes the files of a usage report on the controller."""

from __future__ import annotations

import os
import pathlib
from typing import Any

from ansible.plugins.action import ActionBase

from ..module_utils.api.errors import CpsmError
from ..module_utils.edge.arguments import plain
from ..plugin_utils.usage import report

_OPTIONS = {
    "usage": {"type": "dict"},
    "dest": {"type": "path", "required": True},
    "previous": {"type": "path"},
    "separator": {"type": "str", "default": ","},
}


class ActionModule(ActionBase):  # type: ignore[misc]
    _supports_check_mode = True
    _requires_connection = False

    def run(self, tmp: None = None, task_vars: dict[str, Any] | None = None) -> dict[str, Any]:
        super().run(tmp, task_vars)
        _result, options = self.validate_argument_spec(_OPTIONS)
        try:
            return _write(plain(options), bool(self._task.check_mode))
        except CpsmError as error:
            return {"failed": True, "changed": False, "msg": str(error)}


def _write(options: dict[str, Any], check_mode: bool) -> dict[str, Any]:
    folder = pathlib.Path(os.path.abspath(options["dest"]))
    previous = pathlib.Path(os.path.abspath(options["previous"])) if options.get("previous") else None
    if previous and os.path.isdir(previous):
        previous /= report.USAGE
    report.check_folder(folder, previous)
    if "usage" not in options:
        report.check_options(previous, options["separator"])
        return {"changed": False}
    warnings: list[str] = []
    files = report.contents(options["usage"], previous, options["separator"], warnings.append)
    changed, backups = report.save(folder, files, check_mode)
    return {
        "changed": changed,
        "files": [str(folder / name) for name in files],
        "backup_files": backups,
        "summary": report.summary(options["usage"]["usage"], folder, previous, check_mode),
        "warnings": warnings,
    }
