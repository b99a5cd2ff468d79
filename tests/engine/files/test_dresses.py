"""A random instance in a random dress reads as itself; with a damaged cell, it gives a message."""

import json
import logging
import random
import string

import numpy
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plyground.engine import InputError, load_game
from plyground.engine.files.grids import parse_grid
from plyground.engine.positions import position_lines
from support import playout


def parted(mark, before="", after=""):
    return lambda grid: "\n".join(before + mark.join(map(str, row)) + after for row in grid)


def markdown(heading):
    def dress(grid):
        top, width = [heading(n) for n in range(len(grid[0]))], len(grid[0])
        return parted(" | ", "| ", " |")([top, [":--"] * width, *grid])

    return dress


def r_csv(grid):
    top = ['""', *(f'"V{n + 1}"' for n in range(len(grid[0])))]
    return parted(",")([top, *([f'"{n + 1}"', *row] for n, row in enumerate(grid))])


def r_print(grid):
    top = [" ", *(f"[,{n + 1}]" for n in range(len(grid[0])))]
    return parted(" ")([top, *([f"[{n + 1},]", *row] for n, row in enumerate(grid))])


def in_c(grid):
    rows = "".join(f"  {{{', '.join(map(repr, row))}}}, // row {n}\n" for n, row in enumerate(grid))
    return f"/* 1 2 */\nstatic int board[{len(grid)}][{len(grid[0])}] = {{\n{rows}}};"


def framed(grid):
    rule = "+---" * len(grid[0]) + "+"
    return "\n".join([rule, *(parted(" | ", "| ", " |")([row]) + "\n" + rule for row in grid)])


DRESSES = {
    "spaces": parted(" "),
    "tabs": parted("\t"),
    "indented tabs": parted("\t", "\t"),
    "commas": parted(","),
    "semicolons": parted(";", after=";;"),
    "quoted": parted('","', '"', '"'),
    "bars": parted("|"),
    "framed": framed,
    "Markdown": markdown(lambda n: string.ascii_uppercase[n]),
    "Markdown without a heading": markdown(lambda n: " "),
    "R's CSV": r_csv,
    "R's print": r_print,
    "pandas's CSV": lambda grid: pandas.DataFrame(grid).to_csv(),
    "pandas's print": lambda grid: pandas.DataFrame(grid).to_string(),
    "Python": lambda grid: f"board = {grid}  # a [1, 2] comment",
    "tuples": lambda grid: repr(tuple(map(tuple, grid))),
    "a list a line": lambda grid: "\n".join(map(repr, grid)),
    "JSON": lambda grid: json.dumps({"rows": len(grid), "board": grid}, indent=1),
    "C": in_c,
    "MATLAB": lambda grid: "A = [" + parted(" ")(grid).replace("\n", "; ") + "];",
    "NumPy's repr": lambda grid: repr(numpy.array(grid, dtype=object)),
    "a size line": lambda grid: f"{len(grid)}x{len(grid[0])}\n" + parted(" ")(grid),
    "a title": lambda grid: "Homework for Thursday\n\n" + parted(", ")(grid),
    "comments": lambda grid: "# 1 2 3\n" + parted(" ", after="  # 4")(grid),
}
NUMERIC_DRESSES = {
    "NumPy's print": lambda grid: str(numpy.array(grid, float)),
    "savetxt": lambda grid: parted(" ")([[f"{n:.18e}" for n in row] for row in grid]),
    "scientific": lambda grid: parted(",")([[f"{n:.2E}" for n in row] for row in grid]),
    "decimal commas": lambda grid: parted(";")([[f"{n},0" for n in row] for row in grid]),
}
DAMAGE = ["###", "#REF!", "#N/A", "l0", "2.5", "1,000", "n/a!", "§", "TRUE"]


def cut(cells, width):
    return [[*cells[first : first + width]] for first in range(0, len(cells), width)]


def war(rng):
    width, height = rng.randint(3, 7), rng.randint(2, 7)
    grid = cut([rng.choice([-1, 1, 1]) * rng.randint(4, 99) for _ in range(width * height)], width)
    return grid, grid, lambda text, _: parse_grid(text, "file")


def puzzle(name, grid, position):
    def read(text, _):
        game = load_game(name)
        (instance,) = [game.read(lines) for lines in game.split(text, "file")]
        return instance.format_position(instance.start)

    return grid, position, read


def sliding(rng):
    side = rng.randint(3, 5)
    tiles = rng.sample(range(side * side), side * side)
    return puzzle("sliding", cut(tiles, side), " ".join(map(str, tiles)))


def sudoku(rng):
    side = rng.choice([4, 9, 9])
    cells = [rng.randint(1, side) * (rng.random() < 0.4) for _ in range(side * side)]
    return puzzle("sudoku", cut(cells, side), "".join(map(str, cells)).replace("0", "."))


def rushhour(rng):
    game = load_game(f"rushhour:card={rng.randint(1, 40)}")
    position = game.format_position(game.start)
    return puzzle("rushhour", cut(position.replace("o", rng.choice("o.")), 6), position)


def connect4(rng):
    def read(text, folder):
        (path := folder / "position").write_text(text, "utf-8")
        (state,) = [game.parse_instance(line.text) for line in position_lines(game, str(path))]
        return state

    game = load_game("connect4")
    state = rng.choice(playout(game, rng.randrange(99))[:20])
    names = dict(zip(".ry", rng.choice([".ry", ".XO", (0, 1, 2), (0, 1, -1)]), strict=True))
    rows = game.format_position(state).split()[0].split("/")
    return [[names[cell] for cell in row] for row in rows], state, read


MAKERS = (war, sliding, sudoku, rushhour, connect4)


@pytest.mark.parametrize("make", MAKERS)
@settings(max_examples=12)
@given(seed=st.integers(0, 10**6))
def test_an_instance_reads_as_itself_in_every_dress(make, seed, tmp_path):
    grid, expected, read = make(random.Random(seed))
    for name, dress in (DRESSES | (NUMERIC_DRESSES if isinstance(grid[0][0], int) else {})).items():
        try:
            assert read(dress(grid), tmp_path) == expected, f"{name}:\n{dress(grid)}"
        except InputError as error:
            pytest.fail(f"{name}: {error}\n{dress(grid)}")


@pytest.mark.parametrize("make", MAKERS)
@settings(max_examples=25)
@given(seed=st.integers(0, 10**6))
def test_a_damaged_or_lost_cell_gives_a_message(make, seed, tmp_path, caplog):
    grid, expected, read = make(rng := random.Random(seed))
    row = rng.choice([grid[0], grid[-1], rng.choice(grid)])
    place = rng.choice([0, len(row) - 1, rng.randrange(len(row))])
    row[place : place + 1] = rng.choice([[], [rng.choice(DAMAGE)], [rng.choice(DAMAGE)]])
    for name, dress in DRESSES.items():
        if name.startswith("pandas") and len({*map(len, grid)}) > 1:
            continue  # It would fill the gap.
        caplog.clear()
        try:
            with caplog.at_level(logging.WARNING):
                found = read(dress(grid), tmp_path)
        except InputError:
            continue
        assert found == expected or (caplog.text and name != "a title"), f"{name}:\n{dress(grid)}"
