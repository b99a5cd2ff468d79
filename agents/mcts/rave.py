"""RAVE, or rapid action value estimation (Gelly and Silver, 2007).

In a game such as Hex, a good move now is mostly a good move later too. So a simulation tells of
every move that a player made in it, *all moves as first* (AMAF), and not only of the first. Those
means are biased but come quickly. A node leans on them until it has visits enough of its own.
"""

from ...engine.game import CHANCE
from .tree import Amaf, Node
from .uct import MonteCarlo

EQUIVALENCE = 3000
"""After about so many visits, a node's own mean counts as much as its AMAF mean."""


def rave_value(child: Node, amaf: Amaf, exploration_term: float) -> float:
    """The two means, weighted by the schedule that gives the least squared error.

    >>> rave_value(Node(visits=0, uncertainty=1e37), Amaf(visits=10, mean=0.5), 0.0)
    0.5
    """
    beta = amaf.visits / (child.visits + amaf.visits + child.visits * amaf.visits / EQUIVALENCE)
    mean = beta * amaf.mean + (1 - beta) * child.mean
    return mean + exploration_term * min(child.uncertainty, 1.0)


class Rave(MonteCarlo):
    title = "Monte Carlo tree search with RAVE"
    expansion_threshold = 8
    """Its tree grows deep, and each new level costs a whole set of children."""

    def value_of(self, index: int, exploration_term: float) -> float:
        child, amaf = self.tree.nodes[index], self.tree.amaf[index]
        if child.proved_in or not amaf.visits:  # The one is certain, and the other quite new.
            return child.mean + exploration_term * child.uncertainty
        return rave_value(child, amaf, exploration_term)

    def credit_siblings(self, ply: int) -> None:
        """Credit each move of the node above this ply that its player made, there or later."""
        tree, played, player = self.tree, self.rollout.played, self.states[ply - 1].to_move
        if player == CHANCE:
            return
        played.add(player, tree.nodes[self.path[ply]].move)
        node, utility = tree.nodes[self.path[ply - 1]], self.utilities[player]
        for child in range(node.first_child, node.first_child + node.children):
            if played.has(player, tree.nodes[child].move):
                amaf = tree.amaf[child]
                amaf.visits += 1
                amaf.mean += (utility - amaf.mean) / amaf.visits
