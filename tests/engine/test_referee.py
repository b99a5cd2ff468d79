import pytest

from plyground.engine import Agent, IllegalMove, Referee, load_game, play_game


def test_undo_and_redo():
    referee = Referee(load_game("connect4"))
    referee.play_all("445")
    end = referee.state
    assert [referee.undo().name, referee.undo().name] == ["5", "4"]
    assert [referee.redo().name, referee.redo().name] == ["4", "5"]
    assert referee.state == end
    referee.undo()
    referee.play("1")
    with pytest.raises(IllegalMove, match="no move to redo"):
        referee.redo()


@pytest.mark.parametrize("move", ["8", "x", 7, -1])
def test_a_refused_move_changes_nothing(move):
    referee = Referee(load_game("connect4"))
    with pytest.raises(ValueError, match=r"column|legal"):
        referee.play(move)
    assert referee.history == []


def test_an_agent_cannot_play_an_illegal_move():
    class Cheat(Agent):
        def choose(self, turn):
            return 0

    with pytest.raises(IllegalMove, match="Cheat chose 0"):
        play_game(load_game("tictactoe"), [Cheat(), Cheat()])
