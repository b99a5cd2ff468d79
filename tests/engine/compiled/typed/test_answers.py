"""A user's compiled function gives CPython's value, or hands back, or is refused."""

import itertools
import math
import textwrap
from typing import NamedTuple

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from plyground.engine.compiled.typed.kernel import Kernel
from plyground.engine.primitives.memory import CompilerFailed, HandedBack, NotCompilable

WORDS = (0, 1, -1, 2, 3, -7, 62, 63, 64, 70, 2**31, 2**53 + 1, 2**62, 2**63 - 1, -(2**63))
REALS = (0.0, 0.1, -2.5, 3.0, 2.0**53, 2.0**63, 1e300, -math.inf)


class Tables:
    row, small = (4, 5, 6), numpy.array([100, -100], numpy.int8)
    byte, mixed = numpy.int8(100), (0.5, 2**60 + 1)


class Point(NamedTuple):
    x: int
    to_move: int


def both(body, helpers="", start=None, kinds=("int", "int", "int"), **options):
    """A function of `a` and `b`, as CPython runs it and compiled."""
    body = body if "return" in body else f"return {body}"
    scope = {"__name__": "rules", "math": math, "Point": Point, "FULL": 2**63 - 1}
    header = "def rule(self, a: {}, b: {}) -> {}:".format(*kinds)
    exec(f"{helpers}\n{header}\n{textwrap.indent(body, '    ')}", scope)
    tables = Tables()
    compiled = Kernel(scope["rule"], tables, start, "a test", **options)
    return lambda a, b: scope["rule"](tables, a, b), compiled


def answered(plain, compiled, pairs):
    """The arguments for which compiled code answers. Python must then agree, and not fail."""
    found = []
    for pair in pairs:
        try:
            value = compiled(*pair)
        except HandedBack:
            continue
        expected = plain(*pair)
        assert value == (float(expected) if isinstance(value, float) else expected), pair
        found.append(pair)
    return found


def expressions(leaves, forms):
    def grow(parts):
        return st.builds(str.format, st.sampled_from(forms), parts, parts, parts)

    return grow(st.recursive(st.sampled_from(leaves), grow, max_leaves=6))


SHARED_FORMS = [
    *(f"({{}} {sign} {{}})" for sign in ("+", "-", "*", "//", "%")),
    *("(-{})", "abs({})", "min({}, {})", "max({}, {})", "({} if {} < {} else a)"),
]
# Python would need all the memory there is for a huge shift or power, so those stay small.
BIT_FORMS = [
    *(f"({{}} {sign} {{}})" for sign in ("+", "-", "*", "&", "|", "^")),
    *("(~{})", "({} << (b % 140 - 3))", "({} >> (b % 140 - 3))", "({} & FULL)", "({} & 255)"),
]
WHOLE = expressions(
    ["a", "b", "x", "1", "-1", "3", "64", "2**62", "(+(a < b))"],
    [*SHARED_FORMS, *BIT_FORMS, "({} ** (b % 7 - 1))", "({} % 1024)", "self.row[{}]"],
)
WIDE = expressions(["a", "(1 << b % 130)", "(a << 40)", "3"], BIT_FORMS)
REAL = expressions(
    ["a", "b", "2", "0.5"],
    [*SHARED_FORMS, "({} / {})", "({} ** 2)", "math.sqrt({})", "math.log({})", "round({})"],
)
STATEMENTS = st.builds(
    str.format,
    st.sampled_from(
        [
            "x = {}",
            "x += {}",
            "if {} > 0: x = {}",
            "for _ in range(3): x = {}",
            "assert {} != 3, f'{{x}} is wrong'",
            "x = [{}, {}][b]",
        ]
    ),
    WHOLE,
    WHOLE,
)


@settings(max_examples=40)
@given(st.lists(STATEMENTS, max_size=2), WHOLE)
def test_programs_of_whole_numbers(statements, result):
    plain, compiled = both("\n".join(["if a != 3: x = a", *statements, f"return {result}"]))
    answered(plain, compiled, itertools.product(WORDS, WORDS))


@settings(max_examples=20)
@given(WIDE, st.sampled_from(["int({} >> 70)", "int({} & 4095)", "int({} > a)"]))
def test_wide_bitboards(board, use):
    answered(*both(use.format(board), bits=100), itertools.product(WORDS, (*WORDS, 126, 127, 129)))


