"""Serves an agent over UGI on standard input and output."""

import itertools
import os
import random
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from importlib.metadata import version
from typing import NoReturn

from ..agent import Agent, Choice, Turn
from ..errors import IllegalMove, InputError, quote
from ..game import CHANCE, random_move
from ..plugins.options import options_of
from ..plugins.registry import find_class, load_agent, load_game, parse_spec
from ..primitives.budget import MAX_PLY
from ..referee import Referee
from ..rules.location import error_location

QUIT_SECONDS = 0.3
LINGER_SECONDS = 20
"""Commands may be piped in, so after the end of the input their answers are still wanted."""

FOREVER_SECONDS = 10**6
_MOST = {"depth": MAX_PLY, "nodes": 10**18}


class Server:
    """Slow work is done in a thread, so that `stop`, `query` and `quit` are always heard."""

    def __init__(self, game: str, agent: str, say: Callable[[str], None]) -> None:
        self.game, self.spec, self.say = load_game(game), parse_spec(agent), say
        self.referee, self._is_valid = Referee(self.game), True
        """After a bad `position`, the referee has the part that was good."""
        self._seeds, self._limits, self._position = _seeds(None), dict[str, str](), list[str]()
        self._agent: Agent | None = None
        self._turns: list[Turn] = []
        """Those that have been asked for, and not yet answered."""
        self._busy: threading.Thread | None = None

    def run(self, lines: Iterable[str]) -> None:
        seconds = LINGER_SECONDS
        for line in lines:
            command, *words = line.split() or [""]
            if command == "quit":
                self._stop()
                seconds = QUIT_SECONDS
                break
            try:
                self._obey(command, words)
            except Exception as error:  # Whoever asked is waiting, so there must be an answer.
                self.say(f"info string error: {_described(error)}")
                if answer := {"go": "bestmove none", "query": "response none"}.get(command):
                    self.say(answer)
        if any(turn.move_time == FOREVER_SECONDS for turn in [*self._turns]):
            self._stop()  # Nobody is left to say it.
        if self._busy:
            self._busy.join(seconds)

    def _obey(self, command: str, words: list[str]) -> None:
        if command == "ugi":
            self.say(f"id name Plyground {version('plyground')} {self.spec}")
            self.say("id author The Plyground developers")
            self.say("option name Seed type string default random\nugiok")
        elif command == "isready" and self._turns:
            self.say("readyok")
        elif command == "isready":
            self._later(self._get_ready, "readyok")
        elif command == "uginewgame":
            self._later(self._dismiss)
            self._set_position(["startpos"])
        elif command == "setoption" and [word.lower() for word in words[:2]] == ["name", "seed"]:
            self._seeds = _seeds(None if words[-1] == "random" else _whole("Seed", words[-1]))
        elif command == "position":
            self._set_position(words)
        elif command == "query":
            self.say(f"response {self._answer(' '.join(words))}")
        elif command == "go":
            self._go(words)
        elif command == "stop":
            self._stop()
        elif command not in ("", "setoption"):
            raise InputError(f"cannot do {quote(command)}")

    def _later(self, work: Callable[[], str | None], otherwise: str = "") -> None:
        """Do work after all that came before, and say its answer or else why it failed."""
        earlier = self._busy

        def run() -> None:
            if earlier:
                earlier.join()
            answer = otherwise
            try:
                answer = work() or otherwise
            except BaseException as error:
                self.say(f"info string forfeit {_reason(error)} {_described(error)}")
            if answer:
                self.say(answer)

        self._busy = threading.Thread(target=run, daemon=True)
        self._busy.start()

    def _get_ready(self) -> None:
        if self._agent is None:
            known = options_of(find_class("agent", self.spec))
            limits = {name: value for name, value in self._limits.items() if name in known}
            agent = load_agent(str(self.spec._replace(settings=self.spec.settings | limits)))
            agent.prepare(self.game)
            self._agent = agent

    def _dismiss(self) -> None:
        agent, self._agent = self._agent, None
        if agent:
            agent.close()

    def _stop(self) -> None:
        for turn in [*self._turns]:
            turn.stop()

    def _set_position(self, words: list[str]) -> None:
        split = words.index("moves") if "moves" in words else len(words)
        words, known = [*words[:split], "moves", *words[split + 1 :]], self._position
        self._is_valid, self._position = False, []
        if not (known and words[: len(known)] == known):  # Else the game has gone on.
            if words[0] not in ("startpos", "fen"):
                raise InputError("a position begins with startpos or fen")
            text = " ".join(words[1:split])
            start = self.game.parse_position(text) if words[0] == "fen" else None
            self.referee, known = Referee(self.game, start), words[: split + 1]
        for name in words[len(known) :]:
            self.referee.play(name)
        self._is_valid, self._position = True, words

    def _answer(self, question: str) -> str:
        """A game cannot go on from a bad position, so it is over, but it has no result."""
        referee = self.referee
        if question == "gameover":
            return str(not self._is_valid or referee.finished).lower()
        if question == "p1turn":
            return str(self.game.mover(referee.state) == 0).lower()
        if question != "result":
            raise InputError(f"unknown query {quote(question)}")
        if not (self._is_valid and referee.finished):
            return "none"
        return "draw" if referee.winner is None else f"p{referee.winner + 1}win"

    def _go(self, words: list[str]) -> None:
        if not self._is_valid:
            raise InputError("there is no valid position")
        state, seed = self.referee.state, next(self._seeds)
        if self.referee.to_move == CHANCE:  # The client has no dice, or it would have rolled.
            outcome = self.game.move_name(state, random_move(self.game, state, random.Random(seed)))
            self._later(lambda: f"bestmove {outcome}")
            return
        given = {
            name: _whole(name, text)
            for name, text in itertools.pairwise(words)
            if name in _MOST or name.endswith(("time", "inc"))
        }
        limits = {name: max(1, min(given[name], _MOST[name])) for name in _MOST if name in given}
        turn = self.referee.turn("move", self._inform)
        turn.seed, turn.depth = seed, limits.get("depth")
        _set_clock(turn, given, "infinite" in words)

        def think() -> str:
            try:
                if (settings := {name: str(n) for name, n in limits.items()}) != self._limits:
                    self._limits = settings
                    self._dismiss()
                self._get_ready()
                choice = turn.ask(self._agent or Agent())
            finally:
                self._turns.remove(turn)
            self._inform(choice)
            return f"bestmove {self.game.move_name(state, choice.move)}"

        self._turns.append(turn)
        self._later(think, "bestmove none")

    def _inform(self, choice: Choice) -> None:
        score = ""
        with suppress(TypeError, ValueError, OverflowError):
            value = float(choice.value)  # pyright: ignore[reportArgumentType]
            score = f" score cp {round(100 * value)} utility {value}"
        effort = f"depth {choice.depth} nodes {choice.nodes} time {int(1000 * choice.seconds)}"
        self.say(f"info {effort}{score}")


