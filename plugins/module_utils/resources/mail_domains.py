"""The types of Hosted Exchange's domains. The server keeps them in two blocks, which are sent together."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ..api.data import TEXT_KEY, append_data, as_list, to_data
from ..api.documents import Element, fold
from ..api.errors import InputError, listing
from ..engine.fields import Values
from ..engine.kinds import NAME, Context, Merged, choose
from ..engine.plan import Entity
from ..session import Session
from .customer import domain_of

AUTHORITATIVE = "authoritative"
NEW = "not known yet"
LISTED, TYPED = BLOCKS = ("authoritativedomains", "domains")

# Only the first was recorded. The others are Exchange's own names, in the same style.
_TYPES = (AUTHORITATIVE, "internal_relay", "external_relay")


def _letters(word: str) -> str:
    return re.sub("[^a-z]", "", word.lower())


def _items(block: Any) -> list[Any]:
    return as_list(block.get("domain")) if isinstance(block, dict) else []


def _domain(item: Any) -> str:
    return fold(str(item.get(TEXT_KEY, "") if isinstance(item, dict) else item))


def _words(blocks: Mapping[str, Any]) -> dict[str, str]:
    """Each domain's type, in the server's word for it."""
    typed = {
        _domain(item): str(item["@type"]) for item in _items(blocks.get(TYPED)) if isinstance(item, dict) and "@type" in item
    }
    return {**dict.fromkeys(map(_domain, _items(blocks.get(LISTED))), AUTHORITATIVE), **typed}


def _types(blocks: Mapping[str, Any]) -> dict[str, str]:
    names = {_letters(name): name for name in _TYPES}
    return {domain: names.get(_letters(word), word) for domain, word in _words(blocks).items()}


def _blocks_in(service: Element | None) -> Values:
    return {} if service is None else {child.tag: to_data(child) for child in service if child.tag in BLOCKS}


def _blocks_of(words: Mapping[str, str]) -> Values:
    return {
        LISTED: {"domain": [domain for domain, word in words.items() if _letters(word) == AUTHORITATIVE]},
        TYPED: {"domain": [{"@type": word, TEXT_KEY: domain} for domain, word in words.items()]},
    }


class MailDomains(Merged):
    def parse(self, given: Any) -> Any:
        spellings = [(name, name, _letters(name), name.replace("_", " ")) for name in _TYPES]
        return {fold(NAME.parse(domain)): choose(NAME.parse(kind), spellings, "type") for domain, kind in given.items()} or None

    def read(self, node: Element) -> Any:
        return _types(_blocks_in(node)) or None

    def resolve(self, wanted: Any, context: Context) -> Any:
        return {**(context.current or {}), **wanted}

    def write(self, node: Element, value: Any, context: Context) -> None:
        shown = _words(_blocks_in(context.node))
        spelt = {_letters(word): word for word in shown.values()}
        words = {domain: spelt.get(_letters(kind), _letters(kind)) for domain, kind in value.items()}
        for tag, block in _blocks_of(words).items():
            append_data(node, tag, block)

    def show(self, value: Any) -> Any:
        return value

    def contrast(self, current: Any, value: Any) -> tuple[Any, Any]:
        after = self.changed(current, value)
        return {domain: (current or {}).get(domain) for domain in after}, after

    def export(self, value: Any) -> Any:
        return None  # `settings` has both blocks, and `as_option` turns them into this


def as_option(options: Values) -> None:
    """Put mail_domains in the place of the two blocks in a service's settings, unless it could not say the same."""
    settings = options.get("settings", {})
    types = _types(settings)
    if types and set(types.values()) <= set(_TYPES):
        options["mail_domains"] = dict(sorted(types.items()))
        options["settings"] = {tag: data for tag, data in settings.items() if tag not in BLOCKS}
        if not options["settings"]:
            del options["settings"]


def refuse_both_ways(wanted: Values) -> None:
    if "mail_domains" in wanted and wanted.get("settings", {}).keys() & set(BLOCKS):
        raise InputError(f"mail_domains would fight with {' and '.join(BLOCKS)} in settings. Take those out of settings.")


def with_both_blocks(settings: Values, before: Values, after: Values) -> Values:
    """Where the wanted settings change one block and leave out the other, make that agree."""
    given = [tag for tag in BLOCKS if tag in settings]
    if len(given) != 1 or after.get(given[0]) == before.get(given[0]) or not before.keys() >= set(BLOCKS):
        return settings
    if given == [TYPED]:
        return {**settings, LISTED: _blocks_of(_words({TYPED: after[TYPED]}))[LISTED]}
    return {**settings, TYPED: _blocks_of({**_words(before), **_words({LISTED: after[LISTED]})})[TYPED]}


def send_both_blocks(selection: Element, settings: Values) -> None:
    missing = [tag for tag in BLOCKS if selection.find(tag) is None]
    if len(missing) == 1 and missing[0] in settings:
        append_data(selection, missing[0], settings[missing[0]])


def domain_types(exchange: Entity | None) -> dict[str, str]:
    """As a plan will leave them, whether it sets them by `mail_domains` or by `settings`."""
    if exchange is None:
        return {}
    types: dict[str, str] = exchange.values.get("mail_domains") or {}
    return _types(exchange.values.get("settings") or {}) if types == _types(_blocks_in(exchange.node)) else types


def relays(exchange: Entity | None) -> dict[str, str]:
    return {domain: kind for domain, kind in domain_types(exchange).items() if kind != AUTHORITATIVE}


def warn_of_relays(session: Session, types: Mapping[str, str], addresses: Iterable[str]) -> None:
    affected: dict[str, dict[str, None]] = {}
    for address in addresses:
        if domain_of(address) in types:
            affected.setdefault(domain_of(address), {})[address] = None
    for domain, found in affected.items():
        state = "is new, and may start as a relay" if types[domain] == NEW else f"is not authoritative but {types[domain]}"
        session.warn(
            f"In Hosted Exchange, {domain} {state}, so mail for {listing(found)} may not be delivered. "
            f"Unless that is meant, give the customer's service mail_domains: {{{domain}: {AUTHORITATIVE}}}."
        )
