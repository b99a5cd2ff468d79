"""The client's side of GTP, the Go Text Protocol, which programs for Othello and Hex speak too.

A program keeps a board of its own. It is told each new move; and if the game has gone another way,
as after an undo, its board is cleared and it is told them all again.
"""

import re
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..agent import Choice, Turn
from ..errors import InputError, Unsupported, quote
from ..game import Game, checked_moves
from .child import Child, Forfeit
from .program import Program

COLORS = ("black", "white")
SWAPS = ("swap-pieces", "swap", "swap-sides", "swap_pieces", "swap_sides")
STOP_SECONDS = 1
"""GTP cannot interrupt. When its move is no longer wanted, a program has so long to finish."""
LONGEST_REPLY = 1000
"""In lines."""

_REPLY = re.compile(r"([=?])[0-9]*(.*)")
_MOVE = re.compile(r"[a-z][0-9]+|pass|swap")


class Play(NamedTuple):
    color: str
    move: str


class GtpProgram(Program):
    def __init__(
        self, command: Sequence[str], setup: Sequence[str] = (), seconds: int | None = None
    ) -> None:
        super().__init__(command)
        self.setup, self.seconds = setup, seconds
        self._known: set[str] = set()
        """The commands that it lists."""
        self._told: list[Play] = []
        """The moves that are on its board."""
        self._has_time_settings = False

    def accept(self, game: Game[Any]) -> None:
        grid, start = getattr(game, "grid", None), game.start
        if not hasattr(grid, "width") or getattr(grid, "height", None) != getattr(grid, "width", 0):
            need = "a square `grid`"
        elif tuple(name.lower() for name in game.players) != COLORS or game.has_chance:
            need = "players called black and white and no chance"
        elif not all(
            _MOVE.fullmatch(game.move_name(start, move).lower())
            for move in checked_moves(game, start)
        ):
            need = "moves that are named by one cell"
        else:
            return
        raise Unsupported(f"gtp is for games like Othello and Hex, with {need}; not {game.title}")

    def choose(self, turn: Turn) -> Choice:
        if turn.record()[0] != turn.game.start:
            raise Unsupported("GTP cannot set up a position; give the moves from the start instead")
        return super().choose(turn)

    def greet(self, child: Child, deadline: float) -> None:
        child.send("list_commands")
        _, listed = _Talk(child, deadline).reply(skips_banner=True)
        self._known = {*listed.split()}

    def begin_game(self, child: Child, game: Any, deadline: float) -> None:
        talk = _Talk(child, deadline)
        is_chosen = any(command.startswith("set_game") for command in self.setup)
        if {"list_games", "set_game"} <= self._known and not is_chosen:
            _choose_game(talk, game.title)
        for command in self.setup:
            talk.ask(command)
        side = game.grid.width
        talk.ask(f"boardsize {side}", f"boardsize {side} {side}")
        talk.ask("clear_board")
        self._told, self._has_time_settings = [], False

    def think(self, child: Child, turn: Turn) -> Choice:
        game, color = turn.game, COLORS[turn.state.to_move]
        if [game.move_name(turn.state, move).lower() for move in turn.moves] == ["pass"]:
            return Choice(turn.moves[0])  # Some programs pass by themselves, and cannot be asked.
        patience = self.timeout + (self.seconds or 0) if turn.patience is None else turn.patience
        talk = _Talk(child, time.monotonic() + patience, turn)
        self._tell_time(talk, turn, color)
        self._tell_moves(talk, turn)
        answer = talk.ask(f"genmove {color}")
        if answer.lower() == "resign":
            raise Forfeit("resign", "it resigned")
        try:
            move = game.parse_move(turn.state, "swap" if answer.lower() in SWAPS else answer)
        except InputError as error:
            raise Forfeit("illegal-move", str(error)) from None
        # A swap is noted as no history has it, so that its board is set up afresh next time.
        self._told.append(Play(color, "swapped" if answer.lower() in SWAPS else answer.lower()))
        return Choice(move)

    def _tell_moves(self, talk: "_Talk", turn: Turn) -> None:
        steps = turn.past[1] if turn.past else ()
        plays = [Play(COLORS[step.mover], step.name.lower()) for step in steps]
        first = len(self._told)
        if plays[:first] != self._told:
            talk.ask("clear_board")
            first = 0
        for ply in range(first, len(plays)):
            color, move = plays[ply]
            if move == "swap":
                _tell_swap(talk, plays[: ply + 1], _stones(turn.game, steps[ply].state))
            elif move == "pass":
                talk.offer(f"play {color} pass")  # Some must be told, and others refuse to be.
            else:
                talk.ask(f"play {color} {move}")
        self._told = plays

    def _tell_time(self, talk: "_Talk", turn: Turn, color: str) -> None:
        """In whole seconds and never 0, which means no limit. One move may have its own period."""
        left = turn.clocks[turn.state.to_move] if turn.clocks else None
        limits = [limit for limit in (self.seconds, turn.move_time) if limit]
        if limits:
            seconds = max(1, int(min(*limits, turn.seconds if left and turn.seconds else 1e9)))
            settings, remaining = f"0 {seconds} 1", f"{seconds} 1"
        elif left is not None:
            settings = f"{max(1, int(left))} 0 0"
            remaining = f"{max(1, int(left))} 0"
        else:
            return
        if "time_settings" in self._known and not self._has_time_settings:
            talk.offer(f"time_settings {settings}")
            self._has_time_settings = True
        if "time_left" in self._known:
            talk.offer(f"time_left {color} {remaining}")


