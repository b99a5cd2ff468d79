"""A column of numbers as people write them, where 1.200 may be 1.2 or 1200.

The decimal mark comes from the cells that can be read in only one way, such as 2.5 or 1.200,50.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Literal

Mark = Literal["point", "comma"]

MISSING = frozenset(("", "na", "n/a", "#n/a", "nan", "null", "none", "?", "-"))


def _grammar(decimal: str, grouping: str) -> re.Pattern[str]:
    groups = rf"[1-9][0-9]{{0,2}}(?:[{grouping} '’][0-9]{{3}}){{1,5}}"
    lakhs = rf"[1-9][0-9]?(?:[{grouping}][0-9]{{2}}){{1,6}}[{grouping}][0-9]{{3}}"  # 12,34,567
    return re.compile(
        rf"[+-]?(?:(?:[0-9]{{1,18}}|{groups}|{lakhs})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)"
        r"(?:[eE][+-]?0?[0-9]{1,2})?"
    )


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}
_TO_PYTHON = {"point": str.maketrans("", "", ", '’"), "comma": str.maketrans(",", ".", ". '’")}
_TWO_WAYS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MEANT_AS_NUMBER = re.compile(r"[-+($€£ ]*[.,]?[0-9][0-9., '’]*(?:[eE][-+]?[0-9]+)?[ %$€£)]*")
_UNIT = re.compile(r"[$€£%]")


def is_missing(cell: str) -> bool:
    return cell.lower() in MISSING


def looks_numeric(cell: str) -> bool:
    """Whether it was meant as a number, as 3.5%, 1 200 and $4 are, and a date is not."""
    return bool(_MEANT_AS_NUMBER.fullmatch(cell)) and not (
        cell.count(".") == 2 and re.fullmatch(r"[0-9]+\.[0-9]{1,2}\.[0-9]+", cell)
    )


def value_of(cell: str, mark: Mark) -> float | None:
    """None if it is no number with that decimal mark.

    >>> value_of("1.200", "point"), value_of("1.200", "comma"), value_of("1.20", "comma")
    (1.2, 1200.0, None)
    """
    return float(cell.translate(_TO_PYTHON[mark])) if _GRAMMARS[mark].fullmatch(cell) else None


def plain_values(cells: Sequence[str]) -> list[float] | None:
    """A quick way for the usual column, which has only digits, signs and decimal points."""
    if re.fullmatch("[-.0-9]*", "".join(cells)) and max(map(len, cells), default=0) <= 18:
        with suppress(ValueError):
            return [*map(float, cells)]
    return None


def reads_two_ways(cell: str) -> bool:
    return bool(_TWO_WAYS.fullmatch(cell))


def proof_of(mark: Mark, cells: Iterable[str]) -> str | None:
    """The first cell that is a number with this decimal mark, and not with the other."""
    fits, fits_other = _GRAMMARS[mark], _GRAMMARS["comma" if mark == "point" else "point"]
    return next((c for c in cells if not fits_other.fullmatch(c) and fits.fullmatch(c)), None)


def without_unit(cells: Sequence[str]) -> tuple[Sequence[str], str]:
    """Take off a currency or percent sign, if every cell that is filled has the same one."""
    filled = (cell for cell in cells if not is_missing(cell))
    unit = _UNIT.search(next(filled, ""))
    if not unit or not all(unit[0] in cell for cell in filled):
        return cells, ""
    sign = re.escape(unit[0])
    return [re.sub(rf"^([+-]?){sign} ?| ?{sign}$", r"\1", c, count=1) for c in cells], unit[0]
