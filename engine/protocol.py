"""What a game must have before anything is asked of it. It runs none of the rules."""

import dis
import inspect
import itertools
import numbers
from typing import Any

from .errors import InputError, brief
from .game import Game
from .puzzle import Puzzle
from .rules.location import definition_of
from .rules.notes import notes_on
from .rules.states import NEEDS_TO_MOVE, require_state
from .rules.watchdog import watch


def require_protocol(game: Any) -> None:
    """Refuse a game that lacks something, in words that say what. It is quick the second time."""
    if not isinstance(game, Game):
        wanted = (
            f"load_game({game!r})" if isinstance(game, str) else "an object of a subclass of Game"
        )
        raise InputError(f"{brief(game)} is no game. Give {wanted}")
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
    for member in ("next_states", "finished", "utility", "solved"):
        if _forgets_to_return(rule := getattr(game, member, id)):
            raise InputError(f"{definition_of(rule)} has no return, so it always gives None")


def _forgets_to_return(rule: Any) -> bool:
    """Whether a method works something out, and yet can only return None."""
    code = getattr(rule, "__code__", None)
    if code is None or not code.co_names or inspect.isgeneratorfunction(rule):
        return False
    returned = [
        step if step.opname == "RETURN_CONST" else None if step.is_jump_target else before
        for before, step in itertools.pairwise(dis.get_instructions(code))
        if step.opname in ("RETURN_VALUE", "RETURN_CONST")
    ]
    is_none = [step and step.opname.endswith("_CONST") and step.argval is None for step in returned]
    return bool(returned) and all(is_none)
