"""Each guard of the transposition table, on its own."""

import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.agents.search.distance import at_ply, shifted, split
from plyground.agents.search.slots import NO_MOVE, TO_THE_END, Entry, ScoreSlot, Slot
from plyground.agents.search.table import TranspositionTable, hash_key
from plyground.engine import load_game
from plyground.engine.compiled.typed.kernel import Kernel

KEY, INF = hash_key(7), math.inf
ONE, OTHER = Entry(KEY, -1.0, 0.5, 3, -1), Entry(hash_key(8), -2.0, INF, 4, -2)


class Holder:
    def __init__(self):
        self.slot = Slot()


def write(holder, key: int, low: float, high: float, move: int, depth: int) -> int:
    holder.slot.write(Entry(key, low, high, move, depth), 1)
    return 0


def keys_agree(holder, key: int) -> int:
    return (holder.slot.key() == key) + (holder.slot.read().key == key)


@pytest.mark.parametrize("is_compiled", [False, True])
def test_a_slot_that_two_threads_half_wrote_matches_neither_state(is_compiled):
    holder, game = Holder(), load_game("tictactoe")
    write.__module__ = keys_agree.__module__ = "plyground.tests"  # So that they are not guarded.
    put, matches = (
        Kernel(f, holder, game.start, "a test") if is_compiled else f.__get__(holder)
        for f in (write, keys_agree)
    )
    written = []
    for entry in (ONE, OTHER):
        put(*entry)
        assert matches(entry.key) == 2
        written.append(Slot.from_buffer_copy(holder.slot))
    for writers in [*itertools.product(written, repeat=5)][1:-1]:
        for (name, _), writer in zip(Slot._fields_, writers, strict=False):
            setattr(holder.slot, name, getattr(writer, name))
        assert matches(ONE.key) == matches(OTHER.key) == 0


@given(low=st.integers(-32766, 32766), high=st.integers(-32766, 32766))
def test_a_score_slot_holds_any_bounds_and_shows_a_tear(low, high):
    slot, entry = ScoreSlot(), Entry(KEY, low, high, NO_MOVE, -TO_THE_END)
    slot.write(entry, 3)
    assert (slot.read(), slot.key()) == (entry, KEY)
    slot.bounds ^= 1
    assert KEY not in (slot.key(), slot.read().key)


def table_with(value, window=(-INF, INF), depth=4, ply=0, is_proved=False, **options):
    table = TranspositionTable(0.001, **options)
    probe = table.probe(KEY, depth, *window, ply)
    table.status.horizon_evaluations += not is_proved
    table.store(probe, value, 3, depth)
    return table


def answer(table, window=(-INF, INF), depth=4, ply=0, key=KEY):
    probe = table.probe(key, depth, *window, ply)
    return probe.value if probe.is_cutoff else None


def test_a_bound_settles_only_a_window_on_its_side():
    at_least, at_most = table_with(5.0, (0.0, 5.0)), table_with(5.0, (5.0, 9.0))
    windows = [(0.0, 5.0), (0.0, 9.0), (5.0, 9.0)]
    assert [answer(at_least, window) for window in windows] == [5, None, None]
    assert [answer(at_most, window) for window in windows] == [None, None, 5]


def test_two_bounds_make_a_value():
    table = table_with(5.0, (0.0, 5.0), is_proved=True)
    table.store(table.probe(KEY, 4, 5.0, 9.0, 0), 5.0, 3, 4)
    assert answer(table) == 5


def test_bounds_from_another_depth_are_not_mixed_in():
    table = table_with(5.0, (0.0, 5.0), is_proved=True)
    table.store(table.probe(KEY, 6, 5.0, 9.0, 0), 5.0, 3, 4)
    assert answer(table, depth=6) is None


def test_another_state_in_the_same_slots_is_not_answered():
    table = table_with(5.0)
    table.store(table.probe(KEY ^ 1 << 41, 4, -INF, INF, 0), 6.0, 3, 4)
    assert answer(table, key=KEY ^ 1 << 40) is None
    assert hash_key(0x61C8864680B583EB * -1) != 0  # Which scrambles to the key of an empty slot.


@pytest.mark.parametrize(
    ("is_proved", "any_depth", "depths"),
    [(False, False, [4]), (False, True, [3, 4]), (True, False, [4, 5]), (True, True, [3, 4, 5])],
)
def test_which_depths_an_entry_answers(is_proved, any_depth, depths):
    table = table_with(5.0, is_proved=is_proved)
    table.status.any_depth = any_depth
    assert [depth for depth in (3, 4, 5) if answer(table, depth=depth)] == depths


@pytest.mark.parametrize("is_proved", [False, True])
def test_a_recalled_estimate_is_no_proof(is_proved):
    table = table_with(5.0, is_proved=is_proved)
    before = table.status.horizon_evaluations
    assert answer(table) == 5
    assert (table.status.horizon_evaluations == before) == is_proved


def test_a_win_is_as_far_from_its_state_wherever_that_recurs():
    assert answer(table_with(at_ply(1, 9), ply=2), ply=5) == at_ply(1, 12)


def test_what_cost_more_work_stays():
    table = table_with(5.0, depth=9)
    for other in (KEY ^ 1 << 40, KEY ^ 1 << 41):
        table.store(table.probe(other, 2, -INF, INF, 0), 1.0, 0, 2)
    assert answer(table, depth=9) == 5


sizes = st.floats(1e-290, 1e290)
plies = st.integers(0, 1000)


@given(size=sizes, sign=st.sampled_from([1, -1]), near=plies, far=plies)
def test_distance_orders_equal_utilities_and_no_others(size, sign, near, far):
    utility = sign * size
    assert (sign * at_ply(utility, near) > sign * at_ply(utility, far)) == (near < far)
    assert at_ply(utility + size * 1e-12, near) > at_ply(utility, far)
    assert split(shifted(at_ply(utility, near), far)) == (at_ply(utility, 0), near + far)