def _seeds(seed: int | None) -> Iterator[int]:
    """One for each move: first the seed itself, and then others that follow from it."""
    if seed is not None:
        yield seed
    rng = random.Random(seed)
    while True:
        yield rng.getrandbits(64)


def _set_clock(turn: Turn, given: dict[str, int], is_infinite: bool) -> None:
    """A time of 0 or less means that there is none left, not that there is no limit."""
    seconds = {name: max(1, given[name]) / 1000 for name in given if name.endswith("time")}
    seat, seats = turn.state.to_move + 1, range(1, len(turn.game.players) + 1)
    turn.set_clock(
        FOREVER_SECONDS if is_infinite else seconds.get("movetime"),
        [seconds.get(f"p{n}time", 0) for n in seats] if f"p{seat}time" in seconds else None,
        max(0, given.get(f"p{seat}inc", 0)) / 1000,
    )


def _whole(name: str, text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise InputError(f"{name} must be a whole number, not {quote(text)}") from None


def _reason(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "memory"
    return "illegal-move" if isinstance(error, IllegalMove) else "error"


def _described(error: BaseException) -> str:
    return " ".join((error_location(error) or str(error) or repr(error)).split())


def serve(game: str, agent: str) -> NoReturn:
    """Keep the real input and output for the protocol, so that an agent's prints do no harm."""
    requests = os.fdopen(os.dup(0), encoding="utf-8", errors="replace")
    answers, lock = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="replace"), threading.Lock()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def say(line: str) -> None:
        with lock, suppress(OSError):
            print(line, file=answers, flush=True)

    Server(game, agent, say).run(requests)
    os._exit(0)  # An agent that hangs must not keep the process alive.


if __name__ == "__main__":
    serve(*sys.argv[1:])
