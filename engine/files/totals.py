"""A table's rows of totals and averages, which are not observations.

A label alone proves nothing, since a grade may be "average" and a firm "Total". Arithmetic decides.
"""

import logging
import math
import re
import statistics
from collections.abc import Callable, Sequence

from ..errors import InputError, quote
from .columns import MARKS, is_numeric
from .numerals import Mark, is_missing, looks_numeric, value_of, without_unit
from .sheets import Row, Sheet

log = logging.getLogger("plyground")

Statistic = Callable[[list[float]], float]

_WORDS: dict[Statistic, str] = {
    math.fsum: "total totals subtotal sum summe gesamt somme totale totaal suma итого 合计 合計",
    statistics.fmean: "mean average avg mittelwert durchschnitt moyenne media promedio среднее",
    statistics.median: "median",
    statistics.stdev: "sd std stdev deviation",
    min: "min minimum",
    max: "max maximum",
    len: "count",
}
_STATISTICS = {word: statistic for statistic, words in _WORDS.items() for word in words.split()}
_CLEAR_LABEL = re.compile(r"(?:(?:grand |sub-?)?totals?|sum|mean|average):?", re.IGNORECASE)
FOOT_ROWS = 10
"""How far from the end a row may sum up the whole table."""


def without_totals(sheet: Sheet) -> Sheet:
    rows = sheet.rows
    numeric = [n for n, name in enumerate(sheet.names) if name and is_numeric(sheet.column(n))]
    labelled = [n for n, row in enumerate(rows) if _meanings(_label(row))]
    plain = _without(rows, labelled)
    totals, previous = list[int](), -1
    for n in labelled:
        groups = [rows[previous + 1 : n]]  # A subtotal.
        if n == 0 or n >= len(rows) - FOOT_ROWS:
            groups += [plain, _without(rows, [n, *totals])]
        previous = n
        if any(_sums_up(rows[n], group, numeric, is_labelled=True) for group in groups):
            totals.append(n)
    for n in {0, len(rows) - 1} - {*totals}:
        others = _without(rows, [n, *totals])
        if len(others) > 2 and _sums_up(rows[n], others, numeric, is_labelled=False):
            if all(looks_numeric(cell) for cell in rows[n].cells[: len(sheet.names)]):
                raise _doubt(rows[n], "it is the sum of the other rows", "move it among them")
            totals.append(n)
        elif (
            _CLEAR_LABEL.fullmatch(label := _label(rows[n]))
            and n > 0
            and all(_label(row) != label for row in others)
        ):
            reason = f"it is labelled {quote(label)}, but the other rows do not give its numbers"
            raise _doubt(rows[n], reason, "change its label")
    for line, _ in (rows[n] for n in sorted(totals)):
        log.warning(f"{line.place} is left out, as it sums up other rows: {quote(line.text)}")
    return sheet._replace(rows=_without(rows, totals))


def _without(rows: list[Row], places: list[int]) -> list[Row]:
    gone = {*places}
    return [row for n, row in enumerate(rows) if n not in gone]


def _label(row: Row) -> str:
    """The first cell of text among the first few."""
    texts = (cell for cell in row.cells[:4] if not is_missing(cell) and not looks_numeric(cell))
    return next(texts, "")


def _doubt(row: Row, reason: str, advice: str) -> InputError:
    return InputError(f"{row.line.place}: {reason}. If it is a total, delete it; if not, {advice}")


def _sums_up(row: Row, group: list[Row], numeric: list[int], is_labelled: bool) -> bool:
    """Whether the row is the statistic of the group that its label names, or else their sum."""
    filled = [n for n in numeric if looks_numeric(row.cells[n])]
    if len(filled) < (1 if is_labelled else 2) or len(group) < 2:
        return False
    possible = _meanings(_label(row)) if is_labelled else [math.fsum]
    for n in filled:
        cells = without_unit([row.cells[n], *(other.cells[n] for other in group)])[0]
        possible = [kind for kind in possible if any(_gives(kind, cells, m) for m in MARKS)]
        if not possible:
            return False
    return True


def _meanings(label: str) -> list[Statistic]:
    return [_STATISTICS[w] for w in re.findall(r"\w+", label.casefold()) if w in _STATISTICS]


def _gives(statistic: Statistic, cells: Sequence[str], mark: Mark) -> bool:
    """Whether the first cell is a statistic of the others, to the digits that it shows."""
    shown, *rest = (value_of(cell, mark) for cell in cells)
    values = [value for value in rest if value is not None]
    if shown is None or len(values) < 2:
        return False
    decimals = len(cells[0].partition("." if mark == "point" else ",")[2])
    rounding = 0.5 * 10.0**-decimals
    if statistic is math.fsum:  # Each term may have been rounded too.
        rounding *= math.sqrt(len(values)) * 2 if decimals else 0
    return math.isclose(statistic(values), shown, rel_tol=1e-9, abs_tol=rounding)
