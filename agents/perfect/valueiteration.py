"""Value iteration: exact values for games whose positions repeat, or that have many players.

Each state's value is recomputed from those one move on, until none changes (Bellman, 1957). Doing
that to the whole graph at once would take hundreds of sweeps. Instead its strongly connected
components are solved one at a time, from the end of the game back. That is *topological value
iteration* (Dai and Goldsmith, 2007).

Each player maximises their own utility. A game that goes on for ever is worth 0.

stategraph   every state that can be reached, with its moves
components   Tarjan's algorithm
zerosum      interval iteration, for one player or two opponents
generalsum   policy iteration, for all other games
"""

import io
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy

from ...engine.agent import Choice, Turn
from ...engine.compiled import cache
from ...engine.compiled.bridge import rules_key, specialise, state_bytes, verdict_on
from ...engine.errors import GaveUp
from ...engine.game import CHANCE, Game
from ...engine.primitives.bits import KeepFingerprints
from ...engine.tracing.recorder import tell_of_values
from ..search.facts import NotZeroSum, UnexpectedChance
from .components import Components
from .generalsum import PolicyIteration
from .stategraph import FINISHED, StateGraph, TooLarge, fingerprint_of
from .zerosum import IntervalIteration

LONGEST_LINE = 64


class Solution(NamedTuple):
    """Arrays with a row for each state, in the order of the fingerprints."""

    fingerprints: numpy.ndarray
    values: numpy.ndarray
    """For each player. In a zero-sum game they are lower bounds, which all but meet."""
    steps: numpy.ndarray
    """Only in a zero-sum game: the expected number of moves that are left."""
    successors: numpy.ndarray
    """Only in any other game: the fingerprint of the state that the equilibrium moves to."""


def solve_components(solver: IntervalIteration | PolicyIteration) -> int:
    """It uses no rules, so it is compiled once for all games."""
    graph, components = solver.graph, solver.components
    while components.advance():
        graph.budget.listen()
        if graph.movers[components.stack[components.progress.first]] != FINISHED:
            solver.solve_component()
    return graph.facts.state_count


class ValueIteration:
    """One run, from one root."""

    def __init__(self, game: Game[Any], megabytes: int) -> None:
        bookkeeping = 64 + 16 * len(game.players)
        self.graph = StateGraph(game, megabytes * 2**20, state_bytes(game) + bookkeeping)
        components = Components(self.graph)
        self.zero_sum_solver = IntervalIteration(components)
        self.general_sum_solver = PolicyIteration(components)
        self._explore = specialise(StateGraph.explore, self.graph, game, "the graph of states")
        self._expects_zero_sum = game.zero_sum or len(game.players) == 1
        self._solve = self._specialise(self._expects_zero_sum)

    def _specialise(self, is_zero_sum: bool) -> Callable[[], int]:
        if is_zero_sum:
            return specialise(solve_components, self.zero_sum_solver, None, "value iteration")
        return specialise(solve_components, self.general_sum_solver, None, "policy iteration")

    def run(self, root: Any) -> int:
        """Returns the number of states."""
        self._explore(root)
        if self.graph.facts.is_zero_sum != self._expects_zero_sum:
            return self._specialise(self.graph.facts.is_zero_sum)()
        return self._solve()

    def solution(self) -> Solution:
        graph, nothing = self.graph, numpy.zeros(0)
        fingerprints = numpy.asarray(graph.fingerprints[: graph.facts.state_count])
        order = fingerprints.argsort()
        values = numpy.asarray(graph.values).reshape(-1, graph.seats).take(order, axis=0)
        if graph.facts.is_zero_sum:
            return Solution(fingerprints[order], values, numpy.asarray(graph.steps)[order], nothing)
        edges = numpy.asarray(self.general_sum_solver.policy)[order]
        successors = fingerprints[numpy.asarray(graph.targets)[edges]]
        return Solution(fingerprints[order], values, nothing, successors)


def _all_stages(work: ValueIteration, root: Any) -> None:
    """Never called. The cache key of saved values covers the code that this reaches."""
    work.graph.explore(root)
    solve_components(work.zero_sum_solver)
    solve_components(work.general_sum_solver)
    work.solution()


