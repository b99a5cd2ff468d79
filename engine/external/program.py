"""An agent in a child process, whatever protocol it speaks."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..agent import Agent, Choice, Turn
from ..game import Game
from .child import Child


class Program(Agent):
    """It is started when it is first needed. Any fault ends it, and then it is started again.

    A subclass holds the dialogue: `greet`, `begin_game`, `synchronise` and `think`.
    """

    farewell = "quit"

    def __init__(self, command: Sequence[str]) -> None:
        self.command = command
        self.timeout = 60.0
        """With no clock, the seconds after which it counts as hung."""
        self.start_up = 0.0
        """Further seconds that it may take to get ready."""
        self.megabytes: int | None = None
        self._child: Child | None = None
        self._is_ready = False

    def greet(self, child: Child, deadline: float) -> None:
        """What is said once, to a process that has just started."""
        raise NotImplementedError

    def begin_game(self, child: Child, game: Game[Any], deadline: float) -> None:
        """What is said before a game, and to a process that has started in the middle of one."""
        raise NotImplementedError

    def synchronise(self, child: Child, deadline: float) -> None:
        """What is said between two moves, off the clock."""

    def think(self, child: Child, turn: Turn) -> Choice:
        """Ask for a move."""
        raise NotImplementedError

    def prepare(self, game: Game[Any]) -> None:
        if self._child and not self._child.is_running:
            self.close()
        with self._dialogue() as child:
            self.begin_game(child, game, self._deadline())
        self._is_ready = True

    def get_ready(self, game: Game[Any]) -> None:
        """Wait until it can be asked for a move. Whoever keeps a clock calls this first."""
        if self._child is None:
            self.prepare(game)
        elif not self._is_ready:
            with self._dialogue() as child:
                self.synchronise(child, time.monotonic() + self.timeout)
            self._is_ready = True

    def choose(self, turn: Turn) -> Choice:
        self.get_ready(turn.game)
        self._is_ready = False
        with self._dialogue() as child:
            return self.think(child, turn)

    def kill(self) -> None:
        """End the process from another thread. The thread that was waiting for it sees a crash."""
        if child := self._child:
            child.kill()

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            child.send(self.farewell)
            child.close()

    def _deadline(self) -> float:
        return time.monotonic() + self.timeout + self.start_up

    @contextmanager
    def _dialogue(self) -> Iterator[Child]:
        """A dialogue that breaks off ends the process, so a late answer is never read."""
        try:
            if self._child is None:
                self._child = Child(self.command, self.megabytes)
                self.greet(self._child, self._deadline())
            yield self._child
        except BaseException:
            self.close()
            raise
