"""Whether a column may mark rows that should get no working account, judged by its heading and its values.

All of it is a guess, so it only ever suggests an entry for `columns` or gives a warning.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...module_utils.secrets import looks_secret
from . import cells, vocabulary
from .headings import ACCOUNT_CONTROL, LEAVE_OUT, UNDECIDED, letters
from .recognition import is_words

LEAVERS, NO_PEOPLE = "leavers or blocked users", "guests or mailboxes that are no people"

_MOST_VALUES = 12
_DATE = re.compile(
    r"(\d{1,4}[./-]\d\d?[./-]\d{1,4}|\d\d?[ -][^\W\d]{3,9}[ -]\d{2,4}|[^\W\d]{3,9} \d\d?, \d{4}|20\d\d[01]\d[0-3]\d)(?!\d)"
)
_WORD = re.compile(r"[^\W\d_]+")
_CODE = re.compile(r"\d{1,2}( ?[-:=] ?[^\W\d]+)?")


class Mark(NamedTuple):
    what: str
    target: object  # the entry for `columns` to suggest
    values: Collection[str] = ()  # those that mark a row, where that can be told
    sure: bool = True  # whether the heading or a value is a known one, and not only of the right shape

    @property
    def options(self) -> str:
        """What the column could be mapped to."""
        if self.target == UNDECIDED:
            return "enabled, not:enabled, account_expires, leave_out" if self.what == LEAVERS else LEAVE_OUT
        return str(self.target["option"] if isinstance(self.target, dict) else self.target)


def plain_letters(text: str) -> str:
    return letters(_unaccented(text))


def _unaccented(text: str) -> str:
    if text.isascii():
        return text.lower()
    return "".join(sign for sign in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(sign))


def says_blocked(heading: str) -> bool:
    """Whether yes under this heading would mean that the user is out."""
    name = plain_letters(heading)
    return bool(vocabulary.BLOCKED_HEADING.search(name)) and not vocabulary.NEGATING_HEADING.match(name)


def judge(heading: str, values: Sequence[str], has_blanks: bool) -> Mark | None:
    """`values` are the column's different values."""
    name = plain_letters(heading)
    if not values:
        return None
    if all(value.isdecimal() for value in values) and (mark := _judge_directory_codes(name, values)):
        return mark
    if sum(bool(_DATE.match(value)) for value in values) * 2 >= len(values):
        return _judge_dates(name, values, has_blanks)
    if vocabulary.OTHER_STATE_HEADING.search(name):
        return None
    if all(cells.flag_or_none(value) is not None and not cells.is_state(value) for value in values):
        return _judge_flags(name, values, has_blanks)
    if looks_secret(heading):
        return None
    return _judge_words(name, values) or _judge_heading(name, values, has_blanks)


def _judge_directory_codes(name: str, values: Sequence[str]) -> Mark | None:
    if name == letters(ACCOUNT_CONTROL) and all(len(value) <= 10 and value.isascii() for value in values):
        return Mark(LEAVERS, ACCOUNT_CONTROL, [value for value in values if not cells.as_enabled(value)])
    if name == "msexchrecipienttypedetails":
        flags = {value: value in vocabulary.NO_PEOPLE_CODES for value in values}
        return Mark(NO_PEOPLE, {"option": LEAVE_OUT, "values": flags}, vocabulary.NO_PEOPLE_CODES.intersection(values))
    return None


def _judge_dates(name: str, values: Sequence[str], has_blanks: bool) -> Mark | None:
    if vocabulary.OTHER_DATE_HEADING.search(name):
        return None
    days = [value for value in values if _DATE.match(value) and "9999" not in value]  # that year stands for no end
    if vocabulary.LEAVING_HEADING.search(name):
        return Mark(LEAVERS, "account_expires", days)
    return Mark(LEAVERS, UNDECIDED, sure=False) if has_blanks or len(days) < len(values) else None


