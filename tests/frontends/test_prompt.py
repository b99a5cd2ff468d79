def test_two_people_play_on_through_bad_input(cli):
    typed = "a1\na1\n__import__('os')\nz9\n\na2\nb1\nb2\nc1\n"
    status, out, _ = cli("play tictactoe --vs human --ui text", typed)
    assert status == 0
    for words in ("A1 is taken", "is not a square", "off the board", "[X][X][X]", "X wins"):
        assert words in out


def test_the_computer_starts_and_wins(cli):
    out = cli("play connect4 --second --seed 1 --ui text", "1\n7\n2\n6\n" * 12).out
    assert out.index("red plays") < out.index("yellow>")
    assert out.endswith("red wins\n")


def test_undo_takes_back_the_reply_too(cli):
    out = cli("play tictactoe --seed 1 --ui text", "undo\nb2\nundo\nmoves\nredo\nmoves\nquit\n").out
    assert "no move of yours to undo" in out
    assert [len(line.split()) - 1 for line in out.splitlines() if "Moves:" in line] == [9, 7]


def test_a_hint(cli):
    assert "Try C1." in cli("play tictactoe --moves 'a1 a2 b1 b2' --ui text", "hint\n").out


def test_a_game_with_no_scene_lists_its_moves(cli):
    out = cli("play examples/nim.py --vs perfect --second --ui text", "1\n1\n1\n").out
    assert "Moves: 1 2 3" in out
    assert out.endswith("first wins\n")


def test_a_kept_game_is_resumed_by_its_name(cli):
    cli("play connect4 --vs human", "4\nsave\n")
    assert "yellow>" in cli("resume connect4-1.json").out
