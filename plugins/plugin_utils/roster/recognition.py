"""Telling a header from other rows, and which tool wrote it."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from .cells import trimmed
from .delimited import HEADER_ROWS
from .headings import IDENTITY, Headings, letters, usual_meaning
from .sheets import Row
from .sources import SOURCES, Source

# A row's score is one of these plus its number of headings, so that each kind beats all below it.
LIKELY, OF_A_SOURCE, USUAL = 1000, 2000, 3000

_BRACKETS = re.compile(r"\[([^\]]*)\]")
_WORD = r"(?:[^\W\d_]+[.:?]?|\d{1,2}|[#&%])"
_WORDS = re.compile(rf"(?=.*[^\W\d_])[(\[]?{_WORD}(?:[ /_'’()\[\]-]+{_WORD})*[)\]]?(?: ?\*)?")
_HEADING_WORD = re.compile(
    r"name|naam|navn|namn|\bnom|mail|courriel|correo|log[io]n|user|benutzer|utilisateur|usuario|gebruiker|account\b|employee"
    r"|department|phone",
    re.IGNORECASE,
)


class Recognised(NamedTuple):
    source: Source
    by_sign: bool  # or only because it has all these headings, as a list kept by hand may


@functools.lru_cache(maxsize=4096)
def spellings(heading: str) -> tuple[str, ...]:
    """The forms in which a source's table may hold the heading."""
    attributes = (f"[{letters(inside)}]" for inside in _BRACKETS.findall(heading))
    return (*attributes, letters(heading), letters(_BRACKETS.sub("", heading)))


def belongs(heading: str, source: Source) -> bool:
    words = [*source.takes, *source.signs.split(), *source.others.split()]
    prefixes = tuple(word[:-1] for word in words if word.endswith("*"))
    return any(form in words or form.startswith(prefixes) for form in spellings(heading))


def candidates(header: Sequence[str], headings: Headings) -> list[Recognised]:
    """The sources that could have written the header, the likeliest first."""
    forms = {form for heading in header for form in spellings(heading)}
    possible = [source for source in SOURCES if forms & set(source.identity.split()) and forms >= set(source.always.split())]
    unmapped = {form for heading in header if not headings.given(heading) for form in spellings(heading)}
    possible = [source for source in possible if not source.only_by_sign or unmapped & set(source.signs.split())]
    own = [heading for heading in header if heading and not headings.given(heading) and not _is_keyed(heading)]
    return [
        *(Recognised(source, True) for source in possible if forms & set(source.signs.split())),
        *(Recognised(source, False) for source in possible if all(belongs(heading, source) for heading in own)),
    ]


def _is_keyed(heading: str) -> bool:
    column = usual_meaning(heading)
    return bool(column and column.key)


def is_words(content: str) -> bool:
    """Whether it reads as a heading would. Few passwords do."""
    return len(content) < 80 and bool(_WORDS.fullmatch(content))


def heading_words(texts: Sequence[str]) -> int:
    return sum(is_words(text) and bool(_HEADING_WORD.search(text)) for text in texts)


def score(cells: Sequence[object], headings: Headings) -> int:
    """How much the row looks like the header."""
    texts = [trimmed(cell) for cell in cells if isinstance(cell, str) and 0 < len(cell) < 200]
    known = [column for text in texts if (column := headings.meaning(text))]
    if any(column.option in IDENTITY for column in known):
        return USUAL + len(known)
    if len(texts) > 1 and candidates(texts, headings):
        return OF_A_SOURCE + len(texts)
    words = [text for text in texts if is_words(text)]
    if heading_words(words) and len(words) * 4 >= len(texts) * 3 and not any("@" in text for text in texts):
        return LIKELY + len(words)
    return len(texts)


def find_header(rows: Sequence[Row], headings: Headings) -> tuple[int, int]:
    """The index of the likeliest header, and its score."""
    scores = [score(row, headings) for _number, row in rows[:HEADER_ROWS]] or [0]
    return scores.index(max(scores)), max(scores)
