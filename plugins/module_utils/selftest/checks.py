"""The self-test's table: each check holds, differs or is not tried."""

from __future__ import annotations

from typing import Any, Callable

from ..api.errors import ApiError, CpsmError, LostAnswerError

HOLDS, DIFFERS, NOT_TRIED = "holds", "differs", "not tried"


class NotTriedError(CpsmError):
    """The check cannot be made safely, or lacks something that it needs."""


# A probe returns None if its claim holds, or else what it saw.
Probe = Callable[[], "str | None"]


class Checks:
    def __init__(self) -> None:
        self.rows: list[dict[str, Any]] = []

    def run(self, claim: str, probe: Probe, tolerated: bool = False, costs: str = "") -> bool:
        """`tolerated` means that the modules work either way. Where a "no" has known `costs`, a refusal is one too."""
        try:
            seen = probe()
            result = HOLDS if seen is None else DIFFERS
        except NotTriedError as reason:
            result, seen = NOT_TRIED, str(reason)
        except CpsmError as error:
            if error.rejects_login:
                raise
            result, seen = DIFFERS, str(error)
            tolerated = tolerated and bool(costs) and not isinstance(error, LostAnswerError)
            if costs and isinstance(error, ApiError):
                seen = f"It is refused ({error.name})."
        self.rows.append({"check": claim, "result": result, "tolerated": tolerated, "detail": seen or "", "costs": costs})
        return result == HOLDS

    def skip(self, claim: str, reason: str) -> None:
        self.rows.append({"check": claim, "result": NOT_TRIED, "tolerated": False, "detail": reason, "costs": ""})

    @property
    def problems(self) -> list[str]:
        return [row["check"] for row in self.rows if row["result"] == DIFFERS and not row["tolerated"]]

    def table(self) -> list[str]:
        def note(row: dict[str, Any]) -> str:
            coping = " The modules cope with that." if row["tolerated"] else ""
            effect = f" What that costs: {row['costs']}" if row["costs"] else coping
            return f" -- {row['detail']}{effect * (row['result'] == DIFFERS)}" if row["detail"] else ""

        return [f"{row['result']:<9} | {row['check']}{note(row)}" for row in self.rows]


def lacking(values: dict[str, Any], optional: tuple[str, ...] = ()) -> str | None:
    missing = [option for option, value in values.items() if value is None and option not in optional]
    return f"The reply lacks {', '.join(missing)}." if missing else None
