import random

import pytest

from plyground.agents.search.stateindex import ABSENT, FIRST_SLOTS, StateIndex
from plyground.engine.primitives.memory import States


class Mirrored:
    def key(self, state):
        return abs(state)


def numbers_of(index, state):
    found, number = set(), index.find(state)
    while number != ABSENT:
        found.add(number)
        number = index.find_next(number)
    return found


@pytest.mark.parametrize("by_key", [True, False])
def test_it_agrees_with_a_dict_while_it_grows_and_loses_entries(by_key):
    """Python gives -1 and -2 one hash, so the states themselves have to be compared."""
    rng, capacity, held = random.Random(0), 2 * FIRST_SLOTS, {}
    states, key = States(0, capacity), abs if by_key else int
    index = StateIndex(Mirrored(), states, by_key)
    for step in range(3 * capacity):
        number = rng.randrange(capacity)
        if held.pop(number, None) is not None:
            index.remove(number)
        if rng.random() < 0.9:
            held[number] = states[number] = rng.randint(-3000, 3000) if step % 500 else -1
            index.add(number, states[number])
    expected = {key(state): set() for state in range(-3000, 3001)}
    for number, state in held.items():
        expected[key(state)].add(number)
    assert {state: numbers_of(index, state) for state in expected} == expected
    index.clear()
    assert {index.find(state) for state in expected} == {ABSENT}
