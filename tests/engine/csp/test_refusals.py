"""What a model does not accept is refused in words that name the cause."""

import math
import re

import numpy
import pytest

from plyground.engine import ConstraintPuzzle, InputError, Model, solve

SLIPS = {
    "model.require(x < y and y < 3)": "Python's and, or, not",
    "model.require(x < y or y < 3)": "Join comparisons with &, | and ~",
    "0 <= x <= 3": "chained comparison",
    "x in [1, 2]": "if, in, any",
    "max(x, y)": "min, max",
    "min([x + 1, 3])": "min, max",
    "x == 1 | y == 2": "in parentheses",
    "(x == 1) & y": "& needs a comparison such as x < y, not y",
    "~x": "not on variables",
    "(x == 1) ^ (y == 1)": "no ^",
    "(x == 1) >> (y == 1)": "when=p",
    "(x == 1) == (y == 1)": "model.indicator",
    "sum(v == 1 for v in (x, y))": "model.indicator",
    "x * (y == 1)": "model.indicator",
    "x == (y == 1)": "model.indicator",
    "model.minimize(x < y)": "model.indicator",
    "x // 2": "no //",
    "7 // x": "no //",
    "x / 2": "no /",
    "7 % x": "no %",
    "x ** 2": "write x * x",
    "[4, 5][x]": "cannot be an index",
    "math.sqrt(x)": "use a table or a predicate",
    "round(x)": "no value yet",
    "0.5 * x": "not the float 0.5",
    "x == 2.5": "not the float 2.5",
    "x + y <= 2.5": "not the float 2.5",
    "x != 'a'": "not 'a'",
    "x == [1, 2]": "not a list",
    "label + 1": "the values of label are labels",
    "label == x": "the values of label are labels",
    "label == ['a']": "unknown value of label",
    "x + stranger": "another model",
    "x * stranger": "another model",
    "(x == 1) | (stranger == 1)": "another model",
    "model.require(stranger == 1)": "another model",
    "model.require(x == 1, when=stranger == 1)": "another model",
    "model.indicator(stranger == 1)": "another model",
    "model.all_different([x, stranger])": "another model",
    "model.table([stranger], [(1,)])": "another model",
    "model.predicate(bool, stranger)": "another model",
    "model.total([stranger])": "another model",
    "model.minimize(stranger)": "another model",
    "model.require([x < y, y < 3])": "not a list; take them one at a time",
    "model.require(v > 0 for v in (x, y))": "not a generator",
    "model.require(x)": "require needs a comparison",
    "model.require(x + y)": "not a sum",
    "model.require(x == 1, when=y)": "when needs a comparison",
    "model.require(x == 1, when=[[y == 1]])": "when needs a comparison",
    "model.require(x == 1, y == 1, x == y)": "name must be text, not a comparison",
    "model.require(x * 10**15 == 0)": "size of a sum",
    "model.require(x * 10**8 * (y * 10**8) == 0)": "size of a sum",
    "model.all_different(x, y, x, y)": "as one list",
    "model.all_different([[x, y]])": "not a list",
    "model.all_different([x, label])": "cannot mix",
    "model.all_different([x, x])": "each variable once",
    "model.all_different([x, y], [0])": "2 variables, but 1 offsets",
    "model.all_different([x, y], [0, 0.5])": "not the float 0.5",
    "model.table([x + 1], [(1,)])": "plain variables, not a sum",
    "model.table([x], [1, 2])": "a row of a table must be a list",
    "model.table([x], [(1.5,)])": "not the float 1.5",
    "model.predicate(bool, [x, y])": "plain variables, not a list",
    "model.predicate(x < y)": "a function first",
    "model.total(3)": "total needs a list",
    "sum(x, y)": "a list is needed here",
    "any(x < y)": "a list is needed here",
    "model.all_different([x, y], y)": "a list is needed here",
    "model.minimize([x, y])": "not a list",
    "model.minimize()": "need a goal",
    "model.variable('z', [])": "at least one value",
    "model.variable('z', 5)": "a range or a list of values, not the number 5",
    "model.variable('z', [[1], [2]])": "hashable",
    "model.variable('z', [x, y])": "cannot be variables",
    "model.variables(3, range(2))": "a list of names",
    "[x := abs(x - 1) for _ in range(200)]": "nested more than 100 deep",
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_is_named(slip):
    model = Model()
    x, y = model.variables("xy", range(5))
    label, stranger = model.variable("label", "ab"), Model().variable("stranger", range(5))
    names = {"model": model, "x": x, "y": y, "label": label, "stranger": stranger, "math": math}
    with pytest.raises(InputError, match=re.escape(SLIPS[slip])):
        eval(slip, names)


def test_numpy_numbers_are_whole_numbers():
    model, weights = Model(), numpy.array([2, 3])
    x, y = model.variables("xy", numpy.arange(5))
    condition = (weights[0] * x + y * weights[1] == 13) & (weights[0] < weights[1])
    assert [condition.holds(values) for values in ([2, 3], [3, 2])] == [True, False]
    assert (weights[1] <= x).holds([3, 0])
    assert (weights @ numpy.array([x, y]) == 13).holds([2, 3])


def test_what_release_one_took_is_no_slip():
    class Holes(ConstraintPuzzle):
        def __init__(self):
            self.model = Model()
            for cell in filter(None, [None, self.model.variable("x", range(4))]):
                self.model.require(cell != None)  # noqa: E711
                self.model.table([cell], [(1.0,), (2.0,), (3,)])
                self.model.require(cell != 2.0)

    assert solve(Holes(), "mac", wanted="count").count == 2
