"""Monte Carlo tree search: learn which moves are good from the ends of random games.

Each *simulation* walks down the tree, trying most what has done best (UCT), adds to the tree where
it falls out, plays on at random, and credits the result to each move on the way. Each player is
credited their own utility, so any number can play. Results that become certain are proved and
passed up, as in minimax.
"""

import math
from typing import Any

from ...engine.compiled.bridge import specialise
from ...engine.errors import InputError
from ...engine.game import CHANCE, NO_MOVER, Game
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import Shared, States, reals, words
from .rollout import Rollout
from .tree import Tree

RIPE = 2
"""A node gets children after this many visits. Most never have a second."""


class Progress(Shared):
    simulations: int
    deepest: int
    results: float
    squares: float
    """The sum of the squares of the random games' results, which gives their scale."""


def simulate(search: "MonteCarlo", state: Any, is_new: bool, count: int) -> int:
    """Run simulations from a state, or fewer if that proves it. Returns 0 unless it does."""
    tree = search.tree
    if is_new:
        tree.move_root(search.states[0] if tree.extent.end else state, state)
        search.states[0] = state
    root = tree.nodes[tree.extent.root]
    if not root.children:
        root.proved_in = 0  # A proof that came from another thread's tree has no moves below it.
    for _ in range(count):
        if root.proved_in:
            break
        depth = search.descend()
        search.judge(depth)
        search.back_up(depth)
        search.progress.simulations += 1
        search.progress.deepest = max(search.progress.deepest, depth)
    return root.proved_in


