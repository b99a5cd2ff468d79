"""Time controls, and keeping the time in one game."""

import math
from dataclasses import dataclass

from ..agent import Turn
from ..errors import InputError, require_between
from ..external.child import Forfeit


@dataclass(frozen=True)
class Clock:
    """All in seconds. An agent forfeits when its overruns in one game add up to over the margin."""

    move: float | None = None
    base: float | None = None
    increment: float = 0.0
    margin: float = 0.5
    timeout: float = 60.0
    """With no other limit, how long an outside agent may take before it counts as hung."""

    def __post_init__(self) -> None:
        for name in ("move", "base", "timeout"):
            require_between(f"the clock's {name}", getattr(self, name), 0.001, 10**6)
        for name in ("increment", "margin"):
            require_between(f"the clock's {name}", getattr(self, name), 0, 10**6)

    @classmethod
    def of(cls, move: float | None, control: str | float | None, **leeway: float) -> "Clock":
        """A `control` of `60+0.5` is the seconds for the game, and those added after each move."""
        if control in (None, ""):
            return cls(move, **leeway)
        base, _, increment = (text := str(control)).partition("+")
        try:
            seconds = float(base), float(increment or 0)
        except ValueError:
            raise InputError(f"write the clock in seconds, as 60 or 60+0.5, not {text!r}") from None
        return cls(move, *seconds, **leeway)


class Timekeeper:
    """What each seat has left, of its time and of its margin.

    >>> timekeeper = Timekeeper(Clock(base=1, increment=0.125), seats=2)
    >>> timekeeper.charge(0, 1.25)
    >>> timekeeper.left, timekeeper.margins
    ([0.125, 1], [0.25, 0.5])
    """

    def __init__(self, clock: Clock, seats: int) -> None:
        self.clock = clock
        self.left, self.margins = [clock.base or math.inf] * seats, [clock.margin] * seats

    def offer(self, turn: Turn) -> None:
        """Tell the mover how much time there is."""
        clock, margin = self.clock, self.margins[turn.state.to_move]
        turn.set_clock(clock.move, [*self.left] if clock.base else None, clock.increment, margin)

    def charge(self, seat: int, taken: float) -> None:
        """Take a move's seconds from the clock, and any overrun from the margin."""
        limit, margin = min(self.left[seat], self.clock.move or math.inf), self.margins[seat]
        if taken > limit + margin:
            raise Forfeit(
                "time",
                f"it took {taken:.2f} s of {limit:.2f} s, with {margin:.2f} s of margin left",
            )
        self.margins[seat] -= max(0.0, taken - limit)
        self.left[seat] = max(0.0, self.left[seat] - taken) + self.clock.increment
