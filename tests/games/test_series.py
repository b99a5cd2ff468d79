"""The instances that `number=` gives. A solver that had no part in making them checks each."""

import pytest

from plyground.engine import load_game, solve
from support import slow


@pytest.mark.parametrize("number", [2, 3, 4, 1000, *map(slow, range(5, 40))])
def test_a_new_zebra_puzzle_has_one_solution(number):
    assert solve(load_game(f"zebra:number={number}"), "mac", "count").count == 1


@pytest.mark.parametrize("number", [2, 19, *map(slow, range(3, 140, 3))])
def test_each_battleship_chart_has_one_solution(number):
    """The later ones are the first, turned or mirrored."""
    assert solve(load_game(f"battleship:number={number}"), wanted="count").count == 1


@pytest.mark.parametrize("name", ["robot", "seminar", "words", "mpo"])
@pytest.mark.parametrize("number", [5, 8, slow(6), slow(7)])
def test_every_instance_can_be_solved_and_is_always_the_same(name, number):
    one, other = (load_game(f"{name}:number={number}") for _ in range(2))
    assert one.scene(one.start) == other.scene(other.start)
    assert solve(one).status == "solved"
