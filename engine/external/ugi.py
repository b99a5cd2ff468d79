"""The client's side of UGI, the Universal Game Interface.

Outcomes of chance are sent as moves. Plyground's own server adds three things, which other programs
need not know: the option `Seed`, the word `utility` in `info`, and `info string forfeit`.
"""

import itertools
import math
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..agent import Choice, Turn
from ..errors import InputError, quote
from ..game import Game
from .child import Child, Forfeit
from .program import Program

COMPILE_SECONDS = 60
STOP_SECONDS = 1
"""When its move is no longer wanted, how long a program has to obey `stop`."""

_ASIDES = ("info", "id", "option", "readyok", "response")


class Limits(NamedTuple):
    """What is asked for on each move, besides keeping to the clock."""

    depth: int | None = None
    seconds: float | None = None
    nodes: int | None = None


@dataclass
class Findings:
    """The latest that `info` lines have said."""

    game: Game[Any]
    value: float | None = None
    depth: int = 0
    nodes: int = 0

    def add(self, words: Sequence[str]) -> None:
        fields = itertools.takewhile(lambda word: word != "string", words)
        given = {
            name: number
            for name, text in itertools.pairwise(fields)
            if (number := _number(text)) is not None
        }
        self.nodes = int(given.get("nodes", self.nodes))
        if given.get("multipv", 1) > 1:  # It is about a move that is not the best.
            return
        self.depth = int(given.get("depth", self.depth))
        if "utility" in given:
            self.value = given["utility"]
        elif "mate" in given:
            wins = given["mate"] > 0
            extreme = self.game.utility_range[wins]
            self.value = extreme if math.isfinite(extreme) else 1 if wins else -1
        elif "cp" in given:
            self.value = given["cp"] / 100


class UgiProgram(Program):
    def __init__(
        self,
        command: Sequence[str],
        options: Mapping[str, str] | None = None,
        limits: Limits | None = None,
    ) -> None:
        super().__init__(command)
        self.options, self.limits = options or {}, limits or Limits()
        self.is_ours = self._takes_seeds = False
        self._lag = 0.0
        """By how much it last overran a `movetime`."""

    def greet(self, child: Child, deadline: float) -> None:
        child.send("ugi")
        while (words := self._read(child, deadline))[:1] != ["ugiok"]:
            if words[:3] == ["id", "name", "Plyground"]:
                self._takes_seeds = "seed" not in map(str.lower, self.options)
        child.send(*(f"setoption name {n} value {value}" for n, value in self.options.items()))
        self.synchronise(child, deadline)

    def begin_game(self, child: Child, game: Game[Any], deadline: float) -> None:
        child.send("uginewgame")
        self.synchronise(child, deadline)

    def synchronise(self, child: Child, deadline: float) -> None:
        child.send("isready")
        while self._read(child, deadline)[:1] != ["readyok"]:
            pass

    def think(self, child: Child, turn: Turn) -> Choice:
        seed = [f"setoption name Seed value {turn.seed}"] if self._takes_seeds else []
        go, seconds = self._go(turn)
        began, findings = time.monotonic(), Findings(turn.game)
        child.send(*seed, _position(turn), go)
        usual = self.timeout + (self.limits.seconds or 0)
        deadline = began + (usual if turn.patience is None else turn.patience)
        # One `go` holds one kind of limit. The others are kept by saying `stop`.
        stop_at = began + seconds if self.limits.depth or self.limits.nodes else math.inf
        most_nodes, has_stopped = (self.limits.depth and self.limits.nodes) or math.inf, False
        while (words := self._read(child, deadline))[:1] != ["bestmove"]:
            if words and words[0] not in _ASIDES:
                raise Forfeit("rubbish", f"it answered {quote(' '.join(words))}")
            if words[:1] == ["info"]:
                findings.add(words)
            if turn.stopped:
                deadline = min(deadline, time.monotonic() + STOP_SECONDS)
            is_due = turn.stopped or time.monotonic() >= stop_at or findings.nodes >= most_nodes
            if is_due and not has_stopped:
                child.send("stop")
                has_stopped = True
        self._lag = max(0.0, time.monotonic() - began - seconds)
        try:
            move = turn.game.parse_move(turn.state, " ".join(words[1:2]))
        except InputError as error:
            raise Forfeit("illegal-move", str(error)) from None
        return Choice(move, findings.value, findings.depth, findings.nodes)

    def _go(self, turn: Turn) -> tuple[str, float]:
        """The command, and the seconds that the move should take at most."""
        depth, own, nodes = self.limits
        seconds = min(own or math.inf, turn.seconds or math.inf)
        if depth or nodes:
            return f"go depth {depth}" if depth else f"go nodes {nodes}", seconds
        if turn.clocks and not (own or turn.move_time):
            seats = range(1, len(turn.clocks) + 1)
            times = (f"p{n}time {_milliseconds(turn.clocks[n - 1])}" for n in seats)
            increments = (f"p{n}inc {round(1000 * turn.increment)}" for n in seats)
            return " ".join(["go", *times, *increments]), math.inf
        if turn.move_time and not turn.clocks:
            # Many programs answer just after their time, and in a long game that would add up.
            seconds = min(own or math.inf, max(turn.move_time - self._lag, turn.move_time / 2))
        if seconds < math.inf:
            return f"go movetime {_milliseconds(seconds)}", seconds
        return "go" if self.is_ours else "go movetime 1000", math.inf

    def _read(self, child: Child, deadline: float) -> list[str]:
        """The words of the next line, or none if there is no line for a moment."""
        words = (child.read(deadline) or "").split()
        if self.is_ours and words[:3] == ["info", "string", "forfeit"]:
            raise Forfeit(words[3], " ".join(words[4:]))
        return words


def server_command(game: str, agent: str) -> list[str]:
    return [sys.executable, "-P", "-m", "plyground.engine.external.ugiserver", game, agent]


def served(game: str, agent: str) -> Program:
    """One of Plyground's agents, run by `plyground ugi`."""
    program = UgiProgram(server_command(game, agent))
    program.is_ours, program.start_up = True, COMPILE_SECONDS
    return program


def _position(turn: Turn) -> str:
    start, moves = turn.record()
    place = "startpos" if start == turn.game.start else f"fen {turn.game.format_position(start)}"
    return " ".join(["position", place, *(["moves", *moves] if moves else [])])


def _milliseconds(seconds: float) -> int:
    """Never 0, which many programs take for no limit."""
    return max(1, round(1000 * seconds))


def _number(text: str) -> float | None:
    with suppress(ValueError):
        if abs(number := float(text)) < 1e18:
            return number
    return None
