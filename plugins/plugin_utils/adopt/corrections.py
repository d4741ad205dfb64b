"""What a run would change in an entity that exists, turned round."""

from __future__ import annotations

from collections.abc import Iterator

from ...module_utils.engine.lists import Names
from .difference import Difference
from .entry import name_in
from .lists import ListDifferences, subscriptions
from .naming import MEMBER_OPTIONS, Naming
from .subject import Subject
from .values import inner_values, option_value, written

_NAMES = ("name", "upn", "email", "primary_email", "full_name")  # by which a list may name a recipient


def corrections(subject: Subject, naming: Naming) -> Iterator[Difference]:
    for option in subject.differing():
        given, shown = subject.described[option], subject.entity.values.get(option)
        if option == "locked":
            continue  # a lockout is nobody's decision
        if option == "subscriptions":
            yield from subscriptions(subject)
        elif shown is None:
            yield option_value(subject, option)
        elif isinstance(subject.table[option].kind, Names):
            yield from ListDifferences(subject, option, naming)
        elif option == "customer_plan" and subject.differs(option, name_in(given)):
            yield written(subject, (option,), lambda: subject.entry, given, naming.plan(subject.service_name, shown["name"]))
        elif isinstance(given, dict):
            yield from _mapping(subject, option)
        else:
            difference = option_value(subject, option)
            if option in _NAMES:
                difference.leads, difference.former_names = True, [given]
            yield difference
    for option in MEMBER_OPTIONS if naming.former else ():
        if option in subject.table and subject.described.get(option) is not None:
            yield from ListDifferences(subject, option, naming).leftovers()


def _mapping(subject: Subject, option: str) -> Iterator[Difference]:
    given = dict(subject.described[option])
    name = {"name": given.pop("name")} if option == "customer_plan" else {}
    return inner_values(
        subject,
        (option,),
        lambda: subject.inside(option),
        given,
        subject.entity.values[option],
        lambda inner: subject.differs(option, {**name, **inner}),
    )
