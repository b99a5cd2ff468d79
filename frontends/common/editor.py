"""Setting up a position: by typing or pasting it, and on many boards by clicking the cells."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...engine.errors import InputError
from ...engine.game import Game, sample_states
from ...engine.looks import scene_of
from ...engine.puzzle import Puzzle, at_position
from ...engine.referee import Referee, status
from ...engine.scene import Cell, Scene
from ...engine.words import sentence
from ..wording import printable
from .actions import Action
from .desk import Activity
from .setup import GameSetup


def _reads_positions(game: Game[Any]) -> bool:
    return type(game).parse_position is not Game.parse_position or isinstance(game, Puzzle)


def read_position(game: Game[Any], text: str) -> Referee:
    """A position, or the moves that lead to one. A diagram may have a row on each line."""
    text, referee = text.strip(), Referee(game)
    try:
        referee.play_all(text)
    except InputError as fault:
        if not _reads_positions(game):
            raise
        with suppress(InputError):
            return Referee(*at_position(game, re.sub(r"\s*\n\s*", "/", text)))
        try:
            return Referee(*at_position(game, " ".join(text.split())))
        except InputError as error:
            raise (fault if referee.history else error) from None
    return referee


def text_for(referee: Referee) -> str:
    """What `read_position` takes to get here."""
    if _reads_positions(referee.game):
        return referee.game.format_position(referee.state)
    return " ".join(step.name for step in referee.history)


class Editor(Activity):
    def __init__(self, setup: GameSetup) -> None:
        self.setup, self.game = setup, setup.game
        self.scene = scene_of(self.game, setup.referee.state)
        self.symbols = _symbols(self.game)
        """How each character of a diagram looks. Without these, cells cannot be clicked."""
        self._set(text_for(setup.referee))

    def _set(self, text: str, caret: int | None = None) -> None:
        self.text, self.caret = text, len(text) if caret is None else caret
        try:
            self.referee: Referee | None = read_position(self.game, text)
            self.scene, self.problem = scene_of(self.game, self.referee.state), ""
        except InputError as error:
            self.referee, self.problem = None, printable(str(error))
            if self.scene and (rows := self._rows()):
                cells = [
                    self._dressed(cell, rows[cell.row][cell.column]) for cell in self.scene.cells
                ]
                self.scene = replace(self.scene, cells=cells, notes=())

    def _rows(self) -> list[str] | None:
        rows = _diagram(self.text, self.scene)
        return rows if rows and {*"".join(rows)} <= self.symbols.keys() else None

    def _dressed(self, cell: Cell, symbol: str) -> Cell:
        return replace(
            cell, piece=self.symbols[symbol].piece, owner=self.symbols[symbol].owner, accent=None
        )

    def click(self, name: str) -> None:
        """Put the next kind of piece on a cell. If only the other player can then move, they do."""
        if self.referee and not self._rows():
            self._set(text_for(self.referee))
        if not (self.scene and (rows := self._rows())):
            return
        cell, symbols = next(c for c in self.scene.cells if c.name == name), [*self.symbols]
        row = [*rows[cell.row]]
        row[cell.column] = symbols[(symbols.index(row[cell.column]) + 1) % len(symbols)]
        rows[cell.row] = "".join(row)
        self._set(" ".join(["/".join(rows), *self.text.split()[1:]]))
        for _ in self.game.players:
            if self.referee is None:
                self.change_mover()

    def change_mover(self) -> None:
        words, players = self.text.split(), [*self.game.players]
        if words[1:] and words[1] in players:
            words[1] = players[(players.index(words[1]) + 1) % len(players)]
            self._set(" ".join(words))

    def paste(self, text: str) -> None:
        with suppress(InputError):
            text = text_for(read_position(self.game, text))
        self._set(" ".join(text.split()))

    def press(self, key: str) -> None:
        text, caret, key = self.text, self.caret, " " if key == "space" else key
        places = {"left": caret - 1, "right": caret + 1, "home": 0, "end": len(text)}
        if len(key) == 1:
            self._set(text[:caret] + key + text[caret:], caret + 1)
        elif key == "backspace" and caret:
            self._set(text[: caret - 1] + text[caret:], caret - 1)
        elif key in places:
            self.caret = max(0, min(places[key], len(text)))
        else:
            super().press(key)

    def actions(self) -> list[Action]:
        names_mover = any(word in self.game.players for word in self.text.split()[1:2])
        return [
            *[Action("enter", "Analyse", self._accept)] * bool(self.referee),
            *[Action("tab", "Other player", self.change_mover)] * names_mover,
            Action("delete", "Clear", lambda: self._set("")),
            Action("escape", "Cancel", self.desk.back),
        ]

    def _accept(self) -> None:
        if self.referee:
            desk = self.desk
            desk.back()
            desk.replace(GameSetup.for_analysis(self.setup.spec, self.referee))

    @property
    def message(self) -> str:
        if not self.referee:
            return sentence(self.problem)
        said = printable(status(self.referee))
        how = "Click a cell to change it, or type" if self.symbols else "Type"
        what = "a position or the moves" if _reads_positions(self.game) else "the moves"
        return f"{sentence(said)} {how} or paste {what}."


def _diagram(text: str, scene: Scene | None) -> list[str] | None:
    """The rows of a position that begins with a character for each cell."""
    rows = (text.split() or [""])[0].split("/")
    fits = scene and len(rows) == scene.height and {*map(len, rows)} == {scene.width}
    return rows if fits else None


def _symbols(game: Game[Any]) -> dict[str, Cell]:
    found: dict[str, Cell] = {}
    for state in sample_states(game)[:60] if _reads_positions(game) else ():
        scene = scene_of(game, state)
        if not (scene and (rows := _diagram(game.format_position(state), scene))):
            return {}
        for cell in scene.cells:
            found.setdefault(rows[cell.row][cell.column], cell)

    def order(symbol: str) -> int:
        cell = found[symbol]
        return cell.piece.owner if cell.piece else -1 if cell.owner is None else cell.owner

    return {symbol: found[symbol] for symbol in sorted(found, key=order)}