class MonteCarlo:
    def __init__(self, game: Game[Any], megabytes: int, exploration: float) -> None:
        self.game, self.exploration = game, exploration
        self.best_utility = float(game.utility_range[1])
        self.budget, self.progress = Budget(), Progress()
        self.tree, self.rollout = Tree(game, megabytes), Rollout(game, self.budget)
        self.path, self.states = words(MAX_PLY + 1), States(game.start, MAX_PLY + 1)
        """The nodes of this simulation from the root down, and their states."""
        self.utilities = reals(len(game.players))
        self.simulate = specialise(simulate, self, game, "Monte Carlo tree search")

    def descend(self) -> int:
        """Walk from the root to a node that is proved or has no children. Returns its depth."""
        tree, state = self.tree, self.states[0]
        depth, index = 0, self.tree.extent.root
        self.path[0] = index
        while depth < MAX_PLY and not tree.nodes[index].proved_in:
            node = tree.nodes[index]
            if not node.children and (node.visits >= RIPE or depth == 0):
                self.expand(index, state)
            if not node.children or node.proved_in:
                break
            self.budget.spend()
            index = self.select(index, state)
            state = self.game.play(state, tree.nodes[index].move)
            depth += 1
            self.path[depth], self.states[depth] = index, state
        return depth

    def expand(self, index: int, state: Any) -> None:
        """Give a node its children, if there is room. Those that end the game are proved."""
        if not CHANCE <= state.to_move < self.tree.seats:
            raise InputError(NO_MOVER)
        tree, count = self.tree, self.rollout.list_moves(state)
        if not tree.has_room(count):
            return
        first, any_proved = tree.extent.end, False
        for place in range(count):
            child = tree.add(self.rollout.moves[place])
            after = self.game.play(state, self.rollout.moves[place])
            if self.game.finished(after):
                tree.nodes[child].proved_in, any_proved = 1, True
                for seat in range(tree.seats):
                    tree.results[child * tree.seats + seat] = self.game.utility(after, seat)
        tree.nodes[index].first_child, tree.nodes[index].children = first, count
        if any_proved:
            self.prove(index, state)

    def select(self, index: int, state: Any) -> int:
        """The child with the highest upper confidence bound, or the one that chance draws."""
        tree, node, progress = self.tree, self.tree.nodes[index], self.progress
        if state.to_move == CHANCE:
            return node.first_child + self.rollout.draw(state, self.rollout.list_moves(state))
        mean_square = (progress.squares + 1e-9) / (progress.results + 1)
        optimism = self.exploration * math.sqrt(mean_square * math.log(node.visits + 2))
        best, best_bound = node.first_child, -math.inf
        for child in range(node.first_child, node.first_child + node.children):
            visits = tree.nodes[child].visits
            if tree.nodes[child].proved_in:
                # There is no more to learn here, but nodes above must see that it is chosen.
                is_root = index == tree.extent.root
                bound = -1e300 if is_root else tree.result(child, state.to_move)
            elif visits == 0:
                bound = 1e300 * (1 + self.rollout.rng.fraction())
            else:
                bound = (tree.nodes[child].total + optimism * math.sqrt(visits)) / visits
            if bound > best_bound:
                best, best_bound = child, bound
        return best

    def judge(self, depth: int) -> None:
        """Find each player's utility at the end of the walk: proved, or by a random game."""
        tree, game, index = self.tree, self.game, self.path[depth]
        if tree.nodes[index].proved_in:
            for seat in range(tree.seats):
                self.utilities[seat] = tree.result(index, seat)
        else:
            end = self.rollout.finish(self.states[depth])
            for seat in range(tree.seats):
                over = game.finished(end)
                self.utilities[seat] = game.utility(end, seat) if over else game.evaluate(end, seat)
            self.progress.results += 1
            self.progress.squares += self.utilities[0] * self.utilities[0]

    def back_up(self, depth: int) -> None:
        nodes = self.tree.nodes
        for ply in range(depth, 0, -1):
            node, chooser = nodes[self.path[ply]], self.states[ply - 1].to_move
            node.visits += 1
            if chooser != CHANCE:
                node.total += self.utilities[chooser]
            if node.proved_in:
                self.prove(self.path[ply - 1], self.states[ply - 1])
        nodes[self.path[0]].visits += 1

    def prove(self, index: int, state: Any) -> None:
        """Prove a node if all its children are proved, or if one is the best there can be."""
        tree, node = self.tree, self.tree.nodes[index]
        children = range(node.first_child, node.first_child + node.children)
        best, all_proved = -1, True
        for child in children:
            if not tree.nodes[child].proved_in:
                all_proved = False
            elif state.to_move != CHANCE and (best < 0 or self.beats(child, best, state.to_move)):
                best = child
        if best >= 0 and (all_proved or tree.result(best, state.to_move) >= self.best_utility):
            node.proved_in = min(tree.nodes[best].proved_in + 1, MAX_PLY)
            for seat in range(tree.seats):
                tree.results[index * tree.seats + seat] = tree.result(best, seat)
        elif all_proved:
            for seat in range(tree.seats):
                average = 0.0
                for child in children:
                    chance = self.game.probability(state, tree.nodes[child].move)
                    average += chance * tree.result(child, seat)
                    node.proved_in = max(
                        node.proved_in, min(tree.nodes[child].proved_in + 1, MAX_PLY)
                    )
                tree.results[index * tree.seats + seat] = average

    def absorb(self, other: "MonteCarlo", state: Any) -> None:
        """Add what another search of the same state knows of its moves."""
        tree, root, theirs = self.tree, self.tree.nodes[self.tree.extent.root], other.tree
        other_root = theirs.nodes[theirs.extent.root]
        if not root.children or root.children != other_root.children:
            return
        for child in range(root.children):
            index, other_index = root.first_child + child, other_root.first_child + child
            node, twin = tree.nodes[index], theirs.nodes[other_index]
            node.visits, node.total = node.visits + twin.visits, node.total + twin.total
            root.visits += twin.visits
            if twin.proved_in and not node.proved_in:
                node.proved_in, node.children = twin.proved_in, 0
                for seat in range(tree.seats):
                    tree.results[index * tree.seats + seat] = theirs.result(other_index, seat)
        self.prove(tree.extent.root, state)

    def beats(self, one: int, other: int, player: int) -> bool:
        """Of two proved nodes: the better result, then the sooner win or the later loss."""
        ours, theirs = self.tree.result(one, player), self.tree.result(other, player)
        later = self.tree.nodes[one].proved_in - self.tree.nodes[other].proved_in
        return ours > theirs or (ours == theirs and later * ours < 0)
