"""MCTS-Solver (Winands, Björnsson and Saito, 2008): certain results are passed up, as in minimax.

Here it proves any utility, for any number of players, and averages over chance.
"""

from typing import Any

from ...engine.game import CHANCE, Game
from ...engine.primitives.budget import MAX_PLY
from ...engine.primitives.memory import reals
from ...engine.primitives.spinlock import fence
from ..search.facts import require_odds
from .tree import NOWHERE, Tree


class Prover:
    def __init__(self, game: Game[Any], tree: Tree) -> None:
        self.game, self.tree, self.utilities = game, tree, reals(tree.seats)
        self.best_utility = float(game.utility_range[1])

    def prove_ending(self, index: int, state: Any) -> None:
        """For a new node, which no other thread can see yet."""
        tree = self.tree
        for seat in range(tree.seats):
            tree.results[index * tree.seats + seat] = self.game.utility(state, seat)
        tree.nodes[index].proved_in = 1

    def settle(self, index: int, chooser: int) -> None:
        """There is no more to learn of a proved node, so selection goes by its result alone."""
        if chooser != CHANCE:
            node = self.tree.nodes[index]
            node.mean, node.uncertainty = self.tree.result(index, chooser), 0.0

    def prove(self, index: int, state: Any) -> None:
        """Prove a node if all its children are proved, or if one is the best there can be."""
        tree, node = self.tree, self.tree.nodes[index]
        best, all_proved = NOWHERE, True
        for child in range(node.first_child, node.first_child + node.children):
            is_proved = tree.nodes[child].proved_in
            fence()
            if not is_proved:
                all_proved = False
            elif state.to_move != CHANCE and (best < 0 or self.beats(child, best, state.to_move)):
                best = child
        if best >= 0 and (all_proved or tree.result(best, state.to_move) >= self.best_utility):
            for seat in range(tree.seats):
                self.utilities[seat] = tree.result(best, seat)
            tree.mark_proved(index, self.utilities, min(tree.nodes[best].proved_in + 1, MAX_PLY))
        elif all_proved:
            self.prove_average(index, state)

    def prove_average(self, index: int, state: Any) -> None:
        tree, node, longest = self.tree, self.tree.nodes[index], 0
        total, least = 0.0, 1.0
        for seat in range(tree.seats):
            self.utilities[seat] = 0.0
        for child in range(node.first_child, node.first_child + node.children):
            chance = self.game.probability(state, tree.nodes[child].move)
            total, least = total + chance, min(least, chance)
            longest = max(longest, tree.nodes[child].proved_in)
            for seat in range(tree.seats):
                self.utilities[seat] += chance * tree.result(child, seat)
        require_odds(total, least)
        tree.mark_proved(index, self.utilities, min(longest + 1, MAX_PLY))

    def beats(self, one: int, other: int, player: int) -> bool:
        """Of two proved nodes: the better result, then the sooner win or the later loss."""
        ours, theirs = self.tree.result(one, player), self.tree.result(other, player)
        later = self.tree.nodes[one].proved_in - self.tree.nodes[other].proved_in
        return ours > theirs or (ours == theirs and later * ours < 0)
