"""The trace of an agent that tells nothing itself, such as a student's own.

It is given a game that notes what it is asked: each move that is played, and each value.
"""

import threading
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..game import Game, variant_of
from ..tracing.events import Node, after, number
from ..tracing.recorder import Recorder
from ..words import count

MOST_REMEMBERED = 200_000


def watched(game: Game[Any], roots: Sequence[Any], recorder: Recorder) -> Game[Any]:
    twin, onlooker = variant_of(game), Onlooker(game, roots, recorder)
    twin.compiled = False
    for name in ("play", "next_states", "utility", "evaluate"):
        setattr(twin, name, onlooker.watching(name))
    return twin


class Onlooker:
    def __init__(self, game: Game[Any], roots: Sequence[Any], recorder: Recorder) -> None:
        self.game, self.roots, self.recorder = game, roots, recorder
        self.nodes: dict[Any, Node] = {}
        """The latest of each state."""
        self.children: dict[tuple[Node, int], Node] = {}
        self.lock = threading.Lock()

    def watching(self, name: str) -> Callable[..., Any]:
        def rule(state: Any, *more: Any) -> Any:
            result = getattr(self.game, name)(state, *more)
            if name == "next_states" and not isinstance(result, Mapping):
                result = [*result]
            with self.lock:
                if node := self.node_of(state):
                    getattr(self, name)(node, result, *more)
            return result

        return rule

    def node_of(self, state: Any) -> Node | None:
        """None for a state that did not come from a root, as in a random game from the start."""
        if state not in self.nodes and state in self.roots:
            self.recorder.begin_round()
            self.nodes[state] = self.recorder.add(None, "root", state, "open")
        return self.nodes.get(state)

    def play(self, node: Node, state: Any, move: int) -> None:
        child = self.add(node, move, state)
        self.recorder.tell("enter", f"{after(node)}, the agent tries {child.label}.", child)

    def next_states(self, node: Node, _states: Any) -> None:
        moves = [*self.game.moves(node.state)]
        for move in moves:
            self.add(node, move, self.game.play(node.state, move))
        text = f"{after(node)}, the agent lists {count(len(moves), 'move')}."
        self.recorder.tell("expand", text, node)

    def utility(self, node: Node, value: float, player: int, what: str = "utility") -> None:
        self.recorder.mark(node, "done", number(value))
        text = f"{after(node)}, the {what} for {self.game.players[player]} is {number(value)}."
        self.recorder.tell("leaf", text, node, value=value)

    def evaluate(self, node: Node, value: float, player: int) -> None:
        self.utility(node, value, player, "evaluation")

    def add(self, parent: Node, move: int, state: Any) -> Node:
        if len(self.children) == MOST_REMEMBERED:
            self.nodes = {step.state: step for step in parent.path()}
            self.children.clear()
        if (parent, move) not in self.children:
            label = self.game.move_name(parent.state, move)
            self.children[parent, move] = self.recorder.add(parent, label, state, "done")
        self.nodes[state] = node = self.children[parent, move]
        return node
