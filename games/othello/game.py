"""Othello as people read it."""

from ...engine.boards.boardgame import PASS, Position
from ...engine.boards.diagrams import impossible
from ...engine.networks.attaching import ShipsNetwork
from ...engine.scene import Preview
from .endgame import Endgame


class Othello(ShipsNetwork, Endgame):
    """Outflank your opponent's discs, and end with the most.

    A move puts a disc so that a straight run of the other colour lies between it and another of
    your own. All such runs turn over. A player who cannot move must pass, and the game ends when
    neither can.
    """

    title = "Othello"
    untrained_evaluation = Endgame.evaluate

    @property
    def is_standard(self) -> bool:  # pyright: ignore[reportIncompatibleVariableOverride]
        return self.grid.width == 8

    def objection(self, state: Position, cell: int) -> str:
        return "would turn no disc over"

    def implied_move(self, state: Position, text: str) -> int | None:
        """A transcript leaves out the passes."""
        return PASS if not self.placements(state) and text.lower() != "pass" else None

    def parse_position(self, text: str) -> Position:
        """Also in OBF: all the cells without slashes, the mover, and after a semicolon anything."""
        cells, *words = text.partition(";")[0].split() or [""]
        size = self.grid.width
        if "/" not in cells and len(cells) == size * size:
            cells = "/".join(cells[first : first + size] for first in range(0, len(cells), size))
        return super().parse_position(" ".join([cells.replace("*", "X"), *words]))

    def state_of(self, mine: int, theirs: int, to_move: int) -> Position:
        discs, middle = mine | theirs, self.start.mine | self.start.theirs
        if middle & ~discs:
            raise impossible("the four middle cells are never free")
        joined = middle
        while (grown := joined | self.grid.around(joined) & discs) != joined:
            joined = grown
        if stray := discs & ~joined:
            raise impossible(f"the disc on {self.grid.names(stray)[0]} is cut off from the middle")
        return Position(mine, theirs, to_move)

    def preview(self, state: Position, move: int) -> Preview:
        if move == PASS:
            return Preview("There is no move, so pass")
        flipped = self.grid.names(self.grid.enclosed(move, state.theirs, state.mine))
        return Preview(f"{self.grid.name(move)} turns {len(flipped)}", flipped)
