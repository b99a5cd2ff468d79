"""The search for a precedence, as a constraint model.

A *claim* is a hidden variable that can be 1 only where some comparison of terms holds; or None for
one that never does, or 1 for one that always does.
"""

import functools
from collections.abc import Iterable, Sequence
from typing import Any

from ...engine.csp.model import Model
from .terms import Rule, Term

Claim = Any


class Encoding:
    def __init__(self, symbols: Sequence[str], rules: Sequence[Rule]) -> None:
        self.model = model = Model()
        levels = range(1, len(symbols) + 1)
        self.ranks = dict(zip(symbols, model.variables(symbols, levels), strict=True))
        self.above, self.alike = functools.cache(self._above), functools.cache(self._alike)
        self.heads = functools.cache(self._heads)
        # No level is left empty below one in use, so that a precedence is one solution.
        for level in levels[1:]:
            below = model.total(model.indicator(rank == level - 1) for rank in self.ranks.values())
            for rank in self.ranks.values():
                model.require(below >= 1, rank == level)
        for rule in rules:
            model.require(self._count([self.above(*rule)]) >= 1)

    def _new(self) -> Claim:
        return self.model.variable(f"claim {len(self.model.names)}", range(2), hidden=True)

    def _count(self, claims: Iterable[Claim]) -> Any:
        return self.model.total(claim for claim in claims if claim is not None)

    def _all(self, claims: Iterable[Claim]) -> Claim:
        parts = []
        for claim in claims:
            if claim is None:
                return None
            parts += [] if isinstance(claim, int) else [claim]
        if len(parts) < 2:
            return parts[0] if parts else 1
        whole = self._new()
        for part in parts:
            self.model.require(whole <= part)
        return whole

    def _any(self, claims: Iterable[Claim]) -> Claim:
        parts = [claim for claim in claims if claim is not None]
        if any(isinstance(part, int) for part in parts):
            return 1
        if len(parts) < 2:
            return parts[0] if parts else None
        whole = self._new()
        self.model.require(whole <= self._count(parts))
        return whole

    def _heads(self, f: str, g: str, is_tie: bool) -> Claim:
        if f == g:
            return 1 if is_tie else None
        a, b = self.ranks[f], self.ranks[g]
        return self.model.indicator(a == b if is_tie else a > b)

    def _alike(self, s: Term, t: Term) -> Claim:
        if s == t:
            return 1
        if s.is_variable or t.is_variable or len(s.arguments) != len(t.arguments):
            return None
        return self._all([self.heads(s.head, t.head, True), self._cover(s, t, is_strict=False)])

    def _above(self, s: Term, t: Term) -> Claim:
        if s.is_variable or not _variables(t) <= _variables(s):
            return None
        ways = [way(argument, t) for argument in s.arguments for way in (self.alike, self.above)]
        if not t.is_variable and not any(isinstance(way, int) for way in ways):
            dominates = [self.above(s, argument) for argument in t.arguments]
            ways.append(self._all([self.heads(s.head, t.head, False), *dominates]))
            ways.append(self._all([self.heads(s.head, t.head, True), self._cover(s, t, True)]))
        return self._any(ways)

    def _cover(self, s: Term, t: Term, is_strict: bool) -> Claim:
        """Each argument of t pairs off with one of s, or if strict is below an unpaired one."""
        model, whole = self.model, self._new()
        pairs = [[self._choice(self.alike(a, b)) for b in t.arguments] for a in s.arguments]
        unpaired = [self._new() for _ in s.arguments]
        for row, is_unpaired in zip(pairs, unpaired, strict=True):
            model.require(self._count(row) + is_unpaired == whole)
        for column, right in enumerate(t.arguments):
            ways = [row[column] for row in pairs]
            model.require(self._count(ways) <= 1)
            for left, is_unpaired in zip(s.arguments, unpaired, strict=True) if is_strict else ():
                ways.append(self._all([is_unpaired, self.above(left, right)]))
            model.require(whole <= self._count(ways))
        if is_strict:
            model.require(whole <= self._count(unpaired))
        return whole

    def _choice(self, claim: Claim) -> Claim:
        """A claim that may also be declined."""
        if claim is None:
            return None
        choice = self._new()
        self.model.require(choice <= claim)
        return choice


@functools.lru_cache(maxsize=4096)
def _variables(term: Term) -> frozenset[str]:
    if term.is_variable:
        return frozenset([term.head])
    return frozenset().union(*map(_variables, term.arguments))
