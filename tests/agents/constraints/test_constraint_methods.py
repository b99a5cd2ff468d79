import itertools
import operator
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plyground.agents.constraints.cnf import Encoding
from plyground.engine import ConstraintPuzzle, InputError, Model, load_game, solve
from support import MAGIC

COMPARISONS = [getattr(operator, name) for name in ("eq", "ne", "le", "lt", "ge", "gt")]
COMPLETE = [
    "brute",
    "backtrack",
    "backtrack:variables=random,values=least",
    "forward",
    "forward:variables=degree,values=random",
    "mac",
    "mac:variables=given,values=least",
    "mac:variables=failures",
    "mac:variables=fewest,matching=true",
    "forward:variables=wdeg",
    "portfolio",
    "cpsat",
]


class Bare(ConstraintPuzzle):
    def __init__(self, model):
        self.model = model


def random_problem(seed, optimises=False):
    """A puzzle, and its solutions by brute force over plain Python conditions."""
    rng, model, tests = random.Random(seed), Model(), []
    pool = rng.choice([range(-3, 4), range(4), [-70, -33, -32, -1, 0, 31, 32, 95]])
    domains = [rng.sample(pool, rng.randint(1, 4)) for _ in range(rng.randint(2, 5))]
    variables = [model.variable(f"x{n}", domain) for n, domain in enumerate(domains)]

    def comparison(scope):
        weights, sign = [rng.randint(-3, 3) for _ in scope], rng.choice(COMPARISONS)
        limit = sum(w * rng.choice(domains[n]) for w, n in zip(weights, scope, strict=True))
        return lambda x: sign(sum(w * x[n] for w, n in zip(weights, scope, strict=True)), limit)

    def add(kind, scope):
        chosen = [variables[n] for n in scope]
        if kind == 0:
            shifts = [rng.randint(-1, 1) * (seed % 2) for _ in scope]
            model.all_different(chosen, shifts)
            return lambda x: (
                len({x[n] + k for n, k in zip(scope, shifts, strict=True)}) == len(scope)
            )
        if kind == 1:
            rows = [
                r for r in itertools.product(*(domains[n] for n in scope)) if rng.random() < 0.7
            ]
            model.table(chosen, rows)
            return lambda x: tuple(x[n] for n in scope) in rows
        if kind == 2:
            model.predicate(lambda *values: sum(values) * values[0] % 3 != 1, *chosen)
            return lambda x: sum(x[n] for n in scope) * x[scope[0]] % 3 != 1
        holds, guards = comparison(scope), []
        for n in rng.sample(range(len(domains)), rng.choice((0, 0, 1, 2))):
            value, sign = rng.choice(pool), rng.choice(COMPARISONS[:3])
            guards.append(lambda x, n=n, value=value, sign=sign: sign(x[n], value))
        model.require(holds(variables), [guard(variables) for guard in guards])
        return lambda x: holds(x) or not all(guard(x) for guard in guards)

    for _ in range(rng.randint(1, 4)):
        scope = rng.sample(range(len(domains)), rng.randint(1, len(domains)))
        tests.append(add(rng.randrange(5), scope))
    solutions = [x for x in itertools.product(*domains) if all(test(x) for test in tests)]
    if optimises:
        model.maximize(variables[0] - 2 * variables[1] + 5, variables[-1])
        merits = [(x[0] - 2 * x[1], x[-1]) for x in solutions]
        solutions = [x for x, merit in zip(solutions, merits, strict=True) if merit == max(merits)]
    return Bare(model), sorted(solutions)


def found(answer):
    return sorted(tuple(solution.values()) for solution in answer.solutions)


@pytest.mark.parametrize("method", COMPLETE)
@given(seed=st.integers(0, 10**6), optimises=st.booleans())
def test_against_brute_force(method, seed, optimises):
    puzzle, solutions = random_problem(seed, optimises)
    assert found(solve(puzzle, method, "all", seed=seed)) == solutions
    assert solve(puzzle, method, "count").count == len(solutions)
    answer = solve(puzzle, method, seed=seed)
    assert tuple(answer.values) in solutions if solutions else answer.status == "unsolvable"
    if optimises and solutions:
        assert (answer.cost, answer.optimal) == (solutions[0][0] - 2 * solutions[0][1] + 5, True)


