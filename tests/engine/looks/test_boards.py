"""The boards that are drawn for games with no scene, in the many ways that people write them."""

import enum
import gc
import weakref
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pytest

from plyground.engine import CHANCE, Game, Puzzle, Referee, load_game
from plyground.engine.looks import scene_of, text_of
from plyground.frontends.common.picker import Picker
from support import ROOT, after, playout


def everyday(name):
    return load_game(str(ROOT / "tests" / "everyday" / f"{name}.py"))


def rows(scene):
    """With each piece as its owner's number."""
    cells = scene.by_place()

    def sign(cell):
        return f"{cell.piece.owner}{cell.piece.label}" if cell.piece else cell.label or "."

    return [
        "".join(sign(cells[column, row]) for column in range(scene.width))
        for row in range(scene.height)
    ]


def drawn(grid, signs):
    return ["".join(signs.get(symbol, ".") for symbol in row) for row in grid]


def of_sets(size, *sets):
    def sign(cell):
        return next((str(seat) for seat, cells in enumerate(sets) if cell in cells), ".")

    return ["".join(sign((r, c)) for c in range(size)) for r in range(size)]


def chunks(line, width):
    return [line[first : first + width] for first in range(0, len(line), width)]


def buttons_after_trying_every_move(game, state):
    legal, scene = Referee(game, state).legal_moves, scene_of(game, state)
    for name, move in legal.items():
        ways = [g for g in scene.gestures if g.move == move] if scene else []
        for cells, key in [(g.cells, g.key) for g in ways] or [((name,), "")]:
            picker = Picker()
            picker.show(scene, legal)
            made = [picker.choose(cell) for cell in cells[len(picker.selected) :]]
            made += [picker.type(key)] if key else []
            assert made == [None] * (len(made) - 1) + [move]
    picker = Picker()
    picker.show(scene, legal)
    return (
        [] if scene and {*picker.buttons} <= {"left", "right", "up", "down"} else [*picker.buttons]
    )


def clicks(game, state, name):
    scene, move = scene_of(game, state), game.parse_move(state, name)
    places = {cell.name: (cell.row, cell.column) for cell in scene.cells}
    return [[places[cell] for cell in g.cells] for g in scene.gestures if g.move == move]


EVERYDAY = {
    "ttt_string": ("marks", lambda s: drawn(chunks(s.board, 3), {"X": "0", "O": "1"})),
    "othello_grid": ("stones", lambda s: drawn(s.board, {0: "0", 1: "1"})),
    "connect4_numpy": ("discs", lambda s: drawn(s.board[::-1].tolist(), {1: "0", 2: "1"})),
    "hex_sets": ("hexes", lambda s: of_sets(5, s.black, s.white)),
    "gomoku_history": ("crossings", lambda s: of_sets(7, s.history[::2], s.history[1::2])),
    "g2048": ("tiles", lambda s: ["".join(str(n or ".") for n in row) for row in s.grid]),
    "checkers_dict": (
        "checks",
        lambda s: drawn(s.board, {"w": "0", "b": "1", "W": "0♛", "B": "1♛"}),
    ),
    "breakthrough_enum": (
        "checks",
        lambda s: drawn(chunks([p and p.value for p in s.board], 8), {0: "0", 1: "1"}),
    ),
}
FIELDS = {
    "nim_heaps": "heaps: 1, 3, 5, 7",
    "kalah_list": "pits: 4, 4, 4, 4, 4, 4, 0, 4, 4, 4, 4, 4, 4, 0",
    "dice_race": "a: 0\nb: 0\ndie: 0\nturn: 0",
    "dots_boxes": "drawn: none\nscores: 0, 0",
    "puzzle_bridge": "waiting: 1, 2, 5, 10\ntorch_here: yes",
}


@pytest.mark.parametrize("name", EVERYDAY)
def test_an_everyday_board_matches_its_state_and_every_move_can_be_clicked(name):
    game, (look, expected) = everyday(name), EVERYDAY[name]
    for state in playout(game, seed=5):
        scene = scene_of(game, state)
        assert (scene.look, rows(scene)) == (look, expected(state))
        if state.to_move != CHANCE:
            assert buttons_after_trying_every_move(game, state) in ([], ["pass"])
    assert game.scene(game.start) is None


