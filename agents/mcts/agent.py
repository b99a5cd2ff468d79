"""The agent that plays by Monte Carlo tree search: how long it grows trees, and what it concludes.

Red can win this Connect Four position with an open three, and the search proves it:

>>> from plyground.engine import load_game
>>> game = load_game("connect4")
>>> choice = Mcts(sims=100_000).analyze(game, game.parse_position("4455"))
>>> choice.value, choice.exact
(1.0, True)
"""

import math
import random
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Annotated, Any

from ...engine.agent import Agent, Appraisal, Choice, Turn
from ...engine.errors import require_between
from ...engine.game import CHANCE, Game
from ...engine.learning.trained import NONE
from ...engine.learning.weights import weighted
from ...engine.networks.attaching import learned_by, untrained
from ...engine.primitives.budget import Stopped
from ..search.lookahead import LONGEST_LINE
from ..search.options import Threads, Weights, require_limits, require_threads, time_for
from ..search.restart import restarting
from ..search.table import MAX_MEGABYTES
from ..search.threads import in_parallel
from .rave import Rave
from .rollout import NoRollout
from .tree import Tree
from .uct import MonteCarlo

EXPLORATION, RAVE_EXPLORATION, EVALUATED_EXPLORATION = 1.2, 0.05, 0.6


class Mcts(Agent):
    """Monte Carlo tree search. Needs no evaluation; by default takes one second a move."""

    def __init__(
        self,
        sims: Annotated[int | None, "simulations a move"] = None,
        time: Annotated[float | None, "seconds a move"] = None,
        nodes: Annotated[int | None, "positions a move"] = None,
        exploration: Annotated[
            float | None, "how much to try worse moves: 1.2; with RAVE 0.05; with no rollouts 0.6"
        ] = None,
        memory: Annotated[int, "megabytes of tree"] = 256,
        reuse: Annotated[bool, "keep the tree from one move to the next"] = True,
        threads: Threads = 1,
        rave: Annotated[bool, "judge a move also by simulations that make it later"] = False,
        rollouts: Annotated[
            bool | None,
            "judge by random games, not by the evaluation; true unless weights are given",
        ] = None,
        weights: Weights = None,
    ) -> None:
        require_threads(threads)
        self.threads = threads
        require_limits(None, time, nodes)
        require_between("sims", sims, 1, 10**15)
        require_between("exploration", exploration, 0, 100)
        require_between("memory", memory, 1, MAX_MEGABYTES)
        self.sims, self.nodes, self.memory, self.reuse = sims, nodes, memory, reuse
        self.time, self.is_unlimited = time, not (sims or time or nodes)
        self.weights, self.rollouts = (
            weights,
            weights in (None, NONE) if rollouts is None else rollouts,
        )
        usual = (
            RAVE_EXPLORATION if rave else EXPLORATION if self.rollouts else EVALUATED_EXPLORATION
        )
        self.rave, self.exploration = rave, float(usual if exploration is None else exploration)

    def accept(self, game: Game[Any]) -> None:
        weighted(game, self.weights)

    def prepare(self, game: Game[Any]) -> None:
        game = (
            untrained(game) if self.rollouts and not self.weights else weighted(game, self.weights)
        )
        tree = Tree(len(game.players), self.memory, self.threads > 1, self.rave)
        kind = Rave if self.rave else MonteCarlo
        searches = [kind(game, tree, self.exploration, self.rollouts) for _ in range(self.threads)]
        self._search, *self._helpers = searches

    @restarting
    def choose(self, turn: Turn) -> Choice:
        return self.think(turn, time_for(turn, self.time, self.is_unlimited), self.nodes)

    def think(self, turn: Turn, time: float | None, nodes: int | None) -> Choice:
        search = self._search
        is_forced = time and turn.detail == "move" and len(turn.moves) == 1
        sims = 1 if is_forced else math.ceil((self.sims or 10**15) / self.threads)
        for each in (search, *self._helpers):
            each.rollout.rng.state = turn.rng.getrandbits(63)
            each.progress.simulations = each.progress.deepest = 0
        if not self.reuse:
            search.tree.extent.end = 0

        def grow(each: MonteCarlo) -> bool:
            proved = each.simulate(turn.state, False, min(sims, 1000))
            while not proved and (done := each.progress.simulations) < sims:
                if each is search:
                    turn.report(_verdict(search, turn))
                proved = each.simulate(turn.state, False, min(sims - done, done, 200_000))
            return bool(proved)

        def grow_together() -> None:
            search.simulate(turn.state, True, 0)
            helpers = [(helper.budget, partial(grow, helper)) for helper in self._helpers]
            with suppress(Stopped), in_parallel(search.budget, helpers) as wait:
                if not grow(search):
                    wait()
            for each in (search, *self._helpers):
                each.simulate(turn.state, False, 0)

        with suppress(Stopped):
            turn.run(grow_together, search.budget, time, nodes)
        return _verdict(search, turn)


