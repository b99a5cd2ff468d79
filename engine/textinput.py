"""The one way in for people's files, however their editor or spreadsheet saved them."""

import codecs
import re
import sys
import unicodedata
from pathlib import Path
from typing import NamedTuple, TextIO

from .errors import InputError, cannot

MAX_FILE_BYTES = 64 * 2**20

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A spreadsheet's error, such as #N/A or #DIV/0!, is a bad cell and not a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?]).*|^\s*```.*")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_LOOKALIKES = str.maketrans("\u2212\u2013\u00a0\u202f\u201c\u201d", '--  ""')


class Line(NamedTuple):
    """A line that holds something, and where it came from."""

    source: str
    number: int
    text: str

    @property
    def place(self) -> str:
        return f"{self.source}, line {self.number}"


def read_lines(path: str | Path) -> list[Line]:
    """A file's lines, without blank ones and `#` comments. `-` is standard input."""
    return split_lines(read_text(path), "standard input" if path == "-" else str(path))


def split_lines(text: str, source: str) -> list[Line]:
    text = unicodedata.normalize("NFC", text).translate(_INVISIBLE).translate(_LOOKALIKES)
    lines = (_COMMENT.sub("", line) for line in re.split(r"\r*\n|\r", text))
    numbered = enumerate(lines, start=1)
    return [Line(source, number, line) for number, line in numbered if re.search(r'[^\s,;"]', line)]


def read_text(path: str | Path) -> str:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with Path(path).expanduser().open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError, RuntimeError) as error:
        raise cannot("read", path, error) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    text = _decode(data)
    if "\0" in text:
        raise InputError(f"{path} is not a text file; save it as plain text or CSV")
    return text


def open_text(path: str | Path) -> TextIO:
    """A file of any length, to read line by line."""
    try:
        with Path(path).expanduser().open("rb") as file:
            encoding = _wide_encoding(file.read(4096)) or "utf-8-sig"
        return Path(path).expanduser().open(encoding=encoding, errors="replace")
    except (OSError, ValueError, RuntimeError) as error:
        raise cannot("read", path, error) from None


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return encoding
    # Unmarked UTF-16 shows in the zero byte beside each ASCII character.
    for zeros, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if zeros and zeros.count(0) > 0.9 * len(zeros):
            return encoding
    return None


def _decode(data: bytes) -> str:
    if encoding := _wide_encoding(data):
        return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
