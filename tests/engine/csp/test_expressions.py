"""Random expressions, put once to a model and once to Python's own numbers."""

import itertools
import math
import operator

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plyground.agents.constraints.backtracking import Mac
from plyground.agents.constraints.cnf import Encoding
from plyground.engine import ConstraintPuzzle, Model, solve
from plyground.engine.csp.constraints import AllDifferent
from plyground.engine.csp.flattening import Decomposition
from plyground.engine.csp.puzzle import Assignment

COUNT = 3
METHODS = ["brute", "backtrack", "forward", "mac", "portfolio", "cpsat"]
DECOMPOSITIONS = {"always": Decomposition(0, math.inf), "if narrow": Decomposition(0, 12)}


def nodes(names, *children):
    return st.tuples(st.sampled_from(names.split()), *children)


leaves = nodes("variable", st.integers(0, COUNT - 1))
sums = st.recursive(
    leaves | leaves | nodes("constant", st.integers(-3, 4)),
    lambda part: nodes("mul add sub mul", part, part) | nodes("abs neg abs", part),
    max_leaves=4,
)
conditions = st.recursive(
    nodes("eq ne lt le gt ge", sums, sums),
    lambda part: nodes("or_ and_ or_", part, part) | nodes("invert", part),
    max_leaves=5,
)
statements = (
    nodes("require", conditions)
    | nodes("when", conditions, conditions)
    | nodes("indicators", conditions, conditions)
    | nodes("all_different", sums, sums, sums)
)
problems = st.tuples(
    st.lists(
        st.lists(st.integers(-3, 4), min_size=2, max_size=4, unique=True),
        min_size=COUNT,
        max_size=COUNT,
    ),
    st.lists(statements, min_size=1, max_size=2),
    st.none() | sums,
)


def evaluate(tree, values):
    """With variables for values this builds an expression, and with numbers it works one out."""
    name, *children = tree
    if name in ("variable", "constant"):
        return values[children[0]] if name == "variable" else children[0]
    parts = [evaluate(child, values) for child in children]
    if name == "invert" and isinstance(parts[0], bool):
        return not parts[0]
    return getattr(operator, name)(*parts)


def is_met(statement, values):
    name, parts = statement[0], [evaluate(tree, values) for tree in statement[1:]]
    if name == "all_different":
        return len({*parts}) == len(parts)
    if name == "indicators":
        return sum(parts) == 1
    return parts[0] or (name == "when" and not parts[1])


class Bare(ConstraintPuzzle):
    def __init__(self, model):
        self.model = model


def posed(domains, statements, goal):
    """The puzzle; and by brute force, its best solutions and their cost."""
    model = Model()
    variables = [model.variable(f"x{n}", domain) for n, domain in enumerate(domains)]
    for name, *trees in statements:
        parts = [evaluate(tree, variables) for tree in trees]
        if name == "all_different":
            model.all_different([+parts[0], *parts[1:]])  # A bare variable twice is refused.
        elif name == "indicators":
            model.require(sum(map(model.indicator, parts)) == 1)
        else:
            model.require(*parts)
    solutions = [x for x in itertools.product(*domains) if all(is_met(s, x) for s in statements)]
    best = None
    if goal:
        model.maximize(evaluate(goal, variables))
        best = max((evaluate(goal, x) for x in solutions), default=None)
        solutions = [x for x in solutions if evaluate(goal, x) == best]
    return Bare(model), sorted(solutions), best


def check(problem, method):
    puzzle, solutions, best = posed(*problem)
    every = solve(puzzle, method, "all")
    assert sorted(tuple(solution.values()) for solution in every.solutions) == solutions
    assert solve(puzzle, method, "count").count == len(solutions)
    one = solve(puzzle, method)
    assert tuple(one.values) in solutions if solutions else one.status == "unsolvable"
    assert (one.cost, one.optimal) == (best, None if best is None else True)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=40)
@given(problem=problems)
def test_against_brute_force(method, problem):
    check(problem, method)


@pytest.mark.quick("compiled*")
@pytest.mark.parametrize("decomposition", DECOMPOSITIONS)
@pytest.mark.parametrize("tier", ["compiled", "interpreted"])
@settings(max_examples=100)
@given(problem=problems)
def test_formulas_too_large_for_a_table(decomposition, tier, problem, monkeypatch):
    monkeypatch.setattr(Mac, "decomposition", DECOMPOSITIONS[decomposition])
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1" * (tier == "interpreted"))
    check(problem, "mac")


@pytest.mark.parametrize("sign", ["eq", "ne", "lt", "le", "gt", "ge"])
def test_every_limit_on_a_product_or_a_distance(sign, monkeypatch):
    """Random trees seldom land on the edge of a comparison, so here each edge is tried."""
    monkeypatch.setattr(Mac, "decomposition", DECOMPOSITIONS["always"])
    x, y = ("variable", 0), ("variable", 1)
    for atom in (("mul", x, y), ("mul", x, x), ("abs", ("sub", x, y))):
        for weight, limit in itertools.product((1, -1, 2, -3), range(-7, 8)):
            statement = (
                "require",
                (sign, ("mul", atom, ("constant", weight)), ("constant", limit)),
            )
            puzzle, solutions, _ = posed([range(-3, 3), range(-2, 4)], [statement], None)
            assert solve(puzzle, "mac", "count").count == len(solutions)


