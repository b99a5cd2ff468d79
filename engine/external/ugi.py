"""An agent in another process, spoken to over UGI, the Universal Game Interface.

Outcomes of chance are sent as moves. Plyground's own server adds three things, which other programs
need not know: the option `Seed`, the word `utility` in `info`, and `info string forfeit`.
"""

import itertools
import os
import queue
import signal
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any

from ..agent import Agent, Choice, Turn
from ..errors import InputError, quote
from ..game import Game

LONGEST_LINE = 2**16
COMPILE_SECONDS = 60
_ASIDES = ("info", "id", "option", "readyok", "response")


class Forfeit(InputError):
    """An agent has lost the right to go on. `reason` is one word, as the log has it."""

    def __init__(self, reason: str, detail: str = "") -> None:
        super().__init__(detail or reason)
        self.reason = reason


class Program(Agent):
    """It is started when it is first needed, and again after a fault."""

    def __init__(self, command: Sequence[str], setup: Sequence[str] = (), go: str = "") -> None:
        self.command, self.setup, self.go = command, setup, go
        self.timeout, self.is_ours = 60.0, False
        self._process: subprocess.Popen[bytes] | None = None

    def prepare(self, game: Game[Any]) -> None:
        deadline = time.monotonic() + self.timeout + COMPILE_SECONDS * self.is_ours
        if self._process is None or self._process.poll() is not None:
            self._start()
            self._send("ugi")
            self._await("ugiok", deadline)
            self._send(*self.setup, "isready")
            self._await("readyok", deadline)
        self._send("uginewgame", "isready")
        self._await("readyok", deadline)

    def choose(self, turn: Turn) -> Choice:
        game, facts = turn.game, dict[str, str]()
        start, moves = turn.record()
        position = "startpos" if start == game.start else f"fen {game.format_position(start)}"
        if self.is_ours:
            self._send(f"setoption name Seed value {turn.seed}")
        self._send(
            f"position {position} moves {' '.join(moves)}" if moves else f"position {position}"
        )
        self._send(f"go {self._limits(turn)}".strip())
        deadline, has_stopped = time.monotonic() + (turn.patience or self.timeout), False
        while (words := self._read(deadline))[:1] != ["bestmove"]:
            if words and words[0] not in _ASIDES:
                raise self._fault("rubbish", f"it answered {quote(' '.join(words))}")
            if words[1:2] != ["string"]:
                facts |= dict(itertools.pairwise(words))
            if turn.stopped and not has_stopped:
                self._send("stop")
                has_stopped, deadline = True, min(deadline, time.monotonic() + 1)
        try:
            move = game.parse_move(turn.state, " ".join(words[1:2]))
        except InputError as error:
            raise self._fault("illegal-move", str(error)) from None
        depth, nodes = (int(_number(facts.get(name)) or 0) for name in ("depth", "nodes"))
        centi = _number(facts.get("cp"))
        value = _number(facts.get("utility")) if "utility" in facts else centi and centi / 100
        return Choice(move, value, depth, nodes)

    def close(self) -> None:
        if self._process:
            self._end()
        self._process = None

    def _limits(self, turn: Turn) -> str:
        limits = [self.go] if self.go else []
        if turn.clocks:
            times = (f"p{n}time {int(1000 * left)}" for n, left in enumerate(turn.clocks, start=1))
            limits += [*times, *(f"p{n}inc {int(1000 * turn.increment)}" for n in (1, 2))]
        if turn.move_time:
            limits.append(f"movetime {max(1, int(1000 * turn.move_time))}")
        return " ".join(limits) or "movetime 1000" * (not self.is_ours)

    def _start(self) -> None:
        self.close()
        try:
            self._process = process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        except OSError as error:
            raise Forfeit("crash", f"cannot start {self.command[0]}: {error.strerror}") from None
        self._heard, self._unsaid = queue.Queue[bytes](1000), queue.SimpleQueue[bytes]()
        # Threads do the reading and the writing, so a program that stalls cannot stall this one.
        for pump, *ends in ((_listen, process, self._heard), (_speak, process.stdin, self._unsaid)):
            threading.Thread(target=pump, args=ends, daemon=True).start()
        self._end = weakref.finalize(self, _end, process, self._unsaid)

    def _send(self, *lines: str) -> None:
        self._unsaid.put("".join(f"{line}\n" for line in lines).encode())

    def _read(self, deadline: float) -> list[str]:
        """The words of the next line, or none if there is no line for a moment."""
        if time.monotonic() > deadline:
            raise self._fault("time", "it did not answer in time")
        try:
            line = self._heard.get(timeout=0.02)
        except queue.Empty:
            return []
        if not line and self._process:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
            raise self._fault("crash", f"its process ended, with status {self._process.poll()}")
        words = line.decode(errors="replace").split()
        if self.is_ours and words[:3] == ["info", "string", "forfeit"]:
            raise self._fault(words[3], " ".join(words[4:]))
        return words

    def _await(self, word: str, deadline: float) -> None:
        while self._read(deadline)[:1] != [word]:
            pass

    def _fault(self, reason: str, detail: str) -> Forfeit:
        self.close()
        return Forfeit(reason, detail)


def served(game: str, agent: str) -> Program:
    """One of Plyground's agents, run by `plyground ugi`."""
    program = Program(
        [sys.executable, "-P", "-m", "plyground.engine.external.ugiserver", game, agent]
    )
    program.is_ours = True
    return program


def _number(text: str | None) -> float | None:
    with suppress(ValueError):
        if text is not None and abs(number := float(text)) < 1e18:
            return number
    return None


def _listen(process: Any, heard: queue.Queue[bytes]) -> None:
    with process.stdout as stream:
        while True:
            line = stream.readline(LONGEST_LINE)
            while heard.full() and process.returncode is None:
                time.sleep(0.01)
            with suppress(queue.Full):
                heard.put_nowait(line)
            if not line:
                return


def _speak(stream: IO[bytes], unsaid: queue.SimpleQueue[bytes]) -> None:
    with suppress(OSError), stream:
        while text := unsaid.get():
            stream.write(text)
            stream.flush()


def _end(process: subprocess.Popen[bytes], unsaid: queue.SimpleQueue[bytes]) -> None:
    """Ask a program to quit, then make sure of it and of whatever it started."""
    unsaid.put(b"quit\n")
    unsaid.put(b"")
    with suppress(subprocess.TimeoutExpired):
        process.wait(0.1)
    with suppress(OSError):
        process.kill() if sys.platform == "win32" else os.killpg(process.pid, signal.SIGKILL)
    process.wait()