@pytest.mark.parametrize("method", ["backtrack", "forward", "mac"])
@pytest.mark.parametrize("is_compiled", [True, False])
def test_predicates_too_large_for_a_table(method, is_compiled, monkeypatch):
    monkeypatch.setattr("plyground.agents.constraints.network.LARGEST_TABLE", 0)
    monkeypatch.setenv("PLYGROUND_INTERPRET", "" if is_compiled else "1")
    for seed in range(80):
        puzzle, solutions = random_problem(seed)
        assert found(solve(puzzle, method, "all")) == solutions


@given(seed=st.integers(0, 10**6))
def test_local_search_finds_one_or_gives_up(seed):
    puzzle, solutions = random_problem(seed)
    answer = solve(puzzle, "minconflicts:steps=20000,noise=0.05", seed=seed)
    assert tuple(answer.values) in solutions if solutions else answer.status == "gave-up"


def satisfiable_values(encoding):
    """The solutions of a CNF by a solver that knows nothing of the model."""
    from ortools.sat.python import cp_model

    lines = [line for line in encoding.dimacs().splitlines() if line[0] != "c"]
    problem, solver = cp_model.CpModel(), cp_model.CpSolver()
    flags = [None, *(problem.new_bool_var("") for _ in range(int(lines[0].split()[2])))]
    assert int(lines[0].split()[3]) == len(lines) - 1
    for line in lines[1:]:
        problem.add_bool_or(
            [flags[n] if n > 0 else ~flags[-n] for n in map(int, line.split()[:-1])]
        )
    solver.parameters.num_workers, visible = 1, encoding.literals[: encoding.model.visible]
    while solver.solve(problem) == cp_model.OPTIMAL:
        true = [next(p for p in each.items() if solver.value(flags[p[1]])) for each in visible]
        problem.add_bool_or([~flags[literal] for _, literal in true])
        yield tuple(code for code, _ in true)


@settings(max_examples=40)
@given(seed=st.integers(0, 10**6))
def test_cnf_has_the_same_solutions(seed):
    puzzle, solutions = random_problem(seed)
    assert sorted(satisfiable_values(Encoding(*puzzle.constraints()))) == solutions


@pytest.mark.parametrize("method", ["backtrack", "forward", "mac", "portfolio", "cpsat"])
def test_a_chain_of_5000(method):
    model = Model()
    chain = model.variables(map(str, range(5000)), range(2))
    for before, after in itertools.pairwise(chain):
        model.require(before != after)
    assert solve(Bare(model), method, "count").count == 2


def test_labels_and_a_predicate_of_many_variables():
    model = Model()
    letters = model.variables("SENDMORY", range(10))
    mood = model.variable("mood", ["glad", "sad", (1, 2)])
    model.all_different(letters)
    model.require(mood != "sad")
    model.predicate(lambda *digits: digits == (0, 1, 2, 3, 4, 5, 9, 8), *letters)
    model.predicate(
        lambda mood, a, b: isinstance(mood, str) and a == b, mood, letters[0], letters[0]
    )
    assert solve(Bare(model)).values == [0, 1, 2, 3, 4, 5, 9, 8, "glad"]


def test_an_error_in_a_predicate_comes_out_as_itself():
    model = Model()
    model.predicate(lambda *values: 1 / sum(values), *model.variables("abcdef", range(10)))
    with pytest.raises(ZeroDivisionError):
        solve(Bare(model), "backtrack")


def test_a_model_that_changes_is_read_again():
    puzzle = load_game(MAGIC)
    assert solve(puzzle, wanted="count").count == 8
    puzzle.model.require(puzzle.model.everything()[0] == 2)
    assert solve(puzzle, wanted="count").count == 2


def test_a_model_is_held_to_the_puzzles_own_rules():
    puzzle = load_game("queens")
    puzzle.model.constraints.pop()
    with pytest.raises(InputError, match="allows what its rules do not"):
        solve(puzzle)


@pytest.mark.parametrize("method", ["brute", "forward", "minconflicts", "portfolio", "cpsat"])
def test_running_out_of_time_is_not_unsolvable(method):
    model = Model()
    pigeons = model.variables(map(str, range(40)), range(39))
    for a, b in itertools.combinations(pigeons, 2):
        model.predicate(operator.ne, a, b) if method == "cpsat" else model.require(a != b)
    answer = solve(Bare(model), method, time=0.002)
    assert (answer.status, answer.reason) == ("gave-up", "it met the time limit")
