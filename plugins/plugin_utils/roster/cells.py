"""One cell as the value of an option."""

from __future__ import annotations

import contextlib
import datetime
import functools
import re
import unicodedata
from typing import Any

from .limits import RosterError
from .sheets import Fault

_YES_WORDS = """
    true yes y t 1 x on enabled active ja oui si sí sì sim tak ano igen kyllä evet да 是 はい
    wahr vrai waar verdadero vero verdadeiro prawda sant истина ✓
"""
_NO_WORDS = """
    false no n f 0 off disabled inactive nein nee non não nej nei nie ne nem ei hayır нет 否 いいえ
    falsch faux onwaar falso fałsz falskt ложь
"""
_YES, _NO = set(_YES_WORDS.split()), set(_NO_WORDS.split())
_NEVER = {"never", "0", "9223372036854775807", "9.22337e+18", "9,22337e+18"}  # the numbers are Active Directory's
_NO_DATES = ("1601-01-01", "1600-12-31", "0001-01-01")  # what scripts make of that 0, in any time zone, and of a null
_BLANKS = re.compile(r"\A[\s\u200b\ufeff]+|[\s\u200b\ufeff]+\Z")
_TIME = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([AP]M)?\s*(Z|UTC|[+-]\d\d:?\d\d)?$", re.IGNORECASE)
_CLEAR_DATES = ("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d %B %Y", "%d %b %Y", "%d-%b-%Y", "%B %d, %Y", "%b %d, %Y")
_DAY_OR_MONTH_FIRST = ("%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%m-%d-%Y")
_STATES = {"enabled", "active", "disabled", "inactive"}
_SPREADSHEET_ERROR = re.compile(
    r"#(N/[ADB]|NV|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|ERROR|BEZUG|WERT|ZAHL|VALEUR|NOMBRE|VERW|WAARDE|RIF|VALORE?"
    r"|¡REF|¡VALOR)!|(NAME|NOME?|NAAM|¿NOMBRE)\?)|Err:5\d\d"
)
_ROUNDED_NUMBER = re.compile(r"\d([.,]\d+)?E\+\d\d|#{5,}")
_FORMULA = re.compile(r"=([A-Z][A-Z.]+\(|\$?[A-Z]{1,2}\$?\d+\b)")
_HEX = re.compile(r"(?<![^;])X'((?:[0-9a-fA-F]{2})+)'(?![^;])")  # how csvde writes what is not ASCII
_TYPE_NAME = re.compile(
    r"(Deserialized\.)?(System\.(\w+\[\]|Object|__ComObject|(Collections|Data|DirectoryServices|Linq|Management|Security)\.[^\s@]+)"
    r"|Microsoft\.(ActiveDirectory|Azure|Exchange|Graph|Online|Open|PowerShell)\.\w+\.[^\s@]+)(\[.*\])?"
)
_MASK = re.compile(r"[*•●·#]{3,}|x{4,}|[<(\[](hidden|redacted|unchanged|not shown)[>)\]]", re.IGNORECASE)
_BETWEEN_ITEMS = re.compile(r"[,;\r\n]")
_WINDOWS_EPOCH = datetime.datetime(1601, 1, 1)

_LEFT_OVER = "is what a spreadsheet left of the real value. Format the column as text and enter it again."
MADE_A_DATE = "the spreadsheet has made a date of it. Format the column as text and enter it again."
EXPORT_AS_UTF8 = "Export it again with Export-Csv -Encoding UTF8, or save it as CSV UTF-8."


def trimmed(content: str) -> str:
    content = content.strip()
    return content if content.isascii() or (content[0].isalnum() and content[-1].isalnum()) else _BLANKS.sub("", content)


def error_problem(shown: str) -> str:
    return f"the cell shows the error {shown} in place of a value. Correct the formula, or enter the value."


def as_text(cell: object, secret: bool = False) -> str:
    if not isinstance(cell, str):
        return _typed_as_text(cell, secret)
    content = cell.strip()
    if content.isascii() and content[:1] not in "#=E" and "+" not in content and "'" not in content:
        return content  # most cells
    content = trimmed(content)
    if content[:1] in "#E" and _SPREADSHEET_ERROR.fullmatch(content):
        raise RosterError(error_problem(content))
    if secret:
        if "E+" in content and _ROUNDED_NUMBER.fullmatch(content):
            raise RosterError(f"that {_LEFT_OVER}")
        return content
    if content.startswith('="') and content.endswith('"'):  # a way to keep leading zeros in CSV
        content = content[2:-1]
    elif content.startswith("=") and _FORMULA.match(content):
        raise RosterError("the cell holds a formula, not its result. Open the file in Excel or LibreOffice and save it first.")
    if ("E+" in content or "#" in content) and _ROUNDED_NUMBER.fullmatch(content):
        raise RosterError(f"'{content}' {_LEFT_OVER}")
    if "X'" in content:
        content = _HEX.sub(_from_hex, content)
    if content.isascii():
        return content
    return unicodedata.normalize("NFC", content.replace("\xa0", " "))


