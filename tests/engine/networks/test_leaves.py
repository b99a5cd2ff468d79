"""Python and the two compilers find the same leaves in a state."""

import dataclasses
import enum
from typing import NamedTuple

import numpy
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from plyground.engine import Bits, Game
from plyground.engine.compiled.bridge import specialise, verdict_on
from plyground.engine.networks.attaching import with_network
from plyground.engine.networks.design import design_for
from plyground.engine.networks.network import LEAF_WORDS, Network
from plyground.engine.networks.survey import survey
from plyground.engine.primitives.leaves import leaves_of
from plyground.engine.primitives.memory import words
from plyground.engine.primitives.vectors import scratch_words


class Suit(enum.Enum):
    CLUBS, HEARTS = 1, 2


class Rank(enum.IntEnum):
    LOW, HIGH = 0, 7


@dataclasses.dataclass(frozen=True)
class Card:
    suit: object
    note: str = dataclasses.field(default="", compare=False)


class State(NamedTuple):
    cargo: object
    left: int
    to_move: int


class Carrier(Game):
    players = ("a", "b")
    start = State((Card(Suit.CLUBS), Rank.HIGH), 4, 0)

    def next_states(self, state):
        return [State(state.cargo, state.left - n, 1 - state.to_move) for n in (1, 2)]

    def finished(self, state):
        return state.left <= 0

    def utility(self, state, player):
        return -1 if player == state.to_move else 1


class Numbers(NamedTuple):
    board: Bits
    word: int
    share: float
    flag: bool
    left: int
    to_move: int


class TypedCarrier(Carrier):
    start, bits = Numbers(0, 0, 0.0, False, 4, 0), 200

    def moves(self, state):
        return range(1, 3)

    def play(self, s, move):
        return Numbers(s.board, s.word, s.share, s.flag, s.left - move, 1 - s.to_move)


def copy_leaves(reader, state) -> int:
    leaves = scratch_words(LEAF_WORDS)
    count = reader.game.write_leaves(state, leaves)
    for place in range(2 * count):
        reader.found[place] = leaves[place]
    return count


class Reader:
    def __init__(self, game, tier):
        self.game = with_network(game, Network(design_for(game, survey(game))))
        self.found = words(LEAF_WORDS)
        self.read = specialise(copy_leaves, self, self.game, "leaves")
        self.tier = tier

    def agrees_on(self, state):
        count = self.read(state)
        assert verdict_on(self.game).tier == self.tier
        found = zip(self.found[: 2 * count : 2], self.found[1 : 2 * count : 2], strict=True)
        expected = leaves_of(self.game.network_observer.observation(self.game, state))
        return [*found] == expected


# As in a search of our own, the code is not guarded, and the game in it is the compiled one.
copy_leaves.__module__ = Reader.__module__ = "plyground.agents"


@pytest.fixture(scope="module")
def everyday():
    return Reader(Carrier(), "everyday")


@pytest.fixture(scope="module")
def typed():
    return Reader(TypedCarrier(), "typed")


EDGES = st.sampled_from(
    [sign * 2**n + d for n in (59, 60, 62) for sign in (1, -1) for d in (-1, 0)]
)
WIDE = st.integers(-(2**200), 2**200) | st.integers(-9, 9) | EDGES
FLOATS = st.floats(allow_nan=False)
ATOMS = WIDE | FLOATS | st.booleans() | st.none() | st.text("xo.é", max_size=4)
VALUES = st.recursive(
    ATOMS | st.sampled_from([*Suit, *Rank]),
    lambda parts: (
        st.lists(parts, max_size=4).map(tuple) | st.frozensets(parts, max_size=4) | parts.map(Card)
    ),
    max_leaves=10,
)


@given(VALUES | st.lists(VALUES, max_size=3) | st.dictionaries(VALUES, VALUES, max_size=3))
@example((None, 0, 1, Suit.CLUBS))
@example({None: frozenset({None, 0})})
def test_the_everyday_tier(everyday, cargo):
    assert everyday.agrees_on(State(cargo, 3, 1))


@given(WIDE, st.integers(-(2**63), 2**63 - 1) | EDGES, FLOATS, st.booleans())
def test_the_typed_tier(typed, board, word, share, flag):
    assert typed.agrees_on(Numbers(board, word, share, flag, 3, 1))


def test_a_set_of_cells_has_a_key_for_each():
    cells = {(x, y, z) for x in range(-4, 9) for y in range(9) for z in range(3)}
    assert len(dict(leaves_of(cells))) == len(cells)


def test_what_only_python_reads():
    class Board:
        __slots__ = ("cells",)
        __hash__ = None

        def __eq__(self, other):
            return self.cells == other.cells

    (board := Board()).cells = numpy.array([[1, 0], [0, 2]], numpy.int8)
    assert leaves_of(board) == leaves_of((((1, 0), (0, 2)),))
    assert leaves_of(b"\1\0\2") == leaves_of((1, 0, 2))


def test_an_empty_cell_is_told_from_one_of_player_0():
    assert leaves_of((None, 0, 1)) != leaves_of((0, None, 1))
