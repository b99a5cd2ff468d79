"""Path search in words: one narrator for the searches that keep a frontier, one for depth first."""

import itertools
import math
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ...engine.looks import scene_of
from ...engine.method import Task
from ...engine.scene import Scene
from ...engine.tracing.events import Node, Question, Status, Table, number
from ...engine.tracing.maps import is_map, with_route, with_search
from ...engine.tracing.recorder import Narrator
from .trace import Trace
from .tree import CYCLES, LOOPS, NO_NODE

MOST_ROWS, MOST_EXPLORED = 10, 24
LONGEST_NAME = 14
"""A longer position does not serve as a node's name. Its number and its move do."""


@dataclass
class Known:
    node: Node
    name: str
    g: float
    h: float
    f: float
    status: Status


class PathNarrator(Narrator, Trace):
    """What the two kinds share: the names of nodes, their numbers, and the explored set."""

    def __init__(self, task: Task, search: Any, uses_g: bool, uses_h: bool) -> None:
        assert task.recorder
        super().__init__(task.recorder)
        self.search, self.puzzle, self.notation = search, search.puzzle, task.puzzle
        self.uses_g, self.uses_h, self.known = uses_g, uses_h, dict[int, Known]()
        self.places: dict[str, tuple[str, str]] = {}
        """How each place on the map stands, if there is one."""
        self.explored, self.expansions = deque[str](maxlen=MOST_EXPLORED), 0
        scene, start = scene_of(task.puzzle, task.puzzle.start), task.puzzle.start
        position = task.puzzle.format_position(start)
        self.map = scene if is_map(scene, position) else None
        self.is_named = bool(self.map) or len(position) <= LONGEST_NAME

    def new(self, parent: Known | None, move: int, state: Any, status: Status) -> Known:
        g = parent.g + self.puzzle.cost(parent.node.state, move) if parent else 0.0
        h = self.puzzle.heuristic(state) if self.uses_h else 0.0
        name = self.name_of(parent, move, state, f"#{self.recorder.nodes}")
        node = self.add(parent.node if parent else None, name, state, status)
        known = Known(node, name, g, h, g + h, status)
        self.show(known, status)
        return known

    def name_of(self, parent: Known | None, move: int, state: Any, tag: str) -> str:
        if self.is_named:
            return self.notation.format_position(state)
        if parent is None:
            return "goal" if self.search.side else "start"
        rules = getattr(self.puzzle, "moves_from", self.puzzle)
        return f"{tag} {rules.move_name(parent.node.state, move)}".strip()

    def show(self, known: Known, status: Status) -> None:
        known.status = status
        if self.map and status != "cut":
            figure = [*self.facts(known).items()][-1 if self.uses_h else 0]
            self.places[known.name] = (
                status,
                f"{figure[0]}={number(figure[1])}" * (status != "forgotten"),
            )
        self.mark(
            known.node, status, " ".join(f"{k}={number(v)}" for k, v in self.facts(known).items())
        )

    def facts(self, known: Known) -> dict[str, float]:
        if self.uses_h:
            return {"g": known.g, "h": known.h, "f": known.f}
        if self.uses_g:
            return {"g": known.g}
        return {"depth": known.node.depth} | ({} if self.notation.equal_costs else {"g": known.g})

    def figures(self, known: Known) -> str:
        return ", ".join(f"{name} = {number(value)}" for name, value in self.facts(known).items())

    def say(self, kind: str, text: str, known: Known, **more: Any) -> None:
        side = "From the goal: " * self.search.side
        position = self.notation.format_position(known.node.state)
        facts = {"position": position, **self.facts(known), **more}
        facts |= {"backwards": True} if self.search.side else {}
        board = self.map and partial(_on_the_map, self.map, {**self.places}, known.node)
        self.tell(kind, f"{side}{text}.", known.node, self.tables(), board, **facts)

    def note_expansion(self, known: Known, is_goal: bool) -> None:
        self.expansions += 1
        self.explored.append(known.name)
        self.show(known, "goal" if is_goal else "done")

    def tables(self) -> list[Table]:
        return []

    def frontier_table(self, heading: Sequence[str], rows: list[list[str]], size: int) -> Table:
        more = [[f"and {size - len(rows):,} more"]] * (size > len(rows))
        return Table(
            f"Frontier{' from the goal' * self.search.side}, in order", heading, rows + more
        )

    def explored_table(self) -> Table:
        names = "… " * (self.expansions > MOST_EXPLORED) + ", ".join(self.explored)
        return Table(f"Explored ({self.expansions:,})", (), [[names]])


