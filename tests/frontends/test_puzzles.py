"""Playing puzzles, through what both front ends share. Their own tests do the clicking."""

import pytest

from plyground.engine import Referee, load_game
from plyground.engine.records import read_record
from plyground.frontends.common import inplay, saves, view
from plyground.frontends.common.session import Session
from plyground.frontends.common.setup import GameSetup
from support import HANOI, MAGIC, PUZZLES, setup, until


@pytest.fixture
def opened(quick):
    sessions = []
    yield (
        lambda spec, moves="": (
            sessions.append(Session(setup(spec, "human", moves=moves))) or sessions[-1]
        )
    )
    for session in sessions:
        session.close()


def press(session, *keys):
    for key in keys:
        inplay.press(session, key)
        until(lambda: not session.is_busy, session.poll)


@pytest.mark.parametrize("spec", [*PUZZLES, HANOI, MAGIC])
def test_the_solution_unfolds_and_the_save_replays(opened, spec):
    session = opened(spec)
    press(session, "a")
    assert view.headline(session) in ("Solved by the computer", "Solved at par by the computer")
    assert GameSetup.open(saves.find(None)).referee.winner == 0


def test_a_hint_corrects_a_wrong_entry_first(opened):
    session = opened("zebra", "red=1")
    press(session, "h")
    assert view.message(session).startswith("Hint: red=3, because")


def test_a_hint_says_when_there_is_no_way(opened):
    session = opened("graph", "A C")
    press(session, "h")
    assert view.message(session).startswith("There is no solution from here")


def test_conflicts_and_pencil_marks_follow_the_entries(opened):
    session = opened("sudoku:size=4")
    cell = session.picker.cells[session.picker.cursor]
    clash = str(cell.pencil.index(" ") + 1)
    press(session, clash)
    assert session.picker.cells[cell.name].accent == "conflict"
    assert f"has {clash} at" in session.scene.notes[0]
    press(session, "backspace")
    assert session.picker.cells[cell.name] == cell


def test_letters_go_to_an_open_cell_and_otherwise_to_commands(opened):
    session = opened("words")
    press(session, "enter", "u", "right", "n")
    assert [step.name for step in session.referee.history] == ["1=U", "2=N"]
    press(session, "escape", "u", "u")
    assert not session.referee.history


def test_arrows_slide_tiles(quick):
    game = load_game("sliding").pose("1 2 3 4 5 6 0 7 8")
    session = Session(GameSetup("sliding", Referee(game), ["human"]))
    press(session, "left", "left")
    assert view.headline(session) == "Solved at par!"
    assert session.setup.rematch().spec == "sliding:seed=2"


@pytest.mark.parametrize(
    ("spec", "text"),
    [
        ("graph", "start Zürich\ngoal Genève\nZürich <-> Genève 2,5"),
        ("sliding", "1 2\n3 4\n0 5"),
        ("coloring:colors=2", "p edge 2 1\ne 1 2"),
        ("sudoku", "1...\n....\n....\n...."),
    ],
)
def test_a_save_needs_no_puzzle_file(cli, tmp_path, spec, text):
    (path := tmp_path / "puzzle.txt").write_text(text, "utf-8")
    cli(["play", spec, path], "save\n")
    path.unlink()
    game = read_record(saves.find(None)).restore().game
    original = load_game(spec).first_instance(text, "")
    assert game.scene(game.start) == original.scene(original.start)


def test_a_method_can_be_watched(cli):
    assert "solved in 2 moves" in cli("watch graph bfs").out
    assert "solved in 4 moves" in cli("watch graph").out


def test_a_save_cannot_smuggle_code_in_a_method(cli, tmp_path):
    record = GameSetup("graph", setup("graph", "human").referee, ["solver:method=evil.py:X"]).record
    record.save(tmp_path / "game.json")
    assert "--trust" in cli(["resume", tmp_path / "game.json"]).err


def test_comparing_methods(cli):
    rows = {row["method"]: row for row in cli("solve graph --method all --json").rows}
    assert (len(rows), rows["bfs"]["cost"], rows["smastar"]["cost"]) == (11, 11, 10)
    assert "bidirectional-astar optimal" in " ".join(cli("solve graph --method all").out.split())


def test_games_refuse_what_is_for_puzzles_and_puzzles_refuse_matches(cli):
    assert "--count is for puzzles" in cli("solve tictactoe --count").err
    assert "is a puzzle" in cli("match sliding random").err
