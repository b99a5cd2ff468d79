"""What `check` says of the usual slips on the board kit."""

import pytest

from plyground.engine import Grid, HexGrid, PlacingGame, Position
from plyground.engine.plugins.conformance import check_game


class Snort(PlacingGame):
    grid, start, compiled = Grid(4), Position(0, 0, 0), False

    def placements(self, state):
        return self.grid.all & ~(state.mine | state.theirs | self.grid.neighbours(state.theirs))

    def play(self, state, move):
        return Position(state.theirs, state.mine | 1 << move, 1 - state.to_move)

    def finished(self, state):
        return not self.placements(state)

    def utility(self, state, player):
        return -1 if player == state.to_move else 1


SLIPS = {
    "sides change places": {"play": lambda _, s, m: Position(s[0] | 1 << m, s[1], 1 - s[2])},
    "use 1 << move": {"play": lambda _, s, m: Position(s[1], s[0] | m, 1 - s[2])},
    "Add & grid.all": {"placements": lambda _, s: ~(s.mine | s.theirs)},
    "move == PASS": {"finished": lambda game, s: s.mine | s.theirs == game.grid.all},
    "both sides have a piece": {"placements": lambda game, s: game.grid.all & ~s.mine},
    "unknown look 'chess'": {"look": "chess"},
    "unknown color 'nope'": {"colors": ("purple", "nope")},
}


def failures(game):
    return [finding.message for finding in check_game(game) if finding.status == "failed"]


def test_the_game_itself_passes():
    assert failures(Snort()) == []


@pytest.mark.parametrize("words", SLIPS)
def test_a_slip_is_named(words):
    (message,) = failures(type("Slip", (Snort,), SLIPS[words])())
    assert words in message


def test_lines_on_hexagons_are_chains_of_neighbours():
    grid = HexGrid(3)
    for cells in range(2**9):
        if cells.bit_count() == 2:
            assert grid.has_line(cells, 2) == bool(grid.neighbours(cells) & cells)
        assert grid.around(cells) == grid.neighbours(cells)
    assert grid.enclosed(0, through=grid.bit(1, 1), ends=grid.bit(2, 2)) == 0
    assert grid.enclosed(2, through=grid.bit(1, 1), ends=grid.bit(0, 2)) == grid.bit(1, 1)
