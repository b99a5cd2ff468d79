import pytest

from plyground.engine import InputError, load_agent, load_game, play_game
from support import KALAH, ROOT, spawn


def test_paths_may_hold_spaces_commas_and_accents(tmp_path):
    path = tmp_path / "my boards, été.py"
    path.write_text("1 2\n3 4\n")
    assert load_game(f"war:board={path},rules=duel").values == (1, 2, 3, 4)


def test_options_reach_a_class_in_a_file():
    assert load_game(f"{KALAH}:seeds=3").start.holes[0] == 3


def test_classes_need_no_base(tmp_path):
    source = (ROOT / "examples" / "nim.py").read_text().replace("Nim(Game)", "Nim")
    (tmp_path / "mine.py").write_text(
        source + "class Last:\n    def choose(self, turn): return turn.moves[-1]"
    )
    agents = [load_agent(f"{tmp_path}/mine.py:Last")] * 2
    referee = play_game(load_game(f"{tmp_path}/mine.py:Nim"), agents)
    assert [step.name for step in referee.history] == ["3"] * 5


def test_another_package_can_register_a_game(tmp_path):
    (tmp_path / "their_nim.py").write_text((ROOT / "examples" / "nim.py").read_text())
    (info := tmp_path / "theirs-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: theirs\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[plyground.games]\nnim = their_nim:Nim\n")
    assert spawn("show", "nim", "--json", PYTHONPATH=str(tmp_path)).row["moves"] == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("class Mine(:", "mine.py, line 1"),
        ("class Mien: pass", "Did you mean 'Mien'"),
        ("class Mine: pass", "names of its players"),
        ("class Mine: players = ('a', 'b'); start = 3", "needs a field to_move"),
    ],
)
def test_a_file_that_is_no_game(tmp_path, source, words):
    (tmp_path / "mine.py").write_text(source)
    with pytest.raises(InputError, match=words):
        load_game(f"{tmp_path}/mine.py:Mine")
