"""War as people read it: notation and looks."""

import re

from ...engine.boards.diagrams import impossible
from ...engine.boards.layout import owner_of
from ...engine.boards.squares import (
    column_letters,
    counting,
    square_refusal,
)
from ...engine.chance.coin import SIDES
from ...engine.editions import Edition
from ...engine.errors import InputError, quote
from ...engine.game import CHANCE
from ...engine.scene import Cell, Preview, Scene
from .rules import ATTRITION, BLUE, CLASSIC, DUEL, GREEN, MAX_STOCK, NO_SQUARE, Side, State
from .strategy import Strategy

_BOARD = ("board", "size if board=random", "seed if board=random")


class War(Strategy):
    """Take the most valuable squares, and conquer your opponent's.

    Players take turns to occupy a free square and score its points. A square next to one of your
    own is a blitz, which attacks the enemy squares beside it. Under classic rules they always
    fall. In a duel they fall if your squares are worth more on average than the enemy's. In a
    battle, that strength counts once more for each friendly square next to the one attacked.
    Attrition is a battle in which strength decays. With a coin, an attack needs heads.
    The higher score wins when the board is full.
    """

    title = "War"
    editions = (
        Edition("War", {}, _BOARD),
        Edition("War: Duel", {"rules": "duel"}, _BOARD),
        Edition("War: Battle", {"rules": "battle"}, _BOARD),
        Edition("War: Attrition", {"rules": "attrition"}, (*_BOARD, "attrition")),
        Edition(
            "War with a coin",
            {"coin": "0.5"},
            ("rules", "coin", *_BOARD, "attrition if rules=attrition"),
        ),
    )

    @property
    def in_force(self) -> str:
        fight = "They fall to you if your strength is greater: the average worth of your squares"
        fight += ", counted once for each friendly square beside the one attacked" * (
            self.rules != DUEL
        )
        parts = [
            "Players take turns to occupy a free square and score its points. A square next to one "
            "of your own is a blitz, which attacks the enemy squares beside it.",
            "They always fall to you." if self.rules == CLASSIC else f"{fight}.",
            "Strength wears away with every round." * (self.rules == ATTRITION),
            f"An attack needs heads, which comes up {self.coin:.0%} of the time." * self.has_chance,
            "When the board is full, the higher score wins.",
        ]
        return " ".join(filter(None, parts))

    def move_name(self, state: State, move: int) -> str:
        return SIDES[move] if state.to_move == CHANCE else self.grid.name(move)

    def refusal(self, state: State, text: str) -> InputError:
        if state.to_move == CHANCE:
            return super().refusal(state, text)
        return square_refusal(text, self.width, self.height)

    def format_position(self, state: State) -> str:
        """`b../.g./... blue`: the rows and the mover, then any stocks, then a waiting attacker."""
        words = [self.grid.diagram(self._held(state), "bg"), self.players[state.mover]]
        if self.rules == ATTRITION:
            words += [str(side.stock) for side in self.sides(state)]
        if state.attacker != NO_SQUARE:
            words.append(self.grid.name(state.attacker))
        return " ".join(words)

    def parse_position(self, text: str) -> State:
        """Any arrangement with either mover is allowed, so that exercises can be set up."""
        diagram, *words = text.lower().split() or [""]
        held = self.grid.read_diagram(diagram, "bg")
        mover = (held[BLUE] | held[GREEN]).bit_count() % 2
        if words and words[0] in (*self.players, "b", "g"):
            mover = "bg".index(words.pop(0)[0])
        sides = [self.gain(Side(0, 0, 0), squares, self.worth(squares)) for squares in held]
        numbers = [int(word) for word in words[:2] if re.fullmatch(r"-?[0-9]{1,18}", word)]
        if self.rules == ATTRITION and len(numbers) == 2:
            if max(map(abs, numbers)) > 2 * MAX_STOCK:
                raise impossible(f"a stock cannot pass {MAX_STOCK:,}")
            sides = [side._replace(stock=n) for side, n in zip(sides, numbers, strict=True)]
            del words[:2]
        state = State(sides[mover], sides[1 - mover], mover, mover, NO_SQUARE)
        if self.has_chance and len(words) == 1:
            return self._awaiting_coin(state, words[0])
        if words:
            raise InputError(f"unexpected {quote(' '.join(words))}: blue or green follows the rows")
        return state

    def _awaiting_coin(self, state: State, name: str) -> State:
        square = self.grid.named(name)
        if not state.own.squares >> square & 1 or not self.attacked(state, square):
            raise impossible(f"{name.upper()} is not a square of the mover's that attacks")
        return state._replace(to_move=CHANCE, attacker=square)

    def _held(self, state: State) -> list[int]:
        return [side.squares for side in self.sides(state)]

    def portable_options(self) -> dict[str, str]:
        rows = (self.values[row * self.width :][: self.width] for row in range(self.height))
        return {} if self.is_named else {"board": "/".join(" ".join(map(str, r)) for r in rows)}

    def preview(self, state: State, move: int) -> Preview:
        own, enemy = self.gain(state.own, 1 << move, self.values[move]), state.enemy
        attacked = self.attacked(state, move)
        fallen = self.fallen(own, enemy, attacked)
        squares = [square for square in range(len(self.values)) if attacked >> square & 1]

        def fight(square: int) -> str:
            falls = fallen >> square & 1
            result = (
                f"takes {self.grid.name(square)}" if falls else f"{self.grid.name(square)} holds"
            )
            if self.rules == CLASSIC:
                return f"{result} ({self.values[square]:+})"
            ours, theirs = (
                f"{self.units(side, square)}×" * (self.rules != DUEL) + f"{self.strength(side):.1f}"
                for side in (own, enemy)
            )
            return f"{result} ({ours} v {theirs})"

        kind = "Blitz" if self.neighbours[move] & state.own.squares else "Para drop"
        text = f"{kind} on {self.grid.name(move)} ({self.values[move]:+})"
        if squares:
            text += f"{', on heads' * self.has_chance}: {', '.join(map(fight, squares))}"
        return Preview(text, tuple(self.grid.name(s) for s in squares if fallen >> s & 1))

    def scene(self, state: State) -> Scene:
        richest = max(map(abs, self.values)) or 1

        def cell(square: int) -> Cell:
            column, row = self.grid.places[square]
            label, owner = str(self.values[square]), owner_of(self._held(state), square)
            shade = self.values[square] / richest
            accent = "pending" if square == state.attacker else None
            return Cell(self.grid.name(square), column, row, label, owner, None, accent, shade)

        notes = []
        if self.rules != CLASSIC:
            blue, green = map(self.strength, self.sides(state))
            notes.append(f"Unit strength {blue:.1f} v {green:.1f}")
        cells = [cell(square) for square in range(len(self.values))]
        return Scene(
            cells, "tiles", column_letters(self.width), counting(self.height), self.players, notes
        )
