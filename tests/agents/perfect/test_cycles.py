"""Value iteration where play can go on for ever, against every policy tried in turn."""

import itertools
import random

import numpy
import pytest

from plyground.agents.perfect import generalsum
from plyground.engine import CHANCE, Game, Turn, load_agent, load_game
from plyground.engine.errors import GaveUp
from support import ROOT, Node

FAULTS = ROOT / "tests" / "faults"


class Network(Game):
    """`nodes` holds (mover, targets), or (CHANCE, targets, odds), or (None, utilities)."""

    compiled, repeats = False, True

    def __init__(self, nodes):
        self.nodes = nodes
        self.players = tuple("abc"[: len(nodes[-1][1])])
        self.has_chance = any(node[0] == CHANCE for node in nodes)
        self.zero_sum = len(self.players) == 2 and all(
            node[0] is not None or sum(node[1]) == 0 for node in nodes
        )
        self.start = self.state(0)

    def state(self, index):
        return Node(index, self.nodes[index][0] or 0)

    def moves(self, state):
        return range(len(self.nodes[state.index][1]))

    def play(self, state, move):
        return self.state(self.nodes[state.index][1][move])

    def probability(self, state, move):
        return self.nodes[state.index][2][move]

    def finished(self, state):
        return self.nodes[state.index][0] is None

    def utility(self, state, player):
        return self.nodes[state.index][1][player]

    def policies(self, player):
        own = [index for index, node in enumerate(self.nodes) if node[0] == player]
        choices = itertools.product(*(self.moves(self.state(index)) for index in own))
        return [dict(zip(own, moves, strict=True)) for moves in choices]

    def outcomes(self, policies):
        """By policy, state and player: the utility that is expected after 2**24 moves."""
        size, each = len(self.nodes), numpy.arange(len(policies))
        step = numpy.zeros((len(policies), size, size))
        utilities = numpy.zeros((size, len(self.players)))
        for index, (mover, targets, *odds) in enumerate(self.nodes):
            if mover is None:
                step[:, index, index], utilities[index] = 1, targets
            elif mover == CHANCE:
                step[:, index] = numpy.bincount(targets, odds[0], size)
            else:
                step[each, index, [targets[policy[index]] for policy in policies]] = 1
        for _ in range(24):
            step = step @ step
            step /= step.sum(axis=2, keepdims=True)  # Or rounding errors would double each time.
        return step @ utilities


def random_network(seed, players, is_zero_sum, scale=1.0, size=8):
    """Every state can be reached."""
    rng, nodes = random.Random(seed), []
    chance = rng.choice((0, 0.3, 0.5))
    for index in range(size):
        targets = [index + 1, *(rng.randrange(size + 3) for _ in range(rng.choice((1, 1, 2))))]
        if index and rng.random() < chance:
            cuts = [0, *sorted(rng.sample(range(1, 8), len(targets) - 1)), 8]
            nodes.append((CHANCE, targets, [(b - a) / 8 for a, b in itertools.pairwise(cuts)]))
        else:
            nodes.append((rng.randrange(players), rng.sample(targets, len(targets))))
    for _ in range(3):
        utilities = [scale * rng.randint(-3, 3) for _ in range(players)]
        nodes.append((None, [utilities[0], -utilities[0]] if is_zero_sum else utilities))
    return Network(nodes)


def choices(game, spec="perfect:memory=1", seed=0):
    agent = load_agent(spec)
    deciding = [index for index, node in enumerate(game.nodes) if node[0] not in (None, CHANCE)]
    agent.prepare(game)
    return {
        index: Turn(game, game.state(index), seed=seed + index).ask(agent) for index in deciding
    }


def check_zero_sum(seed, players):
    scale = (1.0, 1e-9, 1e15)[seed % 3]
    game = random_network(seed, players, players == 2, scale)
    firsts, seconds = game.policies(0), game.policies(1)
    table = game.outcomes([a | b for a in firsts for b in seconds])[..., 0]
    table = table.reshape(len(firsts), len(seconds), -1)
    truth = pytest.approx(table.min(axis=1).max(axis=0), abs=1e-9 * scale)
    found = choices(game, f"perfect:memory=1,vary={seed % 4 > 0}", seed)
    for index, choice in found.items():
        assert choice.exact
        assert choice.utilities[0] == pytest.approx(truth.expected[index], abs=1e-9 * scale)
    first, second = ({index: found[index].move for index in each[0]} for each in (firsts, seconds))
    assert table[firsts.index(first)].min(axis=0) == truth
    assert table[:, seconds.index(second)].max(axis=0) == truth


@pytest.mark.parametrize("players", [1, 2])
def test_values_and_moves_hold_against_every_policy(players):
    for seed in range(50):
        check_zero_sum(seed, players)