@pytest.mark.parametrize("name", FIELDS)
def test_any_other_everyday_state_is_fields_and_buttons(name):
    game = everyday(name)
    assert (scene_of(game, game.start), text_of(game, game.start)) == (None, FIELDS[name])
    for state in playout(game, seed=5)[:10]:
        if state.to_move != CHANCE:
            legal = Referee(game, state).legal_moves
            assert buttons_after_trying_every_move(game, state) == [*legal]


def test_a_move_is_made_on_the_cells_that_it_changes():
    othello, race, four = map(everyday, ("othello_grid", "breakthrough_enum", "connect4_numpy"))
    assert clicks(othello, othello.start, "d3") == [[(2, 3)]]
    assert clicks(race, race.start, "a7b6") == [[(1, 0), (2, 1)]]
    assert clicks(four, four.start, "2") == [[(row, 2)] for row in range(6)]
    tiles = everyday("g2048")
    assert [g.key for g in scene_of(tiles, after(tiles, "1")).gestures] == ["right", "down"]


def test_labels_agree_with_the_names_of_moves_and_other_fields_are_notes():
    names = ("breakthrough_enum", "connect4_numpy", "checkers_dict")
    race, four, checkers = (scene_of(game, game.start) for game in map(everyday, names))
    assert ("".join(race.column_labels), "".join(race.row_labels)) == ("abcdefgh", "87654321")
    assert ("".join(four.column_labels), four.colors) == ("0123456", ["red", "yellow"])
    assert (checkers.column_labels, checkers.notes, four.notes) == ((), ["quiet: 0"], [])


def test_show_draws_the_board_and_its_json_is_the_state(cli):
    line = ["show", ROOT / "tests" / "everyday" / "ttt_string.py", "--moves", "4 0"]
    assert cli(line).out.split()[:9] == [*"O···X····"]
    assert cli([*line, "--json"]).row["position"] == "State(board='O...X....', to_move=0)"


# One game, written in many ways.


class State(NamedTuple):
    board: Any
    to_move: int


class Stone(enum.Enum):
    EMPTY, RED, GREEN = range(3)


class FrozenDict(dict):
    def __hash__(self):
        return hash(frozenset(self.items()))


class FrozenArray(np.ndarray):
    def __hash__(self):
        return hash(self.tobytes())

    def __eq__(self, other):
        return self.tobytes() == other.tobytes()


class Filling(Game):
    """Players fill a board, which `write` makes from the cells that were played."""

    players = ("first", "second")

    def __init__(self, write, size=(3, 4), falls=False):
        self.write, self.falls, (self.rows, self.cols) = write, falls, size
        self.start = State(write(()), 0)
        self.cells = {self.start: ()}

    def next_states(self, state):
        played = self.cells[state]
        free = [c for c in product(range(self.rows), range(self.cols)) if c not in played]
        moves = {}
        for r, c in free:
            if not (self.falls and (r + 1, c) in free):
                moves[r, c] = State(self.write((*played, (r, c))), 1 - state.to_move)
                self.cells.setdefault(moves[r, c], (*played, (r, c)))
        return moves

    def finished(self, state):
        return len(self.cells[state]) == self.rows * self.cols

    def utility(self, state, player):
        return 0


def grid(played, symbols):
    """Of three rows and four columns. The last symbol is for an empty cell."""
    return tuple(
        tuple(symbols[played.index((r, c)) % 2 if (r, c) in played else 2] for c in range(4))
        for r in range(3)
    )


def pairs(played):
    return [(cell, "xo"[ply % 2]) for ply, cell in enumerate(played)]


def columns(played, symbols):
    return tuple(zip(*grid(played, symbols)[::-1], strict=True))


class Wrapped(NamedTuple):
    cells: tuple


