"""An exact result never rests on what random games suggested."""

import copy

import pytest

from plyground.engine import (
    CHANCE,
    Game,
    InputError,
    Unsupported,
    load_agent,
    load_game,
    play_game,
    solve,
)
from support import NIM, ROOT, Node

RARE, SMALL = (ROOT / "tests" / "faults" / name for name in ("rare.py", "small_games.py"))


@pytest.mark.parametrize(("name", "value"), [("LateDeal", 5), ("LateDie", 4), ("Long", 1)])
def test_what_no_random_game_shows(cli, name, value):
    row = cli(["solve", f"{RARE}:{name}", "--json"]).row
    assert (row["value"], "outcome" in row) == (value, name != "LateDie")


@pytest.mark.parametrize("spec", ["expectiminimax:depth=30", "hard"])
def test_a_search_that_meets_chance_starts_again(spec):
    choice = load_agent(spec).analyze(load_game(f"{RARE}:LateDie"))
    assert (choice.value, choice.exact) == (4, True)


def test_a_search_that_cannot_average_then_says_so():
    with pytest.raises(Unsupported, match="use expectiminimax"):
        load_agent("alphabeta:depth=30").analyze(load_game(f"{RARE}:LateDie"))


def test_a_wrong_declaration_is_named():
    game = load_game(f"{RARE}:LateDie")
    game.has_chance = False
    with pytest.raises(Unsupported, match="has_chance = True"):
        load_agent("expectiminimax:depth=30").analyze(game)


@pytest.mark.parametrize("spec", ["alphabeta:depth=30", "minimax:depth=30"])
def test_minimax_is_not_exact_once_an_ending_is_not_zero_sum(spec):
    game = load_game(f"{RARE}:LateDeal")
    assert game.zero_sum
    assert not load_agent(spec).analyze(game).exact
    assert not game.zero_sum


class Ladder(Game):
    """Quit for nothing, or climb 20 steps, after which b picks one of some endings."""

    players, start, compiled = ("a", "b"), Node(0, 0), False

    def __init__(self, *endings):
        self.endings = endings

    def next_states(self, state):
        if state.index == 20:
            return [Node(21 + place, 0) for place in range(len(self.endings))]
        return [Node(-1, 0), Node(state.index + 1, int(state.index == 19))]

    def finished(self, state):
        return not 0 <= state.index <= 20

    def utility(self, state, player):
        return self.endings[state.index - 21][player] if state.index > 0 else 0


def test_perfect_sees_an_ending_that_pruning_would_hide():
    for seed in range(4):
        choice = load_agent("perfect").analyze(Ladder((-1, 1), (-2, 2), (5, 5)), seed=seed)
        assert (choice.value, choice.exact) == (5, True)


@pytest.mark.parametrize("spec", ["alphabeta:depth=30", "hard:nodes=9999"])
def test_no_other_search_calls_its_pruned_value_exact(spec):
    choice = load_agent(spec).analyze(Ladder((-1, 1), (-2, 2), (5, 5)))
    assert choice.value == 5 or not choice.exact


class Line(Game):
    """Quit, or go on for thousands of moves to a win. It declares all its facts."""

    players, start, compiled = ("a", "b"), Node(0, 0), True
    zero_sum, has_chance, repeats = True, False, False

    def moves(self, state):
        return range(2)

    def play(self, state, move):
        return Node(state.index + 1 if move else -1, 0)

    def finished(self, state):
        return state.index < 0 or state.index == 3000

    def utility(self, state, player):
        return (state.index > 0) * (1 - 2 * player)


class ScoredLine(Line):
    compiled = False

    def score_bounds(self, state):
        return (self.utility(state, 0),) * 2 if self.finished(state) else (0, 1)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [Line, ScoredLine])
def test_perfect_follows_a_line_of_any_length(kind):
    choice = load_agent("perfect:memory=4").analyze(kind())
    assert (choice.move, choice.value, choice.exact) == (1, 1, True)


