"""The steps that a constraint solver tells of. Unless it is traced, nobody listens."""


class Trace:
    """A depth counts the given variables too."""

    def begin(self, givens: int) -> None:
        """A backtracking search, with so many variables given."""

    def revise(self, constraint: int) -> None:
        """A constraint has had its chance to remove values."""

    def conclude(self, is_alive: bool) -> None:
        """Inference is over, and has found a dead end or has not."""

    def choose(self, depth: int) -> None:
        """A variable is picked, and its values are put in order."""

    def assign(self, depth: int, code: int) -> None:
        """That variable is given its next value."""

    def settle(self) -> None:
        """Its other values are out of its domain. What goes from here on is inference."""

    def backtrack(self, depth: int) -> None:
        """It has no value left."""

    def solution(self) -> None:
        """Every variable has a value."""

    def place(self, variable: int) -> None:
        """A local search gives a variable its first value."""

    def flip(self, variable: int, old: int, is_random: bool) -> None:
        """It changes a variable that was in conflict."""
