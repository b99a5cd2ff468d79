"""Value iteration: exact values for games whose positions repeat, or that have many players.

Each state's value is recomputed from those one move on, until none changes. Doing that to the whole
graph at once would take hundreds of sweeps. Instead it is cut into *components*, within which each
state can lead to each other, and those are settled one at a time, from the end of the game back.

Each player maximises their own utility. A game that goes on for ever is worth 0.
"""

import io
from functools import partial
from typing import Any

import numpy

from ...engine.agent import Choice, Turn
from ...engine.compiled import cache
from ...engine.compiled.bridge import rules_key, specialise, state_bytes, verdict_on
from ...engine.errors import GaveUp
from ...engine.game import CHANCE, Game
from ...engine.primitives.bits import KeepFingerprints
from ...engine.primitives.memory import indices
from .stategraph import FINISHED, StateGraph, TooLarge, tag_of

DISCOUNT = 1 - 2.0**-44
"""Makes a sooner win better, or a player who is sure to win might go round in circles."""

TOLERANCE = 1e-14
MOST_SWEEPS = 100_000
SETTLED = 2**31 - 1


def iterate(work: "Iteration", root: Any) -> int:
    """Value every state from a root. Tarjan's algorithm finds the components, last ones first."""
    graph = work.graph
    graph.explore(root)
    depth = waiting = visited = 0
    work.path[0] = 0
    while depth >= 0:
        number = work.path[depth]
        if not work.order[number]:
            visited += 1
            work.order[number] = work.reach[number] = visited
            work.next_edge[number] = graph.first_edge[number]
        if work.next_edge[number] < graph.first_edge[number + 1]:
            target = graph.targets[work.next_edge[number]]
            if work.order[target]:
                work.reach[number] = min(work.reach[number], work.reach[target])
                work.next_edge[number] += 1
            else:
                depth += 1
                work.path[depth] = target
            continue
        depth -= 1
        work.waiting[waiting] = number
        waiting += 1
        if work.reach[number] == work.order[number]:  # Nothing below it leads back above it.
            first = waiting - 1
            while first and work.order[work.waiting[first - 1]] > work.order[number]:
                first -= 1
            work.settle(first, waiting)
            waiting = first
    return graph.size.states


class Iteration:
    def __init__(self, game: Game[Any], megabytes: int) -> None:
        bookkeeping = 48 + 16 * len(game.players)
        self.graph = graph = StateGraph(game, megabytes * 2**20, state_bytes(game) + bookkeeping)
        self.order, self.reach = indices(graph.capacity), indices(graph.capacity)
        """When each state was first visited, and the earliest visit that it leads back to."""
        self.path, self.next_edge = indices(graph.capacity), indices(graph.capacity)
        self.waiting = indices(graph.capacity)
        """Visited states whose component is not complete yet."""
        self.run = specialise(iterate, self, game, "value iteration")

    def settle(self, first: int, end: int) -> None:
        """Sweep one component, whose ways out are all settled, until its values stand still."""
        for _ in range(MOST_SWEEPS):
            self.graph.budget.listen()
            change = 0.0
            for place in range(first, end):
                change = max(change, self.update(self.waiting[place]))
            if change <= TOLERANCE:
                for place in range(first, end):
                    self.reach[self.waiting[place]] = SETTLED
                return
        raise GaveUp("the values of this game do not settle")

    def update(self, number: int) -> float:
        """Recompute a state's values. Returns how far they moved, relative to their size."""
        graph, seats, values = self.graph, self.graph.seats, self.graph.values
        mover, first, end = (
            graph.movers[number],
            graph.first_edge[number],
            graph.first_edge[number + 1],
        )
        if mover == FINISHED:
            return 0.0
        best = graph.targets[first]
        if mover != CHANCE:
            for edge in range(first + 1, end):
                if values[graph.targets[edge] * seats + mover] > values[best * seats + mover]:
                    best = graph.targets[edge]
        change = 0.0
        for seat in range(seats):
            if mover == CHANCE:
                value = 0.0
                for edge in range(first, end):
                    value += graph.probabilities[edge] * values[graph.targets[edge] * seats + seat]
            else:
                value = DISCOUNT * values[best * seats + seat]
            change = max(change, abs(value - values[number * seats + seat]) / (1 + abs(value)))
            values[number * seats + seat] = value
        return change


