"""cpsm_adopt: its options. The work is in plugin_utils/adopt, as only the controller has the tenant files."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..api.errors import InputError
from ..session import Operation, Session

ONLY_ON_THE_CONTROLLER = "A tenant file can be edited only with connection: local, and without async or become."


def _run(_session: Session, _options: Mapping[str, Any]) -> dict[str, Any]:
    raise InputError(ONLY_ON_THE_CONTROLLER)


OPERATION = Operation(
    _run,
    {
        "src": {"type": "path", "required": True},
        "hosts": {"type": "list", "elements": "str"},
        "only": {"type": "raw"},
    },
)
