"""What a game must have before anything is asked of it. It runs none of the rules."""

import inspect
import numbers
from typing import Any

from .errors import InputError, brief
from .game import Game
from .puzzle import Puzzle
from .rules.notes import notes_on
from .rules.states import NEEDS_TO_MOVE, require_state
from .rules.watchdog import watch


def require_protocol(game: Any) -> None:
    """Refuse a game that lacks something, in words that say what. It is quick the second time."""
    if not isinstance(game, Game):
        raise InputError(f"{brief(game)} is no game. Give an object of a subclass of Game")
    if not notes_on(game).follows_protocol:
        _require_members(game)
        notes_on(game).follows_protocol = True
    watch(game)


def _require_members(game: Game[Any]) -> None:
    def defines(member: str) -> bool:
        return getattr(type(game), member) is not getattr(Game, member)

    players = getattr(game, "players", None)
    if not isinstance(players, tuple | list) or not all(isinstance(p, str) for p in players):
        raise InputError('a game needs the names of its players, as in players = ("X", "O")')
    if not players or len({*players, "chance"}) <= len(players):
        raise InputError('a game needs at least one player, each named differently, none "chance"')
    if require_model := getattr(game, "_require_model", None):  # A constraint puzzle has this.
        require_model()
    if not hasattr(game, "start") or inspect.ismethod(game.start):
        raise InputError("a game needs an attribute (not a method) start, its first state")
    require_state(game, game.start)
    if not isinstance(game.start.to_move, numbers.Integral):
        raise InputError(NEEDS_TO_MOVE)
    if not (defines("next_states") or (defines("moves") and defines("play"))):
        raise InputError("a game needs next_states(self, state), or both moves and play")
    if isinstance(game, Puzzle) and type(game).solved is Puzzle.solved and not game.can_lose:
        raise InputError("a puzzle needs a method solved(self, state)")
    for member, parameters in (("finished", "state"), ("utility", "state, player")):
        if not defines(member):
            raise InputError(f"a game needs a method {member}(self, {parameters})")
