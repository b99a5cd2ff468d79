"""Minimax, alpha-beta and expectiminimax in words."""

import math
from dataclasses import dataclass, field
from typing import Any

from ...engine.game import CHANCE
from ...engine.primitives.budget import MAX_PLY
from ...engine.rules.notes import is_textbook_tree
from ...engine.tracing.events import Node, Question, Role, Status, Table, after, listed, number
from ...engine.tracing.recorder import Narrator, Recorder
from ...engine.words import count
from .costs import costs_of
from .distance import split
from .exercise import height_of, size_of
from .trace import Trace

CUT_OFF = "cut off the rest"
MOST_LAID_OUT = 2000
"""An exercise of up to so many nodes is shown whole from the first step."""


@dataclass
class Visit:
    """A state on the path from the root."""

    node: Node
    window: tuple[float, float]
    """Alpha and beta on arrival."""
    untried: dict[int, str]
    alpha: float = -math.inf
    beta: float = math.inf
    best: float | None = None
    move: int | None = None
    """The move that is being searched."""
    spans: dict[Any, tuple[float, float]] = field(default_factory=dict)
    """By move: the least and the most that its child can be worth."""
    child: tuple[Node, float, str] | None = None
    """The latest child to return, with its value as a number and as a note."""
    question: Question | None = None


