"""Random values keep their form as words, and compiled code treats them as CPython does."""

import math
from collections import deque

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from programs import NO_ANSWER, Cases, agree

SET_STEPS = """
members = set(a)
for step, other in b:
    match step:
        case 0: members.update(other)
        case 1: members -= set(other)
        case 2: members ^= frozenset(other)
        case 3: members = members & set(other) | members - set(other[::2])
        case 4: members = set(other) ^ members
        case 5: members.difference_update(list(members)[::2])
        case 6: members = copy.deepcopy(members)
        case 7: members = dict.fromkeys(other).keys() | members
        case 8: members = dict.fromkeys(members).keys() & set([*members][1:])
        case 9 if members: members.pop()
        case _:
            for key in other:
                (members.discard if key in members else members.add)(key)
return members, list(members)
"""
ON_NUMBERS = [
    *(f"a {sign} b" for sign in ["+", "-", "*", "/", "//", "%", "<", "<=", "=="]),
    *["-a, abs(a)", "int(a), round(a), math.floor(a)", "{a, b, 1}", "{a: 1}.get(b)", "float(a)"],
    *["round(a, 2)", "round(a, -1)", "f'{a:.3f}'", "sum([a, b, 0.1, a])", "abs(a) ** 0.5"],
]
ON_INTEGERS = [
    *["a & b, a | b, a ^ b, ~a", "a << b % 70, a >> b % 300", "a ** (b % 3)", "divmod(a, b)"],
    *["a.bit_length(), a.bit_count()", "str(a), bin(a), hex(a), f'{a:+020d}'", "int(str(a))"],
    "math.gcd(a, b)",
]
ON_TEXT = [
    *["a.split(b)", "a.rsplit(b, 1)", "a.split(None, 1), a.rsplit()", "a.replace(b, 'x', 2)"],
    *["a.find(b, 2), a.rfind(b), a.find(b, -3, -1)", "a.count(b)", "a.strip(b), a.strip()"],
    *["a.partition(b), a.rpartition(b)", "a.startswith(b), a.endswith(b), a < b", "{a, b, a + b}"],
    *["a.title(), a.swapcase(), a.isupper(), a.isalnum()", "a.center(7), a.zfill(5)"],
]
ON_ANYTHING = ["a", "a == b, a != b", "a == copy.deepcopy(a)", "[a, b].index(b)", "not a"]
SELDOM_ANSWERED = ["a < b", "{a, b}", "{a: 1}.get(b)", "sorted([a, b])", "str(a)", "len(a)"]
SELDOM_ANSWERED += ["int(a)", "float(a)", "a[b]", "a + b", "b in a", "a | b", "list(a)"]
EXPRESSIONS = [*dict.fromkeys(ON_NUMBERS + ON_INTEGERS + ON_TEXT + ON_ANYTHING + SELDOM_ANSWERED)]

near_edges = st.builds(
    lambda power, sign, offset: sign * 2**power + offset,
    st.sampled_from([31, 53, 61, 62, 63, 64, 100]),
    st.sampled_from([1, -1]),
    st.integers(-2, 2),
)
integers = st.integers(-20, 300) | near_edges | st.booleans()
floats = st.integers(-9999, 9999).map(lambda n: n / 200) | st.floats(allow_nan=False)
numbers = st.integers(-20, 300) | integers | floats | st.sampled_from([-0.0, math.inf])
texts = st.text("abX1 -.\n·", max_size=6)
atoms = (
    st.none() | st.integers(-2, 40) | integers | st.sampled_from([0.5, 2.0]) | st.text(max_size=9)
)
keys = st.recursive(
    atoms, lambda inner: st.tuples(inner, inner) | st.frozensets(inner), max_leaves=3
)
values = st.recursive(
    keys | st.sets(keys, max_size=6),
    lambda inner: (
        st.lists(inner, max_size=3).flatmap(lambda x: st.sampled_from([x, tuple(x), deque(x)]))
        | st.dictionaries(keys, inner, max_size=3)
    ),
    max_leaves=5,
)


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    bodies = [*(f"return {each}" for each in EXPRESSIONS), SET_STEPS]
    return Cases(bodies, tmp_path_factory.mktemp("values"))


def share_answered(cases, expressions, pairs, examples=150):
    """Of the cases in which Python gives a value. No other answer than Python's will do."""
    outcomes = []

    @given(pairs)
    @settings(max_examples=examples)
    def check(pair):
        for expression in expressions:
            got, expected = cases.answers(EXPRESSIONS.index(expression), *pair)
            assert got is NO_ANSWER or agree(got, expected), expression
            outcomes.extend([got is not NO_ANSWER] * (expected is not NO_ANSWER))

    check()
    return sum(outcomes) / len(outcomes)


def test_integers(cases):
    assert share_answered(cases, ON_INTEGERS + ON_NUMBERS[:3], st.tuples(integers, integers)) == 1


def test_numbers(cases):
    assert share_answered(cases, [*ON_NUMBERS, "str(a)"], st.tuples(numbers, numbers)) > 0.7


def test_text(cases):
    pairs = st.tuples(texts, st.text("aX .", max_size=2))
    assert share_answered(cases, [*ON_TEXT, "int(a)", "float(a)"], pairs) > 0.9


def test_any_value_comes_back_as_it_was(cases):
    assert share_answered(cases, ON_ANYTHING, st.tuples(values, values)) > 0.95


def test_operations_on_the_wrong_types(cases):
    assert share_answered(cases, SELDOM_ANSWERED, st.tuples(values, values | atoms)) > 0.5


members = st.lists(st.integers(-3, 70) | keys, max_size=12)


@given(members, st.lists(st.tuples(st.integers(0, 11), members), max_size=8))
def test_a_set_keeps_pythons_order(cases, first, steps):
    got, expected = cases.answers(len(EXPRESSIONS), first, steps)
    assert got is not NO_ANSWER
    assert agree(got, expected)
