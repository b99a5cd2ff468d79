"""What the everyday tier tells an author about code that it cannot compile."""

from typing import NamedTuple

from ...primitives.memory import NotCompilable


class Refusal(NotCompilable):
    """A value or a piece of code has no compiled form."""

    def __init__(self, what: str, advice: str) -> None:
        super().__init__(f"{what}; {advice}")
        self.what, self.advice = what, advice


class TooLarge(Refusal):
    """A number has more bits than compiled code can hold."""


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


class Blocker(NamedTuple):
    """Something that Python has to run, and how to write it so that it compiles."""

    place: Place | None
    what: str
    advice: str
    is_fatal: bool = False
    """Whether it keeps all the rules interpreted, and not only the calls that reach it."""

    def __str__(self) -> str:
        return f"{f'{self.place}: ' if self.place else ''}{self.what}; {self.advice}"