class TreeNarrator(Narrator, Trace):
    def __init__(self, recorder: Recorder, search: Any) -> None:
        super().__init__(recorder)
        self.search, self.game, self.path = search, search.game, list[Visit]()
        self.laid_out: dict[tuple[Node, int], Node] = {}

    @property
    def maximiser(self) -> int:
        return self.search.viewpoint.player

    # The steps.

    def begin(self, state: Any, depth: int, every_move: bool) -> None:
        self.recorder.begin_round()
        root = self.add(
            None, "root", state, "open", self._window(-math.inf, math.inf), self._role(state)
        )
        self.path = [Visit(root, (-math.inf, math.inf), self._moves_of(state))]
        self.round, self.every_move = (state, depth, self.search.budget.nodes), every_move
        self.options: dict[Any, tuple[Node, float, str]] = {}
        self._lay_out(root)
        reach = (
            "to the leaves"
            if self._reaches_the_end(state, depth)
            else f"{count(depth, 'move')} ahead"
        )
        text = f"{self.search.title.capitalize()} searches {reach} "
        text += f"for {self.game.players[state.to_move]}, who {root.role}imises"
        text += f", starting from {self._window(-math.inf, math.inf, ' and ')}" * self.search.prunes
        self.tell("round", f"{text}.", root, depth=depth)

    def descend(self, move: int, ply: int) -> None:
        visit = self.path[ply]
        del self.path[ply + 1 :]
        visit.move, visit.child = move, None
        if move in visit.untried:
            may_cut = self.search.prunes and visit.best is not None and ply > 0
            visit.question = self._what_next(visit, visit.untried[move], may_cut)
            del visit.untried[move]

    def enter(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> None:
        is_again = self.path[ply - 1].child is not None
        node, question = self._arrive(state, ply, self._window(alpha, beta))
        self.path.append(Visit(node, (alpha, beta), self._moves_of(state), alpha, beta))
        if node.role == "chance":
            text = f"{self._at(node)}, chance has {count(len(self.path[-1].untried), 'outcome')}"
        else:
            text = f"{self._at(node)}, {self.game.players[state.to_move]} {node.role}imises"
        if self.search.is_selective and 0 < beta - alpha < 1e-8 * (1 + abs(alpha)):
            text += f", and a null window asks only how that compares with {self._say(alpha)}"
        elif self.search.prunes:
            text += f", with {self._window(alpha, beta, ' and ')}"
        text += "; this is a second, fuller look" * is_again
        window = self._window_facts(alpha, beta)
        self.tell("enter", f"{text}.", node, question=question, depth=depth, **window)

    def leaf(self, state: Any, value: float, ply: int) -> None:
        is_over = bool(self.game.finished(state))
        node, question = self._arrive(state, ply, "")
        self._return(
            node, value, (value, value), self._say(value) if is_over else f"≈ {self._say(value)}"
        )
        if is_textbook_tree(self.game) and is_over:
            text = f"The leaf {node.label} is worth {self._say(value)}."
        elif is_over:
            text = f"{self._at(node)}, the game is over, with a utility of {self._say(value)}."
        else:
            text = f"{self._at(node)}, the search is at its depth limit, "
            text += f"and the evaluation is {self._say(value)}."
        self.tell("leaf", text, node, question=question, value=self._plain(value), final=is_over)

    def table_hit(self, value: float, ply: int) -> None:
        visit = self.path.pop()
        bound, span = _by_window(value, *visit.window)
        self._return(visit.node, value, span, f"{_SIGNS[bound]} {self._say(value)} (table)")
        text = "This position has been searched before, and the transposition table says that "
        text += f"it is worth {_WORDS[bound]} {self._say(value)}."
        self.tell("table-hit", text, visit.node, value=self._plain(value), bound=bound)

    def back_up(self, best: float, alpha: float, beta: float, ply: int) -> None:
        visit = self.path[ply]
        if ply == 0 and self.every_move:
            alpha, beta = -math.inf, math.inf
        assert visit.child
        (child, value, _), is_max = visit.child, visit.node.role == "max"
        is_better = visit.best is None or best != visit.best
        if ply == 0:
            self.options[visit.move] = visit.child
        text = f"{self._at(visit.node)}, {child.label} gives {self._say(value)}, "
        if is_better:
            text += f"the {'highest' if is_max else 'lowest'} so far"
        else:
            text += f"which is no {'higher' if is_max else 'lower'} than {self._say(best)}"
        if self.search.prunes and (alpha, beta) != (visit.alpha, visit.beta):
            text += (
                f", so α rises to {self._say(alpha)}"
                if is_max
                else f", so β falls to {self._say(beta)}"
            )
        if alpha < beta and self._plain(alpha) >= self._plain(beta) and visit.untried:
            text += (
                "; β only ties with α, and a tie may still decide the move, so the search goes on"
            )
        visit.best, visit.alpha, visit.beta = best, alpha, beta
        note = self._window(alpha, beta) or f"{self._say(best)} so far"
        self.mark(visit.node, "open", note)
        window = self._window_facts(alpha, beta)
        self.tell("value", f"{text}.", visit.node, value=self._plain(best), **window)
        if alpha >= beta and visit.untried and ply > 0:
            self._cut_off(visit, f"β ≤ α ({self._say(beta)} ≤ {self._say(alpha)})", "move")

    def choose(self, move: int) -> None:
        self.chosen = self.options[move]

    def leave(self, value: float, ply: int) -> None:
        visit = self.path[ply]
        del self.path[ply:]
        bound, span = _by_window(value, *visit.window)
        if visit.node.role == "chance" and not self.search.pruning:
            bound, span = "exact", (value, value)
        elif visit.node.role == "chance" and visit.untried:
            limit = "rise above α" if bound == "upper" else "fall below β"
            self._cut_off(visit, f"The average can no longer {limit}", "outcome")
        elif visit.node.role != "chance" and _is_pinned(visit, value):
            bound, span = "exact", (value, value)
        self._return(visit.node, value, span, f"{_SIGNS[bound]} {self._say(value)}")
        text = f"{self._at(visit.node)}, the value is {_WORDS[bound]} {self._say(value)}"
        if bound != "exact":
            text += f", which is {'an' if bound == 'upper' else 'a'} {bound} bound"
        if ply == 0:
            text += self._finish_round()
        asked = Question(f"{self._at(visit.node)}, what value is returned?", self._plain(value))
        self.tell(
            "return", f"{text}.", visit.node, question=asked, value=self._plain(value), bound=bound
        )

    def weigh(self, probability: float, total: float, ply: int) -> None:
        visit = self.path[ply]
        assert visit.child
        child, value, _ = visit.child
        text = f"{child.label} has a probability of {number(probability)}, so it adds "
        text += (
            f"{number(probability)} × {number(value)} to the average, which makes {number(total)}"
        )
        self.mark(visit.node, "open", f"{number(total)} so far")
        text = f"{self._at(visit.node)}, {text}{' so far' * bool(visit.untried)}."
        self.tell("average", text, visit.node, probability=probability, value=total)

    def probe(self, state: Any, move: int, ply: int) -> None:
        node, question = self._arrive(state, ply, "probe")
        self.path.append(Visit(node, (-math.inf, math.inf), {}, move=move))
        text = f"{self._at(node)}, Star2 probes with one move, {self.game.move_name(state, move)}, "
        self.tell("probe", f"{text}for a quick bound on this outcome.", node, question=question)

    def narrow(self, outcome: Any, low: float, high: float, ply: int) -> None:
        visit = self.path[ply]
        if len(self.path) > ply + 1:
            self.mark(child := self.path.pop().node, "done", "probe")
        else:
            assert visit.child
            child = visit.child[0]
        self.mark(visit.node, "open", f"{number(low)} to {number(high)}")
        text = f"{self._at(visit.node)}, {child.label} has a probability of "
        text += f"{number(outcome.probability)} and is worth {_range(outcome.low, outcome.high)}, "
        text += f"so the average is {_range(low, high)}."
        self.tell("average", text, visit.node, probability=outcome.probability, low=low, high=high)

    # The tree.

    def _arrive(self, state: Any, ply: int, note: str) -> tuple[Node, Question | None]:
        del self.path[ply:]
        above = self.path[-1]
        assert above.move is not None
        question, above.question = above.question, None
        return self._child(above.node, above.move, state, "open", note), question

    def _child(self, parent: Node, move: int, state: Any, status: Status, note: str) -> Node:
        if node := self.laid_out.pop((parent, move), None):
            self.mark(node, status, note)
            return node
        label = self.game.move_name(parent.state, move)
        if parent.role == "chance" and is_textbook_tree(self.game):
            label += f" ({number(self.game.probability(parent.state, move))})"
        return self.add(parent, label, state, status, note, self._role(state))

    def _return(self, node: Node, value: float, span: tuple[float, float], note: str) -> None:
        self.mark(node, "done", note)
        if self.path:
            above = self.path[-1]
            above.child, above.spans[above.move] = (node, value, note), span

    def _cut_off(self, visit: Visit, reason: str, noun: str) -> None:
        question, names = self._what_next(visit, CUT_OFF, True), []
        for move, name in visit.untried.items():
            state = self.game.play(visit.node.state, move)
            self._strike_out(visit.node, move, state)
            names.append(f"{name} ({worth})" if (worth := self._given(state)) else name)
        others = f"{len(names)} {noun}s" if len(names) > 1 else noun
        text = f"{reason}, so the other {others} cannot matter: {listed(names)}."
        self.tell("cutoff", text, visit.node, question=question, moves=[*visit.untried.values()])

    def _strike_out(self, parent: Node, move: int, state: Any) -> None:
        node = self._child(parent, move, state, "cut", self._given(state))
        for onward in self._moves_of(state) if self.laid_out else ():
            if (node, onward) in self.laid_out:
                self._strike_out(node, onward, self.game.play(state, onward))

    def _lay_out(self, root: Node) -> None:
        """A student needs to see all of an exercise, to say what the search will do."""
        self.laid_out, nodes = {}, [root]
        if is_textbook_tree(self.game) and size_of(self.game, root.state) <= MOST_LAID_OUT:
            for node in nodes:
                for move in self._moves_of(node.state):
                    state = self.game.play(node.state, move)
                    nodes.append(self._child(node, move, state, "unseen", self._given(state)))
                    self.laid_out[node, move] = nodes[-1]

    def _finish_round(self) -> str:
        (node, _, note), (state, depth, before) = self.chosen, self.round
        self.mark(node, "goal", note)
        nodes = self.search.budget.nodes - before
        self.recorder.summary = lambda: self._costs(state, depth, nodes)
        return f", so the best move is {node.label}"

    def _costs(self, state: Any, depth: int, nodes: int) -> list[Table]:
        title = (
            "Nodes"
            if self._reaches_the_end(state, depth)
            else f"Nodes to look {count(depth, 'move')} ahead"
        )
        return [Table(title, (), costs_of(self.search, state, depth, nodes, self.every_move))]

    # The words.

    def _what_next(self, visit: Visit, answer: str, may_cut: bool) -> Question | None:
        choices = [*visit.untried.values(), *[CUT_OFF] * may_cut]
        text = f"{self._at(visit.node)}, what does the search do next?"
        return Question(text, answer, choices) if len(choices) > 1 else None

    def _moves_of(self, state: Any) -> dict[int, str]:
        moves = () if self.game.finished(state) else self.game.moves(state)
        return {move: self.game.move_name(state, move) for move in moves}

    def _role(self, state: Any) -> Role:
        if self.game.finished(state):
            return "plain"
        is_ours = state.to_move == self.maximiser
        return "chance" if state.to_move == CHANCE else "max" if is_ours else "min"

    def _reaches_the_end(self, state: Any, depth: int) -> bool:
        return depth >= (height_of(self.game, state) if is_textbook_tree(self.game) else MAX_PLY)

    def _given(self, state: Any) -> str:
        """The value that is written on a leaf of an exercise."""
        is_given = is_textbook_tree(self.game) and self.game.finished(state)
        return number(self.game.utility(state, self.maximiser)) if is_given else ""

    def _at(self, node: Node) -> str:
        return f"At {node.label}" if node.parent and is_textbook_tree(self.game) else after(node)

    def _window(self, alpha: float, beta: float, joint: str = " ") -> str:
        equals = " = " if joint != " " else "="
        text = f"α{equals}{self._say(alpha)}{joint}β{equals}{self._say(beta)}"
        return text * self.search.prunes

    def _window_facts(self, alpha: float, beta: float) -> dict[str, Any]:
        return (
            {"alpha": self._plain(alpha), "beta": self._plain(beta)} if self.search.prunes else {}
        )

    def _plain(self, value: float) -> float:
        """Without the digits that count plies, or break a tie."""
        value = split(float(value))[0] if self.search.counts_plies else value
        return float(f"{value:.11g}") if abs(value) > 1e-300 else 0.0

    def _say(self, value: float) -> str:
        return number(self._plain(value))


class ExerciseNarrator(TreeNarrator):
    """A search maximises for whoever moves first, but an exercise gives every value for MAX."""

    @property
    def maximiser(self) -> int:
        return 0

    def _turned(self, value: float) -> float:
        return 0 - value if self.search.viewpoint.player else value

    def _between(self, low: float, high: float) -> tuple[float, float]:
        return (0 - high, 0 - low) if self.search.viewpoint.player else (low, high)

    def enter(self, state: Any, depth: int, alpha: float, beta: float, ply: int) -> None:
        super().enter(state, depth, *self._between(alpha, beta), ply)

    def leaf(self, state: Any, value: float, ply: int) -> None:
        super().leaf(state, self._turned(value), ply)

    def back_up(self, best: float, alpha: float, beta: float, ply: int) -> None:
        super().back_up(self._turned(best), *self._between(alpha, beta), ply)

    def leave(self, value: float, ply: int) -> None:
        super().leave(self._turned(value), ply)

    def weigh(self, probability: float, total: float, ply: int) -> None:
        super().weigh(probability, self._turned(total), ply)


def narrator_for(recorder: Recorder, search: Any) -> TreeNarrator:
    return (ExerciseNarrator if is_textbook_tree(search.game) else TreeNarrator)(recorder, search)


_SIGNS = {"exact": "=", "upper": "≤", "lower": "≥"}
_WORDS = {"exact": "exactly", "upper": "at most", "lower": "at least"}


def _by_window(value: float, alpha: float, beta: float) -> tuple[str, tuple[float, float]]:
    if value <= alpha and alpha > -math.inf:
        return "upper", (-math.inf, value)
    if value >= beta and beta < math.inf:
        return "lower", (value, math.inf)
    return "exact", (value, value)


def _is_pinned(visit: Visit, value: float) -> bool:
    """Whether the children leave no doubt, as when the cut-off came with the last of them."""
    pick = max if visit.node.role == "max" else min
    ends = [pick(ends) for ends in zip(*visit.spans.values(), strict=True)]
    return not visit.untried and ends == [value, value]


def _range(low: float, high: float) -> str:
    ends = number(low), number(high)
    return ends[0] if ends[0] == ends[1] else f"between {ends[0]} and {ends[1]}"
