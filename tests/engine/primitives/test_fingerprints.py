"""Fingerprints are equal exactly when Python's `==` says that the values are."""

import enum
import itertools
from dataclasses import dataclass, field, make_dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import Game, Puzzle, load_agent, load_game, solve
from plyground.engine.compiled.typed.kernel import Kernel
from plyground.engine.primitives import bits
from plyground.engine.primitives.bits import fingerprint, float_bits
from support import ROOT

FAULTS = ROOT / "tests" / "faults"
Pawn, King, Namesake = (make_dataclass(n, ["owner"], frozen=True) for n in ("Pawn", "King", "King"))
Colour, Suit = enum.Enum("Colour", "RED BLACK"), enum.Enum("Suit", "RED BLACK")
Rank, Side = enum.IntEnum("Rank", "ONE TWO"), enum.StrEnum("Side", "a b")
Rights = enum.Flag("Rights", "SHORT LONG")


class Pair(NamedTuple):
    a: int
    b: int


class Unordered(Pair):
    def __eq__(self, other):
        return isinstance(other, Unordered) and {*self} == {*other}

    def __hash__(self):
        return 0


@dataclass(frozen=True)
class Noted:
    value: int
    note: str = field(compare=False)


@dataclass(frozen=True)
class Spot:
    """Its own `==` ignores a field, and its hash often collides."""

    at: int
    to_move: int = 0
    note: int = 0

    def __eq__(self, other):
        return isinstance(other, Spot) and (self.at, self.to_move) == (other.at, other.to_move)

    def __hash__(self):
        return self.at // 3


ATOMS = [
    *(None, 0, 1, -1, -2, True, False, 0.0, -0.0, 1.0, 0.5, float_bits(0.5), float("inf")),
    *(2**61, 2**63, 2.0**63, -(2**63), 2**64, 2.0**64, 1j, 1 + 0j, Fraction(1, 2), Fraction(1, 3)),
    *(Decimal(1), "", "a", "None", "\ud800", b"", b"a", (), frozenset(), (0,), (1,), ((),)),
    *(frozenset({1}), (1, 2), Pair(1, 2), Pawn(0), Pawn(0.0), King(0), Namesake(0), King(1)),
    *(*Colour, *Suit, *Rank, *Side, Rights(0), Rights(1), Rights(3), Noted(1, "a"), Noted(1, "b")),
    *(Spot(0), Spot(1), Spot(1, note=5), object(), object(), Pawn, King),
]


def test_every_pair_of_some_awkward_values():
    for one, other in itertools.combinations(ATOMS, 2):
        assert (fingerprint(one) == fingerprint(other)) == (one == other), (one, other)


def test_a_tuple_with_an_equality_of_its_own():
    assert fingerprint(Unordered(1, 2)) == fingerprint(Unordered(2, 1)) != fingerprint((1, 2))


@pytest.mark.parametrize(
    ("kind", "value"),
    [("int8", -1), ("uint64", 2**63 + 1), ("float32", 0.5), ("float64", 2), ("bool_", 1)],
)
def test_a_numpy_number_is_the_number_that_it_equals(kind, value):
    assert fingerprint((getattr(numpy, kind)(value), numpy.str_("a"))) == fingerprint((value, "a"))


VALUES = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: (
        st.lists(inner, max_size=3).map(tuple) | st.frozensets(inner, max_size=3) | inner.map(Pawn)
    ),
    max_leaves=5,
)


@given(st.lists(VALUES, min_size=10, max_size=20))
def test_nested_values(values):
    for one, other in itertools.combinations(values, 2):
        assert (fingerprint(one) == fingerprint(other)) == (one == other)


def digest(_context, value: tuple) -> int:
    return fingerprint(value)


def test_floats_of_every_size_are_the_same_compiled():
    kernel = Kernel(digest, load_game("tictactoe"), (0.0, ()), "a test")
    for power, digits in itertools.product(range(-3, 1023), (1, -1, 1.1, -1.9)):
        value = (digits * 2.0**power, ())
        assert kernel(value) == fingerprint(value), value


def test_pieces_of_two_classes_are_told_apart(cli):
    row = cli(["solve", FAULTS / "pieces.py", "--seed", 0, "--json"]).row
    assert (row["outcome"], row["move"]) == ("win", "king")


def test_a_state_may_have_its_own_equality(cli):
    row = cli(["analyze", FAULTS / "npstate.py", "--json"]).row
    assert (row["move"], row["value"], row["exact"]) == ("3", 1, True)


class Ring(Puzzle):
    start, compiled = Spot(0), False

    def next_states(self, state):
        return [Spot((state.at + step) % 60) for step in (1, -1)]

    def solved(self, state):
        return state.at == self.target


class Race(Game):
    players, start, compiled, repeats = ("a", "b"), Spot(40), False, True

    def next_states(self, state):
        return [Spot(state.at - take, 1 - state.to_move) for take in (1, 2) if take <= state.at]

    def finished(self, state):
        return state.at == 0

    def utility(self, state, player):
        return -1 if player == state.to_move else 1


def test_indexes_outlast_the_serial_numbers(monkeypatch):
    monkeypatch.setattr(bits, "MOST_SERIAL_NUMBERS", 5)
    ring = Ring()
    ring.target = None
    for method in ("bfs:nodes=500", "astar:nodes=500", "dfs:nodes=500", "iddfs:nodes=20000"):
        assert solve(ring, method).status == "unsolvable"
    choice = load_agent("perfect:memory=1").analyze(Race())
    assert (choice.move, choice.value, choice.nodes) == (0, 1, 154)
