"""What the engine has found out about each game. A game never changes, so that is kept here."""

import functools
import weakref
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Notes:
    facts: dict[str, bool] = field(default_factory=dict)
    """Those that the game does not declare: from random games, or since corrected by a search."""
    sample_games: list[list[Any]] | None = None
    follows_protocol: bool = False
    verdict: Any = None
    """Which tier runs its rules."""
    digest: str = ""
    """Of its rules."""
    scale: Any = None
    """What its values stand for."""
    board: Any = None
    """If it has no scene: the board that its states hold, or False if they hold none."""


_notes: dict[int, Notes] = {}
"""By the `id` of the game, which may have an `==` of its own, or no hash."""


def notes_on(game: Any) -> Notes:
    if id(game) not in _notes:
        _notes.setdefault(id(game), Notes())
        weakref.finalize(game, _notes.pop, id(game), None)
    return _notes[id(game)]


class Default(functools.cached_property[Any]):
    """A member that is worked out each time, unless the game gives it a value."""

    def __get__(self, game: Any, owner: type | None = None) -> Any:  # pyright: ignore
        return self if game is None else self.func(game)


class Sampled(Default):
    """A fact that random games suggest, unless the game declares it."""

    def __get__(self, game: Any, owner: type | None = None) -> Any:  # pyright: ignore
        if game is None:
            return self
        facts, name = notes_on(game).facts, str(self.attrname)
        if name not in facts:
            facts[name] = self.func(game)
        return facts[name]


def is_sampled(game: Any, fact: str) -> bool:
    return fact not in vars(game) and isinstance(getattr(type(game), fact), Sampled)


def uses_network(game: Any) -> bool:
    """Whether the game's `evaluate` is a value network."""
    return bool(getattr(game, "uses_network", False))


def is_textbook_tree(game: Any) -> bool:
    """Whether a game, or a class of them, is a bare tree to be searched as on paper."""
    return bool(getattr(game, "is_textbook_tree", False))
