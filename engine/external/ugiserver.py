"""Serves an agent over UGI on standard input and output."""

import itertools
import os
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.metadata import version
from typing import NoReturn

from ..agent import Agent, Choice, Turn
from ..errors import IllegalMove, InputError
from ..plugins.options import options_of
from ..plugins.registry import find_class, load_agent, load_game, parse_spec
from ..referee import Referee
from ..rules.location import error_location

LINGER_SECONDS = 20


class Server:
    """Slow work is done in a thread, so that `stop` and the end of the input are always heard."""

    def __init__(self, game: str, agent: str, say: Callable[[str], None]) -> None:
        self.game, self.spec, self.say = load_game(game), parse_spec(agent), say
        self.referee: Referee | None = Referee(self.game)
        self.seed, self._limits, self._position = 0, dict[str, str](), list[str]()
        self._agent: Agent | None = None
        self._turn: Turn | None = None
        self._busy: threading.Thread | None = None

    def run(self, lines: Iterable[str]) -> None:
        for line in lines:
            command, *words = line.split() or [""]
            if command == "quit":
                break
            try:
                self._obey(command, words)
            except ValueError as error:
                self.say(f"info string error: {error}")
                if command == "go":
                    self.say("bestmove none")
        if self._busy:  # Commands may have been piped in, and then their answers are still wanted.
            self._busy.join(LINGER_SECONDS)

    def _obey(self, command: str, words: list[str]) -> None:
        if command == "ugi":
            self.say(f"id name Plyground {version('plyground')} {self.spec}")
            self.say("id author The Plyground developers")
            self.say("option name Seed type string default 0\nugiok")
        elif command == "isready" and self._turn:
            self.say("readyok")
        elif command == "isready":
            self._later(self._get_ready, "readyok")
        elif command == "uginewgame":
            self._later(lambda: setattr(self, "_agent", None))
            self._set_position(["startpos"])
        elif command == "setoption" and [word.lower() for word in words[:2]] == ["name", "seed"]:
            self.seed = int(words[-1])
        elif command == "position":
            self._set_position(words)
        elif command == "query" and self.referee:
            self.say(f"response {_answer(self.referee, ' '.join(words))}")
        elif command == "go":
            self._go(words)
        elif command == "stop" and self._turn:
            self._turn.stop()
        elif command not in ("", "stop", "setoption"):
            raise InputError(f"cannot do {command!r}")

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
                reason = "illegal-move" if isinstance(error, IllegalMove) else "error"
                detail = " ".join((error_location(error) or str(error) or repr(error)).split())
                self.say(f"info string forfeit {reason} {detail}")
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

    def _set_position(self, words: list[str]) -> None:
        split = words.index("moves") if "moves" in words else len(words)
        words, known, referee = (
            [*words[:split], "moves", *words[split + 1 :]],
            self._position,
            self.referee,
        )
        self.referee, self._position = None, []
        if not (referee and known and words[: len(known)] == known):  # Else the game has gone on.
            start = (
                self.game.parse_position(" ".join(words[1:split])) if words[0] == "fen" else None
            )
            referee, known = Referee(self.game, start), words[: split + 1]
        for name in words[len(known) :]:
            referee.play(name)
        self.referee, self._position = referee, words

    def _go(self, words: list[str]) -> None:
        if self.referee is None:
            raise InputError("there is no valid position")
        given, state = dict(itertools.pairwise(words)), self.referee.state
        seconds = {key: int(given[key]) / 1000 for key in given if key.endswith(("time", "inc"))}
        clocks = [seconds.get(f"p{n + 1}time", 0) for n in range(len(self.game.players))]
        turn = Turn(self.game, state, self.seed, "move", self._inform)
        move_time = 10**6 if "infinite" in words else seconds.get("movetime")
        increment = seconds.get(f"p{state.to_move + 1}inc", 0)
        turn.set_clock(move_time, clocks if "p1time" in seconds else None, increment)
        limits = {name: given[name] for name in ("depth", "nodes") if name in given}

        def think() -> str:
            try:
                if limits != self._limits:
                    self._limits, self._agent = limits, None
                self._get_ready()
                choice = turn.ask(self._agent or Agent())
            finally:
                self._turn = None if self._turn is turn else self._turn
            self._inform(choice)
            return f"bestmove {self.game.move_name(state, choice.move)}"

        self._turn = turn
        self._later(think, "bestmove none")

    def _inform(self, choice: Choice) -> None:
        score = ""
        with suppress(TypeError, ValueError, OverflowError):
            value = float(choice.value)  # pyright: ignore[reportArgumentType]
            score = f" score cp {round(100 * value)} utility {value}"
        effort = f"depth {choice.depth} nodes {choice.nodes} time {int(1000 * choice.seconds)}"
        self.say(f"info {effort}{score}")


def _answer(referee: Referee, question: str) -> str:
    if question == "gameover":
        return str(referee.finished).lower()
    if question == "p1turn":
        return str(referee.game.mover(referee.state) == 0).lower()
    if question == "result":
        winner = referee.winner
        return "none" if not referee.finished else "draw" if winner is None else f"p{winner + 1}win"
    raise InputError(f"unknown query {question!r}")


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
