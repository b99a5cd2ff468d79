"""The operations on bitboards, against the same on sets of coordinates."""

import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import Grid, HexGrid, PlacingGame, Position, load_agent
from plyground.engine.compiled import machine
from plyground.engine.compiled.bridge import verdict_on
from plyground.engine.plugins.perft import Perft

WAYS = [way for way in itertools.product((-1, 0, 1), repeat=2) if any(way)]
BOARDS = st.tuples(st.integers(1, 9), st.integers(1, 9), st.randoms(use_true_random=False))


def some(grid, rng, share=0.5):
    return {place for place in grid.places.values() if rng.random() < share}


def bits(grid, places):
    return sum(grid.bit(*place) for place in {*places} & {*grid.places.values()})


def run(place, way, through):
    steps = ((place[0] + n * way[0], place[1] + n * way[1]) for n in itertools.count(1))
    return [*itertools.takewhile(through.__contains__, steps)]


@given(BOARDS, st.integers(-3, 3), st.integers(-10, 10))
def test_a_step(board, across, down):
    grid = Grid(*board[:2])
    cells = some(grid, board[2])
    moved = {(column + across, row + down) for column, row in cells}
    assert grid.step(bits(grid, cells), across, down) == bits(grid, moved)


@given(BOARDS, st.sampled_from([Grid, HexGrid]))
def test_neighbours_and_flood_fill(board, kind):
    grid = kind(*board[:2])
    seeds, within = some(grid, board[2], 0.1), some(grid, board[2], 0.6)
    ways = [way for way in WAYS if 0 in way or (kind is HexGrid and sum(way) == 0)]

    def beside(cells, ways):
        return {(c + across, r + down) for c, r in cells for across, down in ways}

    assert grid.neighbours(bits(grid, seeds)) == bits(grid, beside(seeds, ways))
    assert grid.around(bits(grid, seeds)) == bits(
        grid, beside(seeds, WAYS if kind is Grid else ways)
    )
    reached = seeds & within
    for _ in grid.places:
        reached |= beside(reached, ways) & within
    assert grid.flood(bits(grid, seeds), bits(grid, within)) == bits(grid, reached)


@given(BOARDS, st.sampled_from(WAYS), st.sampled_from([0.5, 0.9, 1]))
def test_rays_and_lines(board, way, share):
    grid = Grid(*board[:2])
    starts, through = some(grid, board[2], 0.2), some(grid, board[2], share)
    expected = {cell for start in starts for cell in run(start, way, through)}
    assert grid.ray(bits(grid, starts), *way, bits(grid, through)) == bits(grid, expected)
    longest = max((1 + len(run(c, way, through)) for c in through for way in WAYS), default=0)
    assert [grid.has_line(bits(grid, through), n) for n in range(1, 11)].count(True) == longest


@given(BOARDS)
def test_enclosed_runs(board):
    grid = Grid(*board[:2])
    through = some(grid, board[2], 0.6)
    ends = some(grid, board[2], 0.7) - through
    for cell, place in grid.places.items():
        runs = [
            found
            for way in WAYS
            if (found := run(place, way, through)) and run(found[-1], way, ends)
        ]
        expected = bits(grid, itertools.chain(*runs))
        assert grid.enclosed(cell, bits(grid, through), bits(grid, ends)) == expected


class InALine(PlacingGame):
    """A user's game, with as little as the kit needs."""

    start = Position(0, 0, 0)

    def __init__(self, size, line):
        self.grid, self.line = Grid(size), line

    def play(self, state, move):
        return Position(state.theirs, state.mine | 1 << move, 1 - state.to_move)

    def finished(self, state):
        return self.grid.has_line(state.theirs, length=self.line) or not self.placements(state)

    def utility(self, state, player):
        if not self.grid.has_line(state.theirs, self.line):
            return 0
        return -1 if player == state.to_move else 1


def test_a_users_game_is_typed_and_has_notation():
    game = InALine(3, 3)
    assert verdict_on(game).tier == "typed"
    assert Perft(game).count(game.start, 9).leaves == 127_872
    state = game.parse_position("XX./OO./... black")
    assert game.move_name(state, load_agent("alphabeta:depth=2").analyze(game, state).move) == "C1"


@pytest.mark.slow
@pytest.mark.parametrize("has_deposit", [True, False])
def test_compiled_rollouts_on_a_wide_board_are_pythons(has_deposit, monkeypatch):
    if has_deposit and not machine.has_quick_deposit():
        pytest.skip("this processor lacks the instruction")
    monkeypatch.setattr(machine, "has_quick_deposit", lambda: has_deposit)
    fast, plain = (InALine(12 + has_deposit, 3) for _ in range(2))  # Each size has its own code.
    plain.compiled = False
    one, other = (load_agent("mcts:sims=60,memory=1").analyze(game) for game in (fast, plain))
    assert (verdict_on(fast).tier, one.nodes, one.move) == ("typed", other.nodes, other.move)
