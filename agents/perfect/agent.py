"""Exact play, by whichever exact method suits the game."""

import copy
import ctypes
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from typing import Annotated, Any

from ...engine.agent import Agent, Choice, Turn
from ...engine.compiled.bridge import state_bytes
from ...engine.errors import GaveUp, require_between
from ...engine.game import Game, sample_games
from ...engine.learning.book import Book, read_book
from ...engine.primitives.budget import MAX_PLY, Stopped
from ...engine.rules.notes import is_sampled
from ...engine.tracing.recorder import tell_of_values
from ..expectiminimax import search_for
from ..search.deepening import Root, with_true_utility
from ..search.options import Threads, require_limits, require_threads
from ..search.restart import restarting
from ..search.slots import Slot
from ..search.table import MAX_MEGABYTES
from ..search.threads import with_helpers
from .nullwindow import Solver, TooLong, can_solve, score_table
from .shallow import solver_for
from .valueiteration import Values, too_large

TABLE_MEGABYTES, GRAPH_MEGABYTES = 128, 1024

OVERRUN = 100
"""A search with chance prunes little, so it is hopeless at this many times its table's size."""

DEPTHS = (*range(1, 65), 96, 128, 192, 256, 384, 512, MAX_PLY)
SMALL_GAME = 20_000
"""States. Up to about so many, a game whose facts were only sampled is looked at whole."""


class Perfect(Agent):
    """Plays exactly: the fastest win, the slowest loss, the best odds. Can take long."""

    def __init__(
        self,
        time: Annotated[
            float | None, "seconds after which it plays the move that looks best"
        ] = None,
        memory: Annotated[int | None, "megabytes: 128 for a table, 1024 for all states"] = None,
        vary: Annotated[bool, "let the seed pick among equal moves, which takes longer"] = True,
        threads: Threads = 1,
        book: Annotated[
            str | None, "a file made by book, or none; by default the game's own"
        ] = None,
    ) -> None:
        require_limits(None, time, None)
        require_between("memory", memory, 1, MAX_MEGABYTES)
        require_threads(threads)
        self.time, self.memory, self.vary = time, memory, vary
        self.threads, self.book = threads, book

    def accept(self, game: Game[Any]) -> None:
        if self.book:
            book_for(game, self.book)

    def prepare(self, game: Game[Any]) -> None:
        self._book, megabytes = book_for(game, self.book), self.memory or TABLE_MEGABYTES
        self._small: Values | None = None
        if game.repeats or not (game.zero_sum or len(game.players) == 1):
            self._method = Values(game, self.memory or GRAPH_MEGABYTES)
        elif can_solve(game):
            solver = partial(solver_for(game), game)
            self._method = with_helpers(solver, score_table(megabytes), self.threads)
        else:
            self._method = search_for(game, megabytes, self.threads)
            if any(is_sampled(game, fact) for fact in ("zero_sum", "repeats")) or is_long(game):
                enough = 1 + SMALL_GAME * (state_bytes(game) + 200) // 2**20
                self._small = Values(game, min(enough, self.memory or enough))

    def colleagues(self, game: Game[Any], most: int) -> "list[Perfect]":
        """This prepared agent, and others that are worth running beside it on other positions."""
        if isinstance(self._method, Values):
            return [self]  # It solves all positions in one go.
        others = [copy.copy(self) for _ in range(most - 1)]
        for other in others:
            if isinstance(self._method, Solver):
                other._method = solver_for(game)(game, self._method.table.for_another_thread())
            else:
                other.prepare(game)
        return [self, *others]

    @restarting
    def choose(self, turn: Turn) -> Choice:
        if turn.detail != "all" and (choice := from_book(self._book, turn)):
            return choice
        if self._small and (choice := self._if_small(self._small, turn)):
            return choice
        if isinstance(self._method, Solver):
            try:
                return self._solve(self._method, turn)
            except TooLong:
                self._method = Values(turn.game, self.memory or GRAPH_MEGABYTES)
        if isinstance(self._method, Values):
            return self._look_up(self._method, turn)
        megabytes, nodes = self.memory or TABLE_MEGABYTES, None
        if turn.game.has_chance and not self.time:
            nodes = OVERRUN * megabytes * 2**20 // ctypes.sizeof(Slot)
        self._method.begin(turn.state.to_move, any_depth=True)
        root = Root(self._method, turn)
        choice = root.deepen(DEPTHS, self.time, nodes)
        if choice.exact or self.time or turn.seconds or turn.stopped:
            return choice
        if root.met_limit:
            raise too_large(turn.game, megabytes)
        # Lines longer than any search: positions repeat after all, or the game is very long.
        self._method = Values(turn.game, self.memory or GRAPH_MEGABYTES)
        return self._look_up(self._method, turn)

    def _if_small(self, values: Values, turn: Turn) -> Choice | None:
        """Pruning could hide an ending that is not zero-sum, and a search is slow on long lines."""
        seconds = self.time or turn.seconds
        try:
            values.solve(turn, seconds and seconds / 4)
        except (GaveUp, Stopped):
            return None
        return with_true_utility(values.choice(turn, self.vary), turn)

    def _solve(self, solver: Solver, turn: Turn) -> Choice:
        game, state, best = turn.game, turn.state, guess(turn)
        moves = promising_first(game, state)
        if self.vary:
            moves = turn.rng.sample(turn.moves, len(turn.moves))

        def solve() -> None:
            nonlocal best
            score, move = solver.together(lambda each: each.best(state, moves))
            best = Choice(move, game.score_utility(score), exact=True, score=score, line=(move,))
            if turn.detail == "all":
                scores = solver.together(
                    lambda each: {m: each.score_after(state, m) for m in turn.moves}
                )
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

    def _look_up(self, solved: Values, turn: Turn) -> Choice:
        try:
            solved.solve(turn, self.time)
        except Stopped:
            return guess(turn)
        return solved.choice(turn, self.vary)


def is_long(game: Game[Any]) -> bool:
    return max(map(len, sample_games(game))) > 200


def book_for(game: Game[Any], name: str | None) -> Book | None:
    if name is None:
        return game.opening_book and _own_book(game)
    return None if name.lower() == "none" else read_book(name, game)


@lru_cache(maxsize=2)
def _own_book(game: Game[Any]) -> Book:
    return read_book(game.opening_book or "", game)


def from_book(book: Book | None, turn: Turn) -> Choice | None:
    if not (book and (found := book.look_up(turn.state))):
        return None
    move, page = found
    tell_of_values(turn.game, turn.state, "The opening book has this position.", {move: page.value})
    return Choice(move, page.value, exact=True, score=page.score)


def promising_first(game: Game[Any], state: Any) -> list[int]:
    return sorted(game.sensible_moves(state), key=lambda move: -game.priority(state, move))


def guess(turn: Turn) -> Choice:
    """What to answer if there is no time to find out."""
    game, state = turn.game, turn.state
    move = max(turn.moves, key=lambda move: game.priority(state, move))
    return Choice(move, game.evaluate(state, state.to_move))
