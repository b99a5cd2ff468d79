"""Belief propagation in words, with the messages of one cell."""

import math
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from ...engine.csp.model import Model
from ...engine.errors import unknown
from ...engine.method import Task
from ...engine.primitives.bits import lowest_bit
from ...engine.tracing.events import Table
from ...engine.words import count
from .narrator import ModelNarrator


def variable_named(cell: str, model: Model) -> int:
    """By its own name; or in a grid as Russell and Norvig do, with A1 to A9 for the top row."""
    names, spelled = [name.casefold() for name in model.names], cell.casefold()
    if spelled not in names and (parts := re.fullmatch(r"([a-z])([0-9]{1,2})", spelled)):
        spelled = f"r{ord(parts[1]) - ord('a') + 1}c{int(parts[2])}"
    if spelled not in names:
        raise unknown("cell", cell, model.names)
    return names.index(spelled)


class BeliefNarrator(ModelNarrator):
    def __init__(self, task: Task, model: Model, core: Any, watched: int) -> None:
        super().__init__(task, model, core.network)
        self.core, self.watched, self.domain, self.steps = core, watched, model.domains[0], 0
        self.nodes = []
        """The start, and the guesses that lead from it to here."""

    def step(self) -> None:
        """All messages of a step are about to be sent."""
        self.steps, candidates = self.steps + 1, self.core.candidates
        codes = {
            v: self.domain[lowest_bit(c)] for v, c in enumerate(candidates) if c.bit_count() == 1
        }
        self.state, blanks = self.state_of(codes), len(candidates) - len(codes)
        if not self.nodes:
            self.recorder.begin_round()
            self.nodes.append(self.add(None, "start", self.state, "open"))
        self.left = [self._values(variable, bits) for variable, bits in enumerate(candidates)]
        words = [self.word(v, codes[v]) if v in codes else "." for v in range(len(candidates))]
        size, self.is_open = len(self.domain), self.watched not in codes
        known = f"; {self.names[self.watched]} is certain, so it has no messages to show" * (
            not self.is_open
        )
        rows = [" ".join(words[start : start + size]) for start in range(0, len(words), size)]
        self._say(
            "step",
            f"Step {self.steps}: the board has {count(blanks, 'blank')}{known}",
            blanks=blanks,
            rows=rows,
        )

    def messages(self, ruled_out: int) -> None:
        """They have been. A negative number stands for a contradiction."""
        name, size = self.names[self.watched], len(self.domain)
        terms = self.network.watches[
            self.network.watch_starts[self.watched] : self.network.watch_starts[self.watched + 1]
        ]
        groups = [self.model.constraints[self.network.owners[t]].name for t in terms]
        groups = [group or f"group {number}" for number, group in enumerate(groups, start=1)]
        if self.is_open and ruled_out >= 0:
            sent = {
                g: self.core.sent[t * size :][:size] for g, t in zip(groups, terms, strict=True)
            }
            text = f"{name} tells each of its groups what the others have told it"
            self._message(text, f"From {name} to", "from-cell", sent)
            told = {
                g: self.core.messages[t * size :][:size] for g, t in zip(groups, terms, strict=True)
            }
            told["belief"] = [self.core.belief(self.watched, value, -1) for value in range(size)]
            text = f"Each group tells {name} how likely its values are; the product is its belief"
            self._message(text, f"To {name} from", "to-cell", told)
        if ruled_out < 0:
            self.mark(self.nodes[-1], "cut", "contradiction")
            self._say(
                "fail", "The messages contradict each other, so there is no solution this way"
            )
        else:
            text = f"The messages of step {self.steps} rule out {count(ruled_out, 'value')}"
            self._say("prune", text, ruled_out=ruled_out)

    def guess(self, depth: int, variable: int, code: int) -> None:
        name, word = self.names[variable], self.word(variable, code)
        del self.nodes[depth + 1 :]
        self.nodes.append(self.add(self.nodes[-1], f"{name}={word}", None, "open"))
        text = f"The messages have stalled, so guess {name} = {word}: the likeliest untried value "
        self._say("assign", f"{text}of a cell with the fewest", variable=name, value=word)

    def solution(self) -> None:
        self.mark(self.nodes[-1], "goal", "solution")
        self._say("solution", "Every cell is certain: this is a solution")

    def _values(self, variable: int, bits: int) -> tuple[Any, ...]:
        codes = (code for place, code in enumerate(self.domain) if bits >> place & 1)
        return tuple(self.model.value(variable, code) for code in codes)

    def _message(self, text: str, title: str, direction: str, weights: dict[str, Any]) -> None:
        shares = {name: _shares(row) for name, row in weights.items()}
        rows = [[name, *(f"{s:.2f}" if s else "." for s in row)] for name, row in shares.items()]
        table = Table(title, ("", *(self.word(self.watched, code) for code in self.domain)), rows)
        cell = self.names[self.watched]
        self._say("message", text, [table], cell=cell, direction=direction, messages=shares)

    def _say(self, kind: str, text: str, tables: Sequence[Table] = (), **facts: Any) -> None:
        board = partial(self.board.scene, self.state, self.left, [self.watched])
        self.tell(kind, f"{text}.", self.nodes[-1], tables, board, step=self.steps, **facts)


def _shares(weights: Sequence[float]) -> list[float]:
    total = math.fsum(weights) or 1.0
    return [weight / total for weight in weights]
