"""Games as students write them give the same answers compiled as interpreted, in every search."""

import json

import pytest

from plyground.engine import load_agent, load_game, solve
from plyground.engine.compiled.bridge import verdict_on
from plyground.engine.plugins.perft import Perft
from plyground.engine.plugins.registry import registered
from support import ROOT, decisions, slow

EVERYDAY = ROOT / "tests" / "everyday"
COUNTS = json.loads((EVERYDAY / "perft.json").read_text())
COMPILED = sorted(COUNTS.keys() - {"connect4_numpy.py"})
GAMES = [name for name in COMPILED if not name.startswith("puzzle")]


def both(spec):
    """A game that compiles, and the same one interpreted."""
    fast, plain = load_game(str(spec)), load_game(str(spec))
    plain.compiled = False
    assert verdict_on(fast).tier == "everyday"
    return fast, plain


def answer(spec, game, state):
    choice = load_agent(spec).analyze(game, state, seed=1)
    return choice.move, choice.value, choice.line, choice.nodes, choice.exact


@pytest.mark.parametrize("name", COMPILED)
def test_the_published_move_counts(name):
    game, _ = both(EVERYDAY / name)
    counter = Perft(game)
    depths = range(1, len(COUNTS[name]) + 1)
    assert [counter.count(game.start, depth).leaves for depth in depths] == COUNTS[name]
    assert verdict_on(game).tier == "everyday"


@pytest.mark.parametrize("name", GAMES)
def test_searches_visit_the_same_positions(name):
    fast, plain = both(EVERYDAY / name)
    searches = ["expectiminimax:depth=2", "mcts:sims=30", "easy"]
    searches += [] if fast.has_chance else ["alphabeta:depth=4", "minimax:depth=2"]
    states = decisions(plain, seed=3)
    for state in (states[0], states[len(states) // 2], states[-1]):
        for spec in searches:
            assert answer(spec, fast, state) == answer(spec, plain, state), spec
    assert verdict_on(fast).tier == "everyday"


@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("ttt_string.py", 0),
        ("nim_heaps.py", -1),
        ("dots_boxes.py", 1),
        ("hex_sets.py:size=3", 1),
        ("othello_grid.py:size=4", -1),
    ],
)
@pytest.mark.parametrize("agent", ["perfect", "perfect:threads=2", "hard:threads=2"])
def test_the_published_values(spec, value, agent):
    game, _ = both(EVERYDAY / spec)
    choice = load_agent(agent).analyze(game, seed=0)
    assert (choice.value, choice.exact) == (value, True)
    assert verdict_on(game).tier == "everyday"


def test_value_iteration():
    fast, plain = both(EVERYDAY / "dice_race.py:goal=4")
    state = decisions(plain, seed=1)[0]
    ours, theirs = (load_agent("perfect").analyze(game, state) for game in (fast, plain))
    assert ours.exact
    assert ours.value == pytest.approx(theirs.value)


def test_simulations_in_two_threads():
    game, _ = both(EVERYDAY / "hex_sets.py:size=3")
    assert load_agent("mcts:sims=20000,threads=2").analyze(game, seed=0).value > 0.5


SLIDING = """
from typing import NamedTuple
from plyground.engine import Puzzle

class Board(NamedTuple):
    tiles: str
    to_move: int = 0

class Eight(Puzzle):
    start, goal = Board("413726.58"), Board("12345678.")
    reversible = True

    def next_states(self, state):
        gap, after = state.tiles.index("."), {}
        for place, tile in enumerate(state.tiles):
            if self.steps(place, gap) == 1:
                tiles = state.tiles.replace(tile, "?").replace(".", tile).replace("?", ".")
                after[f"slide {tile}"] = Board(tiles)
        return after

    def steps(self, a, b):
        return sum(abs(x - y) for x, y in zip(divmod(a, 3), divmod(b, 3)))

    def solved(self, state):
        return state == self.goal

    def heuristic(self, state):
        return self.distance(state, self.goal)

    def distance(self, state, other):
        return sum(self.steps(state.tiles.index(t), other.tiles.index(t)) for t in "12345678")
"""
PATH_METHODS = [name for name, point in registered("method").items() if ".paths." in point.value]


@pytest.mark.quick("astar", "bfs", "ucs", "greedy")
@pytest.mark.parametrize("method", [name for name in PATH_METHODS if name != "subgoals"])
def test_every_path_method(method, tmp_path):
    (tmp_path / "eight.py").write_text(SLIDING)
    fast, plain = both(tmp_path / "eight.py")
    ours = solve(fast, method)
    assert ours.status == "solved"
    if method != "dfs":  # Which wanders through most of the 181,440 states.
        theirs = solve(plain, method)
        assert (ours.cost, ours.moves, ours.nodes) == (6, theirs.moves, theirs.nodes)
    assert verdict_on(fast).tier == "everyday"


@pytest.mark.parametrize("method", ["ucs", "astar", slow("idastar")])
def test_costs(method):
    assert solve(both(EVERYDAY / "puzzle_bridge.py")[0], method).cost == 17


def test_a_match_runs_in_machine_code(cli, caplog):
    game = f"{EVERYDAY}/othello_grid.py:size=4"
    assert cli(["match", game, "hard:time=0.05", "mcts:sims=200", "--games", 2]).status == 0
    assert cli(["analyze", game, "--json"]).row["compiled"] is True
    assert "interpreted" not in caplog.text
