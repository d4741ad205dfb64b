"""A variable beside a tenant file, as in group_vars, can make a run remove less than the file does, but never more."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Callable

from ..module_utils.edge.arguments import validate_options
from ..module_utils.tenant.description import KEEP, PRUNE, PRUNE_WITHIN, UNLISTED, VARIABLES
from ..module_utils.tenant.patterns import Patterns

_ADDED_UP = ("tenant_protected_users", KEEP, "tenant_secret_properties")
SAFEGUARDS = {name: VARIABLES[name] for name in ("tenant_unlisted_users", "tenant_max_removals", PRUNE, *_ADDED_UP)}

_HARM: dict[str, Callable[[Any], Any]] = {"tenant_unlisted_users": UNLISTED["choices"].index, "tenant_max_removals": int}


def safer(file: Mapping[str, Any], variables: Mapping[str, Any], warn: Callable[[str], None]) -> dict[str, Any]:
    own, other = (
        validate_options(SAFEGUARDS, {name: source[name] for name in SAFEGUARDS if name in source})
        for source in (file, variables)
    )
    result: dict[str, Any] = {key: [name for side in (own, other) for name in side.get(key) or ()] for key in _ADDED_UP}
    for name in _HARM.keys() & variables.keys():
        result[name] = min(own[name], other[name], key=_HARM[name])
        if result[name] != other[name]:
            warn(f"{name} is {other[name]} in a variable, which is ignored, as the tenant file's {own[name]} is safer.")
    if PRUNE in variables:
        result.update(_pruning(own.get(PRUNE), other[PRUNE], warn))
    return result


def _pruning(own: Any, other: Any, warn: Callable[[str], None]) -> dict[str, Any]:
    if not Patterns(other, PRUNE):
        return {PRUNE: []}
    if not Patterns(own, PRUNE):
        warn(f"{PRUNE} is set in a variable, which is ignored, as the tenant file prunes nothing. Put it in the file.")
        return {}
    return {PRUNE_WITHIN: other}


def without_revival(file: Mapping[str, Any], run: dict[str, Any], warn: Callable[[str], None]) -> dict[str, Any]:
    """In a fleet, one line of group_vars must not bring back the leavers of every file that says to leave them off."""
    rules = {"tenant_revive": {"type": "bool"}}
    own, other = (validate_options(rules, {name: side[name] for name in rules if name in side}) for side in (file, run))
    if own.get("tenant_revive") is not False or not other.get("tenant_revive"):
        return run
    warn("tenant_revive is true in a variable, which is ignored, as the tenant file says false. To override it, use -e.")
    return {**run, "tenant_revive": False}
