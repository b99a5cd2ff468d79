"""Terms and rewriting rules."""

from collections.abc import Iterator
from typing import NamedTuple


class Term(NamedTuple):
    head: str
    arguments: tuple["Term", ...] = ()
    is_variable: bool = False

    def __str__(self) -> str:
        return self.head + f"({', '.join(map(str, self.arguments))})" * bool(self.arguments)

    def parts(self) -> Iterator["Term"]:
        yield self
        for argument in self.arguments:
            yield from argument.parts()


class Rule(NamedTuple):
    left: Term
    right: Term

    def __str__(self) -> str:
        return f"{self.left} -> {self.right}"
