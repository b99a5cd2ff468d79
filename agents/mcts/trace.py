"""The phases that a Monte Carlo search tells of, and a narrator that puts them into words."""

import math
from functools import partial
from typing import Any

from ...engine.game import CHANCE
from ...engine.looks import scene_of
from ...engine.tracing.events import Node, Question, Table, after, listed, number
from ...engine.tracing.recorder import Narrator, Recorder
from ...engine.words import count

MOST_ROWS = 12


class Trace:
    """A depth is a place on the simulation's path."""

    def begin(self) -> None:
        """A search from a new root."""

    def compare(self, exploration_term: float) -> None:
        """The factor with which the next selection weighs the children's uncertainty."""

    def select(self, depth: int) -> None:
        """The walk has gone down to this depth."""

    def expand(self, depth: int) -> None:
        """The node here has been given children, if there was room."""

    def roll_out(self, depth: int, end: Any) -> None:
        """The utilities are known, from this state."""

    def backpropagate(self, depth: int) -> None:
        """They have been credited to every node on the path."""


class MonteCarloNarrator(Narrator, Trace):
    def __init__(self, recorder: Recorder, search: Any) -> None:
        super().__init__(recorder)
        self.search, self.game, self.tree = search, search.game, search.tree
        self.shown: dict[int, Node] = {}
        """By place in the tree's array."""

    def begin(self) -> None:
        self.recorder.begin_round()
        index, state = self.tree.extent.root, self.search.states[0]
        self.shown = {index: self.add(None, "root", state, "open", self._note(index))}
        text = f"Grow a tree for {self.game.players[state.to_move]}, one simulation at a time. "
        text += "A child's UCT value is its mean + C × s × √(ln N / n): "
        text += f"C is {number(self.search.exploration)}, "
        text += (
            "s is the typical size of a result, and N and n count the visits of parent and child."
        )
        self.tell("round", text, self.shown[index])

    def compare(self, exploration_term: float) -> None:
        self.exploration_term = exploration_term

    def expand(self, depth: int) -> None:
        index = self.search.path[depth]
        node, names = self.shown[index], [child.label for child in self._children(index)]
        text = f"Expansion: {_lower(after(node))}, add a child for each move: {listed(names)}."
        text = text if names else "Expansion: the tree's memory is full, so this node stays a leaf."
        self.tell("expand", text, node, moves=names, simulation=self._simulation)

    def select(self, depth: int) -> None:
        above, index = self.search.path[depth - 1], self.search.path[depth]
        children, node = self._children(above), self.shown[index]
        self.mark(node, "open", self._note(index))
        self.nodes_before = self.search.budget.nodes
        text, state = f"Selection: {_lower(after(self.shown[above]))}, ", self.shown[above].state
        facts: dict[str, Any] = {"move": node.label, "simulation": self._simulation}
        if state.to_move == CHANCE:
            odds = number(self.game.probability(state, self.tree.nodes[index].move))
            text += f"chance draws {node.label}, whose probability is {odds}."
            self.tell("select", text, node, **facts)
            return
        first = self.tree.nodes[above].first_child
        terms = {n: self._terms(n, depth == 1) for n in range(first, first + len(children))}
        visits, mean, bonus, total = terms[index]
        if total == math.inf:
            text += f"{node.label} has not been tried, so it comes before any that has."
        else:
            text += f"{node.label} has the highest UCT value: a mean of {number(mean)} and an "
            text += f"exploration term of {number(bonus)} make {number(total)}."
        ranked = sorted(terms, key=lambda n: (n != index, -terms[n][3]))[:MOST_ROWS]
        rows = [[self.shown[n].label, *self._cells(*terms[n])] for n in ranked]
        title = f"UCT for {self.game.players[state.to_move]}"
        title += f", the best {MOST_ROWS} of {len(terms)}" * (len(terms) > MOST_ROWS)
        table = Table(title, ("move", "visits", "mean", "explore", "UCT"), rows)
        root_log = self.search.root_log(self.tree.nodes[above].visits)
        scale = self.exploration_term / (root_log * self.search.exploration)
        factors = (
            f"{number(self.search.exploration)} × {number(scale)} × √({number(root_log**2)} / n)"
        )
        formula = Table("Exploration term", (), [[factors]])
        is_fair = sum(number(t[3]) == number(total) for t in terms.values()) == 1 < len(terms)
        asked = Question("Which child is selected?", node.label, [c.label for c in children])
        facts |= {"visits": visits, "mean": mean, "exploration": bonus, "uct": total}
        self.tell(
            "select", text, node, [table, formula], question=asked if is_fair else None, **facts
        )

    def roll_out(self, depth: int, end: Any) -> None:
        index, utilities = self.search.path[depth], [*self.search.utilities]
        worth = [f"{number(u)} for {p}" for p, u in zip(self.game.players, utilities, strict=True)]
        moves = self.search.budget.nodes - self.nodes_before if depth else 0
        if self.tree.nodes[index].proved_in:
            text = "none is needed, for the result here is certain"
        elif self.game.finished(end):
            text = f"{count(moves, 'random move')} later the game is over"
        else:
            text = "the evaluation stands in for the end of the game"
        text, least = f"Rollout: {text}, with {listed(worth)}", self.search.expansion_threshold
        if 0 < self.tree.nodes[index].visits < least and not self.tree.nodes[index].proved_in:
            text += f"; this node gets children once it has had {least} visits"
        text += "."
        facts = {"utilities": utilities, "moves": moves, "simulation": self._simulation}
        self.tell(
            "rollout", text, self.shown[index], board=partial(scene_of, self.game, end), **facts
        )

    def backpropagate(self, depth: int) -> None:
        path = self.search.path[: depth + 1].tolist()
        for index in path:
            self.mark(self.shown[index], "done", self._note(index))
        rows = [[self.shown[n].label, self._note(n)] for n in path[-MOST_ROWS:]]
        text = f"Backpropagation: each of the {len(path)} nodes on the path gains a visit, and "
        text += "its mean takes in the result for the player who chose it"
        text += "; the root is now proved" * bool(self.tree.nodes[path[0]].proved_in)
        tables = [Table(f"The path of simulation {self._simulation:,}", (), rows)]
        self.tell("backup", f"{text}.", self.shown[path[-1]], tables, simulation=self._simulation)

    @property
    def _simulation(self) -> int:
        return self.search.progress.simulations + 1

    def _children(self, index: int) -> list[Node]:
        """They are added to the trace when first met, since a tree may be kept from before."""
        own, parent = self.tree.nodes[index], self.shown[index]
        places = range(own.first_child, own.first_child + own.children)
        for place in (place for place in places if place not in self.shown):
            move = self.tree.nodes[place].move
            label, state = (
                self.game.move_name(parent.state, move),
                self.game.play(parent.state, move),
            )
            self.shown[place] = self.add(parent, label, state, "unseen")
            self.mark(self.shown[place], "unseen", self._note(place))
        return [self.shown[place] for place in places]

    def _terms(self, index: int, is_at_root: bool) -> tuple[int, float, float, float]:
        """Visits, mean, exploration term, and their sum. With RAVE the mean is the blended one."""
        child, value_of = self.tree.nodes[index], self.search.value_of
        mean, total = value_of(index, 0.0), value_of(index, self.exploration_term)
        if is_at_root and child.proved_in:
            return child.visits, mean, 0.0, -math.inf
        is_new = child.uncertainty > 1 and total > mean + self.exploration_term * 2
        total = math.inf if is_new else total
        return child.visits, mean, total - mean, total

    def _cells(self, visits: int, mean: float, bonus: float, total: float) -> list[str]:
        if total == math.inf:
            return ["0", "", "∞", "∞"]
        return [
            str(visits),
            f"{mean:.3f}",
            f"{bonus:.3f}",
            f"{total:.3f}" if total > -math.inf else "proved",
        ]

    def _note(self, index: int) -> str:
        own, node = self.tree.nodes[index], self.shown.get(index)
        chooser = node.parent.state.to_move if node and node.parent else CHANCE
        if chooser == CHANCE:
            return count(own.visits, "visit")
        if own.proved_in:
            return f"proved {number(self.tree.result(index, chooser))}"
        return f"n={own.visits} mean={own.mean:.2f}" if own.visits else ""


def _lower(words: str) -> str:
    return words[:1].lower() + words[1:]
