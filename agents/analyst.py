"""What each move of a position is worth, for a person who studies it.

Three sources are merged. The opening book and the exact solver give proofs. Alpha-beta gives
proofs and, where the evaluation has a known scale, estimates. Elsewhere Monte Carlo search does.
"""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..engine.agent import Agent, Appraisal, Choice, Turn
from ..engine.analysis import has_known_scale
from ..engine.game import Game
from ..engine.primitives.budget import Stopped
from .expectiminimax import Expectiminimax
from .mcts.agent import Mcts
from .perfect.agent import book_for
from .perfect.nullwindow import Solver, TooLong, can_solve, score_table
from .perfect.shallow import solver_for
from .search.restart import restarting

FIRST_SPELL, LONGEST_SPELL, SOLVER_AFTER, MEGABYTES = 0.1, 3.0, 1.0, 64
"""The sources take turns, in spells that double. The solver joins after so many seconds."""


class Analyst(Agent):
    seconds = 1.0
    tell: Callable[[Choice], object] = id
    """Is given the findings after each spell."""

    def prepare(self, game: Game[Any]) -> None:
        self._search, self._book = Expectiminimax(memory=MEGABYTES), book_for(game, None)
        self._search.prepare(game)
        self._simulation = self._solver = None
        suits_rave = getattr(game, "suits_rave", False)
        if suits_rave or not has_known_scale(game):
            self._simulation = Mcts(rave=suits_rave)
            self._simulation.prepare(game)
        self._can_solve = can_solve(game) and not game.repeats

    @restarting
    def choose(self, turn: Turn) -> Choice:
        proofs = {move: proof for move in turn.moves if (proof := self._from_book(turn, move))}
        spent, spell, best = 0.0, FIRST_SPELL, None
        while True:
            began, spell = time.perf_counter(), min(spell, max(self.seconds - spent, 0.01))
            best = self._estimate(turn, spell, proofs, best)
            spent += time.perf_counter() - began
            if self._can_solve and SOLVER_AFTER < spent < self.seconds and not turn.stopped:
                self.tell(so_far := _merged(best, proofs, turn))
                self._solve(turn, so_far, proofs, spell)
                spent += spell
            self.tell(merged := _merged(best, proofs, turn))
            if merged.exact or turn.stopped or spent >= self.seconds:
                return merged
            spell = min(2 * spell, LONGEST_SPELL)

    def _estimate(
        self, turn: Turn, seconds: float, proofs: dict[int, Appraisal], before: Choice | None
    ) -> Choice:
        found = self._search.think(turn, seconds / (4 if self._simulation else 1), None)
        _keep_proofs(found, proofs)
        if self._simulation and len(proofs) < len(turn.moves):
            _keep_proofs(found := self._simulation.think(turn, 0.75 * seconds, None), proofs)
            return found
        return before if before and before.depth > found.depth else found

    def _from_book(self, turn: Turn, move: int) -> Appraisal | None:
        game, child = turn.game, turn.game.play(turn.state, move)
        found = self._book.look_up(child) if self._book and not game.finished(child) else None
        if not found or (score := found[1].score) is None:
            return None
        is_ours = child.to_move == turn.state.to_move
        return _proof(turn, (move, found[0]), score if is_ours else -score)

    def _solve(
        self, turn: Turn, best: Choice, proofs: dict[int, Appraisal], seconds: float
    ) -> None:
        solver: Solver = self._solver or solver_for(turn.game)(turn.game, score_table(MEGABYTES))
        self._solver = solver

        def solve_each() -> None:
            for move in (move for move in best.appraisals or () if move not in proofs):
                proofs[move] = _proof(turn, (move,), solver.score_after(turn.state, move))

        with suppress(Stopped, TooLong):
            turn.run(solve_each, solver.budget, seconds, None)


def _proof(turn: Turn, line: tuple[int, ...], score: int) -> Appraisal:
    length = getattr(turn.game, "plies_to_end", None)
    plies = length(turn.state, score) if length and score else None
    return Appraisal(turn.game.score_utility(score), True, plies, line)


def _keep_proofs(choice: Choice, proofs: dict[int, Appraisal]) -> None:
    for move, found in (choice.appraisals or {}).items():
        if found.exact and len(found.line) >= len(proofs.get(move, found).line):
            proofs[move] = found._replace(plies=proofs.get(move, found).plies or found.plies)


def _merged(estimate: Choice, proofs: dict[int, Appraisal], turn: Turn) -> Choice:
    """The appraisals come best first. Of the unproved moves, the search's own choice leads."""
    found = {**(estimate.appraisals or {}), **proofs}
    if not found:
        return Choice(estimate.move, appraisals={})
    leader = max((each.value for each in found.values() if not each.exact), default=0.0)

    def merit(move: int) -> tuple[float, bool, float]:
        value, is_exact, plies, _ = found[move]
        haste = math.copysign(plies or math.inf, -value)
        is_choice = move == estimate.move and not is_exact
        return leader if is_choice else value, is_choice, haste

    ranked = {move: found[move] for move in sorted(found, key=merit, reverse=True)}
    move, best = next(iter(ranked.items()))
    values = {move: each.value for move, each in ranked.items()}
    is_exact, learned = len(proofs) == len(turn.moves), estimate.learned
    return Choice(
        move,
        best.value,
        estimate.depth,
        turn.nodes,
        0.0,
        is_exact,
        best.line,
        values,
        learned=learned,
        appraisals=ranked,
    )
