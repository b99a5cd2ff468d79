"""Monte Carlo tree search (Coulom, 2006) with UCT (Kocsis and Szepesvári, 2006).

Russell and Norvig, "Monte Carlo Tree Search". Each *simulation* has four phases:

1. Selection: walk down the tree, each time to the child with the highest `uct_value`.
2. Expansion: where the walk leaves the tree, add children.
3. Rollout: play on at random, to the end of the game.
4. Backpropagation: credit the result to each move on the way.

Each player is credited their own utility, so any number can play.
"""

import math
from typing import Any

from ...engine.compiled.bridge import specialise
from ...engine.errors import InputError
from ...engine.game import CHANCE, NO_MOVER, Game
from ...engine.primitives.budget import MAX_PLY, Budget
from ...engine.primitives.memory import Constant, Shared, States, alone, reals, words
from ...engine.primitives.spinlock import fence
from ..search.threads import recorder_for
from .batches import Batches
from .proofs import Prover
from .rollout import NoRollout, rollout_for
from .trace import MonteCarloNarrator, Trace
from .tree import NOWHERE, Node, Tree

UNVISITED = 1e37
"""The uncertainty of a new node, times a random number, so that each is tried once in any order."""


class Progress(Shared):
    simulations: int
    deepest: int
    rollouts: float
    squares: float
    """The sum of the squares of the rollouts' results, which gives their scale."""


def simulate(search: "MonteCarlo", state: Any, moves_root: bool, count: int) -> int:
    """Run simulations from a state, or fewer if that proves it. Returns 0 unless it does.

    With none to run, it adds the batches that are left.
    """
    tree, progress = search.tree, search.progress
    if count == 0:
        search.batches.flush_all()
    if moves_root:
        tree.move_root(search.game, search.states[0] if tree.extent.end else state, state)
    search.states[0], root = state, tree.nodes[tree.extent.root]
    if moves_root:
        search.trace.begin()
    for _ in range(count):
        if root.proved_in:
            break
        depth = search.select_and_expand()
        search.roll_out(depth)
        search.backpropagate(depth)
        search.trace.backpropagate(depth)
        progress.simulations, progress.deepest = (
            progress.simulations + 1,
            max(progress.deepest, depth),
        )
    return root.proved_in


def uct_value(child: Node, exploration_term: float) -> float:
    """UCB1: mean + C * sqrt(ln(parent's visits) / visits). The caller has C * sqrt(ln(...)).

    >>> uct_value(Node(visits=4, uncertainty=1 / math.sqrt(4), mean=0.25), exploration_term=1.0)
    0.75
    """
    return child.mean + exploration_term * child.uncertainty


