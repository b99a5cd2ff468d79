"""Flattening: a model's formulas become the plain constraints that the solvers know.

A small formula becomes a predicate, and so a table. A large one is *decomposed*: each product and
absolute value gets a hidden variable, and so does each branch of a disjunction. The last is called
reification, or in SAT the Tseitin transformation (Tseitin, 1968). Each new variable is a function
of the old ones, so the number of solutions stays the same.

>>> model = Model()
>>> x, y = model.variables("xy", range(100))
>>> model.require((x + 5 <= y) | (y + 3 <= x))
>>> [type(c).__name__ for c in flatten(model, CHECKING).constraints]
['Predicate']
>>> flat = flatten(model, PROPAGATION)
>>> flat.names, [type(c).__name__ for c in flat.constraints]
(['x', 'y', '_2'], ['Linear', 'Linear', 'Linear'])
"""

import copy
import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .conditions import AllOf, AnyOf, Comparison, Condition
from .constraints import NO_LIMIT, AllDifferent, Guard, Linear, Predicate, Product
from .formulas import Distinct, Required
from .model import Model
from .polynomials import Absolute, Atom, Lookup, Polynomial, atom_bounds

Span = tuple[int, int]
ANY_VALUE = -NO_LIMIT, NO_LIMIT


class Decomposition(NamedTuple):
    """A formula stays whole if it has so few cases, or would need a variable of more values."""

    most_cases: float
    most_values: float


CHECKING = Decomposition(math.inf, 0)
"""For methods that only check assignments. Hidden variables would just be more to guess."""
PROPAGATION = Decomposition(500, 10**6)
COMPLETE = Decomposition(0, math.inf)

MOST_TABULATED = 1_000_000
"""The cases of all the small formulas together."""
MOST_COSTS_CHECKED = 10_000
"""A goal of more values is always decomposed, as a predicate would be asked about each."""


def flatten(model: Model, decomposition: Decomposition) -> Model:
    """The model itself if it has only plain constraints, and otherwise a copy that has."""
    if not model.formulas and len(model.objectives) == len(model.goals):
        return model
    flattener = Flattener(model, decomposition)
    for formula in model.formulas:
        flattener.add_formula(formula)
    flattener.flat.objectives = [*map(flattener.objective, model.goals)]
    return flattener.flat