class _Talk:
    """Commands and their replies, all within one deadline."""

    def __init__(self, child: Child, deadline: float, turn: Turn | None = None) -> None:
        self.child, self.deadline, self.turn = child, deadline, turn

    def ask(self, *spellings: str) -> str:
        """The reply to the first of these ways of saying one thing that the program accepts."""
        reasons = []
        for command in spellings:
            self.child.send(command)
            is_accepted, text = self.reply()
            if is_accepted:
                return text
            reasons.append(text)
        raise Forfeit("error", f"it refused {quote(spellings[0])}: {quote(reasons[0])}")

    def offer(self, command: str) -> bool:
        """Whether the program accepts a command that it is free to refuse."""
        self.child.send(command)
        return self.reply()[0]

    def reply(self, skips_banner: bool = False) -> tuple[bool, str]:
        """`= text` or `? text`, up to an empty line. Ids and comments are left out."""
        while not (found := _REPLY.match(line := _without_comment(self._line()))):
            if line and not skips_banner:
                raise Forfeit("rubbish", f"it answered {quote(line)}")
        lines = [found[2]]
        while (line := self._line()).strip():
            lines.append(_without_comment(line))
            if len(lines) > LONGEST_REPLY:
                raise Forfeit("rubbish", "its answer did not end")
        return found[1] == "=", "\n".join(lines).strip()

    def _line(self) -> str:
        while (line := self.child.read(self.deadline)) is None:
            if self.turn and self.turn.stopped:
                self.deadline = min(self.deadline, time.monotonic() + STOP_SECONDS)
        return line


def _without_comment(line: str) -> str:
    return line.partition("#")[0].strip()


def _choose_game(talk: _Talk, title: str) -> None:
    names = talk.ask("list_games").splitlines()
    chosen = [name for name in names if name and title.lower().startswith(name.lower())]
    if not chosen:
        raise Forfeit("error", f"it plays {quote(', '.join(names))}, not {title}")
    talk.ask(f"set_game {max(chosen, key=len)}")


def _stones(game: Game[Any], state: Any) -> list[Play]:
    scene = game.scene(state)
    cells = scene.cells if scene else ()
    return [Play(COLORS[cell.piece.owner], cell.name.lower()) for cell in cells if cell.piece]


def _tell_swap(talk: _Talk, plays: Sequence[Play], stones: Sequence[Play]) -> None:
    """Programs differ on what a swap does, so set up its result. Name it only if that fails."""
    talk.ask("clear_board")
    if stones and all(talk.offer(f"play {color} {cell}") for color, cell in stones):
        return
    talk.ask("clear_board")
    for color, move in plays[:-1]:
        talk.ask(f"play {color} {move}")
    talk.ask(*(f"play {plays[-1].color} {word}" for word in SWAPS[:2]))
