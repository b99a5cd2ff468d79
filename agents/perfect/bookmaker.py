"""Builds an opening book, for the positions that `perfect` can meet in its own games.

For each seat in turn, it follows the book's one move for that seat and every move of the others,
a ply at a time. A line ends where solving has become quick.
"""

import queue
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any, NamedTuple

from ...engine.agent import Turn
from ...engine.game import Game
from ...engine.learning.book import Book, Page
from .agent import Perfect

CARRIED = 0.5
"""After a best reply, the table knows much from the turn before, and hides how hard a position is.
It is then taken to be at least this much as hard as that turn was; or on a seat's first
turn, as the hardest so far.
"""


class Spot(NamedTuple):
    """A state that the player in some seat can meet."""

    state: Any
    moves: str
    seat: int
    before: Page | None = None
    """The page of that player's last turn, with its nodes as they were judged."""


class Bookmaker:
    def __init__(
        self, book: Book, plies: int, quick: int, jobs: int, megabytes: int | None
    ) -> None:
        """A line ends after so many plies, or where a position takes fewer than `quick` nodes."""
        self.book, self.plies, self.quick, self.jobs = book, plies, quick, jobs
        self.game: Game[Any] = book.game
        self._solver = Perfect(memory=megabytes, vary=False, book="none")
        self._hardest = 0
        self._idle: queue.SimpleQueue[Perfect] = queue.SimpleQueue()

    def pages(self, on_ply: Callable[[int, int], None]) -> Generator[Page, None, None]:
        """The pages that the book lacks, as they are found.

        `on_ply` is told of each ply that lacks some, and how many.
        """
        game, met = self.game, set()
        spots = [Spot(game.start, "", seat) for seat in range(len(game.players))]
        for ply in range(self.plies + 1):
            fresh = []
            for spot in spots:
                key = self.book.key(spot.state), spot.seat
                if key not in met and not game.finished(spot.state):
                    met.add(key)
                    fresh.append(spot)
            own = (spot for spot in fresh if spot.state.to_move == spot.seat)
            if missing := [spot for spot in own if not self.book.look_up(spot.state)]:
                on_ply(ply, len(missing))
                yield from self._solve(missing)
            spots = [onward for spot in fresh for onward in self._onward(spot)]

    def _onward(self, spot: Spot) -> Iterator[Spot]:
        game, moves, before = self.game, [*self.game.moves(spot.state)], spot.before
        if spot.state.to_move == spot.seat and (found := self.book.look_up(spot.state)):
            best, page = found
            if before is None:
                page = page._replace(nodes=max(page.nodes, int(CARRIED * self._hardest)))
            elif (before.value, before.score) == (page.value, page.score):
                page = page._replace(nodes=max(page.nodes, int(CARRIED * before.nodes)))
            self._hardest = max(self._hardest, page.nodes)
            if page.nodes < self.quick:
                return
            moves, before = [best], page
        for move in moves:
            line = f"{spot.moves} {game.move_name(spot.state, move)}".strip()
            yield Spot(game.play(spot.state, move), line, spot.seat, before)

    def _solve(self, spots: list[Spot]) -> Iterator[Page]:
        if self._idle.empty():
            self._solver.prepare(self.game)
            for solver in self._solver.colleagues(self.game, self.jobs):
                self._idle.put(solver)
        turns = [Turn(self.game, spot.state, 0, "move") for spot in spots]
        with ThreadPoolExecutor(self._idle.qsize()) as pool:
            try:
                jobs = zip(spots, turns, strict=True)
                for done in as_completed(pool.submit(self._page, *job) for job in jobs):
                    self.book.add(done.result())
                    yield done.result()
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
                for turn in turns:
                    turn.stop()

    def _page(self, spot: Spot, turn: Turn) -> Page:
        solver = self._idle.get()
        try:
            choice = turn.ask(solver)
        finally:
            self._idle.put(solver)
        best = self.game.move_name(spot.state, choice.move)
        return Page(spot.moves, best, choice.value or 0, choice.score, choice.nodes)
