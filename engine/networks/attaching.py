"""Games whose `evaluate` is a network."""

import inspect
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..agent import Learned
from ..game import Game, variant_of
from ..primitives.leaves import flatten
from ..rules.notes import uses_network as uses_network

if TYPE_CHECKING:
    from .network import Network


class _Attached:
    """Goes before a game's own class."""

    uses_network = True
    value_network: Any
    network_observer: Any

    def evaluate(self, state: Any, player: int) -> float:
        return self.value_network.evaluate(self, state, player)

    def write_leaves(self, state: Any, leaves: Any) -> int:
        return flatten(self.network_observer.observation(self, state), leaves)


class _NoNetwork:
    def evaluate(self, game: Any, state: Any, player: int) -> float:
        return game.untrained_evaluation(state, player)


_NO_NETWORK = _NoNetwork()


class ShipsNetwork:
    """For a built-in game that has a `network.json` beside it. It goes before the game's bases.

    Under other options than the network's, and in a subclass, the older evaluation is used.
    """

    is_standard = True
    """Whether the options are those that the network was trained under."""
    untrained_evaluation: Any
    evaluate: Any = _Attached.evaluate
    write_leaves = _Attached.write_leaves

    @cached_property
    def uses_network(self) -> bool:
        return self.is_standard and ShipsNetwork in type(self).__bases__

    @property
    def network_file(self) -> Path:
        return Path(inspect.getfile(type(self))).with_name("network.json")

    @cached_property
    def value_network(self) -> Any:
        from .file import read_network  # It needs NumPy, which takes a while to import.

        return read_network(self.network_file).network if self.uses_network else _NO_NETWORK

    @property
    def network_observer(self) -> Any:
        return self.value_network.observer if self.uses_network else None


def learned_by(game: Any) -> Learned | None:
    """What the values of the game's network stand for, if it has one."""
    design = game.value_network.design if uses_network(game) else None
    return design and Learned(design.counts_wins, design.low, design.high)


def with_network(game: Game[Any], network: "Network") -> Game[Any]:
    twin = variant_of(game, before=_Attached)
    added = {"uses_network": True, "value_network": network, "network_observer": network.observer}
    vars(twin).update(added, moves_from=getattr(game, "moves_from", game))
    return twin


def untrained(game: Game[Any]) -> Game[Any]:
    """The game without the network that it ships with."""
    if not (isinstance(game, ShipsNetwork) and game.uses_network):
        return game
    twin = variant_of(game)
    vars(twin).update(uses_network=False, value_network=_NO_NETWORK)
    return twin
