"""Telling the two Latin Windows code pages apart. The bytes cannot; how the letters sit in words often can."""

from __future__ import annotations

import re
from collections.abc import Iterable

_VOWEL = "aeiouyáéíóúýěůąęăâîäöüőű"

# Each pattern finds a spelling that the languages of that code page do not have, and that a wrong decoding does produce.
_UNLIKELY = {
    "windows-1252": re.compile(
        "[þðýÿšžœ]|[àìòù](?=[a-z])|(?<![a-z])è|[aeiou]è(?![a-z])|è[aeiouáí]|[aeiou]ø|ø[aiouáíé]|[aeiou]æ(?![a-z])|ñ(?![aeiouáéíóú])|"
        "õ(?!e)|ã(?![oes]|(?![a-z]))|(?<![aeiou])ï"
    ),
    "windows-1250": re.compile(f"[ĺŕţđ]|(?<![{_VOWEL}ś])[řčćňď](?![{_VOWEL}])|ń[{_VOWEL}]|ăo|őe|[{_VOWEL}]ď[a-z]|(?<!\\w)ę"),
}
# In any code page: a sign in a word, a capital after a small letter, or a run that is likely another script.
_LETTER = r"[^\W\d_¹²³¼½¾ªºµˇ]"
_SIGN = rf"(?:(?!{_LETTER}|[’\xa0–—])[^\x00-\x7f])"
_NOT_A_WORD = re.compile(rf"{_LETTER}{_SIGN}|{_SIGN}{_LETTER}|[^\x00-\x7f]{{4}}")


def _plausible(cell: bytes, encoding: str) -> bool:
    try:
        content = cell.decode(encoding)
    except UnicodeError:
        return False
    late_capital = any(
        first.islower() and second.isupper() and not second.isascii() for first, second in zip(content, content[1:])
    )
    return not (late_capital or _NOT_A_WORD.search(content) or _UNLIKELY[encoding].search(content.lower()))


def guess(cells: Iterable[bytes]) -> str | None:
    """The code page in which every cell reads as words, unless both do and they disagree."""
    unusual = {cell for cell in cells if not cell.isascii()}
    fitting = [encoding for encoding in _UNLIKELY if all(_plausible(cell, encoding) for cell in unusual)]
    readings = {tuple(cell.decode(encoding) for cell in unusual) for encoding in fitting}
    return fitting[0] if len(readings) == 1 else None
