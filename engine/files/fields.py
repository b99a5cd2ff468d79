"""The fields of a line, for formats that have one fact a line."""

import csv
import re
from collections.abc import Sequence

from ..errors import InputError, quote
from .textinput import Line, log


def notice(line: Line, text: str) -> None:
    """Say how a line was read, where its writer may have meant something else."""
    log.warning(f"{line.place}: {text}")


def pass_over(lines: Sequence[Line], reason: str) -> None:
    """Name, in one notice, some lines that have no part in the puzzle."""
    if lines:
        more = f", and {len(lines) - 1:,} more like it" * (len(lines) > 1)
        notice(lines[0], f"{reason}: {quote(lines[0].text.strip())}{more}")


def take_for_title(line: Line) -> None:
    log.warning(f"{line.place} is taken for a title: {quote(line.text.strip())}")


def require_few(count: int, most: int, things: str, source: str) -> None:
    """Refuse a file by something that can be counted without parsing it."""
    if count > most:
        raise InputError(f"{source} is past the limit of {most:,} {things}")


def split_cells(text: str) -> list[str]:
    """A line's cells, whether tabs, semicolons, commas or spaces part them. Quotes keep one whole.

    >>> split_cells('"New York";Boston;2,5;;'), split_cells("A B 2,5"), split_cells("A, B,2")
    (['New York', 'Boston', '2,5'], ['A', 'B', '2,5'], ['A', 'B', '2'])
    """
    bare = re.sub(r'"[^"]*"', "x", text.strip())
    has_decimal_commas = " " in bare and not re.search(r"(?<![0-9]),|,(?![0-9])", bare)
    marks = "\t;" if has_decimal_commas else "\t;,"
    separator = (
        max(marks, key=bare.rstrip("\t;, ").count) if {*marks} & {*bare.rstrip("\t;, ")} else " "
    )
    try:
        cells = next(
            csv.reader([text.strip().rstrip(";,")], delimiter=separator, skipinitialspace=True)
        )
    except csv.Error as error:
        raise InputError(str(error)) from None
    return [cell.strip() for cell in cells if cell.strip()]


def named_cells(text: str) -> tuple[str, list[str]]:
    """A name and the cells after it, with or without a colon between.

    >>> named_cells("pet: dog, sea lion"), named_cells('"pet:";"dog"'), named_cells("pet,dog")
    (('pet', ['dog', 'sea lion']), ('pet', ['dog']), ('pet', ['dog']))
    """
    name, colon, rest = text.replace('"', "").partition(":")
    parts = re.split(
        r"[,;\t]" if re.search(r"[^\s,;]\s*[,;\t]", rest or name) else r"[\s,;]",
        rest if colon else name,
    )
    cells = [part.strip() for part in parts if part.strip()]
    return (name.strip(), cells) if colon or not cells else (cells[0], cells[1:])
