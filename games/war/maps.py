"""Where a War board's values come from: a built-in board, a random one, a file, or the option."""

import re
from pathlib import Path

from ...engine.boards.squares import MAX_SIDE, parse_size
from ...engine.chance.seeded import Seeded
from ...engine.errors import InputError, require_between, unknown
from ...engine.files.grids import parse_grid, whole_number
from ...engine.files.textinput import read_text, require_small, shipped_text

BUILT_IN = ("city", "plains", "summit", "islands", "river", "marsh", "village")
MAX_VALUE = 999_999
MOST_KILOBYTES = 64


def load_board(board: str, size: str | None, seed: int | None) -> list[list[int]]:
    if board.lower() == "random":
        return _random_board(size or "6", seed or 0)
    if size is not None or seed is not None:
        raise InputError("size and seed describe a random board; add board=random")
    rows = _read_board(board)
    if max(len(rows), len(rows[0])) > MAX_SIDE:
        limit = f"{MAX_SIDE}x{MAX_SIDE}"
        raise InputError(f"{board} is {len(rows[0])}x{len(rows)}, past the limit of {limit}")
    for number, row in enumerate(rows, start=1):
        for value in row:
            require_between(
                f"each value in row {number} of the board", value, -MAX_VALUE, MAX_VALUE
            )
    return rows


def _read_board(board: str) -> list[list[int]]:
    if board.lower() in BUILT_IN:
        return parse_grid(shipped_text(__package__, f"boards/{board.lower()}.txt"), board)
    if _exists(board):
        require_small(text := read_text(Path(board)), board, MOST_KILOBYTES, "a War board")
        return parse_grid(text, board)
    if re.fullmatch(r"[-0-9 /]+", board):
        return _written_board(board)
    if re.search(r"[./\\]", board):
        raise InputError(f"there is no board file {board}")
    raise unknown("board", board, [*BUILT_IN, "random"])


def _written_board(board: str) -> list[list[int]]:
    """Rows between slashes, as a saved game has them. They never have labels or a size."""
    rows = [[*map(whole_number, row.split())] for row in board.split("/") if row.strip()]
    if len({*map(len, rows)}) != 1:
        raise InputError("the rows of the board, between the slashes, must be equally long")
    return rows


def _exists(path: str) -> bool:
    try:
        return bool(path) and Path(path).expanduser().exists()
    except (OSError, ValueError, RuntimeError):  # It is too long or too odd to be a path.
        return False


def _random_board(size: str, seed: int) -> list[list[int]]:
    (width, height), rng = parse_size(size, 1, MAX_SIDE), Seeded(seed)
    return [[1 + rng.below(99) for _ in range(width)] for _ in range(height)]
