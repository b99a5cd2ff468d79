import pytest

from plyground.engine import Referee, load_game
from plyground.engine.external.child import Forfeit
from plyground.engine.tournament.clock import Clock, Timekeeper


@pytest.mark.parametrize(
    ("clock", "seconds", "moves"),
    [
        (Clock(base=0.125), 0.25, 2),
        (Clock(move=0.125), 0.25, 4),
        (Clock(base=1, increment=0.125), 0.25, 11),
        (Clock(base=1, margin=0), 0.25, 4),
        (Clock(base=9, move=0.125), 0.375, 2),
    ],
)
def test_a_slow_agent_makes_so_many_moves(clock, seconds, moves):
    timekeeper = Timekeeper(clock, 2)
    for _ in range(moves):
        timekeeper.charge(0, seconds)
    with pytest.raises(Forfeit, match="margin left"):
        timekeeper.charge(0, seconds)
    assert timekeeper.margins[1] == clock.margin


def test_a_program_is_waited_for_only_as_long_as_its_margin_lasts():
    timekeeper, turn = Timekeeper(Clock(base=1), 2), Referee(load_game("tictactoe")).turn()
    timekeeper.charge(0, 1.375)
    timekeeper.offer(turn)
    assert (turn.clocks, turn.patience) == ([0, 1], 0.125)