def _typed_as_text(cell: object, secret: bool) -> str:
    if isinstance(cell, Fault):
        raise RosterError(cell.problem)
    if isinstance(cell, float):
        if not abs(cell) < 1e15:
            raise RosterError(
                "the number is too long for a spreadsheet to keep its digits. Format the column as text and enter it again."
            )
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if secret and isinstance(cell, (datetime.date, datetime.time, datetime.timedelta)):
        raise RosterError(MADE_A_DATE)
    return str(cell)


def _from_hex(found: re.Match[str]) -> str:
    try:
        return bytes.fromhex(found[1]).decode()
    except UnicodeError:
        raise RosterError("it holds binary data, not text. Ignore the column with the option columns.") from None


def is_type_name(content: str) -> bool:
    """What Export-Csv writes for a property that has several values."""
    return content.startswith(("System.", "Microsoft.", "Deserialized.")) and bool(_TYPE_NAME.fullmatch(content))


def is_mask(content: str) -> bool:
    return bool(_MASK.fullmatch(content))


def flag_or_none(content: str) -> bool | None:
    word = content.lower()
    return True if word in _YES else False if word in _NO else None


def is_state(content: str) -> bool:
    """Under the heading Blocked, "disabled" could mean either yes or no."""
    return content.lower() in _STATES


def as_flag(content: str, negated: bool = False) -> bool:
    flag = flag_or_none(content)
    if flag is None or (negated and is_state(content)):
        raise RosterError(
            "that is neither yes nor no. Write yes or no, leave it blank, or map its values with the option columns."
        )
    return flag != negated


def as_enabled(account_control: str) -> bool:
    if not re.fullmatch(r"[0-9]{1,10}(\.0)?", account_control):
        raise RosterError("that is not a number such as 512, as userAccountControl is. Export it again.")
    return not int(float(account_control)) & 2  # ACCOUNTDISABLE


def as_choice(content: str, choices: list[str]) -> str:
    word = content.lower().replace(" ", "_")
    if word not in choices:
        raise RosterError(
            f"it must be one of {', '.join(choices)}. If the column means something else, map it with the option columns."
        )
    return word


def is_never(cell: object) -> bool:
    """Also after Excel has rounded Active Directory's largest number."""
    return cell >= 9.2233e18 if isinstance(cell, float) else str(cell).lower() in _NEVER


@functools.lru_cache(maxsize=8192)
def as_date(content: str, date_format: str | None) -> str:
    if is_never(content):
        return "never"
    if re.fullmatch(r"1[0-9]{17}", content):
        # Active Directory keeps a local midnight in UTC. 13 hours on, it is that day from Hawaii to New Zealand.
        return (_WINDOWS_EPOCH + datetime.timedelta(seconds=int(content) // 10**7, hours=13)).date().isoformat()
    day = _TIME.sub("", content)
    if date_format:
        dates = _dates(content, (date_format,)) or _dates(day, (date_format, "%Y-%m-%d"))
    else:
        dates = _dates(day, ("%Y%m%d",) if re.fullmatch(r"\d{8}", day) else (*_CLEAR_DATES, *_DAY_OR_MONTH_FIRST))
    # In a row that has slipped, this cell could be the password.
    shown = f"'{content}'" if re.fullmatch(r"\d{1,4}[./-]\d\d?[./-]\d{1,4}", day) else "that"
    if len(dates) > 1:
        raise RosterError(
            f"{shown} could be {' or '.join(sorted(dates))}. Give date_format, such as '%d/%m/%Y', or write 2027-01-31."
        )
    if not dates and re.fullmatch(r"[3-7][0-9]{4}([.,][0-9]+)?", content):
        raise RosterError("that is a spreadsheet's number for a day, not a date. Format the column as a date and save it again.")
    if not dates:
        raise RosterError(
            f"{shown} is not a date{f' in the form {date_format}' if date_format else ''}. "
            "Write 2027-01-31 or never, or give date_format."
        )
    date = dates.pop()
    return "never" if date in _NO_DATES else date


def _dates(content: str, formats: tuple[str, ...]) -> set[str]:
    dates = set()
    for date_format in formats:
        with contextlib.suppress(ValueError, re.error):
            dates.add(datetime.datetime.strptime(content, date_format).date().isoformat())
    return dates


def as_list(content: str) -> list[str]:
    return [item for part in _BETWEEN_ITEMS.split(content) if (item := part.strip())]


def as_service(key: str, content: str) -> dict[str, Any]:
    name, _slash, instance = key.partition("/")
    service: dict[str, Any] = {"name": name.strip(), **({"instance": instance.strip()} if instance.strip() else {})}
    word = content.lower()
    if word in _NO:
        raise RosterError(
            "'no' could mean leave or remove. Leave the cell blank, or write absent to remove the service with its data."
        )
    if word == "absent":
        return {**service, "state": "absent"}
    return service if word in _YES else {**service, "user_plans": as_list(content)}
