"""The panel takes values that no option does."""

from __future__ import annotations

from ...api.errors import InputError, listing
from ...engine.fields import Table


def refusal_of(table: Table, option: str, value: object) -> str | None:
    """Why a tenant file could not give the option this value, if it could not."""
    choices = table[option].kind.spec.get("choices")
    if choices and value not in choices:
        return f"{option} takes only {listing(choices)}."
    try:
        table.parse({option: value})
    except InputError as error:
        return str(error)
    return None
