"""A table's rows of totals and averages, which are not observations.

A label alone proves nothing, since a grade may be "average" and a firm "Total". Arithmetic decides.
"""

import itertools
import logging
import math
import re
import statistics
from collections.abc import Callable, Iterator, Sequence

from ..errors import InputError, quote
from .columns import MARKS, is_numeric
from .numerals import is_missing, looks_numeric, value_of, without_unit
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
    totals = _labelled_totals(rows, numeric)
    for n in sorted({0, len(rows) - 1} - {*totals}):
        row, others = rows[n], _without(rows, [n, *totals])
        label = _label(row)
        is_all_numbers = all(map(looks_numeric, row.cells[: len(sheet.names)]))
        if is_all_numbers and _is_sum(row, others, numeric, share=1):
            raise _doubt(row, "it is the sum of the other rows", "move it among them")
        if not is_all_numbers and (
            _is_sum(row, others, numeric, share=0.5) or _is_mean(row, others, numeric)
        ):
            totals.append(n)
        elif n and _CLEAR_LABEL.fullmatch(label) and label not in map(_label, others):
            reason = f"it is labelled {quote(label)}, but the other rows do not give its numbers"
            raise _doubt(row, reason, "change its label")
    for line, _ in (rows[n] for n in sorted(totals)):
        log.warning(f"{line.place} is left out, as it sums up other rows: {quote(line.text)}")
    return sheet._replace(rows=_without(rows, totals))


def _labelled_totals(rows: list[Row], numeric: list[int]) -> list[int]:
    """The rows that are what their labels say, of the rows just above or of the whole table."""
    labelled = [n for n, row in enumerate(rows) if _meanings(_label(row))]
    totals, previous = list[int](), -1
    for n in labelled:
        groups = [rows[previous + 1 : n]]
        if n == 0 or n >= len(rows) - FOOT_ROWS:
            groups += [_without(rows, labelled), _without(rows, [n, *totals])]
        for group, statistic in itertools.product(groups, _meanings(_label(rows[n]))):
            columns = _columns(rows[n], group, numeric)
            if _filled(rows[n], numeric) and all(_gives(statistic, c) for c in columns):
                totals.append(n)
                break
        previous = n
    return totals


def _is_sum(row: Row, others: list[Row], numeric: list[int], share: float) -> bool:
    """In two columns or more, and in this share of them: a row of totals may hold averages too."""
    filled = _filled(row, numeric)
    misses_left = min(len(filled) - 2, (1 - share) * len(filled))
    for cells in _columns(row, others, numeric):
        has_terms = sum(bool(cell.strip("0.,-")) for cell in cells[:1000]) > 3
        misses_left -= not (has_terms and _gives(math.fsum, cells))
        if misses_left < 0:
            return False
    return misses_left >= 0


def _is_mean(row: Row, others: list[Row], numeric: list[int]) -> bool:
    """An observation may happen to be average, so the row must also show more decimals."""
    is_finer = False
    for cells in _columns(row, others, numeric):
        if not _gives(statistics.fmean, cells):
            return False
        decimals = [len(re.split("[.,]", cell + ".")[1]) for cell in cells]
        is_finer |= decimals[0] > max(decimals[1:])
    return is_finer


def _filled(row: Row, numeric: list[int]) -> list[int]:
    return [n for n in numeric if looks_numeric(row.cells[n])]


def _columns(row: Row, group: list[Row], numeric: list[int]) -> Iterator[Sequence[str]]:
    """Each number of a row, followed by the group's cells in its column."""
    for n in _filled(row, numeric):
        yield without_unit([row.cells[n], *(other.cells[n] for other in group)])[0]


def _gives(statistic: Statistic, cells: Sequence[str]) -> bool:
    """Whether the first cell is a statistic of the others, to the digits that it shows."""
    for mark, sign in zip(MARKS, ".,", strict=True):
        if (shown := value_of(cells[0], mark)) is None:
            continue
        values = [value for cell in cells[1:] if (value := value_of(cell, mark)) is not None]
        decimals = len(cells[0].partition(sign)[2])
        rounding = 0.5 * 10.0**-decimals
        if statistic is math.fsum:  # Each term may have been rounded too.
            rounding = min(2 * rounding * math.sqrt(len(values)), abs(shown) / 200) * bool(decimals)
        if len(values) > 1 and math.isclose(statistic(values), shown, abs_tol=rounding):
            return True
    return False


def _without(rows: list[Row], places: list[int]) -> list[Row]:
    gone = {*places}
    return [row for n, row in enumerate(rows) if n not in gone]


def _label(row: Row) -> str:
    """The first cell of text among the first few."""
    texts = (cell for cell in row.cells[:4] if not is_missing(cell) and not looks_numeric(cell))
    return next(texts, "")


def _doubt(row: Row, reason: str, advice: str) -> InputError:
    return InputError(f"{row.line.place}: {reason}. If it is a total, delete it; if not, {advice}")


def _meanings(label: str) -> list[Statistic]:
    return [_STATISTICS[w] for w in re.findall(r"\w+", label.casefold()) if w in _STATISTICS]
