"""Errors about headings: all of them at once, with a `columns` block to paste. They quote nothing that could be a password."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence

from ...module_utils.api.errors import together
from ...module_utils.secrets import looks_secret
from . import cells
from .addresses import is_address
from .findings import Findings
from .headings import IDENTITY, IGNORED, UNDECIDED, Headings, letters, misspelt_option
from .layout import Layout
from .limits import RosterError
from .recognition import find_header, heading_words, is_words
from .sheets import Row, filled
from .standing import side_of_migration

_ROWS_SHOWN = 5
_CELLS_SHOWN = 12
_WEAK_GUESSES = ("ignore", "enabled", "locked", "state")  # Blocked looks like a misspelt locked
_GUESSES = {
    "name": "login(name|id)?|logon|user(id)?|account(name)?|benutzer(name)?|anmeldename|identifiant|gebruikersnaam|usuario",
    "first_name": "forename|first|vorname|pr[ée]nom|voornaam",
    "last_name": "familyname|last|nachname|nom(defamille)?|achternaam|apellidos?",
    "full_name": "employeename|anzeigename|nomcomplet",
    "primary_email": "(work|business|company|primary)email(address)?|emailadres(se)?|courriel",
    "phone": "(work|business)phone|tel|telephone|telefon(nummer)?|téléphone",
    "department": "dept|abteilung|afdeling|département",
    "password": "(initial|temporary|temp)password|passwort|kennwort|motdepasse|wachtwoord",
}


def check_headings(layout: Layout) -> None:
    if layout.problems or not layout.identity_places:
        problems = [
            f"{layout.where(layout.header_number, place)}: {text}" for place, (text, _cure) in sorted(layout.problems.items())
        ]
        if not layout.identity_places:
            problems.append(f"row {layout.header_number}: no column holds a user name or UPN.")
        raise RosterError(together(problems) + ("\n" if len(problems) > 1 else " ") + _cure(layout))


def no_header(rows: Sequence[Row], headings: Headings, ignore_others: bool) -> RosterError:
    start, _score = find_header(rows, headings)
    header = start if rows and _is_surely_header(rows, start, headings) else None
    first = max(0, (header or 0) - _ROWS_SHOWN + 2)
    seen = "".join(
        f"\n  row {number}: {_shown(row, index == header)}"
        for index, (number, row) in enumerate(rows[first:][:_ROWS_SHOWN], first)
    )
    message = "no row is a header with a user name or UPN column. " + (
        f"It has these rows, with *** for what could be a password:{seen}\n" if rows else "The file is empty. "
    )
    if header is None:
        return RosterError(f"{message}Add a heading such as name, Username or UPN, or map yours with the option columns.")
    layout = Layout(rows[header], rows[header + 1 :], headings, Findings())
    layout.settle_other_columns(ignore_others)
    return RosterError(message + _cure(layout))


def _is_surely_header(rows: Sequence[Row], index: int, headings: Headings) -> bool:
    """In a file without a header the likeliest row is a user's, which must not be shown."""
    texts, below = ([cells.trimmed(str(cell)) for cell in row if filled(cell)] for _number, row in [*rows, (0, [])][index:][:2])
    words = list(filter(is_words, texts))
    if not words or len(words) * 4 < len(texts) * 3 or "@" in "".join(texts):
        return False
    familiar = sum(bool(headings.meaning(text) or _guessed_option(text)) for text in words)
    if familiar > 1 or heading_words(words) > 1:
        return True
    differs = "@" in "".join(below) or (bool(below) and not below[0][:1].isupper() and all(text[0].isupper() for text in texts))
    return (differs or bool(familiar)) if words == texts else (differs and bool(familiar))


def _shown(row: Sequence[object], is_header: bool) -> str:
    texts = [cells.trimmed(str(cell)) for cell in row if filled(cell)]
    shown = [
        text[:60]
        if is_header or (place == 0 and is_words(text)) or re.fullmatch(r"[\w.+-]+@[\w-]+(\.[a-z]{2,})+", text)
        else "***"
        for place, text in enumerate(texts)
    ]
    return " | ".join(shown if is_header or len(shown) <= _CELLS_SHOWN else [*shown[:_CELLS_SHOWN], "..."])