def _verdict(search: MonteCarlo, turn: Turn) -> Choice:
    tree, root = search.tree, search.tree.extent.root
    line = _line(search, turn.game, root, turn.state)
    worths = {tree.nodes[n].move: _worth(tree, n, turn.state.to_move) for n in _below(tree, root)}
    values = {move: worth for move, worth in worths.items() if worth is not None}
    move = line[0] if line else turn.rng.choice(turn.moves)
    return Choice(
        move,
        values.get(move),
        search.progress.deepest,
        exact=bool(tree.nodes[root].proved_in),
        line=tuple(line),
        values=values if turn.detail == "all" else None,
        learned=learned_by(search.game) if isinstance(search.rollout, NoRollout) else None,
        appraisals=dict(_appraisals(search, turn)) if turn.detail == "all" else None,
    )


def _line(search: MonteCarlo, game: Game[Any], index: int, state: Any) -> list[int]:
    nodes, line = search.tree.nodes, []
    while state.to_move != CHANCE and nodes[index].children and len(line) < LONGEST_LINE:
        index = _favourite(search, index, state.to_move)
        if line and not (nodes[index].visits or nodes[index].proved_in):
            break
        line.append(nodes[index].move)
        state = game.play(state, line[-1])
    return line


def _appraisals(search: MonteCarlo, turn: Turn) -> Iterator[tuple[int, Appraisal]]:
    game, tree = turn.game, search.tree
    for index in _below(tree, tree.extent.root):
        node = tree.nodes[index]
        if (worth := _worth(tree, index, turn.state.to_move)) is not None:
            line = (node.move, *_line(search, game, index, game.play(turn.state, node.move)))
            yield node.move, Appraisal(worth, bool(node.proved_in), node.proved_in or None, line)


def _below(tree: Tree, index: int) -> range:
    node = tree.nodes[index]
    return range(node.first_child, node.first_child + node.children)


def _worth(tree: Tree, index: int, chooser: int) -> float | None:
    node = tree.nodes[index]
    if node.proved_in:
        return tree.result(index, chooser)
    return node.mean if node.visits else None


def _favourite(search: MonteCarlo, index: int, player: int) -> int:
    """The most visited child, unless a proved one is at least as good."""
    tree, nodes = search.tree, search.tree.nodes
    children = [*_below(tree, index)]
    random.Random(search.rollout.rng.state).shuffle(children)  # So that the seed breaks ties.
    proved = None
    for child in children:
        if nodes[child].proved_in and (
            proved is None or search.prover.beats(child, proved, player)
        ):
            proved = child
    open_ones = [child for child in children if not nodes[child].proved_in]
    if proved is not None and (nodes[index].proved_in or not open_ones):
        return proved
    popular = max(open_ones, key=lambda child: (nodes[child].visits, nodes[child].mean))
    if proved is None:
        return popular
    hope = _worth(tree, popular, player)
    return proved if hope is not None and tree.result(proved, player) >= hope else popular