class Flattener:
    def __init__(self, model: Model, decomposition: Decomposition) -> None:
        self.flat = flat = copy.copy(model)
        flat.names, flat.domains = [*model.names], [*model.domains]
        flat.constraints, flat.formulas = [*model.constraints], []
        self.decomposition, self.allowance = decomposition, MOST_TABULATED
        self.known: dict[object, int] = {}
        """The hidden variables made so far, by what they stand for."""

    def add_formula(self, formula: Required | Distinct) -> None:
        flat, is_checked = self.flat, self.decomposition == CHECKING
        cases = math.prod(len(flat.domains[variable]) for variable in formula.scope)
        if not formula.scope:
            flat.require(formula.holds(()))
        elif isinstance(formula, Distinct):
            if is_checked or not self.try_to(lambda: self.all_different(formula.sums)):
                self.differ_in_pairs(formula.sums)
        elif is_checked or cases <= min(self.decomposition.most_cases, self.allowance):
            self.allowance -= cases
            self.keep_whole(formula.scope, formula.holds)
        elif not self.try_to(lambda: self.post(formula.condition)):
            self.keep_whole(formula.scope, formula.holds)

    def try_to(self, decompose: Callable[[], object]) -> bool:
        """Decompose something, but take it all back if a new variable has too many values."""
        flat, variables, constraints = self.flat, len(self.flat.names), len(self.flat.constraints)
        decompose()
        if all(len(d) <= self.decomposition.most_values for d in flat.domains[variables:]):
            return True
        del flat.names[variables:], flat.domains[variables:], flat.constraints[constraints:]
        self.known = {key: index for key, index in self.known.items() if index < variables}
        return False

    def keep_whole(self, scope: Sequence[int], holds: Callable[[Lookup], bool]) -> None:
        def test(*codes: int) -> bool:
            return holds(dict(zip(scope, codes, strict=True)))

        self.flat.constraints.append(Predicate(scope, test, ""))

    def all_different(self, sums: Sequence[Polynomial]) -> None:
        scope: dict[int, None] = {}
        for total in sums:
            variable = self.variable_for(Polynomial(total.terms))
            if variable in scope:  # As in x and x + 1. The constraint takes each variable once.
                variable = self.copy_of(Polynomial(((variable, 1),)))
            scope[variable] = None
        self.flat.constraints.append(AllDifferent([*scope], [s.constant for s in sums], ""))

    def differ_in_pairs(self, sums: Sequence[Polynomial]) -> None:
        for first, second in itertools.combinations(sums, 2):
            terms = dict(first.terms)
            for atom, weight in second.terms:
                terms[atom] = terms.get(atom, 0) - weight
            gap = Polynomial(tuple(term for term in terms.items() if term[1]))
            barred = second.constant - first.constant
            differ = Comparison(None, gap, barred, barred, is_negated=True)
            self.post(differ) if gap.is_linear else self.add_formula(Required(differ, ""))

    def objective(self, goal: Polynomial) -> Linear:
        total = Polynomial(goal.terms)
        low, high = total.bounds(self.flat.domains)
        if self.decomposition != CHECKING or goal.is_linear or high - low > MOST_COSTS_CHECKED:
            return self.linear(goal, ANY_VALUE)
        cost = self.new_variable((low, high))
        self.keep_whole([*sorted({*goal.variables()}), cost], lambda v: v[cost] == total.value(v))
        return Linear([cost], [1], *ANY_VALUE)

    def post(self, condition: Condition, guards: Sequence[Guard] = ()) -> None:
        """The condition must hold wherever all the guards do."""
        if isinstance(condition, AllOf):
            for part in condition.parts:
                self.post(part, guards)
        elif isinstance(condition, AnyOf):
            *others, last = sorted(condition.parts, key=lambda part: part.guard is None)
            self.post(last, [*guards, *(self.reify(part).opposite() for part in others)])
        elif isinstance(condition, Comparison):
            span = condition.low, condition.high
            if not (guards or condition.is_negated):
                self.narrow_atoms(condition.total, span)
            linear = self.linear(condition.total, span)
            self.flat.constraints.append(
                linear._replace(is_negated=condition.is_negated, guards=guards)
            )

    def reify(self, condition: Condition) -> Guard:
        """A guard that holds exactly where the condition does."""
        if guard := condition.guard:
            return guard
        holds = Guard(self.new_variable((0, 1)), 1, True)
        if isinstance(condition, AllOf | AnyOf):
            parts = [*map(self.reify, condition.parts)]
            if isinstance(condition, AllOf):
                self.equate(holds, parts)
            else:
                self.equate(holds.opposite(), [part.opposite() for part in parts])
        else:
            self.post(condition, [holds])
            self.post(~condition, [holds.opposite()])
        return holds

    def equate(self, whole: Guard, parts: Sequence[Guard]) -> None:
        """The whole holds if and only if all the parts do."""
        self.imply(parts, whole)
        for part in parts:
            self.imply([whole], part)

    def imply(self, premises: Sequence[Guard], conclusion: Guard) -> None:
        variable, code, is_equal = conclusion
        self.flat.constraints.append(Linear([variable], [1], code, code, not is_equal, premises))

    def narrow_atoms(self, total: Polynomial, span: Span) -> None:
        """The sum must lie in a span, so as in x * y == 12, a product may need few values."""
        least, most = total.bounds(self.flat.domains)
        for atom, weight in total.terms:
            own_low, own_high = sorted(weight * end for end in atom_bounds(atom, self.flat.domains))
            low, high = span[0] - (most - own_high), span[1] - (least - own_low)
            low, high = (low, high) if weight > 0 else (-high, -low)
            self.atom(atom, (-(-low // abs(weight)), high // abs(weight)))

    def linear(self, total: Polynomial, span: Span) -> Linear:
        """That a sum, less its constant, lies in a span."""
        scope = [self.atom(atom) for atom, _ in total.terms]
        return Linear(scope, [weight for _, weight in total.terms], *span)

    def atom(self, atom: Atom, span: Span = ANY_VALUE) -> int:
        """The variable that equals a product or an absolute value, which must lie in the span."""
        if isinstance(atom, int):
            return atom
        if atom in self.known:
            return self.known[atom]
        low, high = atom_bounds(atom, self.flat.domains)
        low = min(max(low, span[0]), high)
        own = self.known[atom] = self.new_variable((low, max(low, min(high, span[1]))))
        if isinstance(atom, Absolute):
            terms, constant = atom.inner
            is_positive = self.reify(Comparison(None, Polynomial(terms), -constant, NO_LIMIT))
            for sign, guard in ((-1, is_positive), (1, is_positive.opposite())):
                gap = Polynomial((*terms, (own, sign)))
                self.post(Comparison(None, gap, -constant, -constant), [guard])
        else:
            self.flat.constraints.append(Product([own, *map(self.variable_for, atom)]))
        return own

    def variable_for(self, total: Polynomial) -> int:
        if len(total.terms) == 1 and total.terms[0][1] == 1 and not total.constant:
            return self.atom(total.terms[0][0])
        if total not in self.known:
            self.known[total] = self.copy_of(total)
        return self.known[total]

    def copy_of(self, total: Polynomial) -> int:
        own = self.new_variable(total.bounds(self.flat.domains))
        gap = Polynomial((*total.terms, (own, -1)))
        self.flat.constraints.append(self.linear(gap, (-total.constant, -total.constant)))
        return own

    def new_variable(self, span: Span) -> int:
        self.flat.names.append(f"_{len(self.flat.names)}")
        self.flat.domains.append(range(span[0], span[1] + 1))
        return len(self.flat.names) - 1
