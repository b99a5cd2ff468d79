"""Opening books: exact results, kept as JSON Lines that are only added to.

The first line names the game. Each other is `[moves, best move, value, score, nodes]`: the moves
that lead to a position, what to play there, what that is worth, and what it took to find out. No
state's key is stored, so a book outlives any change in how the game finds states in a table.
"""

from pathlib import Path
from typing import Any, NamedTuple

from ..errors import Unsupported, located
from ..files.journal import read_entries
from ..files.storage import field, parse_versioned
from ..files.textinput import open_text
from ..game import Game
from ..plugins.registry import identity_of, require_same_game
from ..plugins.rulesdigest import rules_digest

FORMAT, VERSION = "plyground-book", 1


class Page(NamedTuple):
    moves: str
    best: str
    value: float
    score: int | None
    nodes: int


class Advice(NamedTuple):
    page: Page
    after: Any
    """The key of the state that the best move leads to."""


class Book:
    """Positions that share a key, such as mirror images, share a page."""

    def __init__(self, game: Game[Any]) -> None:
        self.game = game
        self._advice: dict[Any, Advice] = {}
        self._states: dict[str, Any] = {"": game.start}

    def __len__(self) -> int:
        return len(self._advice)

    def key(self, state: Any) -> Any:
        return self.game.score_key(state)

    def add(self, page: Page) -> None:
        after = self._state_after(f"{page.moves} {page.best}".strip())
        self._advice.setdefault(
            self.key(self._state_after(page.moves)), Advice(page, self.key(after))
        )

    def look_up(self, state: Any) -> tuple[int, Page] | None:
        """The best move in a state, and its page."""
        game, advice = self.game, self._advice.get(self.key(state))
        if advice:
            for move in game.moves(state):
                if self.key(game.play(state, move)) == advice.after:
                    return move, advice.page
        return None

    def _state_after(self, moves: str) -> Any:
        """Pages share their first moves, so each move is played only once."""
        known, pending = moves, []
        while known not in self._states:
            known, _, name = known.rpartition(" ")
            pending.append(name)
        for name in reversed(pending):
            state, known = self._states[known], f"{known} {name}".strip()
            self._states[known] = self.game.play(state, self.game.parse_move(state, name))
        return self._states[known]


def header(game: Game[Any]) -> dict[str, Any]:
    return {"format": FORMAT, "version": VERSION, **identity_of(game), "rules": rules_digest(game)}


def read_book(path: str | Path, game: Game[Any]) -> Book:
    with open_text(path) as file, located(str(path)):
        fields = parse_versioned(file.readline(2**20), FORMAT, VERSION, "an opening book")
        require_same_game(game, field(fields, "game", str), field(fields, "options", dict))
        if field(fields, "rules", str) != rules_digest(game):
            raise Unsupported(f"it was made for other rules than {game.title} has now")
    book = Book(game)
    for number, page in read_entries(path, _page):
        with located(f"{path}, line {number}"):
            book.add(page)
    return book


def _page(items: Any) -> Page:
    page = Page(*items)
    kinds = (str, str, int | float, int | None, int)
    if not all(map(isinstance, page, kinds)) or not page.best.strip():
        raise ValueError
    return page._replace(moves=" ".join(page.moves.split()))
