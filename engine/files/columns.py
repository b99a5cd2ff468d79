"""The numbers in a table's columns."""

import logging
from collections.abc import Callable, Iterable, Sequence

from ..errors import InputError, quote
from .numerals import (
    Mark,
    is_missing,
    looks_numeric,
    plain_values,
    proof_of,
    reads_two_ways,
    value_of,
    without_unit,
)
from .sheets import Sheet

log = logging.getLogger("plyground")

Column = list[float | None]
"""None where a value is missing."""

MARKS: tuple[Mark, Mark] = ("point", "comma")


def is_numeric(cells: Sequence[str]) -> bool:
    """Whether most of a column is numbers, so that anything else in it is a slip."""
    half = cells[: len(cells) // 2 + 1]
    if half and (plain_values(half) or all(map(looks_numeric, half))):
        return True
    return 2 * sum(map(looks_numeric, cells)) > len(cells) - sum(map(is_missing, cells))


def read_columns(
    sheet: Sheet, indices: Iterable[int], mark: Mark | None, on_column: Callable[[int], None]
) -> list[Column]:
    """Without a decimal mark, each column's is found from its cells, or else from the table's."""
    marks, columns, units = _DecimalMarks(sheet), [], []
    for done, index in enumerate(indices):
        on_column(done)
        cells, unit = without_unit(sheet.column(index))
        units += [f"{unit} in {sheet.names[index]}"] * bool(unit)
        own = mark or marks.of(index, cells)
        if own == "point" and (plain := plain_values(cells)):
            columns.append([*plain])
            continue
        columns.append(values := [value_of(cell, own) for cell in cells])
        for row, value in enumerate(values):
            if value is None and not is_missing(cell := cells[row]):
                has_other_mark = any(value_of(cell, other) is not None for other in MARKS)
                reason = f" with a decimal {own}, as the others are" * has_other_mark
                reason = f" with --decimal {mark}" if mark and has_other_mark else reason
                raise InputError(
                    f"{_place(sheet, row, index)}: {quote(cell)} is not a number{reason}"
                )
    if units:
        log.warning(f"Signs of units are passed over: {', '.join(units)}.")
    return columns


class _DecimalMarks:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._in_table: dict[Mark, str] | None = None
        self._has_told = False

    def of(self, index: int, cells: Sequence[str]) -> Mark:
        doubtful = next(filter(reads_two_ways, cells), None)
        usual: Mark = "comma" if "," in "".join(cells) else "point"
        if usual == "point" and not doubtful and proof_of("point", cells):
            return "point"
        proofs = _proofs(cells, can_be_comma=usual == "comma" or not plain_values(cells))
        if len(proofs) == 2:  # The rarer kind is then reported.
            point, comma = (sum(value_of(c, mark) is not None for c in cells) for mark in MARKS)
            return "point" if point >= comma else "comma"
        if doubtful is None:
            return next(iter(proofs)) if proofs else usual
        if proofs and self._is_plain(next(iter(proofs)), doubtful, cells):
            return next(iter(proofs))
        # A program that parts cells by commas or spaces writes all its numbers alike.
        is_regular = self.sheet.separator in ", " and usual == "point"
        if not proofs and is_regular and not any(cell.lstrip("-").isdigit() for cell in cells):
            return "point"
        return self._decide(index, cells.index(doubtful), doubtful, proofs or self._table_proofs())

    def _is_plain(self, mark: Mark, doubtful: str, cells: Sequence[str]) -> bool:
        """Whether it has the decimal mark, by more evidence than one slip could give."""
        if ("." in doubtful) != (mark == "point"):
            return False
        rest = iter(cells)
        return all(proof_of(mark, rest) for _ in range(2))

    def _decide(self, index: int, row: int, cell: str, proofs: dict[Mark, str]) -> Mark:
        place = _place(self.sheet, row, index)
        if len(proofs) != 1:
            point, comma = (f"{value_of(cell, mark):g}" for mark in MARKS)
            raise InputError(
                f"{place}: the mark in {cell} may be for thousands or decimals. "
                f"Add --decimal point to read it as {point}, or --decimal comma for {comma}"
            )
        ((mark, proof),) = proofs.items()
        if not self._has_told:
            log.warning(
                f"{place}: {cell} is read as {value_of(cell, mark):g}, since {proof} has a "
                f"decimal {mark}. --decimal chooses."
            )
        self._has_told = True
        return mark

    def _table_proofs(self) -> dict[Mark, str]:
        if self._in_table is None:
            columns = map(self.sheet.column, range(len(self.sheet.names)))
            numeric = [without_unit(cells)[0] for cells in columns if is_numeric(cells)]
            self._in_table = _proofs([cell for cells in numeric for cell in cells])
        return self._in_table


def _proofs(cells: Sequence[str], can_be_comma: bool = True) -> dict[Mark, str]:
    marked = [cell for cell in cells if "." in cell or "," in cell]
    return {mark: proof for mark in MARKS[: 1 + can_be_comma] if (proof := proof_of(mark, marked))}


def _place(sheet: Sheet, row: int, index: int) -> str:
    return f"{sheet.rows[row].line.place}, column {sheet.names[index]}"