@settings(max_examples=30)
@given(REAL)
def test_floats_mixed_with_whole_numbers(result):
    plain, compiled = both(result, kinds=("int", "float", "float"))
    answered(plain, compiled, itertools.product(WORDS, REALS))


@pytest.mark.parametrize(
    ("body", "fine", "too_much"),
    [
        ("a + b", (2**62, 2**62 - 1), (2**62, 2**62)),
        ("-a", (2**63 - 1, 0), (-(2**63), 0)),
        ("a // b", (-7, 2), (-(2**63), -1)),
        ("a % b", (7, -2), (7, 0)),
        ("a ** b", (-2, 63), (2, -1)),
        ("(1 << a) >> b", (62, 70), (70, 68)),
        ("(a << b) & FULL", (2**62 + 5, 9), (1, -1)),
        ("x = a * a + 1\nreturn x & b", (2**40 + 1, 2**50 - 1), (2**40, -1)),
        ("int(a / b)", (7, 2), (2**53 + 1, 3)),
        ("int(math.sqrt(a))", (17, 0), (-1, 0)),
        ("math.gcd(a, b)", (12, -18), (-(2**63), 0)),
        ("sum((a, b))", (1, 2), (2**62, 2**62)),
        ("int(self.small[a]) * 3", (-1, 0), (2, 0)),
        ("int(min(a, float('inf')))", (3, 0), (2**53 + 1, 0)),
        ("[1, 2][a]", (-2, 0), (2, 0)),
        ("[1, 2].index(a)", (2, 0), (3, 0)),
        ("if a: x = b\nreturn x", (1, 5), (0, 5)),
        ("if a: return b", (1, 5), (0, 5)),
        ("unused = a // b\nreturn len([x for x in self.row])", (1, 1), (1, 0)),
        ("if a: raise ValueError(f'{a} is too much')\nreturn b", (0, 5), (1, 5)),
    ],
)
def test_only_what_needs_python_is_handed_back(body, fine, too_much):
    assert answered(*both(body), [fine, too_much]) == [fine]


@pytest.mark.parametrize(
    ("helpers", "body"),
    [
        ("", "while a: b ^= a\nreturn b"),
        ("", "xs = [b]\nwhile a: xs.append(a)\nreturn len(xs)"),
        ("", "xs = [b]\nwhile a: xs = xs + xs\nreturn len(xs)"),
        ("", "xs = [b]\nwhile a:\n  b += 1\n  if b not in xs: xs.append(b)\nreturn len(xs)"),
        ("", "len([b] * (a << 40))"),
        ("def f(n): return 1 + f(n) if n else 0", "f(a)"),
        ("def f(n): return n if n < 2 else f(n - 1) ^ f(n - 2)", "f(20 + 80 * a)"),
        ("def f(n):\n  for i in range(9999): n ^= i\n  return n", "while a: b = f(b)\nreturn b"),
        ("def f(n):\n  while n: yield n", "len(list(f(a)))"),
    ],
)
def test_a_runaway_is_handed_back(helpers, body):
    assert answered(*both(body, helpers), [(0, 1), (1, 1)]) == [(0, 1)]


@pytest.mark.parametrize(
    "body",
    [
        "len(self.row + self.row)",
        "self.small[a] + self.small[b]",
        "self.byte + self.byte",
        "self.mixed[a] > b",
        "isinstance(self.row, tuple)",
        "~(a > b)",
        "try: return a // b\nexcept Exception: return 0",
    ],
)
def test_what_numba_means_otherwise_is_refused(body):
    with pytest.raises(NotCompilable) as refusal:
        both(body)
    assert not isinstance(refusal.value, CompilerFailed)


def test_a_state_cannot_change_the_types_of_its_fields():
    options = {"start": Point(0, 0), "kinds": ("Point", "int", "int")}
    assert answered(*both("Point(a.x // 2, b > 0).x", **options), [(Point(5, 0), 1)])
    with pytest.raises(NotCompilable, match="differ in type"):
        both("Point(a.x / 2, b).to_move", **options)


def test_rules_that_ask_for_it_wrap_round_but_still_hand_back_errors():
    _, compiled = both("a * a // b", wraps=True)
    assert compiled(2**32, 1) == 0
    with pytest.raises(HandedBack):
        compiled(1, 0)
