"""The multiset path ordering, straight from its definition, with a proof for each comparison."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .terms import Term


class Proof(NamedTuple):
    claim: str
    premises: tuple["Proof", ...] = ()

    def lines(self, depth: int = 0) -> Iterator[str]:
        yield "  " * depth + self.claim
        for premise in self.premises:
            yield from premise.lines(depth + 1)


class Ordering:
    def __init__(self, ranks: Mapping[str, int]) -> None:
        self.ranks = ranks
        self._proofs: dict[tuple[Term, Term], Proof | None] = {}

    def shape(self, term: Term) -> tuple[object, ...]:
        """Equivalent terms, and only those, have equal shapes."""
        if term.is_variable:
            return 0, term.head
        return 1, self.ranks[term.head], *sorted(map(self.shape, term.arguments))

    def above(self, s: Term, t: Term) -> Proof | None:
        if (s, t) not in self._proofs:
            self._proofs[s, t] = None if s.is_variable else self._prove(s, t)
        return self._proofs[s, t]

    def _prove(self, s: Term, t: Term) -> Proof | None:
        for argument in s.arguments:
            if self.shape(argument) == self.shape(t):
                relation = "is" if argument == t else f"≈ {argument},"
                return Proof(f"{s} ≻ {t}, which {relation} one of its arguments")
        for argument in s.arguments:
            if premise := self.above(argument, t):
                return Proof(f"{s} ≻ {t}, since its argument", (premise,))
        if t.is_variable or self.ranks[s.head] < self.ranks[t.head]:
            return None
        if self.ranks[s.head] == self.ranks[t.head]:
            return self._prove_by_arguments(s, t)
        premises = [self.above(s, argument) for argument in dict.fromkeys(t.arguments)]
        if not all(premises):
            return None
        claim = f"{s} ≻ {t}, since {s.head} > {t.head}" + " and" * bool(premises)
        return Proof(claim, tuple(filter(None, premises)))

    def _prove_by_arguments(self, s: Term, t: Term) -> Proof | None:
        lefts, rights, premises = [*s.arguments], [], []
        for right in t.arguments:
            twin = next((left for left in lefts if self.shape(left) == self.shape(right)), None)
            if twin is None:
                rights.append(right)
            else:
                lefts.remove(twin)
                premises.append(Proof(f"{twin} ≈ {right}, so both drop out"))
        for right in rights:
            premises.append(next(filter(None, (self.above(left, right) for left in lefts)), None))
        if not lefts or not all(premises):
            return None
        tie = "the heads are the same" if s.head == t.head else f"{s.head} = {t.head}"
        claim = f"{s} ≻ {t}, since {tie} and its arguments are greater as a multiset"
        return Proof(claim, tuple(filter(None, premises)))
