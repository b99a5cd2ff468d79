"""A model as DIMACS CNF, in the direct encoding: one proposition for each value of each variable.

"At most one" is always a clause for each pair. Sums and tables get further propositions.
See Walsh (2000) for the encoding.

>>> from plyground.engine import load_game
>>> len(Encoding(*load_game("queens:n=4").constraints()).clauses)
80
"""

import itertools
from collections.abc import Iterable, Iterator, Mapping

from ...engine.csp.constraints import AllDifferent, Linear, Predicate, Product, Table
from ...engine.csp.flattening import PROPAGATION, flatten
from ...engine.csp.model import Model
from ...engine.csp.polynomials import bounds
from ...engine.errors import Unsupported
from .network import cases_of

MOST_CLAUSES = 5_000_000

Clause = list[int]


class Encoding:
    def __init__(self, model: Model, givens: Mapping[int, int]) -> None:
        model = flatten(model, PROPAGATION)
        _require_room(sum(len(domain) ** 2 // 2 for domain in model.domains))
        self.model, self._fresh = model, itertools.count(1)
        self.literals = [{code: next(self._fresh) for code in domain} for domain in model.domains]
        self.clauses = [*itertools.islice(self._clauses(givens), MOST_CLAUSES + 1)]
        _require_room(len(self.clauses))
        self.propositions = next(self._fresh) - 1

    def dimacs(self) -> str:
        model = self.model
        legend = (
            f"c {literal} {model.names[variable]}={model.value(variable, code)}"
            for variable in range(model.visible)
            for code, literal in self.literals[variable].items()
        )
        lines = [" ".join(line.split()) for line in legend]
        if model.objectives:
            lines.append("c The objective is left out.")
        lines.append(f"p cnf {self.propositions} {len(self.clauses)}")
        return "\n".join([*lines, *(" ".join(map(str, [*c, 0])) for c in self.clauses), ""])

    def _clauses(self, givens: Mapping[int, int]) -> Iterator[Clause]:
        for literals in self.literals:
            yield [*literals.values()]
            yield from _at_most_one(literals.values())
        yield from ([self.literals[variable][code]] for variable, code in givens.items())
        for constraint in self.model.constraints:
            match constraint:
                case AllDifferent():
                    yield from self._all_different(constraint)
                case Linear():
                    yield from self._linear(constraint)
                case Table():
                    yield from self._table(constraint)
                case Product():
                    yield from self._product(constraint)
                case Predicate():
                    yield from self._predicate(constraint)

    def _all_different(self, constraint: AllDifferent) -> Iterator[Clause]:
        rivals: dict[int, list[int]] = {}
        for variable, offset in zip(
            constraint.scope, constraint.offsets or itertools.repeat(0), strict=False
        ):
            for code, literal in self.literals[variable].items():
                rivals.setdefault(code + offset, []).append(literal)
        for literals in rivals.values():
            yield from _at_most_one(literals)

    def _table(self, table: Table) -> Iterator[Clause]:
        """Some row is chosen, and a chosen row sets its values."""
        chosen = {row: next(self._fresh) for row in table.rows}
        yield [*chosen.values()]
        for row, literal in chosen.items():
            yield from (
                [-literal, self.literals[v][c]] for v, c in zip(table.scope, row, strict=True)
            )

    def _product(self, constraint: Product) -> Iterator[Clause]:
        products, xs, ys = (self.literals[variable] for variable in constraint.scope)
        for (x, first), (y, second) in itertools.product(xs.items(), ys.items()):
            yield [-first, -second, *([products[x * y]] if x * y in products else [])]

    def _predicate(self, predicate: Predicate) -> Iterator[Clause]:
        _require_room(cases_of(self.model, predicate.scope))
        for case in itertools.product(*(self.literals[v].items() for v in predicate.scope)):
            if not predicate.test(*(code for code, _ in case)):
                yield [-literal for _, literal in case]

    def _linear(self, linear: Linear) -> Iterator[Clause]:
        """A proposition for each partial sum after which the outcome is still open."""
        excuses = []
        for variable, code, is_equal in linear.guards:
            if literal := self.literals[variable].get(code):
                excuses.append(-literal if is_equal else literal)
            elif is_equal:
                return
        terms = [*zip(linear.scope, linear.weights, strict=True)]
        spans = [sorted(w * end for end in bounds(self.model.domains[v])) for v, w in terms]
        least, most = sum(span[0] for span in spans), sum(span[1] for span in spans)
        reached: dict[int, Clause] = {0: excuses}
        if not terms and (linear.low <= 0 <= linear.high) == linear.is_negated:
            yield excuses
        for (variable, weight), span in zip(terms, spans, strict=True):
            least, most, onward = least - span[0], most - span[1], dict[int, int]()
            for (before, premise), (code, literal) in itertools.product(
                reached.items(), self.literals[variable].items()
            ):
                total = before + weight * code
                is_inside = linear.low <= total + least and total + most <= linear.high
                if not (is_inside or total + least > linear.high or total + most < linear.low):
                    onward[total] = onward.get(total) or next(self._fresh)
                    yield [*premise, -literal, onward[total]]
                elif is_inside == linear.is_negated:
                    yield [*premise, -literal]
            reached = {total: [-literal] for total, literal in onward.items()}


def _at_most_one(literals: Iterable[int]) -> Iterator[Clause]:
    return ([-first, -second] for first, second in itertools.combinations(literals, 2))


def _require_room(clauses: int) -> None:
    if clauses > MOST_CLAUSES:
        raise Unsupported(f"as CNF it would pass the limit of {MOST_CLAUSES:,} clauses")
