"""The one way in for people's files, however their editor or spreadsheet saved them."""

import codecs
import logging
import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple, TextIO

from ..errors import InputError, cannot, quote
from .outputs import note_input

log = logging.getLogger("plyground")

MAX_FILE_BYTES = 64 * 2**20

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A spreadsheet's error, such as #N/A or #DIV/0!, is a bad cell and not a comment.
HASH_COMMENT = re.compile(r"(?<![^\s,;])#(?!N/A|[A-Z/0]+[!?]).*|^\s*```.*|^\"?sep=.\"?\s*$")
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


class Leftovers:
    """Parts of a file that are not used. One notice names the first few, and counts the rest."""

    NAMED = 3

    def __init__(self, verdict: str) -> None:
        self.verdict, self.first, self.count = verdict, list[tuple[Line, str]](), 0

    def add(self, line: Line, text: str) -> None:
        self.count += 1
        if len(self.first) < self.NAMED:
            self.first.append((line, text))

    def report(self) -> None:
        if self.first:
            (line, text), *others = self.first
            likewise = [f"line {line.number} ({quote(text)})" for line, text in others]
            likewise += [f"{self.count - self.NAMED:,} more"] * (self.count > self.NAMED)
            rest = f". So too: {', '.join(likewise)}." if likewise else ""
            log.warning(f"{line.place} {self.verdict}: {quote(text)}{rest}")


def read_lines(path: str | Path) -> list[Line]:
    """A file's lines, without blank ones and `#` comments. `-` is standard input."""
    return split_lines(read_text(path), name_of(path))


def shipped_text(package: str | None, name: str) -> str:
    """The text of a file that is installed with a package."""
    return (files(package or "") / name).read_text("utf-8")


def shipped_lines(package: str | None, name: str) -> list[Line]:
    return split_lines(shipped_text(package, name), name)


def split_lines(
    text: str, source: str, keeps_empty_rows: bool = False, comment: re.Pattern[str] = HASH_COMMENT
) -> list[Line]:
    """The lines that hold something, less whatever is a comment in their format.

    An empty row has separators and nothing else, as a spreadsheet writes a blank line.
    """
    lines = (comment.sub("", line) for line in tidy_lines(text))
    has_content = re.compile(r"\S|\t" if keeps_empty_rows else r'[^\s,;"]').search
    return [Line(source, n, line) for n, line in enumerate(lines, start=1) if has_content(line)]


def require_small(text: str, source: str, kilobytes: int, what: str) -> None:
    """Refuse a file that is too long to hold `what`, before any time is spent on parsing it."""
    if len(text) > kilobytes * 1024:
        raise InputError(f"{source} is larger than the limit of {kilobytes:,} kB for {what}")


def tidy_lines(text: str) -> list[str]:
    """Every line, without what a word processor slips in."""
    text = unicodedata.normalize("NFC", text).translate(_INVISIBLE).translate(_LOOKALIKES)
    return re.split(r"\r*\n|\r", text)


def without_comment(line: str) -> str:
    return HASH_COMMENT.sub("", line)


def without_title(lines: Sequence[Line], content: str) -> Sequence[Line]:
    """Pass over up to three lines of title or column names, in which a pattern finds no content.

    A notice names each, in case it was a slip.
    """
    titles = 0
    while titles < min(3, len(lines) - 1) and not re.search(content, lines[titles].text):
        log.warning(
            f"{lines[titles].place} is taken for a title: {quote(lines[titles].text.strip())}"
        )
        titles += 1
    return lines[titles:]


def paragraphs(lines: Iterable[Line]) -> list[list[Line]]:
    """The runs of lines that no blank line or comment parts."""
    runs: list[list[Line]] = []
    for line in lines:
        if not runs or runs[-1][-1].number + 1 < line.number:
            runs.append([])
        runs[-1].append(line)
    return runs


def natural_order(name: str) -> tuple[list[str], str]:
    """A key that sorts names alphabetically, with n2 before n10."""
    parts = re.split("([0-9]+)", name.casefold())
    return [part.zfill(20) if index % 2 else part for index, part in enumerate(parts)], name


def parse_number(text: str) -> float:
    """A number with a decimal point or a decimal comma."""
    if not re.fullmatch(r"[+-]?([0-9]{1,18}([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,2})?", text):
        raise InputError(f"{quote(text)} is not a number")
    return float(text.replace(",", "."))


def name_of(path: str | Path) -> str:
    return "standard input" if path == "-" else str(path)


def read_text(path: str | Path) -> str:
    note_input(path)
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
    text, doubt = _decode(data)
    if "\0" in text:
        raise InputError(f"{path} is not a text file; save it as plain text or CSV")
    if doubt:
        log.warning(f"{name_of(path)}, {doubt}. If that is wrong, save the file as UTF-8.")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text


def open_text(path: str | Path) -> TextIO:
    """A file of any length, to read line by line."""
    note_input(path)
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


def _decode(data: bytes) -> tuple[str, str]:
    """The text; and if its encoding had to be assumed, the first line that rests on that."""
    encoding = _wide_encoding(data) or "utf-8-sig"
    try:
        return data.decode(encoding), ""
    except UnicodeDecodeError:
        pass
    if encoding == "utf-8-sig":
        raw = data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        lines, assumed = [*map(_decode_line, raw)], "is not UTF-8, and is read as Windows-1252"
        first = next(n for n, line in enumerate(lines) if line.encode() != raw[n])
    else:
        lines = data.decode(encoding, errors="replace").splitlines(keepends=True)
        assumed = f"is damaged {encoding.upper()}, and is read"
        first = next(n for n, line in enumerate(lines) if "\ufffd" in line)
    return "".join(lines), f"line {first + 1} {assumed}: {quote(lines[first].strip())}"


def _decode_line(data: bytes) -> str:
    """A file may be in a Windows code page, or have only some lines pasted from one."""
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")
