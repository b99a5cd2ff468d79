"""The fields of a line, for formats that have one fact a line."""

import csv
import re

from ..errors import InputError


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