class FrontierNarrator(PathNarrator):
    rule = "has the lowest f"
    """Why a node comes first."""
    tests_for_goal, inherits_f = True, False

    def __init__(self, task: Task, search: Any, uses_g: bool, uses_h: bool) -> None:
        super().__init__(task, search, uses_g, uses_h)
        self.replaced: Known | None = None
        self.store: Any = getattr(search, "tree", search)

    def generate(self, node: int, f: float) -> None:
        state, own = self.store.states[node], self.store.nodes[node]
        parent, move = own.parent, own.move
        if parent not in self.known and not self.search.side:
            self.recorder.begin_round()
        known = self.known[node] = self.new(self.known.get(parent), move, state, "waiting")
        is_plain_sum, known.f = f == known.g + known.h, f
        self.show(known, "waiting")
        text = f"{known.name} joins the frontier, with {self.figures(known)}"
        if f > known.g + known.h and self.inherits_f:
            text += ", since f never falls below that of the parent"
        if old := self.replaced:
            text += f"; that is cheaper than the earlier way there, which cost {number(old.g)}"
        asks_f = self.uses_h and is_plain_sum and known.node.parent
        asked = f"{known.name} has g = {number(known.g)} and h = {number(known.h)}. What is its f?"
        self.replaced = None
        self.say("generate", text, known, question=Question(asked, f) if asks_f else None)

    def replace(self, node: int) -> None:
        self.replaced = self.known[node]
        if self.replaced.status == "waiting":
            self.show(self.replaced, "cut")

    def skip(self, state: Any, parent: int, move: int) -> None:
        known = self.new(self.known[parent], move, state, "cut")
        self.say("skip", f"{known.name} is skipped, because {self.why_skipped(known)}", known)

    def why_skipped(self, known: Known) -> str:
        if self.search.repeats == LOOPS:
            return "the move changes nothing"
        if self.search.repeats == CYCLES:
            return "it is already on the path"
        return self.as_a_repeat(known, self.store.index.find(known.node.state))

    def as_a_repeat(self, known: Known, twin: int) -> str:
        other = self.known[twin]
        text = "it" if other.name == known.name else f"the same position, {other.name},"
        text += " is already " + ("in the frontier" if other.status == "waiting" else "explored")
        costs = f", with g = {number(other.g)} against {number(known.g)} this way"
        return text + costs * self.uses_g

    def waiting(self) -> tuple[Iterable[tuple[int, float]], int]:
        """The frontier's nodes in order, each with its f; and how many there are."""
        return self.search.frontier.in_order(), self.search.frontier.size()

    def expand(self, node: int) -> None:
        known, rest = self.known[node], self._waiting(node)
        is_again = known.status != "waiting"
        is_goal = self.tests_for_goal and self.puzzle.solved(known.node.state)
        self.note_expansion(known, is_goal)
        text = f"{known.name} comes first, as it {self.rule} ({self.figures(known)}), "
        text += "and it is a goal" if is_goal else "so it is expanded"
        text += " again, for the children that were forgotten" * is_again
        names = [known.name, *(other.name for other, _ in rest)]
        asked = Question("Which node is expanded next?", known.name, sorted({*names}))
        line = [self._entry(known, known.f), *itertools.starmap(self._entry, rest)]
        line += ["…"] * (len(rest) == MOST_ROWS)
        self.say(
            "expand", text, known, question=asked if len({*names}) > 1 else None, frontier=line
        )

    def forget(self, node: int, f: float) -> None:
        known = self.known.pop(node)
        self.show(known, "forgotten")
        text = f"Memory is full, so the worst leaf, {known.name}, is forgotten"
        if f < math.inf and known.node.parent:
            text += f", and {known.node.parent.label} remembers its f of {number(f)}"
        else:
            text += " for good, as nothing more can be found through it"
        self.say("forget", text, known, backed_up=f)

    def meet(self, node: int, cost: float) -> None:
        known = self.known[node]
        text = f"The two searches meet at {known.name}, in a route that costs {number(cost)}; "
        self.say(
            "meet", f"{text}they stop once the frontiers can hold no cheaper one", known, cost=cost
        )

    def _waiting(self, without: int = -1) -> list[tuple[Known, float]]:
        entries, _ = self.waiting()
        others = ((self.known[n], f) for n, f in entries if n != without and n in self.known)
        return [*itertools.islice(others, MOST_ROWS)]

    def _entry(self, known: Known, f: float) -> str:
        return f"{known.name} ({number(f)})" if self.uses_g or self.uses_h else known.name

    def tables(self) -> list[Table]:
        rows, heading = [], ()
        for known, f in self._waiting():
            facts = self.facts(known) | ({"f": f} if self.uses_h else {})
            heading = ("node", *facts)
            rows.append([known.name, *map(number, facts.values())])
        size = self.waiting()[1] if len(rows) == MOST_ROWS else 0
        return [self.frontier_table(heading, rows, size), self.explored_table()]


class BestFirstNarrator(FrontierNarrator):
    def __init__(self, task: Task, search: Any) -> None:
        super().__init__(task, search, bool(search.g_weight), bool(search.h_weight))
        self.rule = f"has the lowest {'g' if not self.uses_h else 'f' if self.uses_g else 'h'}"


def pair_up(forward: Any, backward: Any) -> None:
    """The halves of a bidirectional search share one map, and neither looks for a goal."""
    forward.tests_for_goal = backward.tests_for_goal = False
    backward.places = forward.places


