"""Recognising text that was decoded twice: UTF-8, opened in an older code page and saved again."""

from __future__ import annotations

import re

_LATIN = "\xa0-\u017f\u01a0-\u01b0\u0218-\u021b\u1e00-\u1eff\u2010-\u2027\u20ac\u2122"
_LATIN_TEXT = re.compile(f"[{_LATIN}]")
# One letter of another script can come about by chance, as of the Czech ÚŽ.
_OTHER_TEXT = re.compile(
    "[\u0386-\u045f\u05d0-\u05ea\u0621-\u064a]{2}|[\u0e01-\u0e5b\u3040-\u9fff\uac00-\ud7a3\U0001f300-\U0001faff]"
)
_LOST = re.compile("\ufffd|ï¿½")
_RUN = re.compile("[^\x00-\x7f]{2,}")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp437", "cp850", "mac-roman")


def is_decoded_twice(text: str) -> bool:
    if text.isascii():
        return False
    if _LOST.search(text):
        return True
    runs = list(_RUN.finditer(text))
    return any(_reads_better(runs, code_page) for code_page in _CODE_PAGES)


def _reads_better(runs: list[re.Match[str]], code_page: str) -> bool:
    for run in runs:
        try:
            # Windows passes on the five bytes that its code page lacks as control characters.
            meant = b"".join(character.encode("latin-1" if character < "\xa0" else code_page) for character in run[0]).decode()
        except UnicodeError:
            continue
        # A short Ukrainian word can read as a Latin letter, but does not stand inside a Latin word.
        is_word = code_page == "cp1251" and not re.search("[A-Za-z]", run.string[max(run.start() - 1, 0) : run.end() + 1])
        if (_LATIN_TEXT.match(meant) and not is_word) or _OTHER_TEXT.search(meant):
            return True
    return False