class MonteCarlo:
    """One thread's part in a search."""

    title = "Monte Carlo tree search"
    expansion_threshold: Constant[int] = 2
    """A node gets children after this many visits. Most never have a second."""

    def __init__(
        self, game: Game[Any], tree: Tree, exploration: float, rollouts: bool = True
    ) -> None:
        self.game, self.tree, self.exploration = game, tree, max(exploration, 1e-9)
        self.budget, self.progress, self.batches = alone(Budget), alone(Progress), Batches(tree)
        self.rollout = (rollout_for(game) if rollouts else NoRollout)(
            game, self.budget, tree.keeps_amaf
        )
        if not rollouts:
            self.expansion_threshold = 1  # A second visit would give the same value.
        self.prover = Prover(game, tree)
        self.path, self.states = words(MAX_PLY + 1), States(game.start, MAX_PLY + 1)
        """The nodes of this simulation from the root down, and their states."""
        self.utilities = reals(len(game.players))
        self.root_logs = tuple(math.sqrt(math.log(2 ** max(bits - 0.5, 0))) for bits in range(33))
        """sqrt(ln(n)) changes so slowly that one value serves for all n of so many bits."""
        recorder = recorder_for(threads_share=tree.lock.is_needed)
        self.trace = MonteCarloNarrator(recorder, self) if recorder else Trace()
        self.simulate = specialise(simulate, self, game, self.title)

    def select_and_expand(self) -> int:
        """Walk from the root to a node that is proved or has no children. Returns its depth."""
        tree, state, progress = self.tree, self.states[0], self.progress
        depth, index = 0, self.tree.extent.root
        scale = self.exploration * math.sqrt((progress.squares + 1e-30) / (progress.rollouts + 1))
        self.path[0] = index
        while depth < MAX_PLY and not tree.nodes[index].proved_in:
            node = tree.nodes[index]
            if not node.children and (node.visits >= self.expansion_threshold or depth == 0):
                self.expand(index, state)
                self.trace.expand(depth)
            if not node.children or node.proved_in:
                break
            fence()
            self.budget.spend()
            if state.to_move == CHANCE:
                index = node.first_child + self.rollout.draw(state, self.rollout.list_moves(state))
            else:
                index = self.select(node, scale, depth == 0)
            state = self.game.play(state, tree.nodes[index].move)
            depth += 1
            self.path[depth], self.states[depth] = index, state
            self.trace.select(depth)
        return depth

    def select(self, node: Node, scale: float, is_root: bool) -> int:
        """Below the root a proved child may be chosen, so that the nodes above see its result."""
        exploration_term = scale * self.root_log(node.visits)
        best, best_value = node.first_child, -math.inf
        self.trace.compare(exploration_term)
        for index in range(node.first_child, node.first_child + node.children):
            is_settled = is_root and self.tree.nodes[index].proved_in
            value = -1e300 if is_settled else self.value_of(index, exploration_term)
            best, best_value = (index, value) if value > best_value else (best, best_value)
        return best

    def root_log(self, visits: int) -> float:
        return self.root_logs[(visits + 2).bit_length()]

    def value_of(self, index: int, exploration_term: float) -> float:
        return uct_value(self.tree.nodes[index], exploration_term)

    def expand(self, index: int, state: Any) -> None:
        """Give a node its children, if there is room. Those that end the game are proved."""
        if not CHANCE <= state.to_move < self.tree.seats:
            raise InputError(NO_MOVER)
        tree, count = self.tree, self.rollout.list_moves(state)
        first, any_proved = tree.reserve(count), False
        if first == NOWHERE:
            return
        for child in range(first, first + count):
            move = self.rollout.moves[child - first]
            tree.reset(child, move, UNVISITED * (1 + self.rollout.rng.fraction()))
            after = self.game.play(state, move)
            if self.game.finished(after):
                self.prover.prove_ending(child, after)
                self.prover.settle(child, state.to_move)
                any_proved = True
        tree.attach(index, first, count)
        if any_proved:
            self.prover.prove(index, state)

    def roll_out(self, depth: int) -> None:
        """Find each player's utility at the end of the walk: proved, or by a random game."""
        tree, game, index = self.tree, self.game, self.path[depth]
        self.rollout.played.clear()
        if tree.nodes[index].proved_in:
            for seat in range(tree.seats):
                self.utilities[seat] = tree.result(index, seat)
            self.trace.roll_out(depth, self.states[depth])
        else:
            end = self.rollout.finish(self.states[depth])
            is_over = game.finished(end)
            for seat in range(tree.seats):
                self.utilities[seat] = (
                    game.utility(end, seat) if is_over else game.evaluate(end, seat)
                )
            self.progress.rollouts += 1
            self.progress.squares += self.utilities[0] * self.utilities[0]
            self.trace.roll_out(depth, end)

    def backpropagate(self, depth: int) -> None:
        for ply in range(depth, 0, -1):
            index, chooser = self.path[ply], self.states[ply - 1].to_move
            self.batches.credit(index, 0.0 if chooser == CHANCE else self.utilities[chooser])
            self.credit_siblings(ply)
            if self.tree.nodes[index].proved_in:
                fence()
                self.prover.settle(index, chooser)
                self.prover.prove(self.path[ply - 1], self.states[ply - 1])
        self.batches.credit(self.path[0], 0.0)

    def credit_siblings(self, ply: int) -> None:
        """Plain UCT learns only of the move that was made."""