STYLES = {
    "None and seats": lambda p: grid(p, (0, 1, None)),
    "signs": lambda p: grid(p, (1, -1, 0)),
    "-1 for empty": lambda p: grid(p, (0, 1, -1)),
    "2 for empty": lambda p: grid(p, (0, 1, 2)),
    "booleans": lambda p: grid(p, (True, False, None)),
    "enums": lambda p: grid(p, (Stone.RED, Stone.GREEN, Stone.EMPTY)),
    "row strings": lambda p: tuple(map("".join, grid(p, "ox "))),
    "lines": lambda p: "\n".join(map("".join, grid(p, "ab."))),
    "flat string": lambda p: "".join(sum(grid(p, "XO-"), ())),
    "flat tuple": lambda p: sum(grid(p, (2, 1, 0)), ()),
    "bytes": lambda p: bytes(sum(grid(p, (1, 2, 0)), ())),
    "in an object": lambda p: Wrapped(grid(p, "XO.")),
    "array": lambda p: np.array(grid(p, (1, -1, 0))).view(FrozenArray),
    "sets": lambda p: (frozenset(p[::2]), frozenset(p[1::2])),
    "sets from 1": lambda p: tuple(frozenset((r + 1, c + 1) for r, c in p[n::2]) for n in (0, 1)),
    "sets of x, y": lambda p: tuple(frozenset((c, r) for r, c in p[n::2]) for n in (0, 1)),
    "sets of numbers": lambda p: tuple(frozenset(4 * r + c for r, c in p[n::2]) for n in (0, 1)),
    "dict": lambda p: FrozenDict(pairs(p)),
    "items": lambda p: tuple(sorted(pairs(p))),
    "triples": lambda p: frozenset((*cell, mark) for cell, mark in pairs(p)),
    "the mover's and the other's": lambda p: (frozenset(p[-2::-2]), frozenset(p[::-2])),
    "1 for the mover": lambda p: sum(grid(p, (-1, 1, 0) if len(p) % 2 else (1, -1, 0)), ()),
    "history": lambda p: p,
    "history of numbers": lambda p: tuple(4 * r + c for r, c in p),
}
FALLING = {
    "top row first": lambda p: grid(p, "XO."),
    "bottom row first": lambda p: grid(p, (1, 2, 0))[::-1],
    "columns": lambda p: columns(p, (0, 1, None)),
    "flat columns": lambda p: sum(columns(p, (1, 2, 0)), ()),
    "growing columns": lambda p: tuple("".join(c).strip() for c in columns(p, "XO ")),
    "history of columns": lambda p: "".join(str(c + 1) for _, c in p),
}


@pytest.mark.parametrize("style", STYLES)
def test_a_board_is_found_however_it_is_written(style):
    game = Filling(STYLES[style])
    state = after(game, "0_1 2_3 1_0")
    scene = scene_of(game, state)
    assert (rows(scene), scene.notes) == ([".0..", "0...", "...1"], [])
    assert rows(scene_of(game, after(game, "0_1 2_3"))) == [".0..", "....", "...1"]
    assert clicks(game, state, "2_1") == [[(2, 1)]]
    assert buttons_after_trying_every_move(game, state) == []


@pytest.mark.parametrize("style", FALLING)
def test_pieces_that_fall_are_drawn_upright(style):
    game = Filling(FALLING[style], falls=True)
    state = after(game, "2_1 1_1 2_3")
    scene = scene_of(game, state)
    assert (scene.look, rows(scene)) == ("discs", ["....", ".1..", ".0.0"])
    assert clicks(game, state, "0_1") == [[(1, 1)], [(2, 1)], [(0, 1)]]


def test_a_flat_board_takes_its_size_from_the_module(tmp_path):
    source = (ROOT / "tests" / "everyday" / "ttt_string.py").read_text()
    (path := tmp_path / "wide.py").write_text(source.replace("* 9", "* 15") + "ROWS, COLS = 3, 5")
    game = load_game(str(path))
    assert rows(scene_of(game, after(game, "6"))) == [".....", ".0...", "....."]


# Other games.


