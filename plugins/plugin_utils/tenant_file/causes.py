"""Why a text is not the YAML that was meant, in the user's terms. No line is ever quoted: it may hold a password."""

from __future__ import annotations

import re
import unicodedata

import yaml

from ...module_utils.secrets import looks_secret

CURLY_QUOTES = "“”„‟‘’‚‛"
BREAK = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
QUOTE_IT = "Put the value in straight quotes."

_CONFLICT = re.compile(r"^(<{7}|>{7}|\|{7})( |\r?$)|^={7}\r?$", re.MULTILINE)
_ODD_SPACE = "\xa0\u2000-\u200f\u202a-\u202f\u205f\u2060\u3000\ufeff"
_START = r"^[ -]*"
_KEY = r"[\w<]+"
_ODD_CHARACTER = re.compile(rf"{_START}(?:{_KEY}:?)?([{_ODD_SPACE}])")
_CURLY_CAUSE = "it has typographic (curly) quotes, which YAML takes for part of the text. Type straight quotes in their place."
# The first that fits a line is the cause.
_SLIPS = {
    r"^(```|~~~)": "it is the fence of a Markdown code block. Delete it, and the one at the end.",
    r"^\s*(//|/\*)": "a comment begins with #, and JSON has none. Take it out.",
    r"^[ -]*\t": "it is indented with a tab, which YAML does not allow. Indent with spaces.",
    r"^ *[\u2010-\u2015\u2212\u2022\u00b7](\s|\w+:)": (
        "it begins with a typographic dash or a bullet, as Word and Outlook make of a hyphen. Type a plain - in its place."
    ),
    rf"{_START}[{CURLY_QUOTES}]|[:,\[{{] *[{CURLY_QUOTES}]|: *[\"'][^\"']*[{CURLY_QUOTES}]\W*$": _CURLY_CAUSE,
    r"^ *-[^\s-]": "a space is missing after the dash. Add it.",
    rf"{_START}{_KEY}:[^\s:]": "a space is missing after the colon. Add it.",
    rf"{_START}{_KEY} *[=\uff1a]": "a key is followed by a plain colon and a space, as in name: kim.",
}
_UNQUOTED = {
    rf"{_START}({_KEY}: +)?\{{[{{%]": "a value that begins with a template must be in quotes. Put them around the whole value.",
    rf"{_START}{_KEY}: +[^\s\"'\[{{#&][^#]*:(\s|$)": f"the value holds a colon, or two lines were joined. {QUOTE_IT}",
    rf"{_START}{_KEY}: +([@`%*!,\]}}]|[|>][^\s+\d-]|[-?] |&\S*[^\w\s-])": (
        f"the value begins with a character that means something in YAML. {QUOTE_IT}"
    ),
    rf"{_START}{_KEY}: +('[^']*'[^\s,\]}}']|\"[^\"]*\"[^\s,\]}}]|(\"[^\"]*\"|'[^']*') +[^\s#,\]}}])": (
        "text follows the closing quote. Put the whole value in single quotes, and double any single quote in it."
    ),
}
_INDENT = "a line there does not fit those above it. Check its indent, and that no - or : is missing."


def conflict_line(text: str) -> int | None:
    found = _CONFLICT.search(text) if "<<<<<<<" in text or "=======" in text or ">>>>>>>" in text else None
    return line_at(text, found.start()) if found else None


def line_at(text: str, index: int) -> int:
    return len(BREAK.findall(text, 0, index)) + 1


def slip_in(line: str) -> str | None:
    """What is wrong with a line that is known not to be read as it was meant."""
    odd = _ODD_CHARACTER.match(line)
    return odd_character(odd[1]) if odd else _first_fitting(_SLIPS, line)


def odd_character(text: str) -> str | None:
    """What is wrong with a text that has a character which looks like another, or like none."""
    if odd := re.search(f"[{_ODD_SPACE}\xad]", text):
        name = "no-break spaces" if odd[0] == "\xa0" else f"an invisible character ({unicodedata.name(odd[0]).lower()})"
        return f"it has {name}, as text from a web page or an email does. Type that part again, with ordinary spaces."
    return _CURLY_CAUSE if text[:1] and text[0] in CURLY_QUOTES else None


def explain(text: str, error: yaml.YAMLError) -> tuple[int, str]:
    """The line and the cause."""
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return _unprintable(text)
    lines = [*BREAK.split(text), ""]
    problem, context = error.problem or "", error.context or ""
    line = error.problem_mark.line + 1
    began = error.context_mark.line + 1 if error.context_mark else line
    if "undefined alias" in problem:
        return line, _unknown_anchor(lines[line - 1], error.problem_mark.column)
    if "duplicate anchor" in context:
        return line, f"the anchor (&) has the name of the one in line {began}. Rename one of them."
    if "single document" in context or "document start" in problem:
        return line, "a second document begins there, after a line of --- or three dots. Remove that line."
    if "escape" in problem or "hexdecimal" in problem:
        return line, "in double quotes a backslash begins an escape. Use single quotes, or double the backslash."
    # YAML often notices a slip only in the next line that holds something.
    above = next((number for number in range(line - 1, 0, -1) if lines[number - 1].strip(" ")[:1] not in ("", "#")), line)
    suspects = [began, line] if "simple key" in context or "quoted" in context else [line, above]
    for number in suspects:
        if cause := slip_in(lines[number - 1]) or _first_fitting(_UNQUOTED, lines[number - 1]):
            return number, cause
    at_end = not text[error.problem_mark.index :].strip()
    if "quoted scalar" in context:
        return began, "a quote opens there and is never closed. Close it, or restore the file if it is cut off."
    if "flow" in context and at_end:
        last = line_at(text, len(text.rstrip()))
        return min(began, last), "the file ends inside a bracket. Close it, or restore the file if it is cut off."
    if "flow" in context:
        return line, f"a comma, a quote or a closing bracket is missing or too many, in the brackets that open in line {began}."
    if "simple key" in context:
        return began, "it has no colon. Write key: value, or - before an item of a list, or restore the file if it is cut off."
    for number in range(line - 1, began - 1, -1):
        if re.search(r": +(\"[^\"]*|'[^']*)$", lines[number - 1]):
            return number, "a quote opens there and is not closed in that line. Close it."
    return line, _INDENT


def _first_fitting(causes: dict[str, str], line: str) -> str | None:
    return next((cause for pattern, cause in causes.items() if re.search(pattern, line)), None)


def _unknown_anchor(line: str, column: int) -> str:
    key = re.search(r"(\w+)\W*$", line[:column])
    if key and looks_secret(key[1]):
        return f"the value begins with *, which in YAML refers to an anchor. {QUOTE_IT}"
    name = re.split(r"[^\w-]", line[column + 1 :])[0]
    return (
        f"*{name} refers to an anchor, but no &{name} stands above it in this file. Correct the name, or quote it if it is text."
    )


def _unprintable(text: str) -> tuple[int, str]:
    found = yaml.reader.Reader.NON_PRINTABLE.search(text)
    if found is None:
        return 1, "it is not YAML."
    source = ", as text does that was opened in the wrong encoding" if "\x80" <= found[0] <= "\x9f" else ""
    return line_at(text, found.start()), f"it holds the control character U+{ord(found[0]):04X}{source}. Type that part again."
