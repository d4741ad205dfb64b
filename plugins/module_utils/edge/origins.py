"""Where the parts of a description stand. The controller notes that in private keys, as "path:line"."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

ORIGIN = "_origin"  # of an entry
SOURCES = "_sources"  # pairs of an option and its place, where that is not the entry's: a package or a rule
OVERRIDDEN = "_overridden"  # the names that `<<` brings into an entry which has another
# What tenant/layers leaves in an entry that it has merged, for its later stages.
RANKS = "_ranks"  # of a service: the layer that gave each option
UNSURE = "_unsure"  # of a service: each layer's plans, where only the server can tell which names are one plan
EXEMPT = "_exempt"  # of a group: the members whom a layer removes, and whom no rule may add
PLACES = {ORIGIN: {"type": "str"}, **{key: {"type": "raw"} for key in (SOURCES, OVERRIDDEN, RANKS, UNSURE, EXEMPT)}}


def with_places(rules: Mapping[str, Any]) -> dict[str, Any]:
    """The rules of an entry or a list of entries, with the private keys allowed in it and in the lists of entries inside it."""
    options = {
        option: with_places(own) if "options" in own and own["type"] == "list" else own
        for option, own in rules["options"].items()
    }
    return {**rules, "options": {**options, **PLACES}}


def origin_of(entry: Mapping[str, Any], option: str | None = None) -> str | None:
    sources = entry.get(SOURCES)
    places = [place for name, place in sources if name == option] if option and isinstance(sources, list) else []
    return str(places[-1]) if places else entry.get(ORIGIN)


def placed(problem: str, origin: str | None) -> str:
    return f"{origin}: {problem}" if origin else problem
