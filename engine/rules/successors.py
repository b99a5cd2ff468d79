"""The `moves` and `play` of a game that gives only `next_states`."""

from collections import OrderedDict
from collections.abc import Collection, Iterable, Mapping
from itertools import islice
from typing import Any

from ..errors import RuleError, brief
from ..primitives.memory import primitive
from .location import definition_of
from .states import change_by, has_changed, imprint, require_mover, require_state, require_states

MOST_MOVES = 2**19
MOST_REMEMBERED = 128
"""A search needs only the states on its path, and those of a large board take a megabyte each."""

_ONLY_INT = frozenset([int])


class Expansion:
    """What `next_states` gave for one state, checked and numbered."""

    __slots__ = ("children", "game", "keys", "moves", "names", "state")

    def __init__(self, game: Any, state: Any, listed: Any) -> None:
        self.game, self.state = game, state
        self.keys: Collection[Any] | None = None
        """Those of a dict, from which the names are made."""
        self.names: dict[int, str] | None = None
        self.children: Any
        """By move."""
        self.moves: Iterable[int]
        if type(listed) is not list and isinstance(listed, dict | Mapping):
            require_states(game, listed.values())
            self.keys = listed = dict(listed)
            if _ONLY_INT.issuperset(map(type, listed)):
                self.moves, self.children = listed.keys(), listed
            else:
                self.moves, self.children = range(len(listed)), [*listed.values()]
        else:
            # It is copied, because the rules may fill the same list again.
            self.children = [*listed] if type(listed) is list else listing(game, listed)
            require_states(game, self.children)
            self.moves = range(len(self.children))


_recent = OrderedDict[int, Expansion]()
"""By the `id` of the state, so that `play` need not hash it. Each holds on to its state."""


@primitive
def successor_moves(game: Any, state: Any) -> Iterable[int]:
    return expansion_of(game, state).moves


@primitive
def successors(game: Any, state: Any) -> Any:
    """`next_states`, by move."""
    found = _recent.get(id(state))  # A search asks this for each position, so spare it a call.
    return (found if found and found.game is game else expansion_of(game, state)).children


def expansion_of(game: Any, state: Any) -> Expansion:
    """The states one move away, remembered because `play` asks once for each."""
    found = _recent.get(id(state))
    if found is not None and found.game is game:
        return found
    try:
        before, to_move = imprint(state), state.to_move
    except (AttributeError, TypeError):
        require_state(game, state, "next_states")
        raise
    if type(to_move) is not int or not 0 <= to_move < len(game.players):
        require_mover(game, state)
    found = Expansion(game, state, game.next_states(state))
    if has_changed(state, before):
        raise change_by(game.next_states, state)
    _recent[id(state)] = found
    if len(_recent) > MOST_REMEMBERED:
        _recent.popitem(last=False)
    return found


def listing(game: Any, given: Any, rule: str = "next_states") -> list[Any]:
    """What `next_states` or `moves` gave, as a list. A generator need never end."""
    if not isinstance(given, Iterable) or hasattr(given, "to_move"):
        raise RuleError(
            f"{definition_of(getattr(game, rule))} gave {brief(given)}, but it must give a list"
            + (" or a dict of states" if rule == "next_states" else " of whole numbers")
        )
    items = list(islice(given, MOST_MOVES + 1))
    if len(items) > MOST_MOVES:
        raise RuleError(
            f"{definition_of(getattr(game, rule))} gave more than {MOST_MOVES:,} moves for one "
            "state. Does it ever end?"
        )
    return items
