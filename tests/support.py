"""What the tests share: data files, brute force, and games made to order."""

import csv
import functools
import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import pytest

from plyground.engine import CHANCE, Game, Puzzle, Referee, load_agent, load_game
from plyground.engine.files.textinput import read_text
from plyground.engine.game import random_game
from plyground.engine.plugins.registry import registered
from plyground.frontends.common.setup import GameSetup

ROOT = Path(__file__).parents[1]
DATA = ROOT.parent / "shared" / "data"
NIM = f"{ROOT}/examples/nim.py:Nim"
KALAH = f"{ROOT}/examples/kalah.py:Kalah"
BREAKTHROUGH = f"{ROOT}/examples/breakthrough.py"
HANOI = f"{ROOT}/examples/hanoi.py:Hanoi"
MAGIC = f"{ROOT}/examples/magic.py:Magic"
SHORTENED = {"pig": "pig:goal=12", "war": "war:board=village,rules=battle,coin=0.5"}
PUZZLES = [n for n, point in sorted(registered("game").items()) if issubclass(point.load(), Puzzle)]
GAMES = sorted(registered("game").keys() - {*PUZZLES})
PLAYABLE = [*(SHORTENED.get(name, name) for name in GAMES), NIM, f"{KALAH}:seeds=1"]
# A shell that runs the tests in the background makes every child deaf to Ctrl-C.
HEAR = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
COMMAND = [sys.executable, "-c", f"{HEAR}; from plyground.frontends.cli import main; main()"]


