"""From a line to its cells, and from a cell to a whole number."""

import csv
import re
from decimal import Decimal

from ...errors import InputError, quote
from ..textinput import Line

Row = tuple[Line, list[str]]

BARS = "|│┃║"

_NUMBER = re.compile(r"[+-]?[0-9]{1,18}([.,][0-9]{0,30})?([eE][+-]?[0-9]{1,2})?")
_GROUPED = r"[+-]?[1-9][0-9]{{0,2}}(?:{}[0-9]{{3}}){{1,5}}"
_SPELLED_LABEL = re.compile(r"\b(row|col|column) (?=[0-9]+\b)", re.IGNORECASE)


def cells_of(text: str) -> list[str]:
    """A line's cells, the empty ones too, whatever parts them.

    >>> cells_of('"1";;2,0'), cells_of("1, 2,"), cells_of("| 1 |   | 3 |"), cells_of("1 2 | 3 4")
    (['1', '', '2,0'], ['1', '2', ''], ['1', '', '3'], ['1', '2', '3', '4'])
    """
    if text.isalnum():
        return [text]
    text = _SPELLED_LABEL.sub(r"\1", text).strip(" ")
    if re.fullmatch(r"(\[[^\[\],;]{0,4}\]\s*){2,}", text):
        return [cell.strip() for cell in re.findall(r"\[(.*?)\]", text)]
    bare = re.sub(r'"[^"]*"', "0", text)
    if re.search(f"[{BARS}]", bare):
        return _between_bars(text)
    separator = _separator(bare)
    if separator == " ":
        return [cell.strip('",;') for cell in text.split() if cell.strip(",;")]
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(str(error)) from None
    cells = [cell.strip().rstrip(",;") for cell in cells]
    if separator == "\t":  # An editor may have turned only some of the spaces into tabs.
        return [part for cell in cells for part in _by_spaces(cell)]
    return cells


def _separator(text: str) -> str:
    inner = text.strip("\t ,;")
    if ";" in inner:
        return ";"
    if re.search(r"[^,\s] *\t", inner):
        return "\t"
    if "," in inner:
        return " " if re.search(r"[0-9]\s+[+-]?[0-9]", inner) else ","
    # At most one cell is filled, unless spaces part them.
    return "\t" if "\t" in text else " " if " " in inner else max(",;", key=text.count)


def _by_spaces(cell: str) -> list[str]:
    if re.fullmatch(_GROUPED.format(" "), cell):
        raise InputError(
            f"{quote(cell)} may be one number or several; write {cell.replace(' ', '')}, "
            "or put a tab between them"
        )
    return cell.split() or [""]


def _between_bars(text: str) -> list[str]:
    """Bars part either single cells, as in a table, or groups of them, as in a sudoku."""
    if re.search(f" [{BARS}]{{2}} ", text):  # A double bar is a thick line.
        text = re.sub(f"[{BARS}]{{2}}", "|", text)
    parts = [part.strip(" \t") for part in re.split(f"[{BARS}]", text.rstrip("\t,; "))]
    if not parts[0] and not parts[-1]:
        parts = parts[1:-1]
    elif not parts[-1] and re.search(f" [{BARS}] ", text):  # A label stands before the frame.
        parts.pop()
    return [cell for part in parts for cell in cells_of(part.strip(",;")) or [""]]


def whole_number(cell: str) -> int:
    """The number in a cell, as a person, a spreadsheet or NumPy writes it.

    >>> [whole_number(cell) for cell in ("66", "66,00", "66.", "6.6E+01", "1'200")]
    [66, 66, 66, 66, 1200]
    """
    if re.fullmatch(_GROUPED.format("[ '’_]"), cell):
        return int(re.sub("[ '’_]", "", cell))
    if re.fullmatch(_GROUPED.format("[.,]"), cell):
        raise InputError(
            f"{quote(cell)} is not clear: its mark may part thousands or decimals; "
            f"write {re.sub('[.,]', '', cell)} or {re.split('[.,]', cell)[0]}"
        )
    if _NUMBER.fullmatch(cell):
        number = Decimal(cell.replace(",", "."))
        if abs(number) < 10**18 and number == int(number):
            return int(number)
    raise InputError(f"{quote(cell)} is not a whole number" if cell else "a cell is empty")


def is_number(cell: str) -> bool:
    """Whether a cell was meant as a number, whole or not."""
    return bool(_NUMBER.fullmatch(cell) or re.fullmatch(_GROUPED.format("[ '’_.,]"), cell))


def joined(cells: list[str]) -> str:
    """A line that `cells_of` reads as these cells."""
    return ", ".join(f'"{cell}"' if re.search("[,; |]", cell) else cell for cell in cells)