class Values:
    """The solved states of one game. Those of a typed game are kept on disk too."""

    def __init__(self, game: Game[Any], megabytes: int) -> None:
        self.game, self.megabytes = game, megabytes
        self._work: Iteration | None = Iteration(game, megabytes)
        tier = verdict_on(game).tier
        self._key = rules_key(iterate, self._work, game) if tier == "typed" else None
        # The everyday tier has fingerprints of its own, so it must be asked for each tag.
        self._tag_of = (
            specialise(tag_of, game, game, "the table of values")
            if tier == "everyday"
            else partial(tag_of, game)
        )
        self._tags, self._values = numpy.zeros(0, numpy.int64), numpy.zeros((0, 0))
        self._keep = KeepFingerprints()
        self._load(game.start)

    def of(self, state: Any) -> tuple[float, ...] | None:
        """Each player's expected utility, if the state is solved."""
        tag = self._tag_of(state)
        place = numpy.searchsorted(self._tags, tag)
        if place == len(self._tags) or self._tags[place] != tag:
            return None
        return tuple(self._values[place].tolist())

    def solve(self, turn: Turn, seconds: float | None) -> None:
        """Make sure that a turn's state, and so all that can follow it, is solved."""
        if self.of(turn.state) or self._load(turn.state):
            return
        work, self._work = self._work or Iteration(self.game, self.megabytes), None
        try:
            count = turn.run(lambda: work.run(turn.state), work.graph.budget, seconds, None)
        except TooLarge:
            raise too_large(self.game, self.megabytes) from None
        tags = numpy.asarray(work.graph.tags[:count])
        order = tags.argsort()
        values = numpy.asarray(work.graph.values).reshape(-1, len(self.game.players))
        self._tags, self._values = tags[order], values[order]
        if self._key and count > 10_000:
            saved = io.BytesIO()
            numpy.savez(saved, tags=self._tags, values=self._values)
            cache.save(self._name(turn.state), saved.getvalue())

    def choice(self, turn: Turn, vary: bool) -> Choice:
        """The best move in a solved state. With `vary`, the seed picks among equal ones."""
        game, state = turn.game, turn.state

        def outlooks(state: Any) -> dict[int, tuple[float, ...]]:
            return {move: self.of(game.play(state, move)) or () for move in game.moves(state)}

        line = []
        while state.to_move != CHANCE and not game.finished(state) and len(line) < 64:
            own = {move: outlook[state.to_move] for move, outlook in outlooks(state).items()}
            best = [move for move, value in own.items() if value == max(own.values())]
            # With more players, which of two equal moves is made can change everyone's values.
            line.append(turn.rng.choice(best) if vary and game.zero_sum else best[0])
            state = game.play(state, line[-1])
        # Rounding takes out the discount, which is all that a game without chance has there.
        digits, mover = 12 if game.has_chance else 8, turn.state.to_move
        shown = {m: tuple(round(v, digits) for v in o) for m, o in outlooks(turn.state).items()}
        return Choice(
            line[0],
            shown[line[0]][mover],
            depth=len(line),
            exact=True,
            line=tuple(line),
            values={m: o[mover] for m, o in shown.items()} if turn.detail == "all" else None,
            utilities=shown[line[0]],
        )

    def _name(self, root: Any) -> str:
        return f"{self._key}-{tag_of(self.game, root) % 2**64:x}.values"

    def _load(self, root: Any) -> bool:
        saved = cache.load(self._name(root)) if self._key else None
        if saved:
            with numpy.load(io.BytesIO(saved), allow_pickle=False) as arrays:
                self._tags, self._values = arrays["tags"], arrays["values"]
        return bool(saved)


def too_large(game: Game[Any], megabytes: int) -> GaveUp:
    return GaveUp(
        f"{game.title} has too many positions from here to solve in the memory limit of "
        f"{megabytes:,} MB. Raise the limit (--memory), or start from a later position"
    )
