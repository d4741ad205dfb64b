"""From a file's bytes to its text."""

from __future__ import annotations

import codecs
import re

from ...module_utils.encodings import marked_encoding

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16, with whose mark it begins
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SINGLE_BYTES = re.compile(rb"[ -~\r\n]{8,}")
_YAML_MARKS = re.compile(rb"[a-z]{3}: |  - |\r\n")
_SAVE = "Save it as UTF-8: in Notepad under Save As, or in PowerShell with Set-Content -Encoding UTF8."
_TYPE_AGAIN = "Saving it again does not help: delete the lines from there on, and type them in an editor."
_RESTORE = "Restore the whole file."


class DecodingError(Exception):
    def __init__(self, line: int, problem: str) -> None:
        super().__init__(problem)
        self.line = line


def decode(data: bytes) -> tuple[str, str, bytes]:
    """The text with its line ends as they are, the encoding, and the byte order mark if there is one."""
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encoding = _MARKS.get(mark) or (marked_encoding(data) if b"\0" in data[:2] else None) or "utf-8"
    data = data[len(mark) :]

    def line_at(offset: int) -> int:
        return data[:offset].decode(encoding, "replace").count("\n") + 1

    if encoding != "utf-8":
        for run in _SINGLE_BYTES.finditer(data):
            if _YAML_MARKS.search(run[0]):
                problem = f"changes the encoding from {encoding[:6].upper()} to another, as PowerShell's Add-Content does."
                raise DecodingError(line_at(run.start() + 1), f"{problem} {_TYPE_AGAIN}")
    elif (zero := data.find(b"\0")) >= 0:
        if not data[zero:].strip(b"\0"):
            raise DecodingError(line_at(zero), f"is cut off, and only zero bytes follow, as after a crash. {_RESTORE}")
        problem = "changes the encoding from UTF-8 to UTF-16, as PowerShell's >> does."
        raise DecodingError(line_at(zero), f"{problem} {_TYPE_AGAIN}")
    try:
        return data.decode(encoding), encoding, mark
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and not (error.reason == "unexpected end of data" and error.start > 0):
            raise DecodingError(line_at(error.start), f"is not UTF-8; it may be Windows-1252. {_SAVE}") from None
        problem = f"ends within a character, so the file is cut off or is not all {encoding[:6].upper()}. {_RESTORE} {_SAVE}"
        raise DecodingError(line_at(error.start), problem) from None