def _judge_flags(name: str, values: Sequence[str], has_blanks: bool) -> Mark | None:
    yes = [value for value in values if cells.flag_or_none(value)]
    no = [value for value in values if value not in yes]
    if vocabulary.PLAIN_NO_PERSON_HEADING.fullmatch(name):
        return Mark(NO_PEOPLE, LEAVE_OUT, yes)
    if vocabulary.PLAIN_STATUS_HEADING.fullmatch(name):
        if says_blocked(name):
            return Mark(LEAVERS, "not:enabled", yes)
        # In a list from HR, the status T is Terminated.
        is_code = name.endswith("status") and "t" in map(str.lower, values)
        return Mark(LEAVERS, _value_map("enabled", dict.fromkeys(values))) if is_code else Mark(LEAVERS, "enabled", no)
    named = any(
        heading.search(name) for heading in (vocabulary.STATUS_HEADING, vocabulary.BLOCKED_HEADING, vocabulary.LEAVING_HEADING)
    )
    return Mark(LEAVERS, UNDECIDED, sure=False) if named or (yes and (no or has_blanks)) else None


def _judge_words(name: str, values: Sequence[str]) -> Mark | None:
    texts = {value: _WORD.findall(_unaccented(value)) for value in values if "@" not in value}
    whole = {value: "".join(words) for value, words in texts.items()}
    by_heading = vocabulary.NO_PEOPLE_BY_HEADING if vocabulary.KIND_HEADING.search(name) else ()
    no_people = {value for value, word in whole.items() if word in by_heading or vocabulary.NO_PEOPLE.fullmatch(word)}
    left = {value for value, word in whole.items() if word in vocabulary.LEFT}
    mentions = {value for value, words in texts.items() if not vocabulary.LEFT.isdisjoint(words)}
    present = {value for value, word in whole.items() if word in vocabulary.PRESENT}
    people = {value for value, word in whole.items() if word in vocabulary.PEOPLE}
    is_status = bool(left or mentions or present - people)
    if not is_status and (no_people or any(whole[value].endswith("mailbox") for value in people)):
        flags = {value: True if value in no_people else False if value in people else None for value in values}
        return Mark(NO_PEOPLE, _value_map(LEAVE_OUT, flags), no_people)
    if is_status:
        flags = {value: False if value in left | no_people else True if value in present else None for value in values}
        return Mark(LEAVERS, _value_map("enabled", flags), left | mentions | no_people)
    return None


def _judge_heading(name: str, values: Sequence[str], has_blanks: bool) -> Mark | None:
    """The values are codes, or words of a language that is not known."""
    if vocabulary.PLAIN_STATUS_HEADING.fullmatch(name) or name.endswith("status"):
        return Mark(LEAVERS, _value_map("enabled", dict.fromkeys(values)), sure=False)
    if re.fullmatch("(recipient|mailbox|account|user|object|entry|postfach|empfanger|konto)(type?|art)(details)?", name):
        flags = {value: False if plain_letters(value) in vocabulary.PEOPLE else None for value in values}
        return Mark(NO_PEOPLE, _value_map(LEAVE_OUT, flags), sure=False)
    if (has_blanks or len(values) == 1) and (vocabulary.BLOCKED_HEADING.search(name) or vocabulary.LEAVING_HEADING.search(name)):
        return Mark(LEAVERS, UNDECIDED, values, sure=False)  # such as the reason for leaving
    return None


def _value_map(option: str, flags: dict[str, bool | None]) -> object:
    """Only what could be no password is shown."""
    if len(flags) > _MOST_VALUES or not all(is_words(value) or _CODE.fullmatch(value) for value in flags):
        return UNDECIDED
    return {"option": option, "values": {value: "true or false" if flag is None else flag for value, flag in flags.items()}}


def side_of_migration(heading: str) -> int:
    """1 for the destination's column, -1 for the source's, and otherwise 0."""
    words = set(_WORD.findall(_unaccented(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))))
    words |= {re.sub("(e?mail|upn|user|login)?(address|adresse|name)?$", "", word) for word in words}
    is_new = bool(words & vocabulary.NEW_SIDE) or ("to" in words and not words & {"reports", "forward", "reply", "send"})
    return is_new - bool(words & vocabulary.OLD_SIDE)
