"""Playing at a prompt, one line at a time."""

import sys
from collections.abc import Sequence

from ...engine.agent import Agent
from ...engine.errors import IllegalMove, InputError
from ...engine.game import CHANCE
from ...engine.referee import Referee
from ...engine.registry import load_agent
from ..wording import effort, printable
from .board import picture
from .console import out, plain

HELP = "Type a move, or one of: moves, hint, undo, redo, help, quit."


class Prompt:
    """A game in which each seat holds an agent, or None for a person."""

    def __init__(self, referee: Referee, seats: Sequence[Agent | None]) -> None:
        self.referee, self.seats = referee, seats
        self._given = len(referee.history)

    def run(self) -> None:
        referee = self.referee
        for agent in filter(None, self.seats):
            agent.prepare(referee.game)
        out.print(plain(referee.game.title, "bold"))
        if None in self.seats:
            out.print(plain(HELP, "dim"))
        while (seat := referee.to_move) is not None:
            if seat == CHANCE:
                out.print(plain(f"chance: {referee.roll().name}"))
            elif agent := self.seats[seat]:
                self._let_think(agent)
            elif not self._ask():
                return
        self._show()

    def _show(self) -> None:
        out.print()
        out.print(picture(self.referee))

    def _let_think(self, agent: Agent) -> None:
        mover, choice = self.referee.mover, self.referee.turn().ask(agent)
        said = plain(f"{mover} plays {self.referee.play(choice).name}")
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
            "help": self._help,
            "?": self._help,
        }
        changes = {"undo": self._undo, "redo": self._redo}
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
            except InputError as error:
                out.print(plain(str(error), "red"))
        return False

    def _read(self) -> str | None:
        try:
            line = input(printable(f"{self.referee.mover}> "))
        except EOFError:
            out.print()
            return None
        if not sys.stdin.isatty():
            out.print(plain(line))
        return line.strip().lstrip("\ufeff")

    def _list_moves(self) -> None:
        out.print(plain("Moves: " + " ".join(self.referee.legal_moves)))

    def _help(self) -> None:
        out.print(plain(HELP))

    def _hint(self) -> None:
        adviser, game = load_agent("hard"), self.referee.game
        adviser.prepare(game)
        move = self.referee.turn().ask(adviser).move
        out.print(plain(f"Try {game.move_name(self.referee.state, move)}."))

    def _is_person(self, mover: int | None) -> bool:
        return mover is not None and mover != CHANCE and self.seats[mover] is None

    def _undo(self) -> None:
        """Go back to before the last move that a person made."""
        if not any(self._is_person(step.mover) for step in self.referee.history[self._given :]):
            raise IllegalMove("there is no move of yours to undo")
        while not self._is_person(self.referee.undo().mover):
            pass

    def _redo(self) -> None:
        self.referee.redo()
        while self.referee.undone and not self._is_person(self.referee.to_move):
            self.referee.redo()