def slow(*values):
    """A case for `parametrize` that only `make test-slow` runs."""
    return pytest.param(*values, marks=pytest.mark.slow)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def rows(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def row(self):
        (only,) = self.rows
        return only


def spawn(*arguments, **environment):
    """Run a command line in a process of its own."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        capture_output=True,
        text=True,
        env=os.environ | environment,
        timeout=300,
    )
    return Outcome(done.returncode, done.stdout, done.stderr)


def data(name):
    if not (DATA / name).exists():
        pytest.skip("the public test data is not beside the checkout")
    return DATA / name


def table(name):
    with data(name).open() as file:
        return list(csv.DictReader(file, delimiter="," if name.endswith(".csv") else "\t"))


def instances(spec, name):
    """The puzzles in a public file."""
    puzzle = load_game(spec)
    return [puzzle.read(lines) for lines in puzzle.split(read_text(data(name)), name)]


def setup(spec, *seats, moves="", seed=1):
    referee = Referee(load_game(spec), seed=seed)
    referee.play_all(moves)
    return GameSetup(spec, referee, list(seats))


def ending(spec, *seats, longest=40, left=12):
    """A game to play out. One that would be long is played at random until it is nearly over."""
    game, rng = setup(spec, *seats), random.Random(0)
    referee = game.referee
    while not referee.finished:
        moves = [*referee.legal_moves.values()]
        referee.roll() if referee.to_move == CHANCE else referee.play(rng.choice(moves))
    game.go_to(len(referee.history) - left if len(referee.history) > longest else 0)
    while any(len([*random_game(game.game, referee.state, rng, 99)]) > longest for _ in range(20)):
        if not referee.history or len(referee.undone) == 1:
            break
        referee.redo()  # From here it could still go on for long.
    referee.undone.clear()
    return game


def until(condition, poll=lambda: None):
    """Poll until something holds. The limit is only there so that a hang fails."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        poll()
        time.sleep(0.001)


def clicks_for_a_move(picker, rng):
    """The cells or the button to click, in turn, for some legal move."""
    ways = [gesture.cells[len(picker.selected) :] for gesture in picker.gestures]
    return rng.choice(ways + [(name,) for name in picker.buttons])


def clicks_towards_a_solution(session):
    """The cells and buttons to click for each move of a puzzle's solution."""
    solver, picker = load_agent("solver"), session.picker
    solver.prepare(session.game)
    while not session.referee.finished:
        move = session.referee.turn().ask(solver).move
        keyed = [
            (cell, key)
            for cell, keys in picker.keypads.items()
            for key in keys
            if cell and keys[key] == move
        ]
        clicked = [g.cells[len(picker.selected) :] for g in picker.gestures if g.move == move]
        yield [*keyed, *clicked, *((name,) for name, m in picker.buttons.items() if m == move)][0]


def after(game, moves):
    referee = Referee(game)
    referee.play_all(moves)
    return referee.state


def playout(game, seed):
    return list(random_game(game, game.start, random.Random(seed), 10_000))


def decisions(game, seed):
    """The states of a random game in which a player has to choose."""
    return [s for s in playout(game, seed) if not game.finished(s) and s.to_move != CHANCE]


def distance_to_win(game):
    """By brute force, for a game in which two players alternate."""

    @functools.cache
    def merit(state):
        """For the mover: 100 less the plies to a win, its negative for a loss, or 0."""
        if game.finished(state):
            return 100 * game.utility(state, state.to_move)
        best = max(-merit(child) for child in game.next_states(state))
        return best - (best > 0) + (best < 0)

    return merit


def reachable(game):
    seen, pending = {game.start}, [game.start]
    while pending:
        state = pending.pop()
        if not game.finished(state):
            fresh = set(game.next_states(state)) - seen
            seen |= fresh
            pending += fresh
    return seen


def brute_force(game, player):
    """value(state, depth): the textbook definition, with no pruning. Chance takes no depth."""

    @functools.cache
    def value(state, depth=10**6):
        if game.finished(state):
            return game.utility(state, player)
        if depth == 0:
            return game.evaluate(state, player)
        moves = list(game.moves(state))
        if state.to_move == CHANCE:
            return sum(
                game.probability(state, m) * value(game.play(state, m), depth) for m in moves
            )
        values = [value(game.play(state, m), depth - (depth < 10**6)) for m in moves]
        return max(values) if state.to_move == player else min(values)

    return value


class Node(NamedTuple):
    index: int
    to_move: int


class RandomGraph(Game):
    """A random game with extra turns, and with states that recur at different depths."""

    players = ("max", "min")
    utility_range = (-5, 5)
    zero_sum = True

    def __init__(self, seed, size=40, chance=0.0, compiled=True):
        rng = random.Random(seed)
        self.compiled, self.has_chance = compiled, chance > 0
        self.movers = [
            CHANCE if n and rng.random() < chance else rng.randrange(2) for n in range(size)
        ]
        self.counts = [
            0 if n >= size - 6 or (n and rng.random() < 0.1) else rng.randint(1, 4)
            for n in range(size)
        ]
        self.movers = [m if count else 0 for m, count in zip(self.movers, self.counts, strict=True)]
        self.children = [
            [min(size - 1, n + rng.randint(1, 9)) for _ in range(4)] for n in range(size)
        ]
        self.payoffs = [float(rng.randint(-5, 5)) for _ in range(size)]
        self.guesses = [rng.randint(-19, 19) / 4 for _ in range(size)]
        self.odds = []
        for count in self.counts:
            weights = [rng.randint(1, 9) ** 2 for _ in range(4)]
            self.odds.append([weight / sum(weights[: count or 4]) for weight in weights])
        self.start = Node(0, self.movers[0])

    def moves(self, state):
        return range(self.counts[state.index])

    def play(self, state, move):
        child = self.children[state.index][move]
        return Node(child, self.movers[child])

    def probability(self, state, move):
        return self.odds[state.index][move]

    def finished(self, state):
        return self.counts[state.index] == 0

    def utility(self, state, player):
        return self.payoffs[state.index] * (1 - 2 * player)

    def evaluate(self, state, player):
        return self.guesses[state.index] * (1 - 2 * player)

    def priority(self, state, move):
        return (state.index * 7 + move * 3) % 5
