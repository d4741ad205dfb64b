"""cpsm_selftest: check this collection's assumptions against a server."""

from __future__ import annotations

import secrets
from typing import Any

from ..engine.results import WAITING_OPTIONS
from ..selftest.checks import Checks
from ..selftest.reading import Reading
from ..selftest.transcript import Transcript
from ..selftest.writing import NEVER_TRIED, Writing
from ..session import Operation, Session


def _run(session: Session, options: dict[str, Any]) -> dict[str, Any]:
    code = f"ZT{secrets.token_hex(3).upper()}"
    checks, transcript, writing = Checks(), Transcript(code), Writing(session, code, options)
    writes = options["write"] and not session.check_mode
    session.client.observer = transcript.record if options["transcript"] else None
    try:
        reading = Reading(session, code, options.get("sample_customer"))
        reading.run(checks)
        if writes:
            writing.run(checks)
        else:
            writing.skip(checks, "It would write.")
    finally:
        session.client.observer = None
    for claim, reason in NEVER_TRIED.items():
        checks.skip(claim, reason)
    return {
        "version": reading.version,
        "customer": code if writes else None,
        "checks": checks.rows,
        "table": checks.table(),
        "problems": checks.problems,
        "exchanges": transcript.exchanges,
    }


OPERATION = Operation(
    _run,
    {
        "write": {"type": "bool", "default": False},
        "transcript": {"type": "bool", "default": False},
        "sample_customer": {"type": "str"},
        "parent": {"type": "str"},
        "location": {"type": "str"},
        "wait_timeout": WAITING_OPTIONS["wait_timeout"],
    },
)
