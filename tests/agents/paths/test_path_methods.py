import math
import random
from typing import NamedTuple

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from plyground.engine import Game, Puzzle, Unsupported, load_game, solve
from support import HANOI, slow

OPTIMAL = [
    "ucs",
    "astar",
    "astar:repeats=cycles",
    "bidirectional",
    "bidirectional-astar",
    "idastar",
    "idastar:repeats=all",
    "astar-idastar",
    "astar-idastar:keep=1",
    "astar-idastar:keep=4",
    "smastar",
    "smastar:keep=10",
]
OTHERS = ["bfs", "bfs:repeats=cycles", "dfs", "dfs:repeats=cycles", "iddfs", "greedy"]
METHODS = [
    "bfs",
    "dfs",
    "iddfs",
    "ucs",
    "bidirectional",
    "greedy",
    "astar",
    "bidirectional-astar",
    "idastar",
]
METHODS += ["astar-idastar:keep=3", "smastar"]


def random_graph(seed, size=9, scale=1.0):
    """A puzzle, and its true cost by SciPy. Estimates are admissible, but wildly inconsistent."""
    rng, costs = random.Random(seed), numpy.full((size, size), math.inf)
    for node in range(size):
        for target in [node, *rng.sample(range(size), rng.randint(0, 4))]:
            costs[node, target] = rng.choice((0, 0.1, 0.2, 1, 1, 2, 3, 5, 8))
    truth = dijkstra(csgraph_from_dense(costs, null_value=math.inf))[:, size - 1]
    lines = [f"n{a} -> n{b} {cost}" for (a, b), cost in numpy.ndenumerate(costs) if cost < math.inf]
    guesses = [min(cost, 30) * rng.choice((0, 0.5, 1)) * scale for cost in truth]
    lines += [f"h n{node} {guess:.9f}" for node, guess in enumerate(guesses)]
    text = "\n".join([*lines, "start n0", f"goal n{size - 1}"])
    return load_game("graph").first_instance(text, "random"), truth[0]


@pytest.mark.parametrize("method", OPTIMAL + OTHERS)
@given(seed=st.integers(0, 10**6))
def test_against_dijkstra(method, seed):
    puzzle, truth = random_graph(seed)
    answer = solve(puzzle, method, memory=1)
    assert answer.status == ("solved" if truth < math.inf else "unsolvable")
    if truth < math.inf:
        assert answer.optimal or method in OTHERS
        assert answer.cost == pytest.approx(truth) or (answer.cost > truth and not answer.optimal)


@given(seed=st.integers(0, 10**6), keep=st.integers(1, 6))
def test_sma_star_short_of_memory_never_claims_too_much(seed, keep):
    puzzle, truth = random_graph(seed)
    answer = solve(puzzle, f"smastar:keep={keep}")
    assert answer.status != ("unsolvable" if truth < math.inf else "solved")
    assert not answer.optimal or answer.cost == pytest.approx(truth)


@given(seed=st.integers(0, 10**6), method=st.sampled_from(OPTIMAL))
def test_a_heuristic_that_guesses_high_proves_nothing(seed, method):
    puzzle, truth = random_graph(seed, scale=4)
    answer = solve(puzzle, method, memory=1)
    assert not answer.optimal or answer.cost == pytest.approx(truth)


@given(seed=st.integers(0, 10**6))
def test_every_cheapest_solution_against_brute_force(seed):
    puzzle, truth = random_graph(seed, size=7)

    def routes(state, cost, seen):
        if puzzle.solved(state):
            yield from [[]] * math.isclose(cost, truth)
            return
        for move in puzzle.moves(state):
            if (child := puzzle.play(state, move)) not in seen:
                for rest in routes(child, cost + puzzle.cost(state, move), seen | {child}):
                    yield [puzzle.move_name(state, move), *rest]

    expected = sorted(routes(puzzle.start, 0, {puzzle.start}))
    answer = solve(puzzle, "dfs", "all", memory=1)
    assert (answer.count, sorted(answer.solutions)) == (len(expected), expected)


