"""From the bytes of a file to its text."""

import codecs
import sys
from pathlib import Path

from exactpolya import storage
from exactpolya.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark starts the same way
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PLAIN = {
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a")),  # invisible marks
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},  # full-width ASCII
    0x3000: ord(" "),
}


def content_of(file: str) -> bytes:
    if file != "-":
        return storage.read_limited(Path(file))
    return storage.read_stream(sys.stdin.buffer, "standard input") if sys.stdin else b""


def plain(text: str) -> str:
    return text.translate(_PLAIN)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    if len(content) > 1 and content[:2].count(0) == 1:
        return "utf-16-le" if content[0] else "utf-16-be"
    return None


def decoded(content: bytes, names: bool = False) -> str:
    """The text. With `names`, letters are data, so their encoding has to be certain."""
    if content.startswith(_WORKBOOKS):
        raise InputError("this is a workbook or an archive, not text; save the sheet as CSV")
    encoding = _marked_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or names:
            line = content[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
            raise InputError(f"line {line} is not valid {error.encoding}; save the file as UTF-8") from None
        # Code pages agree on the characters of a number, so it does not matter which one this is.
        text = content.decode("cp1252", "replace")
    if "\0" in text:
        raise InputError("this is binary data, not text; save it as CSV or JSON")
    return text
