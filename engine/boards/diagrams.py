"""Board diagrams: the rows from the top, joined by slashes, with a symbol for each square."""

from collections.abc import Callable

from ..errors import InputError, quote

_FREE = (".", "-", "_", "0", "·", "")
_OTHER_SYMBOLS = (("x", "o"), ("1", "2"), ("1", "-1"))
"""What other programs call the first player and the second."""


def format_diagram(width: int, height: int, symbol: Callable[[int, int], str]) -> str:
    return "/".join("".join(symbol(c, r) for c in range(width)) for r in range(height))


def parse_diagram(
    text: str, width: int, height: int, symbols: str, bit: Callable[[int, int], int]
) -> list[int]:
    """A bitboard for each of the symbols. A dot is a free square, and commas may part squares.

    >>> place = lambda column, row: 1 << (2 * row + column)
    >>> parse_diagram("r./.y", 2, 2, "ry", place), parse_diagram("1,0/0,-1", 2, 2, "ry", place)
    ([1, 8], [1, 8])
    """
    rows = [row.split(",") if "," in row else [*row] for row in text.lower().split("/")]
    if len(rows) != height or any(len(row) != width for row in rows):
        raise InputError(
            f"{quote(text)} is not a {width}x{height} board: write {height} rows of {width} "
            f"characters ({', '.join(symbols)} or a dot), from the top, joined by /"
        )
    used, names = {cell for row in rows for cell in row}.difference(_FREE), [*symbols.lower()]
    if len(symbols) == 2 and not used & {*names}:
        names = next((pair for pair in _OTHER_SYMBOLS if used <= {*pair}), names)
    boards = dict.fromkeys([*names, *_FREE], 0)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell not in boards:
                raise InputError(f"{cell!r} in row {row + 1} is not {', '.join(symbols)} or a dot")
            boards[cell] |= bit(column, row)
    return [boards[name] for name in names]


def impossible(reason: str) -> InputError:
    return InputError(f"impossible position: {reason}")