@pytest.mark.parametrize(
    ("method", "order"),
    [
        ("bfs:repeats=none", "S A B C D D G"),
        ("bfs:repeats=loops", "S A B C D D G"),
        ("bfs:repeats=cycles", "S A B C D D G"),
        ("bfs", "S A B C D G"),
        ("dfs:repeats=none", "S A C C C C C"),
        ("dfs:repeats=loops", "S A C D A C D"),
        ("dfs:repeats=cycles", "S A C D B G"),
        ("dfs", "S A C D B G"),
        ("ucs", "S A D C B G"),
    ],
)
def test_the_order_of_expansion(cli, method, order):
    outcome = cli(f"solve graph --method {method} --trace --json")
    assert outcome.row["trace"][:7] == order.split()
    assert outcome.status == (0 if order.endswith("G") else 1)


@pytest.mark.parametrize("method", METHODS)
def test_it_ends_where_there_is_no_solution(method):
    assert solve(load_game("missionaries:pairs=4"), method).status == "unsolvable"
    if "bidirectional" not in method and "-idastar" not in method:
        # Few states, but more paths without a cycle than could ever be followed.
        assert solve(load_game("buckets:sizes=12/8/6,target=1"), method).status == "unsolvable"


class Place(NamedTuple):
    step: int
    to_move: int = 0


class Corridor(Puzzle):
    start, reversible = Place(0), True

    def __init__(self, length, compiled):
        self.goal, self.compiled = Place(length), compiled

    def moves(self, state):
        return range(int(state.step == 0), 2 - (state == self.goal))

    def play(self, state, move):
        return Place(state.step + 2 * move - 1, 0)

    def solved(self, state):
        return state == self.goal

    def distance(self, state, other):
        return abs(state.step - other.step)

    def heuristic(self, state):
        return self.distance(state, self.goal)


@pytest.mark.parametrize("method", [m for m in METHODS if m != "iddfs"])
def test_a_long_path_overflows_no_stack(method):
    assert solve(Corridor(6000, False), method).cost == 6000


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_a_path_of_100_000_steps(method):
    steps = 15_000 if method == "iddfs" else 100_000  # It would visit 5,000 million states.
    assert solve(Corridor(steps, True), method).cost == steps


@pytest.mark.parametrize(
    "method", ["bfs", *map(slow, ("astar", "idastar:repeats=all", "bidirectional", "smastar"))]
)
def test_a_users_puzzle_compiles_and_gives_the_same(method, monkeypatch, caplog):
    compiled = solve(load_game(f"{HANOI}:discs=3"), method)
    assert "interpreted" not in caplog.text
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1")
    plain = solve(load_game(f"{HANOI}:discs=3"), method)
    assert (compiled.cost, compiled.moves, compiled.nodes) == (7, plain.moves, plain.nodes)


def test_a_plain_game_for_one_is_a_puzzle():
    class Doubling(Game):
        players, start, compiled = ("solo",), Place(1), False

        def next_states(self, state):
            assert state.step < 10
            return {"+1": Place(state.step + 1), "x2": Place(state.step * 2)}

        def finished(self, state):
            return state.step >= 10

        def utility(self, state, player):
            return state.step == 10

    assert {solve(Doubling(), method).cost for method in (None, "bfs", "iddfs", "smastar")} == {4}


@pytest.mark.parametrize(
    ("spec", "method", "lack"),
    [
        ("rushhour", "bidirectional", "a single goal"),
        ("buckets", "astar-idastar", "a single goal"),
        ("graph", "subgoals", "partial goals"),
        ("graph", "mac", "a constraint model"),
        ("queens", "bfs", "is a constraint puzzle"),
    ],
)
def test_a_method_says_what_a_puzzle_lacks(spec, method, lack):
    with pytest.raises(Unsupported, match=lack):
        solve(load_game(spec), method)


def test_a_puzzle_without_reverse_moves_is_refused():
    puzzle = Corridor(3, False)
    puzzle.reversible = False
    with pytest.raises(Unsupported, match="reverse moves"):
        solve(puzzle, "bidirectional")


@pytest.mark.parametrize(
    ("method", "limits", "reason"),
    [
        ("bfs:nodes=50", {}, "node limit"),
        ("bfs", {"memory": 1}, "memory"),
        ("iddfs", {"time": 0.05}, "time limit"),
        ("dfs:depth=5", {}, "depth 5"),
    ],
)
def test_a_limit_is_giving_up(method, limits, reason):
    answer = solve(Corridor(10**6, False), method, **limits)
    assert (answer.status, reason in answer.reason) == ("gave-up", True)
