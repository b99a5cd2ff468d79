"""Pig as people read it: notation and looks."""

import re

from ...engine.boards.diagrams import impossible
from ...engine.errors import InputError, quote
from ...engine.game import CHANCE
from ...engine.scene import Cell, Scene
from .rules import MAX_PLAYERS, State
from .strategy import Strategy

_POSITION = re.compile(
    r"((?:[0-9]{1,9}/)+[0-9]{1,9})(?:\s+p([1-9]))?(?:\s+([0-9]{1,9}))?(\s+rolling)?"
)


class Pig(Strategy):
    """Roll a die for as long as you dare, and bank your points before a 1 comes up.

    On your turn, roll or hold. A roll of 2 to 6 adds to the turn's total, but a 1 forfeits it and
    passes the turn. Holding banks the total. The first to bank as much as the goal wins.
    """

    title = "Pig"

    @property
    def in_force(self) -> str:
        return (
            "On your turn, roll or hold. A roll of 2 to 6 adds to the turn's total, but a 1 "
            "forfeits it and passes the turn. Holding banks the total. The first to bank "
            f"{self.goal} wins."
        )

    def move_name(self, state: State, move: int) -> str:
        return str(move) if state.to_move == CHANCE else ("roll", "hold")[move]

    def format_position(self, state: State) -> str:
        """`40/25 p2 9`: the banked points, the roller and the turn's total; then `rolling`."""
        banked = "/".join(map(str, self.points(state)))
        rolling = " rolling" * (state.to_move == CHANCE)
        return f"{banked} {self.players[state.roller]} {state.turn_total}{rolling}"

    def parse_position(self, text: str) -> State:
        found = _POSITION.fullmatch(text.strip().lower())
        banked = [int(points) for points in found[1].split("/")] if found else []
        if not found or len(banked) != self.seats or int(found[2] or 1) > self.seats:
            example = "/".join(["40", "25", "0", "12"][: self.seats])
            raise InputError(
                f"{quote(text)} is not a position: write each player's points, the roller and "
                f"the turn's total, as in '{example} p2 9'"
            )
        roller, total, rolling = int(found[2] or 1) - 1, int(found[3] or 0), bool(found[4])
        winners = [seat for seat, points in enumerate(banked) if points >= self.goal]
        if winners and (winners != [(roller - 1) % self.seats] or total or rolling):
            raise impossible("play went on after a player had reached the goal")
        reached = banked[roller] + total
        if max(*banked, reached) > self.goal + 5 or (rolling and reached >= self.goal):
            raise impossible("a player who has reached the goal holds")
        if 1 in (*banked, total):
            raise impossible("no rolls add up to 1")
        banked += [0] * (MAX_PLAYERS - self.seats)
        return State(tuple(banked), total, roller, CHANCE if rolling else roller)

    def scene(self, state: State) -> Scene:
        cells = []
        for seat, points in enumerate(self.points(state)):
            accent = "winning" if points >= self.goal else None
            cells.append(Cell(self.players[seat], seat, 0, str(points), seat, accent=accent))
            is_rolling = seat == state.roller and not self.finished(state)
            at_stake = f"+{state.turn_total}" if is_rolling else " "
            cells.append(Cell(f"{self.players[seat]} turn", seat, 1, at_stake))
        notes = [f"First to {self.goal} wins."]
        return Scene(cells, "tiles", self.players, ("bank", "turn"), notes=notes)