def _cure(layout: Layout) -> str:
    entries: dict[str, object] = {}
    remarks: dict[str, str] = {}
    taken = {column.field for place, column in enumerate(layout.columns) if column and place not in layout.problems}
    for place, (_problem, cure) in sorted(layout.problems.items()):
        heading = layout.header[place]
        target: object = cure or _guess(layout, place, taken)
        if target in _WEAK_GUESSES and (mark := layout.mark(place)):
            target = UNDECIDED if mark.target == "account_expires" and mark.target in taken else mark.target
            remarks[heading] = f"  # may mark {mark.what}"
        entries[heading] = target
        taken.add(str(target))
    likely, hint = _likely_upn(layout), ""
    if likely is not None and layout.holds_new_addresses(likely) and not layout.is_given("upn"):
        entries.update(_after_migration(layout, likely, entries))
    elif not taken & set(IDENTITY):
        if likely is None:
            hint = " One column must be mapped to name or upn."
        else:
            entries[layout.header[likely]] = "upn"
    if UNDECIDED in entries.values():
        hint += (
            f" Where it says {UNDECIDED}, look at the values: give enabled, not:enabled (yes means blocked), account_expires, "
            "leave_out (yes means no user), or ignore if the column marks nobody."
        )
    replaced = set(map(layout.headings.key, entries))
    kept = {
        heading: target for heading, target in layout.headings.columns.items() if layout.headings.key(heading) not in replaced
    }
    lines = [
        f"\n  {_yaml(heading)}: {_yaml(target)}{remarks.get(heading, '')}" for heading, target in {**kept, **entries}.items()
    ]
    return (
        "Rename the headings, or check these guesses and give them as the option columns. A column can go to an option, "
        f"service:NAME or property:NAME; other_columns: ignore stands for every ignore.{hint}\ncolumns:{''.join(lines) or ' {}'}"
    )


def _likely_upn(layout: Layout) -> int | None:
    places = [
        place
        for place, heading in enumerate(layout.header)
        if heading and layout.holds_addresses(place) and not looks_secret(heading) and layout.headings.given(heading) != IGNORED
    ]

    def merit(place: int) -> tuple[bool, int, int]:
        heading = layout.header[place]
        somebody_elses = re.search("manager|supervisor|reports|personal|private|home|recovery", letters(heading))
        return not somebody_elses, side_of_migration(heading), len(set(filter(is_address, layout.sample(place))))

    return max(places, key=merit, default=None)


def _after_migration(layout: Layout, destination: int, entries: dict[str, object]) -> dict[str, object]:
    """The destination's address is the UPN, and a column with a usual heading beside it holds the old one."""
    old = [
        layout.header[place] for place in layout.places("upn", "primary_email") if not layout.headings.given(layout.header[place])
    ]
    old += [heading for heading, target in entries.items() if target in ("upn", "primary_email")]
    return {**dict.fromkeys(old, "ignore"), layout.header[destination]: "upn"}


def _guess(layout: Layout, place: int, taken: set[str]) -> str:
    option = _guessed_option(layout.header[place])
    if option == "name" and layout.holds_addresses(place):
        option = "upn"
    return option if option and option not in taken else "ignore"


def _guessed_option(heading: str) -> str | None:
    guesses = (option for option, pattern in _GUESSES.items() if re.fullmatch(pattern, letters(heading)))
    return next(guesses, None) or misspelt_option(heading)


def _yaml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_yaml(key)}: {_yaml(item)}" for key, item in value.items()) + "}"
    bare = isinstance(value, str) and re.fullmatch(r"[^\W\d][\w -]*\w", value)
    if bare and str(value).lower() not in ("yes", "no", "on", "off", "true", "false", "null"):
        return str(value)
    return json.dumps(value, ensure_ascii=False, default=str)