def check_equilibrium(seed, players):
    scale = (1.0, 1e-9, 1e15)[seed % 3]
    game = random_network(seed, players, False, scale)
    found = choices(game, seed=seed)
    policy = {index: choice.move for index, choice in found.items()}
    outcome = game.outcomes([policy])[0]
    for index, choice in found.items():
        assert choice.utilities == pytest.approx(outcome[index], abs=1e-9 * scale)
    for player in range(players):
        deviations = game.outcomes([policy | other for other in game.policies(player)])
        assert (deviations - outcome)[..., player].max() <= 1e-9 * scale


@pytest.mark.parametrize("players", [2, 3])
def test_a_general_sum_answer_is_an_equilibrium(players):
    refusals = 0
    for seed in range(60):
        try:
            check_equilibrium(seed, players)
        except GaveUp:
            refusals += 1
    assert refusals <= 3


def test_a_loser_plays_on_for_ever_even_once_speed_is_dropped(monkeypatch):
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1")
    monkeypatch.setattr(generalsum, "GREEDY_SWEEPS", 0)
    monkeypatch.setattr(generalsum, "HURRIED_ROUNDS", 0)
    choice = choices(Network([(0, [1, 0]), (None, [-1, 3])]))[0]
    assert (choice.move, choice.utilities) == (1, (0, 0))


def test_a_cycle_with_no_equilibrium_is_given_up():
    """Each would rather that the next player stops, but stops sooner than let the third."""
    stops = [(None, utilities) for utilities in ([2, 1, 3], [3, 2, 1], [1, 3, 2])]
    game = Network([(0, [3, 1]), (1, [4, 2]), (2, [5, 0]), *stops])
    with pytest.raises(GaveUp, match="no equilibrium"):
        choices(game)


@pytest.mark.parametrize("win", [[1, -1], [1, 1]])
def test_values_that_barely_move_are_not_called_exact(win):
    """Sixty heads in a row win, and tails start again: a sure win, but no sweep shows it."""
    tosses = [(CHANCE, [index + 1, 0], [0.5, 0.5]) for index in range(1, 61)]
    with pytest.raises(GaveUp, match="too slowly"):
        choices(Network([(0, [1]), *tosses, (None, win)]))


@pytest.mark.parametrize("prize", [0.2, 1, 1e-9, 1e15])
def test_waiting_for_ever_wins_nothing(prize, cli):
    row = cli(f"analyze {FAULTS}/small_games.py:Wait:prize={prize} --agent perfect --json").row
    assert (row["move"], row["value"], row["exact"]) == ("toss", pytest.approx(prize / 5), True)


@pytest.mark.parametrize("utility", [1e-9, -1e-9, 1, -1, 1e15, -1e15])
@pytest.mark.parametrize("other", [-1, 3])
def test_the_fastest_win_and_the_slowest_loss(utility, other):
    """Three ways to one ending, of 5,001, 5,000 and 5,002 moves."""
    line = [(1, [index + 1]) for index in range(1, 5002)]
    game = Network([(0, [2, 3, 1]), *line, (None, [utility, other * utility])])
    for seed in range(3):
        choice = load_agent("perfect:memory=8").analyze(game, seed=seed)
        assert (choice.move, choice.value) == (1 if utility > 0 else 2, utility)


def test_speed_is_never_bought_with_utility():
    endings = [(None, [utility, -utility]) for utility in (1e15, 1e15 + 1)]
    choice = choices(Network([(0, [0, 2, 1]), (0, [0, 3]), *endings]))[0]
    assert (choice.move, choice.value) == (2, 1e15 + 1)


def test_the_fastest_win_is_the_fastest_on_average():
    """A long shot could win in two moves, but takes 200 on average. The other way takes three."""
    long_shot = (CHANCE, [4, 0], [0.01, 0.99])
    game = Network([(0, [1, 2]), long_shot, (0, [3]), (0, [4]), (None, [1, -1])])
    assert (choices(game)[0].move, choices(game)[0].value) == (1, 1)


def test_an_outcome_that_cannot_happen_is_no_way_out():
    game = Network([(0, [2, 1]), (CHANCE, [0, 2], [1, 0]), (None, [-1, 1])])
    assert (choices(game)[0].move, choices(game)[0].value) == (1, 0)


@pytest.mark.parametrize("door", [0, 19_999])
def test_one_cycle_of_many_thousands_of_moves(door):
    nodes = [(0, [max(index - 1, 0), min(index + 1, 19_999)]) for index in range(20_000)]
    nodes[door][1].append(20_000)
    game = Network([*nodes, (None, [1, -1])])
    agent = load_agent("perfect:memory=32,time=5")
    agent.prepare(game)
    Turn(game, game.start).ask(agent)
    choice = Turn(game, game.state(10_000)).ask(agent)
    assert (choice.value, choice.line) == (1, (int(door > 0),) * 64)


@pytest.mark.parametrize(("name", "move", "value"), [("LongRepeats", "1", 1), ("Cycle", "pass", 0)])
def test_long_and_endless_games(name, move, value):
    game = load_game(f"{FAULTS}/rare.py:{name}")
    choice = load_agent("perfect").analyze(game)
    assert (game.move_name(game.start, choice.move), choice.value) == (move, value)