class BreadthNarrator(FrontierNarrator):
    rule = "has waited longest"

    def __init__(self, task: Task, search: Any) -> None:
        super().__init__(task, search, uses_g=False, uses_h=False)

    def waiting(self) -> tuple[Iterable[tuple[int, float]], int]:
        nodes = range(self.expansions, self.store.size.nodes)
        return ((node, 0.0) for node in nodes), len(nodes)


class BoundedNarrator(FrontierNarrator):
    """In SMA*, a node stays in the frontier while it has children to generate, or to bring back."""

    inherits_f = True

    def __init__(self, task: Task, search: Any) -> None:
        super().__init__(task, search, uses_g=True, uses_h=True)

    def expand(self, node: int) -> None:
        self.known[node].f = self.store.nodes[node].f
        super().expand(node)

    def why_skipped(self, known: Known) -> str:
        twin = self.store.index.find(known.node.state)
        while twin != NO_NODE:
            if self.known[twin].g <= known.g and self.known[twin].node.depth <= known.node.depth:
                return self.as_a_repeat(known, twin)
            twin = self.store.index.find_next(twin)
        return "its path would not fit in memory"

    def waiting(self) -> tuple[Iterable[tuple[int, float]], int]:
        entries, _ = super().waiting()
        return itertools.takewhile(lambda entry: entry[1] < math.inf, entries), 0


class DepthNarrator(PathNarrator):
    """A depth-first search generates one child at a time. Its frontier is the moves yet to try."""

    def __init__(self, task: Task, search: Any) -> None:
        super().__init__(task, search, search.is_informed, search.is_informed)
        self.untried: list[deque[int]] = []
        self.waiting = 0

    def begin(self, bound: float) -> None:
        self.recorder.begin_round()
        self.bound, self.untried, self.waiting, self.expansions = bound, [], 0, 0
        self.explored.clear()
        self.places.clear()
        self.limit = f"the {'bound on f' if self.uses_h else 'depth limit'} of {number(bound)}"
        if bound < math.inf:
            self.tell("round", f"Search depth first, within {self.limit}.", None, bound=bound)

    def visit(self, state: Any, cost: float, depth: int) -> None:
        names = [row[0] for row in self._rows()]
        known = self.known[depth] = self._next(state, depth, "open")
        total = self.search.total(state, cost)
        is_goal = total <= self.bound and total < math.inf
        self.note_expansion(known, is_goal)
        if not is_goal:
            self.show(known, "open")
            self.untried.append(
                deque(() if self.puzzle.is_over(state) else self.puzzle.moves(state))
            )
            self.waiting += len(self.untried[-1])
        text = f"Go down to {known.name}" if depth else f"Begin at {known.name}"
        arrival = "meets the search from the start" if self.search.side else "is a goal"
        text += f" ({self.figures(known)}), " + (f"which {arrival}" if is_goal else "and expand it")
        asked = Question("Which node comes next?", names[0], sorted({*names})) if names else None
        self.say("expand", text, known, question=asked if len({*names}) > 1 else None)

    def turn_down(self, state: Any, depth: int) -> None:
        known = self._next(state, depth, "cut")
        if (known.f if self.uses_h else depth) > self.bound:
            why = f"its f of {number(known.f)} is over" if self.uses_h else "it lies beyond"
            why += f" {self.limit}"
        elif any(self.known[above].node.state == state for above in range(depth)):
            why = "it is already on the path"
        else:
            why = "it has already been explored"
        self.say("skip", f"{known.name} is skipped, because {why}", known)

    def retreat(self, depth: int) -> None:
        known = self.known[depth]
        self.untried.pop()
        self.show(known, "done")
        onward = f"goes back to {self.known[depth - 1].name}" if depth else "has come to its end"
        if not depth and self.search.next_search.bound < math.inf:
            least = number(self.search.next_search.bound)
            onward += f" within this bound; the least that went over was {least}"
        self.say(
            "backtrack", f"{known.name} has no move left to try, so the search {onward}", known
        )

    def _next(self, state: Any, depth: int, status: Status) -> Known:
        if not depth:
            return self.new(None, 0, state, status)
        self.waiting -= 1
        return self.new(self.known[depth - 1], self.untried[-1].popleft(), state, status)

    def _rows(self) -> list[list[str]]:
        rows = []
        for depth in reversed(range(len(self.untried))):
            parent = self.known[depth]
            for move in self.untried[depth]:
                if len(rows) == MOST_ROWS:
                    return rows
                child = self.puzzle.play(parent.node.state, move)
                rows.append([self.name_of(parent, move, child, ""), parent.name, str(depth + 1)])
        return rows

    def tables(self) -> list[Table]:
        frontier = self.frontier_table(("node", "from", "depth"), self._rows(), self.waiting)
        return [frontier, self.explored_table()]


def _on_the_map(scene: Scene, places: dict[str, tuple[str, str]], node: Node) -> Scene:
    return with_route(with_search(scene, places), [step.label for step in node.path()])
