"""The steps that a depth-limited search tells of. Unless it is traced, nobody listens."""

from typing import Any


class Trace:
    """A ply is always that of the state which the step is about."""

    def begin(self, state: Any, depth: int, every_move: bool) -> None:
        """A search of the root to one depth."""

    def enter(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> None:
        """A state whose children are to be searched."""

    def leaf(self, state: Any, value: float, ply: int) -> None:
        """A finished game, or a state at the horizon."""

    def table_hit(self, value: float, ply: int) -> None:
        """The transposition table settles the state that was just entered."""

    def descend(self, move: int, ply: int) -> None:
        """The move whose child comes next."""

    def back_up(self, best: float, alpha: float, beta: float, ply: int) -> None:
        """How a state stands, now that one more child has a value."""

    def choose(self, move: int) -> None:
        """The best move at the root."""

    def leave(self, value: float, ply: int) -> None:
        """The value that a state returns."""

    def weigh(self, probability: float, total: float, ply: int) -> None:
        """One more outcome has been added to a chance state's average."""

    def probe(self, state: Any, move: int, ply: int) -> None:
        """Star2 is about to try one move after an outcome."""

    def narrow(self, outcome: Any, low: float, high: float, ply: int) -> None:
        """What Star1 and Star2 now know of an outcome, and of the average."""
