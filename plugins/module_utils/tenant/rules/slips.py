"""Slips in a file that only the plan can judge, since the same text may be right."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...api.documents import fold
from ...api.errors import InputError
from ...edge.origins import OVERRIDDEN
from ...engine.plan import REMOVALS
from ...resources.distribution_group import MEMBER_FIELDS
from ..ledger import Ledger
from ..model import Person, Problem, Tenant

_REFERENCES = {field.option for field in MEMBER_FIELDS}  # these name what is there already
_AMONG_SERVICES = "among the services of this user. Indent that entry as far as the other users."
_IN_A_MERGE = "in what << brings into this entry. Is a - missing? If not, take that name out."


def damaged_text_is_not_written(tenant: Tenant, _ledger: Ledger) -> None:
    """Where the server has just that text already, the file is true to it."""
    refusals: dict[str, list[str]] = {}
    for text, refusal in tenant.description.suspect:
        refusals.setdefault(text, []).append(refusal)
    for job in tenant.jobs if refusals else ():
        if not (job.plan and job.step) or job.step in REMOVALS:
            continue
        for option in {*job.plan.differing, *job.plan.send} - _REFERENCES:
            shown = fold("\n".join(_texts(job.plan.before.get(option))))
            for text in _texts(job.options.get(option)):
                if text in refusals and fold(text) not in shown:
                    tenant.problems += [Problem(InputError(refusal), job) for refusal in dict.fromkeys(refusals.pop(text))]


def no_entry_is_swallowed(tenant: Tenant, _ledger: Ledger) -> None:
    """An entry that is indented too far becomes a service of the user above, and nothing looks at the services of a leaver.
    One that begins with << and has lost its dash is overridden by the user above."""
    going = _going(tenant)
    for person in tenant.people if going else ():
        entry = person.account.options
        unread = () if person.services else _names_in(entry.get("services"))
        for names, cause in ((unread, _AMONG_SERVICES), (entry.get(OVERRIDDEN) or (), _IN_A_MERGE)):
            for name in dict.fromkeys(going[fold(name)].name for name in names if fold(name) in going):
                problem = InputError(f"{name} is not listed, and would be removed, but is named {cause}")
                tenant.problems.append(Problem(problem, person.account))


def a_cut_off_file_destroys_nothing_unnoticed(tenant: Tenant, _ledger: Ledger) -> None:
    going = _going(tenant)
    for place, last_name in tenant.description.unfinished:
        doubt = f"{place}: the file ends with no line break, as one does that was cut off"
        cure = "Restore it, or end it with a line break if it is whole."
        names = [person.name for spelling, person in going.items() if last_name and spelling.startswith(fold(last_name))]
        if names:
            problem = f"{doubt}, and its last word is the beginning of {names[0]}, who would be removed. {cure}"
            tenant.problems.append(Problem(InputError(problem)))
        elif going or any(job.step in REMOVALS or (job.step and job in tenant.pruned) for job in tenant.jobs):
            tenant.session.warn(f"{doubt}, and the plan removes something. {cure}")


def _going(tenant: Tenant) -> dict[str, Person]:
    """The users that the run hits because they are not listed, by each of their names."""
    going = {}
    for person in tenant.people:
        if not person.listed and person.account.step and person.account.entity:
            name = fold(person.name)
            for spelling in (name, name.removesuffix(fold(f"_{tenant.scope.code}")), fold(person.account.entity.values["upn"])):
                going[spelling] = person
    return going


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, (list, dict)):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)


def _names_in(value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        yield from _texts([value.get("name"), value.get("upn")])
    for item in value.values() if isinstance(value, dict) else value if isinstance(value, list) else ():
        yield from _names_in(item)


RULES = (damaged_text_is_not_written, no_entry_is_swallowed, a_cut_off_file_destroys_nothing_unnoticed)