class Made(Game):
    """A game from its first board and a function that gives the next ones, by name."""

    players = ("first", "second")

    def __init__(self, board, successors):
        self.start, self.successors = State(board, 0), successors

    def next_states(self, state):
        boards = self.successors(state.board, state.to_move)
        return {name: State(board, 1 - state.to_move) for name, board in boards.items()}

    def finished(self, state):
        return not self.next_states(state)

    def utility(self, state, player):
        return 0


def put(line, changes):
    return tuple(changes.get(index, item) for index, item in enumerate(line))


def nim(heaps, _):
    return {(i, n): put(heaps, {i: n}) for i, heap in enumerate(heaps) for n in range(heap)}


def toads(line, mover):
    way = 1 - 2 * mover
    return {
        (i, j): put(line, {i: ".", j: line[i]})
        for i in range(9)
        for j in (i + way, i + 2 * way)
        if 0 <= j < 9 and line[i] == "TF"[mover] and line[j] == "."
    }


def sim(edges, mover):
    free = {(i, j) for j in range(6) for i in range(j)} - edges[0] - edges[1]
    return {edge: put(edges, {mover: edges[mover] | {edge}}) for edge in sorted(free)}


def takes(history, _):
    return {n: (*history, n) for n in (1, 2, 3) if sum(history) + n <= 21}


def races(pairs, mover):
    return {
        n: put(pairs, {n: put(pair, {mover: pair[mover] + 1})})
        for n, pair in enumerate(pairs)
        if pair[mover] < 4
    }


def scores(pair, mover):
    return {n: put(pair, {mover: pair[mover] + n}) for n in (1, 2) if max(pair) < 9}


@pytest.mark.parametrize(
    ("board", "successors"),
    [
        ((1, 3, 5, 7), nim),
        (tuple(range(1, 10)), nim),
        ((2,) * 9, nim),
        (tuple("TTT...FFF"), toads),
        ((frozenset(), frozenset()), sim),
        ((), takes),
        ((0, 0), scores),
        (((0, 0),) * 3, races),
    ],
)
def test_what_only_has_the_shape_of_a_board_is_not_drawn(board, successors):
    game = Made(board, successors)
    assert scene_of(game, game.start) is None


def test_one_of_several_pieces_is_typed_into_its_cell():
    def either(line, _):
        return {f"{m}{i}": put(line, {i: m}) for i in range(9) if line[i] == "." for m in "XO"}

    game = Made((".",) * 9, either)
    state = after(game, "O4")
    assert rows(scene_of(game, state)) == ["...", ".O.", "..."]
    assert [gesture.key for gesture in scene_of(game, state).gestures] == ["X", "O"] * 8
    assert buttons_after_trying_every_move(game, state) == []


def test_moves_that_change_the_same_cells_keep_their_buttons():
    def twice(line, mover):
        free = [i for i in range(9) if line[i] == "."]
        moves = {f"at{i}": put(line, {i: "XO"[mover]}) for i in free}
        return moves | ({"again": moves["at0"]} if 0 in free else {})

    game = Made((".",) * 9, twice)
    assert buttons_after_trying_every_move(game, game.start) == ["at0", "again"]


def test_pawns_walk_among_a_set_of_cells():
    def isolation(board, mover):
        (r, c), taken = board.pawns[mover], board.gone | {*board.pawns}
        near = {*product(range(r - 1, r + 2), range(c - 1, c + 2))} & {*product(range(4), repeat=2)}
        return {
            cell: Field(put(board.pawns, {mover: cell}), board.gone | {(r, c)})
            for cell in sorted(near - taken)
        }

    class Field(NamedTuple):
        pawns: tuple
        gone: frozenset

    game = Made(Field(((0, 0), (3, 3)), frozenset()), isolation)
    state = after(game, "1_1")
    assert rows(scene_of(game, state)) == ["g...", ".0..", "....", "...1"]
    assert buttons_after_trying_every_move(game, state) == []


