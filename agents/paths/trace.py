"""The steps that a path search tells of. Unless it is traced, nobody listens."""

from typing import Any


class Trace:
    """Nodes go by the search's own numbers. In a depth-first search that is their depth."""

    def begin(self, bound: float) -> None:
        """A depth-first search from the root."""

    def generate(self, node: int, f: float) -> None:
        """A node has joined the frontier."""

    def replace(self, node: int) -> None:
        """The node that is generated next is a cheaper way to this one's state."""

    def skip(self, state: Any, parent: int, move: int) -> None:
        """A child is not kept."""

    def expand(self, node: int) -> None:
        """A node is taken from the frontier."""

    def visit(self, state: Any, cost: float, depth: int) -> None:
        """A depth-first search goes down to a state."""

    def turn_down(self, state: Any, depth: int) -> None:
        """It will not go down to this one."""

    def retreat(self, depth: int) -> None:
        """It has tried all the moves at this depth."""

    def forget(self, node: int, f: float) -> None:
        """SMA* drops a leaf."""

    def meet(self, node: int, cost: float) -> None:
        """The two halves of a bidirectional search have found their cheapest join so far."""