class Values:
    """The solved states of one game. Those of a typed game are kept on disk too.

    In Pig to 2, whoever first rolls more than a 1 wins. That is the first player 6 times in 7:

    >>> from plyground.engine import load_game
    >>> game = load_game("pig:goal=2")
    >>> values, turn = Values(game, megabytes=1), Turn(game, game.start)
    >>> values.solve(turn, seconds=None)
    >>> choice = values.choice(turn, vary=False)
    >>> game.move_name(game.start, choice.move), round(choice.value, 9) == round(6 / 7 - 1 / 7, 9)
    ('roll', True)
    """

    def __init__(self, game: Game[Any], megabytes: int) -> None:
        self.game, self.megabytes = game, megabytes
        self._work: ValueIteration | None = ValueIteration(game, megabytes)
        tier = verdict_on(game).tier
        self._key = rules_key(_all_stages, self._work, game) if tier == "typed" else None
        # The everyday tier has fingerprints of its own, so it must be asked for each one.
        self._fingerprint_of = (
            specialise(fingerprint_of, game, game, "the table of values")
            if tier == "everyday"
            else partial(fingerprint_of, game)
        )
        self._solution = Solution(*[numpy.zeros(0, numpy.int64)] * 4)
        self._keep = KeepFingerprints()
        self._load(game.start)

    def solve(self, turn: Turn, seconds: float | None) -> None:
        """Make sure that a turn's state, and so all that can follow it, is solved."""
        if self._row_of(turn.state) is not None or self._load(turn.state):
            return
        work, self._work = self._work or ValueIteration(self.game, self.megabytes), None
        try:
            count = turn.run(lambda: work.run(turn.state), work.graph.budget, seconds, None)
        except TooLarge:
            raise too_large(self.game, self.megabytes) from None
        self._solution, facts = work.solution(), work.graph.facts
        if facts.has_chance and not self.game.has_chance:
            UnexpectedChance().note(self.game)
        if self.game.zero_sum and not facts.is_zero_sum:
            NotZeroSum().note(self.game)
        if self._key and count > 10_000:
            saved = io.BytesIO()
            for array in self._solution:
                numpy.save(saved, array)
            cache.save(self._name(turn.state), saved.getvalue())

    def choice(self, turn: Turn, vary: bool) -> Choice:
        """The best move in a solved state. With `vary`, the seed picks among equal ones."""
        game, state, line = turn.game, turn.state, []
        while state.to_move != CHANCE and not game.finished(state) and len(line) < LONGEST_LINE:
            best = self._best_moves(state)
            line.append(turn.rng.choice(best) if vary and len(best) > 1 else best[0])
            state = game.play(state, line[-1])
        mover = turn.state.to_move
        after = {move: self._utilities(row) for move, row in self._rows_after(turn.state).items()}
        values = {move: each[mover] for move, each in after.items()}
        how = "Value iteration has solved every state that can be reached, so look each move up."
        tell_of_values(game, turn.state, how, values)
        return Choice(
            line[0],
            after[line[0]][mover],
            depth=len(line),
            exact=True,
            line=tuple(line),
            values=values if turn.detail == "all" else None,
            utilities=after[line[0]],
        )

    @property
    def _is_zero_sum(self) -> bool:
        return len(self._solution.steps) > 0

    def _best_moves(self, state: Any) -> list[int]:
        """Of the moves that keep the value, the fastest if it is above 0, the slowest if below."""
        fingerprints, values, steps, successors = self._solution
        row, rows, mover = self._row_of(state), self._rows_after(state), state.to_move
        if not self._is_zero_sum:  # Another move, as good for the mover, might upset the others.
            return [move for move in rows if fingerprints[rows[move]] == successors[row]]
        best = [move for move in rows if -values[rows[move], 1 - mover] >= values[row, mover]]
        if values[row].max() <= 0:
            return best
        wanted = (min if values[row, mover] > 0 else max)(steps[rows[move]] for move in best)
        return [move for move in best if steps[rows[move]] == wanted]

    def _utilities(self, row: int) -> tuple[float, ...]:
        values = self._solution.values[row].tolist()
        if self._is_zero_sum:
            value = shortest_between(values[0], -values[1])
            return (value, 0.0 - value)[: len(self.game.players)]
        noise = 1e-13 * max(map(abs, values)) if self.game.has_chance else 0.0
        return tuple(shortest_between(value - noise, value + noise) for value in values)

    def _row_of(self, state: Any) -> int | None:
        fingerprints, wanted = self._solution.fingerprints, self._fingerprint_of(state)
        row = int(numpy.searchsorted(fingerprints, wanted))
        return row if row < len(fingerprints) and fingerprints[row] == wanted else None

    def _rows_after(self, state: Any) -> dict[int, Any]:
        return {move: self._row_of(self.game.play(state, move)) for move in self.game.moves(state)}

    def _name(self, root: Any) -> str:
        return f"{self._key}-{fingerprint_of(self.game, root) % 2**64:x}.values"

    def _load(self, root: Any) -> bool:
        saved = cache.load(self._name(root)) if self._key else None
        if saved:
            stream = io.BytesIO(saved)
            self._solution = Solution(*(numpy.load(stream) for _ in Solution._fields))
        return bool(saved)


def shortest_between(low: float, high: float) -> float:
    """A number within bounds that has no more digits than they justify.

    >>> shortest_between(0.19999999999998, 0.20000000000001), shortest_between(-1e-17, 2e-17)
    (0.2, 0.0)
    """
    if low <= 0 <= high:
        return 0.0
    rounded = (float(f"{low / 2 + high / 2:.{digits}g}") for digits in range(1, 18))
    return next((number for number in rounded if low <= number <= high), low)


def too_large(game: Game[Any], megabytes: int) -> GaveUp:
    return GaveUp(
        f"{game.title} has too many positions from here to solve in the memory limit of "
        f"{megabytes:,} MB. Raise the limit (--memory), or start from a later position"
    )
