"""Finding a precedence as a puzzle. Each function symbol's variable is its rank, from 1."""

import copy
import itertools
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Self

from ...engine.csp.puzzle import Assignment, ConstraintPuzzle, Fault, Values
from ...engine.errors import InputError, require_between
from ...engine.files.textinput import Line, shipped_lines
from ...engine.puzzle import Written
from ...engine.scene import Clue, Scene
from .encoding import Encoding
from .notation import MOST_NESTING, read_rules, rule_lines
from .ordering import Ordering, Proof
from .terms import Rule
from .version1 import upgraded

MEANING = (
    "Give each symbol a rank. A rule must turn a symbol into ones of lower rank, "
    "or into itself on smaller arguments."
)
MOST_PROOF_LINES = 1000
MOST_PAIRS = 200_000
"""Of a part of a rule's left side and a part of its right, over all rules."""


class Mpo(ConstraintPuzzle):
    """Rank the function symbols so that every rule makes a term smaller.

    Give each symbol a number. Higher numbers rank higher, and ties are allowed. A term is above
    another in any of three cases. One of its arguments is that term, or is above it. Or its first
    symbol outranks the other's, and it is above each of the other's arguments. Or the two first
    symbols tie, and once equal arguments are struck out, each that is left on the right is below
    one that is left on the left. This is the multiset path ordering. If every rule's left side is
    above its right side, rewriting always comes to an end.
    """

    title = "Path ordering"
    methods = ("cpsat", "mac")

    def __init__(self, number: Annotated[int, "of a built-in system of rules"] = 1) -> None:
        others = shipped_lines(__package__, "systems.txt")
        require_between("number", number, 1, len(others) + 1)
        rules = [others[number - 2]._replace(text=t) for t in others[number - 2].text.split("; ")]
        self._set(shipped_lines(__package__, "rules.txt") if number == 1 else rules)

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        count = len(shipped_lines(__package__, "systems.txt")) + 1
        return {"number": str(int(options["number"]) % count + 1)}

    def _set(self, lines: Sequence[Line]) -> Self:
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 30 * MOST_NESTING))
        self.rules = read_rules(lines)
        if sum(len([*s.parts()]) * len([*t.parts()]) for s, t in self.rules) > MOST_PAIRS:
            raise InputError(
                f"{lines[0].source} is past the limit of {MOST_PAIRS:,} pairs of terms"
            )
        self.symbols = sorted({symbol for rule in self.rules for symbol in _symbols(rule)})
        if not self.symbols:
            raise InputError(f"{lines[0].source} has no function symbol; write a constant as a()")
        self.model = Encoding(self.symbols, self.rules).model
        self.renew()
        return self

    def _proofs(self, values: Values) -> Iterator[tuple[Rule, Proof | None]]:
        """For each rule whose symbols all have ranks."""
        ranks = {symbol: rank for symbol, rank in zip(self.symbols, values, strict=True) if rank}
        ordering = Ordering(ranks)
        return ((r, ordering.above(*r)) for r in self.rules if _symbols(r) <= ranks.keys())

    def faults(self, values: Values) -> Iterator[Fault]:
        for rule, proof in self._proofs(values):
            if proof is None:
                yield Fault([*map(self.symbols.index, _symbols(rule))], f"{rule} does not descend")

    def solution(self, values: Values) -> str:
        levels = sorted({*values} - {None}, reverse=True)
        ranked = [*zip(self.symbols, values, strict=True)]
        return " > ".join(" = ".join(s for s, rank in ranked if rank == level) for level in levels)

    def details(self, values: Values) -> dict[str, list[list[str]]]:
        proofs = (proof.lines() for _, proof in self._proofs(values) if proof)
        return {"proofs": [[*itertools.islice(lines, MOST_PROOF_LINES)] for lines in proofs]}

    def describe(self, values: Values) -> list[str]:
        proofs = self.details(values)["proofs"]
        return [self.solution(values), *(line for lines in proofs for line in ("", *lines))]

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        return saved._replace(instance=saved.instance and upgraded(saved.instance))

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return filter(None, [rule_lines(text, source)])

    def read(self, lines: Sequence[Line]) -> Self:
        return copy.copy(self)._set(lines)

    def scene(self, state: Assignment) -> Scene | None:
        proofs, clues = dict(self._proofs(state.values)), []
        for rule in self.rules:
            proof = proofs.get(rule)
            why = proof.claim.removeprefix(f"{rule.left} ≻ {rule.right}, ") if proof else ""
            why = why.removesuffix(" and").replace("since its argument", "through an argument")
            clues.append(Clue(str(rule), bool(proof) if rule in proofs else None, why))
        notes = [MEANING, f"So far: {self.solution(state.values)}" * any(state.values)]
        return (table := super().scene(state)) and replace(
            table, clues=clues, notes=[*filter(None, notes)]
        )


def _symbols(rule: Rule) -> set[str]:
    return {term.head for side in rule for term in side.parts() if not term.is_variable}