class Race(Game):
    """Move n ends the game after n more plies, with the n-th of some utilities."""

    players, start, compiled = ("a", "b"), Node(-1, 0), False

    def __init__(self, *utilities, zero_sum=None):
        self.utilities = utilities
        if zero_sum:
            self.zero_sum, self.repeats = True, False

    def next_states(self, state):
        if state.index < 0:
            return [Node(11 * n, 1) for n in range(len(self.utilities))]
        return [Node(state.index - 1, 1 - state.to_move)]

    def finished(self, state):
        return state.index % 10 == 0

    def utility(self, state, player):
        return self.utilities[state.index // 10] * (1 - 2 * player)


@pytest.mark.parametrize("spec", ["minimax:depth=9", "alphabeta:depth=9", "perfect:memory=1"])
@pytest.mark.parametrize("size", [1e-30, 1e-9, 1 / 3, 10**9, 10**15, 1e18, 2**70, 1e100])
@pytest.mark.parametrize("declared", [False, True])
def test_the_fastest_win_and_the_slowest_loss_at_any_size(spec, size, declared):
    for seed in range(3):
        win = load_agent(spec).analyze(Race(0, size, size, size, zero_sum=declared), seed=seed)
        loss = load_agent(spec).analyze(Race(-size, -size, -size, zero_sum=declared), seed=seed)
        assert (win.move, win.value, loss.move, loss.value) == (1, size, 2, -size)


def test_a_larger_win_is_worth_a_wait_however_small_the_gain():
    game = Race(10**15, 10**15 + 1, zero_sum=True)
    assert load_agent("perfect:memory=1").analyze(game).value == 10**15 + 1
    assert not load_agent("alphabeta:depth=9").analyze(game).exact


def test_a_copy_with_other_rules_shares_nothing():
    hop = load_game(f"{SMALL}:Hop")
    assert [len(solve(each).moves) for each in (hop, hop.pose("4"), hop)] == [12, 3, 12]


@pytest.mark.parametrize("spec", [NIM, f"{RARE}:LateDie"])
def test_play_leaves_a_game_as_it_was(spec):
    game = load_game(spec)
    kind, before = type(game), copy.copy(vars(game))
    referee = play_game(game, [load_agent("perfect"), load_agent("hard:nodes=999")], seed=1)
    assert referee.state.to_move != CHANCE
    assert (type(game), vars(game)) == (kind, before)


class Stuck(Ladder):
    """The top of the ladder has no move, or odds that are no odds."""

    def __init__(self, odds=None):
        self.endings = ((1, -1), (2, -2)) if odds else ()
        self.odds, self.has_chance = odds, bool(odds)

    def next_states(self, state):
        return [Node(20, CHANCE)] if state.index == 19 and self.odds else super().next_states(state)

    def probability(self, state, move):
        return self.odds[move]


@pytest.mark.parametrize("spec", ["expectiminimax:depth=30", "mcts:sims=9999", "perfect:memory=1"])
@pytest.mark.parametrize("repeats", [False, True])
@pytest.mark.parametrize(
    ("odds", "words"), [(None, "no move"), ((25, 75), "sum to 1"), ((1.5, -0.5), "sum to 1")]
)
def test_a_fault_far_below_the_root_gives_no_answer(spec, odds, words, repeats):
    game = Stuck(odds)
    game.zero_sum, game.repeats = True, repeats
    with pytest.raises(InputError, match=words):
        load_agent(spec).analyze(game, Node(17, 0))


@pytest.mark.parametrize(
    ("member", "rule", "words"),
    [
        ("priority", lambda self, state, move: 0.5, "gave 0.5, but it must give a whole number"),
        ("evaluate", lambda self, state, player: float("nan"), "gave nan"),
    ],
)
def test_a_value_that_is_no_use_is_named(member, rule, words):
    game = type("Faulty", (Race,), {member: rule})(0, 0, 0, 0, 0, 0)
    game.next_states = lambda state: [Node(state.index - 1, 0), Node(state.index - 2, 0)]
    with pytest.raises(InputError, match=words):
        load_agent("alphabeta:depth=4,table=false").analyze(game)


@pytest.mark.parametrize("estimate", [0, 1])
def test_an_estimate_at_the_end_of_the_range_is_no_proof(estimate):
    game = Race(0.5, 0.5, 0.5, 0.5, zero_sum=True)
    game.start, game.utility_range, game.evaluate = Node(33, 0), (0, 1), lambda *_: estimate
    assert not load_agent("alphabeta:depth=2").analyze(game).exact
    choice = load_agent("alphabeta:nodes=999").analyze(game)
    assert (choice.value, choice.exact) == (0.5, True)
