"""Backgammon as people read it."""

import re
from dataclasses import replace

from ...engine.boards.diagrams import impossible
from ...engine.errors import IllegalMove, InputError, quote
from ...engine.game import CHANCE
from ...engine.networks.attaching import ShipsNetwork
from ...engine.scene import Preview, Scene
from .looks import cell_name, cells_of, scene_of
from .notation import Step, dice_of, orders, point_name, read_steps, written
from .rules import (
    BAR,
    CHECKERS,
    HOME,
    NOT_ROLLED,
    OPENING,
    WHITE,
    Board,
    State,
    checkers_of,
    count_on,
    highest,
    stepped,
    steps_of,
    waiting,
)
from .strategy import Strategy

_SIDE = r"(-|(?:bar|[0-9]{1,2}):[0-9]{1,2}(?:,(?:bar|[0-9]{1,2}):[0-9]{1,2})*)"
_POSITION = re.compile(rf"{_SIDE}\s+{_SIDE}\s+(white|black)(?:\s+([1-6][1-6]|opening))?")


class Backgammon(ShipsNetwork, Strategy):
    """Race your fifteen checkers home, and bear them off first.

    Each die moves one checker, and doubles move four. Two checkers close a point to the enemy. A
    lone one can be hit, and must then come in from the bar before any other moves. Once all are
    home they can be borne off. A gammon, where the loser has borne none off, is worth 2, or 3 if
    one is still on the bar or in the winner's home. Move the checkers one at a time.
    """

    title = "Backgammon"
    untrained_evaluation = Strategy.evaluate

    @property
    def in_force(self) -> str:
        return (
            "Each die moves one checker, and doubles move four. Two checkers close a point to the "
            "enemy. A lone one can be hit, and must then come in from the bar before any other "
            "moves. Once all are home they can be borne off. Move the checkers one at a time."
        ) + self.counts_gammons * (
            " A gammon, where the loser has borne none off, is worth 2, or 3 if one is still on "
            "the bar or in the winner's home."
        )

    @property
    def is_standard(self) -> bool:  # pyright: ignore[reportIncompatibleVariableOverride]
        return self.counts_gammons

    def _steps(self, state: State, move: int) -> list[Step]:
        return [(point, max(point - die, 0)) for point, die in steps_of(move, state.roll)]

    def move_name(self, state: State, move: int) -> str:
        if state.to_move == CHANCE:
            return f"{move // 8}{move % 8}"
        return written(self._steps(state, move))

    def split_moves(self, text: str) -> list[str]:
        """The steps of a turn may be parted by spaces too, as in `31: 8/5 6/5`."""
        names: list[str] = []
        for word in re.findall(r"[^\s,;:]+", text):
            if "/" in word and names and "/" in names[-1]:
                names[-1] += f",{word}"
            else:
                names.append(word)
        return names

    def parse_move(self, state: State, text: str) -> int:
        """Any way of writing a turn is read, so long as it reaches the same position."""
        text = text.strip()
        if state.to_move == CHANCE or self.finished(state):
            dice = re.fullmatch("([1-6])-?([1-6])", text)
            return super().parse_move(state, "".join(sorted(dice.groups())[::-1]) if dice else text)
        steps, boards = read_steps(text), {self.after(state, m): m for m in self.moves(state)}
        board: Board | None = state.board
        for source, target in sorted(steps, reverse=True):
            is_possible = board and source > target and count_on(board.own, source)
            is_open = not count_on(state.closed, target)
            board = (
                stepped(board, source, source - target)
                if board and is_possible and is_open
                else None
            )
        if board and board in boards:
            return boards[board]
        alike = [move for after, move in boards.items() if board and after.own == board.own]
        if len(alike) == 1 and len(self._steps(state, alike[0])) > len(steps):
            return alike[0]  # It hits on the way, and has no other way.
        return super().parse_move(state, text)

    def refusal(self, state: State, text: str) -> InputError:
        if state.to_move == CHANCE:
            is_double = re.fullmatch(r"([1-6])\1", text)
            why = "the first roll is never a double" if is_double else "the dice are rolled first"
            return IllegalMove(f"{quote(text)} is not a roll such as 31: {why}")
        return IllegalMove(f"{text} cannot be played: {self._objection(state, read_steps(text))}")

    def _objection(self, state: State, steps: list[Step]) -> str:
        board, dice = state.board, dice_of(state)
        for source, target in sorted(steps, reverse=True):
            if not count_on(board.own, source):
                return f"{self.players[state.mover]} has no checker on {point_name(source)}"
            if source <= target:
                return "checkers move from higher points to lower ones"
            if count_on(board.own, BAR) and source != BAR:
                return "a checker on the bar must come in first"
            if count_on(state.closed, target):
                return f"point {target} is held by {self.players[1 - state.mover]}"
            if target == 0 and highest(board.own) > HOME and highest(board.own) != source:
                return "all checkers must be home before one is borne off"
            board = stepped(board, source, source - target)
        left = [unused for _, after, unused in orders(self, state) if after.own == board.own]
        if not left:
            return f"that is not what a roll of {dice[0]} and {dice[1]} allows"
        if not left[0]:
            return "it hits on the way, so give each step"
        longest = max(len(self._steps(state, move)) for move in self.moves(state))
        if longest == len(dice) - len(left[0]):
            return "if only one die can be used, it must be the higher"
        return f"the {left[0][0]} must be used too"

    def format_position(self, state: State) -> str:
        """`24:2,13:5 bar:1,6:3 white 31`: white's checkers and black's, the mover, and any roll."""

        def side(checkers: int) -> str:
            counts = {point: count_on(checkers, point) for point in range(BAR, 0, -1)}
            return ",".join(f"{point_name(p)}:{n}" for p, n in counts.items() if n) or "-"

        sides = map(side, state.board if state.mover == WHITE else state.board[::-1])
        roll = {OPENING: ["opening"], NOT_ROLLED: []}.get(
            state.roll, ["{}{}".format(*divmod(state.roll, 8))]
        )
        return " ".join([*sides, self.players[state.mover], *roll])

    def parse_position(self, text: str) -> State:
        if not (found := _POSITION.fullmatch(text.strip().lower())):
            raise InputError(
                f"{quote(text)} is not a position: give white's checkers and black's, each in its "
                "own numbers, the mover and any roll, as in '24:2,6:5 bar:1,8:3 white 31'"
            )
        sides, mover = [*map(_read_side, found.group(1, 2))], self.players.index(found[3])
        for point in range(1, BAR):
            if count_on(sides[0], point) and count_on(sides[1], BAR - point):
                raise impossible(f"both sides have checkers on white's point {point}")
        if not sides[mover] or (found[4] and not sides[1 - mover]):
            raise impossible("play went on after the last checker was borne off")
        board = Board(sides[mover], sides[1 - mover])
        if found[4] in (None, "opening"):
            return waiting(board, mover, OPENING if found[4] else NOT_ROLLED)
        state = waiting(board, mover, NOT_ROLLED)
        return self.play(state, self.parse_move(state, found[4]))

    def preview(self, state: State, move: int) -> Preview:
        board, paths, hits = state.board, [], []
        for source, target in self._steps(state, move):
            paths.append(cells_of([(source, target)], state.mover))
            if target and count_on(board.enemy, BAR - target):
                hits.append(paths[-1][-1])
                paths.append((hits[-1], cell_name(BAR, 1 - state.mover)))
            board = stepped(board, source, source - target)
        return Preview(self.move_name(state, move), tuple(hits), paths=tuple(paths))

    def scene(self, state: State) -> Scene:
        scene, worth = scene_of(self, state), self.finished(state) and abs(self.utility(state, 0))
        name = "backgammon" if worth == 3 else "gammon"
        return replace(scene, notes=[f"A {name}, worth {worth} points"]) if worth > 1 else scene


def _read_side(text: str) -> int:
    side = 0
    for name, count in re.findall(r"(\w+):([0-9]+)", text):
        point = BAR if name == "bar" else int(name)
        if not 1 <= point <= BAR or count_on(side, point):
            raise impossible(f"{name} is not a point from 1 to 24, or is listed twice")
        if checkers_of(side) + int(count) > CHECKERS:
            raise impossible(f"a side has at most {CHECKERS} checkers")
        side += int(count) << 4 * point
    return side
