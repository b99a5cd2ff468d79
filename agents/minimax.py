"""Minimax (von Neumann, 1928; Shannon, 1950): look at every line, and assume best play by all.

Russell and Norvig, "Optimal Decisions in Games". Tic-tac-toe is a draw:

>>> from plyground.engine import load_game
>>> choice = Minimax().analyze(load_game("tictactoe"))
>>> choice.value, choice.nodes
(0, 549945)
"""

import math
import random
from typing import Annotated, Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.compiled.bridge import specialise
from ..engine.game import CHANCE, Game, random_game
from ..engine.primitives.budget import MAX_PLY
from .search.deepening import Root
from .search.facts import UnexpectedChance
from .search.lookahead import Lookahead, refuse_chance, table_for
from .search.options import require_limits
from .search.restart import restarting
from .search.slots import NO_MOVE

AFFORDABLE = 2_000_000
"""The size of tree that minimax takes on when it is given no limit."""


def minimax(search: "MinimaxSearch", state: Any, depth: int, ply: int) -> float:
    """The value of a state, looking `depth` plies ahead."""
    game, table, trace = search.game, search.table, search.trace
    search.variation.clear(ply)
    if game.finished(state):
        return search.utility(state, ply)
    if depth == 0 or ply == MAX_PLY:
        return search.evaluation(state, ply)
    if state.to_move == CHANCE:
        raise UnexpectedChance

    trace.enter(state, depth, -math.inf, math.inf, ply)
    probe = table.probe(search.hash_key(state), depth, -math.inf, math.inf, ply)
    if probe.is_cutoff:
        trace.table_hit(probe.value, ply)
        return probe.value

    maximising = state.to_move == search.viewpoint.player
    best, best_move = -math.inf if maximising else math.inf, NO_MOVE
    for move in search.order.moves(state, probe, depth, ply):
        search.budget.spend()
        trace.descend(move, ply)
        child = game.play(state, move)
        if depth > 1:
            value = minimax(search, child, depth - 1, ply + 1)
        else:
            value = search.leaf_value(child, ply + 1)
        if (maximising and value > best) or (not maximising and value < best):
            best, best_move = value, move
            search.variation.extend(ply, move)
        trace.back_up(best, -math.inf, math.inf, ply)

    table.store(probe, best, best_move, depth)
    trace.leave(best, ply)
    return best


class MinimaxSearch(Lookahead):
    title, prunes = "minimax", False

    def __init__(self, game: Game[Any], megabytes: float) -> None:
        super().__init__(game, table_for(game, megabytes), ordering=False)
        self._minimax = specialise(minimax, self, game, self.title)

    def value(self, state: Any, depth: int, alpha: float) -> float:
        return self._minimax(state, depth, 1)


class Minimax(Agent):
    """Looks at every line. With no limit given, as deep as about two million positions allow."""

    def __init__(
        self,
        depth: Annotated[int | None, "plies to look ahead"] = None,
        time: Annotated[float | None, "seconds a move"] = None,
        nodes: Annotated[int | None, "positions a move"] = None,
        memo: Annotated[bool, "remember positions already valued"] = False,
    ) -> None:
        require_limits(depth, time, nodes)
        self.depth, self.time, self.nodes, self.memo = depth, time, nodes, memo

    def accept(self, game: Game[Any]) -> None:
        refuse_chance(game, "minimax")

    def prepare(self, game: Game[Any]) -> None:
        self.accept(game)
        self._search = MinimaxSearch(game, 8 if self.memo else 0)

    @restarting
    def choose(self, turn: Turn) -> Choice:
        if self.time or self.nodes or (turn.seconds and not self.depth):
            depths = range(1, (self.depth or MAX_PLY) + 1)
        else:
            depths = [self.depth or affordable_depth(turn.game, turn.state)]
        self._search.begin(turn.state.to_move, any_depth=False)
        return Root(self._search, turn).deepen(depths, self.time, self.nodes)


def affordable_depth(game: Game[Any], state: Any) -> int:
    """The greatest depth whose tree is affordable, by Knuth's estimate from random games."""
    probes, rng = 20, random.Random(0)
    widths = [0.0] * MAX_PLY
    for _ in range(probes):
        width = 1 / probes
        for ply, reached in enumerate(random_game(game, state, rng, MAX_PLY - 1)):
            if game.finished(reached) or width > AFFORDABLE:
                break
            width *= len(list(game.moves(reached)))
            widths[ply] += width
    size = 0.0
    for depth, width in enumerate(widths):
        size += width
        if size > AFFORDABLE:
            return max(1, depth)
    return MAX_PLY