def test_a_piece_that_moves_and_then_shoots_takes_three_clicks():
    def amazons(line, mover):
        def beside(cell, board):
            near = (cell - 4, cell + 4, cell - (cell % 4 > 0), cell + (cell % 4 < 3))
            return [n for n in near if 0 <= n < 16 and board[n] == "."]

        here = line.index("WB"[mover])
        walks = {to: put(line, {here: ".", to: line[here]}) for to in beside(here, line)}
        return {(to, n): put(b, {n: "#"}) for to, b in walks.items() for n in beside(to, b)}

    game = Made(tuple("W..............B"), amazons)
    assert clicks(game, game.start, "1_5") == [[(0, 0), (0, 1), (1, 1)]]
    assert clicks(game, game.start, "1_0") == [[(0, 0), (0, 1), (0, 0)]]
    assert buttons_after_trying_every_move(game, game.start) == []


def test_nine_small_boards_are_drawn_as_blocks():
    class Boards(NamedTuple):
        boards: tuple
        sent: int

    def ultimate(state, mover):
        boards, sent = state
        return {
            (sent, c): Boards(put(boards, {sent: put(boards[sent], {c: "XO"[mover]})}), c)
            for c in range(9)
            if boards[sent][c] == "."
        }

    game = Made(Boards(((".",) * 9,) * 9, 4), ultimate)
    scene = scene_of(game, after(game, "4_0"))
    assert (scene.block, rows(scene)[3], scene.notes) == (3, "...0.....", ["board.sent: 0"])


@pytest.mark.parametrize("is_by_columns", [False, True])
def test_tiles_slide_the_way_that_the_arrows_point(is_by_columns):
    class Eight(Puzzle):
        start = State((1, 2, 3, 4, 0, 5, 6, 7, 8), 0)

        def next_states(self, state):
            tiles, gap = state.board, state.board.index(0)
            names = ("Up", "Down", "Left", "Right")
            names = names[2:] + names[:2] if is_by_columns else names
            ways = ((-3, gap > 2), (3, gap < 6), (-1, gap % 3 > 0), (1, gap % 3 < 2))
            return {
                name: State(put(tiles, {gap: tiles[gap + by], gap + by: 0}), 0)
                for name, (by, is_inside) in zip(names, ways, strict=True)
                if is_inside
            }

        def solved(self, state):
            return state.board == tuple(range(9))

    game = Eight()
    state = after(game, "Left")
    expected = ["146", ".27", "358"] if is_by_columns else ["123", ".45", "678"]
    assert rows(scene_of(game, state)) == expected
    assert {gesture.key for gesture in scene_of(game, state).gestures} == {"up", "down", "right"}


def test_a_symbol_that_no_random_game_reached_is_shown_as_it_is():
    game = Filling(STYLES["flat string"])
    game.cells[state := State("X?O---------", 0)] = ((0, 0), (0, 1), (0, 2)) * 4
    assert rows(scene_of(game, state))[0] == "0?1."


def test_a_state_that_does_not_fit_and_rules_that_fail_fall_back_to_fields():
    game, odd = Filling(STYLES["flat string"]), State("XO", 0)
    assert (scene_of(game, odd), text_of(game, odd)) == (None, "board: XO")
    broken = Made("." * 9, lambda *_: 1 / 0)
    assert (scene_of(broken, broken.start), text_of(broken, odd)) == (None, "board: XO")


def test_a_game_keeps_its_own_text_and_its_own_scene():
    class Worded(Made):
        def format_position(self, state):
            return f"{sum(state.board)} left"

    game, own = Worded((1, 3), nim), load_game("tictactoe")
    assert (scene_of(game, game.start), text_of(game, game.start)) == (None, "4 left")
    assert scene_of(own, own.start) == own.scene(own.start)


@pytest.mark.parametrize("style", ["flat tuple", "sets", "history"])
def test_the_guess_does_not_keep_its_game_alive(style):
    game = Filling(STYLES[style])
    assert scene_of(game, game.start)
    watched, other = weakref.ref(game), everyday("g2048")
    del game
    for seed in range(20):  # The states that were expanded last are remembered, with their game.
        playout(other, seed)
    gc.collect()
    assert watched() is None
