"""Playing at a prompt, one line at a time."""

import sys

from ...engine.agent import Agent, Turn
from ...engine.errors import GaveUp, InputError
from ...engine.game import CHANCE
from ...engine.inspection.text import TextWriter
from ...engine.inspection.tracer import Subject, trace_task
from ...engine.puzzle import Puzzle
from ...engine.solving import task_of
from ...engine.tracing.recorder import Recorder
from ..common import saves
from ..common.par import find_par, has_cost, verdict
from ..common.setup import GameSetup
from ..wording import effort, plain, printable, some_of
from .board import picture
from .console import out, write_trace

HELP = "Type a move, or one of: moves, hint, undo, redo, save, help, quit."


class Prompt:
    def __init__(self, setup: GameSetup) -> None:
        self.setup, self.referee = setup, setup.referee

    def run(self) -> None:
        setup, referee = self.setup, self.referee
        for agent in filter(None, setup.agents):
            agent.prepare(referee.game)
        out.print(plain(referee.game.title, "bold"))
        if (method := setup.watched_method) and not referee.finished:
            self._show_search(method)
        if setup.has_person:
            out.print(plain(HELP, "dim"))
        while (seat := referee.to_move) is not None or self._is_stuck:
            if setup.is_replay and not referee.undone:
                break
            if not setup.has_person and seat != CHANCE:
                self._show()
            if setup.is_replay:
                out.print(plain(f"{referee.mover_name}: {referee.redo().name}"))
            elif seat == CHANCE:
                out.print(plain(f"chance: {referee.roll().name}"))
            elif agent := setup.agents[seat or 0]:
                self._let_think(agent)
            elif not self._ask():
                return
        self._show()
        self._judge()
        if setup.ending:
            out.print(plain(setup.ending, "bold"))

    @property
    def _is_stuck(self) -> bool:
        """At a puzzle's dead end, a person can still undo."""
        is_theirs = isinstance(self.referee.game, Puzzle) and self.setup.has_person
        return is_theirs and self.referee.winner is None and bool(self.referee.history)

    def _show_search(self, method: str) -> None:
        turn = self.referee.turn()
        text = TextWriter(Subject(turn.game, turn.state, method), write_trace)
        trace_task(task_of(turn), method, Recorder(text))

    def _judge(self) -> None:
        """Say how a person's solution compares with the best."""
        referee, game = self.referee, self.referee.game
        is_solved = self.setup.has_person and referee.history and referee.winner is not None
        if isinstance(game, Puzzle) and is_solved and has_cost(game):
            out.print(plain(verdict(referee, find_par(Turn(game, referee.start)))[1]))

    def _show(self) -> None:
        out.print()
        out.print(picture(self.referee))

    def _let_think(self, agent: Agent) -> None:
        mover, choice = self.referee.mover_name, self.referee.turn().ask(agent)
        said = plain(f"{mover} plays {self.referee.play(choice).name}".removeprefix("you plays "))
        spent = f"  ({effort(choice.depth, choice.nodes, choice.seconds)})"
        out.print(said + plain(spent if choice.nodes else "", "dim"))

    def _ask(self) -> bool:
        """Read lines until one changes the position. Returns False if the person leaves."""
        self._show()
        if self.referee.game.scene(self.referee.state) is None:
            self._list_moves()
        advice = {
            "moves": self._list_moves,
            "hint": self._hint,
            "save": self._save,
            "help": self._help,
            "?": self._help,
        }
        changes = {"undo": self.setup.undo, "redo": self.setup.redo}
        while (line := self._read()) is not None:
            is_move = line.casefold() in map(str.casefold, self.referee.legal_moves)
            word = "" if is_move else line.lower()
            try:
                if word in ("quit", "exit", "q"):
                    break
                if word in advice:
                    advice[word]()
                elif word in changes:
                    changes[word]()
                    return True
                elif line:
                    self.referee.play(line)
                    return True
            except (InputError, GaveUp) as error:
                out.print(plain(str(error), "red"))
        return False

    def _read(self) -> str | None:
        try:
            line = input(printable(f"{self.referee.mover_name or ''}> "))
        except EOFError:
            out.print()
            return None
        if not sys.stdin.isatty():
            out.print(plain(line))
        return line.strip().lstrip("\ufeff")

    def _list_moves(self) -> None:
        out.print(plain("Moves: " + some_of([*self.referee.legal_moves])))

    def _help(self) -> None:
        out.print(plain(HELP))

    def _hint(self) -> None:
        adviser, game = self.setup.new_adviser(), self.referee.game
        adviser.prepare(game)
        move = self.referee.turn().ask(adviser).move
        out.print(plain(f"Try {game.move_name(self.referee.state, move)}."))

    def _save(self) -> None:
        out.print(plain(f"Saved as {saves.keep(self.setup.record)}"))
