"""Backtracking and local search in words."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

from ...engine.csp.model import Model
from ...engine.csp.puzzle import ConstraintPuzzle
from ...engine.method import Task
from ...engine.tracing.events import Node, Question, Table, listed
from ...engine.tracing.recorder import Narrator
from ...engine.words import count
from .boards import DomainBoard
from .domains import SHIFT
from .network import ALL_DIFFERENT, Network
from .ordering import DEGREE, DOM_WDEG, FAILURES, GIVEN, MRV, RANDOM
from .trace import Trace

MOST_ROWS, MOST_LISTED = 12, 200

REASONS = {
    GIVEN: "is next in the given order",
    RANDOM: "is drawn at random",
    MRV: "has the fewest values left (MRV)",
    DEGREE: "has the most constraints with unassigned variables",
    FAILURES: "has failed most often for the values that it has left",
    DOM_WDEG: "has the fewest values for the weight of its constraints (dom/wdeg)",
}


class ModelNarrator(Narrator, Trace):
    """What the constraint narrators share: the names of things, and the board."""

    def __init__(self, task: Task, model: Model, network: Network) -> None:
        assert task.recorder
        super().__init__(task.recorder)
        self.model, self.network, self.names = model, network, model.names
        self.puzzle, self.board = task.puzzle, DomainBoard(task.puzzle)

    def word(self, variable: int, code: int) -> str:
        value = self.model.value(variable, code)
        if variable < self.model.visible and isinstance(self.puzzle, ConstraintPuzzle):
            return self.puzzle.value_name(value)
        return str(value)

    def scope(self, constraint: int) -> list[int]:
        starts = self.network.starts
        return [*dict.fromkeys(self.network.variables[starts[constraint] : starts[constraint + 1]])]

    def constraint_name(self, constraint: int) -> str:
        if constraint >= len(self.model.constraints):
            return "the bound on the cost"
        if name := self.model.constraints[constraint].name:
            return f"the constraint “{name}”"
        names = [self.names[variable] for variable in self.scope(constraint)]
        kind = "all-different" if self.network.kinds[constraint] == ALL_DIFFERENT else ""
        kind = "constraint" if not kind or len(names) == 2 else f"{kind} constraint"
        return f"the {kind} on {listed(names, 3) or 'no variable'}"

    def state_of(self, codes: dict[int, int]) -> Any:
        if not self.board.puzzle:
            return None
        visible = range(self.model.visible)
        return self.board.state_of(
            [self.model.value(v, codes[v]) if v in codes else None for v in visible]
        )


class BacktrackNarrator(ModelNarrator):
    def __init__(self, task: Task, model: Model, network: Network) -> None:
        super().__init__(task, model, network)
        self.search: Any = None
        self.is_inferring = False
        """LCV tries values out, which is no step of the search."""
        self._left: dict[int, tuple[bytes, tuple[Any, ...]]] = {}

    def begin(self, givens: int) -> None:
        self.recorder.begin_round()
        order, values = self.search.assignments.order, self.search.assignments.values
        self.codes = {order[rank]: values[order[rank]] for rank in range(givens)}
        self.root, self.nodes = givens, [self.add(None, "start", self.state_of(self.codes), "open")]
        self.words: list[str] = []
        self.is_inferring = True
        self.settle()
        free = [self.names[v] for v in range(self.model.visible) if v not in self.codes]
        text = f"Begin with {count(len(free), 'variable')} to assign"
        text += f", and {givens:,} given" * bool(givens)
        if self.model.objectives and self.recorder.round > 1:
            text += ", this time with a bound on the cost"
        self._say("round", text, (), variables=free)

    def revise(self, constraint: int) -> None:
        domains = self.search.domains
        if not self.is_inferring or domains.trail.length == self.seen:
            return
        gone: dict[int, list[str]] = {}
        for entry in range(self.seen, domains.trail.length, 3):
            variable, place, bits = domains.history[entry : entry + 3]
            first = (place - domains.bases[variable]) << SHIFT
            codes = (first + bit for bit in range(32) if bits >> bit & 1)
            gone.setdefault(variable, []).extend(self.word(variable, code) for code in codes)
        self.seen = domains.trail.length
        losers: dict[str, list[str]] = {}
        for variable, words in gone.items():
            losers.setdefault(listed(words), []).append(self.names[variable])
        parts = [f"{words} from {listed(names)}" for words, names in losers.items()]
        parts = parts if len(parts) < 5 else [*parts[:3], f"more from {len(parts) - 3} others"]
        text = f"Revising {self.constraint_name(constraint)} removes {'; '.join(parts)}"
        removed = {self.names[variable]: words[:MOST_LISTED] for variable, words in gone.items()}
        self._say("prune", text, [*gone], lit=self.scope(constraint), removed=removed)

    def conclude(self, is_alive: bool) -> None:
        self.is_inferring, node = False, self.nodes[-1]
        if is_alive:
            return
        culprit, sizes = self.search.assignments.count.culprit, self.search.domains.sizes
        scope = self.scope(culprit) if self.network.constraints else []
        if empty := [variable for variable in scope if not sizes[variable]]:
            why = f"{self.names[empty[0]]} has no value left"
        elif scope or node.parent:
            why = f"{self.constraint_name(culprit)} cannot be met"
        else:
            why = "the constraints cannot be met"
        self.mark(node, "cut", "dead end")
        text = f"{node.label if node.parent else 'The start'} is a dead end, because {why}"
        self._say("fail", text, empty, lit=scope, question=self._goes_on("no"), path=self._path())

    def choose(self, depth: int) -> None:
        frame, plan = self.search.frames[depth], self.search.plan
        self._return_to(depth)
        name, codes = self.names[frame.variable], self.search.stack[frame.next : frame.end]
        words = [self.word(frame.variable, code) for code in codes[:MOST_LISTED]]
        size = self.search.domains.sizes[frame.variable]
        if size == 1 and plan.variable_order in (MRV, FAILURES, DOM_WDEG):
            text = f"{name} has only one value left, so it comes next"
        else:
            text = (
                f"{name} {REASONS[plan.variable_order]}, and will try {listed(words) or 'nothing'}"
            )
            text += "; its other values are interchangeable, so one will do" * (
                0 < len(codes) < size
            )
        question = self._goes_on("yes")
        if plan.variable_order == MRV and self.network.count <= MOST_ROWS:
            sizes = self.search.domains.sizes
            free = [v for v in range(self.network.count) if v not in self.codes]
            if [sizes[v] for v in free].count(sizes[frame.variable]) == 1 < len(free):
                question = Question("Which variable is next?", name, [self.names[v] for v in free])
        self._say("select", text, [frame.variable], question=question, variable=name)

    def assign(self, depth: int, code: int) -> None:
        variable = self.search.frames[depth].variable
        self._return_to(depth)
        self.codes[variable], name, word = code, self.names[variable], self.word(variable, code)
        self.words.append(f"{name}={word}" * (variable < self.model.visible))
        state = self.state_of(self.codes)
        self.nodes.append(self.add(self.nodes[-1], f"{name}={word}", state, "open"))
        self._say("assign", f"Try {name} = {word}", [variable], variable=name, value=word)
        self.is_inferring = True

    def settle(self) -> None:
        self.seen = self.search.domains.trail.length

    def backtrack(self, depth: int) -> None:
        variable = self.search.frames[depth].variable
        self._return_to(depth)
        node = self.nodes[-1]
        self.mark(node, "done", "")
        onward = f"backtracks from {node.label}" if node.parent else "is over"
        text = f"{self.names[variable]} has no value left to try, so the search {onward}"
        self._say("backtrack", text, [variable], variable=self.names[variable])

    def solution(self) -> None:
        self.mark(self.nodes[-1], "goal", "solution")
        text = "Every variable has a value, and every constraint is met: this is a solution"
        self._say("solution", text, (), path=self._path())

    def _return_to(self, depth: int) -> None:
        while len(self.codes) > depth:
            self.codes.popitem()
        del self.nodes[depth - self.root + 1 :], self.words[depth - self.root :]

    def _path(self) -> list[str]:
        return [word for word in self.words if word]

    def _goes_on(self, answer: str) -> Question | None:
        node = self.nodes[-1]
        asked = Question(f"Can the search go on from {node.label}?", answer, ("yes", "no"))
        return asked if node.parent else None

    def _say(
        self, kind: str, text: str, about: Sequence[int], lit: Collection[int] = (), **facts: Any
    ) -> None:
        node, shown = self.nodes[-1], range(self.model.visible if self.board.puzzle else 0)
        left = [None if v in self.codes else self._values_left(v) for v in shown]
        few = self.model.visible <= MOST_ROWS
        rows = [self._row(v) for v in (range(self.model.visible) if few else about[:MOST_ROWS])]
        board = partial(self.board.scene, node.state, left, {*about, *lit})
        tables = [Table("Domains", (), rows)] * bool(rows)
        self.tell(kind, f"{text}.", node, tables, board, **facts)

    def _row(self, variable: int) -> list[str]:
        if variable in self.codes:
            return [self.names[variable], f"= {self.word(variable, self.codes[variable])}"]
        size = self.search.domains.sizes[variable]
        codes = self._codes_left(variable) if size <= 30 else None
        words = " ".join(self.word(variable, code) for code in codes or ())
        return [self.names[variable], f"{{{words}}}" if codes is not None else count(size, "value")]

    def _codes_left(self, variable: int) -> list[int]:
        domains, size = self.search.domains, self.search.domains.sizes[variable]
        codes = [domains.least(variable)] if size else []
        while len(codes) < size:
            codes.append(domains.after(variable, codes[-1]))
        return codes

    def _values_left(self, variable: int) -> tuple[Any, ...] | None:
        domains = self.search.domains
        if domains.sizes[variable] > MOST_LISTED:
            return None
        base = domains.bases[variable]
        bits = bytes(
            domains.bits[base + domains.first_words[variable] : base + domains.end_words[variable]]
        )
        if self._left.get(variable, (None,))[0] != bits:
            values = tuple(self.model.value(variable, c) for c in self._codes_left(variable))
            self._left[variable] = bits, values
        return self._left[variable][1]


class RepairNarrator(ModelNarrator):
    """Local search has no tree, so its steps are a row of nodes below the start."""

    def __init__(self, task: Task, model: Model, network: Network, givens: Any) -> None:
        super().__init__(task, model, network)
        self.search: Any = None
        self.codes, self.root = dict(givens), None

    def place(self, variable: int) -> None:
        self.codes[variable] = code = self.search.values[variable]
        name, word = self.names[variable], self.word(variable, code)
        text = f"{name} starts at {word}, which clashes as little as it can with those before it."
        board = partial(self.board.scene, self.state_of(self.codes), (), [variable])
        self.tell("assign", text, self._root(), board=board, variable=name, value=word)

    def flip(self, variable: int, old: int, is_random: bool) -> None:
        self.codes[variable] = code = self.search.values[variable]
        name, word, was = self.names[variable], self.word(variable, code), self.word(variable, old)
        is_free = not self.search.conflicts(variable, code, 1)
        text = f"{name} is in conflict, " + (
            f"so it moves from {was} to" if code != old else "but stays at"
        )
        text += f" {word}, " + (
            "a value drawn at random" if is_random else "which has the least conflict"
        )
        text += (
            ", and that frees it."
            if is_free
            else "; the conflicts that remain weigh more from now on."
        )
        state, note = self.state_of(self.codes), "free" if is_free else "in conflict"
        node = self.add(self._root(), f"{name}={word}", state, "done", note)
        board = partial(self.board.scene, state, (), [variable])
        self.tell("flip", text, node, board=board, variable=name, value=word)

    def _root(self) -> Node:
        if self.root is None:
            self.recorder.begin_round()
            self.root = self.add(None, "start", None, "open")
        return self.root