@given(problem=problems)
def test_local_search(problem):
    puzzle, solutions, _ = posed(*problem[:2], None)
    answer = solve(puzzle, "minconflicts:steps=20000,noise=0.2")
    assert tuple(answer.values) in solutions if solutions else answer.status == "gave-up"


@settings(max_examples=40)
@given(problem=problems)
def test_cnf(problem, monkeypatch):
    monkeypatch.setattr("plyground.agents.constraints.cnf.PROPAGATION", DECOMPOSITIONS["if narrow"])
    puzzle, solutions, _ = posed(*problem[:2], None)
    encoding, model = Encoding(*puzzle.constraints()), Model()
    visible = [literal for each in encoding.literals[:COUNT] for literal in each.values()]
    flags = dict(zip(visible, model.variables(visible, range(2)), strict=True))
    others = range(len(visible) + 1, encoding.propositions + 1)
    flags |= zip(others, model.variables(others, range(2), hidden=True), strict=True)
    for clause in encoding.clauses:
        model.require(model.total(flags[n] if n > 0 else 1 - flags[-n] for n in clause) >= 1)
    assert solve(Bare(model), "mac", "count").count == len(solutions)


@pytest.mark.parametrize("method", ["backtrack", "forward", "mac", "portfolio", "cpsat"])
@pytest.mark.parametrize("style", ["sums", "abs"])
def test_queens_as_textbooks_state_them(method, style):
    model = Model()
    q = model.variables("abcdefgh", range(8))
    model.all_different(q)
    if style == "sums":
        model.all_different(q[i] + i for i in range(8))
        model.all_different(i - q[i] for i in range(8))
    for i, j in itertools.combinations(range(8), 2) if style == "abs" else ():
        model.require(abs(q[i] - q[j]) != j - i)
    assert solve(Bare(model), method, "count").count == 92


@pytest.mark.parametrize("sign", [1, -1])
def test_a_variable_plus_a_constant_needs_no_hidden_variable(sign):
    model = Model()
    model.all_different(sign * x + n for n, x in enumerate(model.variables("xyz", range(3))))
    assert model.constraints == [AllDifferent([0, 1, 2], [0, sign, 2 * sign], "")]
    assert not model.formulas


@pytest.mark.parametrize("method", ["forward", "mac", "cpsat"])
def test_a_goal_of_many_values(method):
    model = Model()
    width, height = model.variables(["width", "height"], range(1, 121))
    model.require(width + height == 121)
    model.maximize(width * height + 7)
    answer = solve(Bare(model), method, "count")
    assert (answer.cost, answer.count) == (60 * 61 + 7, 2)


@pytest.mark.parametrize("method", ["mac", "cpsat"])
def test_a_product_of_large_domains(method):
    model = Model()
    x, y = model.variables("xy", range(-20_000, 20_000))
    model.require(x * y == 10_007 * 9_973)
    assert solve(Bare(model), method, "count", time=20).count == 4


def test_a_variable_can_be_declared_after_a_disjunction():
    model = Model()
    x, y = model.variables("xy", range(30))
    model.require((x + 20 < y) | (y + 20 < x))
    model.require(model.variable("z", range(30)) == x + y, when=x < y)
    expected = sum(1 if x < y else 30 for x in range(30) for y in range(30) if abs(x - y) > 20)
    expected -= sum(x + y >= 30 for x in range(30) for y in range(x + 21, 30))
    assert solve(Bare(model), wanted="count").count == expected


def test_labels_in_a_disjunction_and_its_fault_in_play():
    model = Model()
    dish, drink = model.variable("dish", ["fish", "stew"]), model.variable("drink", ["red", "tea"])
    model.require((dish == "stew") | ~(drink == "red"), name="no red wine with fish")
    puzzle = Bare(model)
    assert solve(puzzle, wanted="count").count == 3
    assert [fault.text for fault in puzzle.faults(("fish", "red"))] == ["no red wine with fish"]
    assert [*puzzle.faults(("fish", None))] == []
    assert puzzle.solved(Assignment(("fish", "tea")))


@pytest.mark.parametrize("method", ["forward", "mac", "cpsat"])
def test_the_deepest_nesting_allowed(method):
    model = Model()
    x, y = model.variables("xy", range(25))
    condition, expected = x == y, {(n, n) for n in range(25)}
    for n in range(50):
        condition = (condition & (x != n % 25)) | (y == n % 7)
        expected = {pair for pair in expected if pair[0] != n % 25}
        expected |= {(a, n % 7) for a in range(25)}
    model.require(~condition)
    assert solve(Bare(model), method, "count").count == 625 - len(expected)
