"""Exact play, by whichever exact method suits the game."""

from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any

from ..engine.agent import Agent, Choice, Turn
from ..engine.budget import MAX_PLY, Stopped
from ..engine.errors import require_between
from ..engine.game import Game
from .alphabeta import AlphaBetaSearch
from .deepening import Root, require_limits
from .lookahead import refuse_chance
from .solver import Solver, can_solve
from .table import MAX_MEGABYTES


class Perfect(Agent):
    """Searches to the end of the game: the fastest win or the slowest loss. Can take long."""

    def __init__(
        self,
        time: Annotated[float | None, "seconds after which it settles for a guess"] = None,
        memory: Annotated[int, "megabytes of table"] = 128,
        vary: Annotated[bool, "let the seed pick among equal moves, which takes longer"] = True,
    ) -> None:
        require_limits(None, time, None)
        require_between("memory", memory, 1, MAX_MEGABYTES)
        self.time, self.memory, self.vary = time, memory, vary

    def prepare(self, game: Game[Any]) -> None:
        refuse_chance(game, "perfect")
        self._method = (Solver if can_solve(game) else AlphaBetaSearch)(game, self.memory)

    def choose(self, turn: Turn) -> Choice:
        if isinstance(self._method, Solver):
            return self._solve(self._method, turn)
        self._method.begin(turn.state.to_move, any_depth=True)
        return Root(self._method, turn).deepen(range(1, MAX_PLY + 1), self.time, None)

    def _solve(self, solver: Solver, turn: Turn) -> Choice:
        game, state = turn.game, turn.state
        moves = promising_first(game, state)
        best = Choice(moves[0], game.evaluate(state, state.to_move))
        if self.vary:
            moves = turn.rng.sample(turn.moves, len(turn.moves))

        def solve() -> None:
            nonlocal best
            score = solver.score(state)
            move = solver.first_to_reach(state, moves, score)
            best = Choice(move, game.score_utility(score), exact=True, score=score, line=(move,))
            if turn.detail == "all":
                scores = {move: solver.score_after(state, move) for move in turn.moves}
                best = replace(best, values={m: game.score_utility(s) for m, s in scores.items()})
            before, after = state, game.play(state, move)
            while turn.detail != "move" and not game.finished(after):
                score *= 1 if after.to_move == before.to_move else -1
                move = solver.first_to_reach(after, promising_first(game, after), score)
                best = replace(best, line=(*best.line, move))
                before, after = after, game.play(after, move)

        solver.reached.ply = 0
        with suppress(Stopped):
            turn.run(solve, solver.budget, self.time, None)
        return replace(best, depth=max(solver.reached.ply + 1, len(best.line)))


def promising_first(game: Game[Any], state: Any) -> list[int]:
    return sorted(game.sensible_moves(state), key=lambda move: -game.priority(state, move))
