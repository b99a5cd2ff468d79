"""A person at a puzzle, in the terminal app and in the window."""

import itertools
import json
import shutil

import pytest

from plyground.engine import load_game, solve
from plyground.frontends.common import saves, view
from plyground.frontends.common.menu import Menu
from plyground.frontends.common.session import Session
from plyground.frontends.common.setup import GameSetup
from plyground.frontends.common.specs import for_a_person, series_after
from support import PUZZLES, ROOT, setup, until

FORMATS = ROOT / "tests" / "formats"


def begin(drive, spec, moves=""):
    drive.open(setup(for_a_person(spec), "human", moves=moves))
    drive.settle()


@pytest.mark.parametrize(
    ("route", "words"),
    [("B G", ["over par", "cost 11", "best has cost 10"]), ("A D B G", ["Solved at par!"])],
)
def test_a_route_is_judged_against_par(drive, route, words):
    begin(drive, "graph")
    assert drive.shows("ar: cost 10")
    for name in route.split():
        drive.click(name)
    assert drive.shows(*words)
    assert drive.shows("Solved") == (route != "B G")


def test_a_poor_seminar_is_not_called_solved(drive):
    puzzle = load_game("seminar")
    best = solve(puzzle).solution
    first, *_, last = best
    swapped = best | {first: best[last], last: best[first]}
    begin(drive, "seminar", " ".join(f"{who}={book}" for who, book in swapped.items()))
    assert (drive.session.referee.winner, drive.shows("over par")) == (0, True)


def test_every_key_in_the_footer_works_in_an_open_cell(drive):
    begin(drive, "sudoku")
    drive.press("enter", "3", "enter", "u")
    assert drive.moves == []
    drive.press("enter", "h")
    drive.until(lambda: drive.shows("Hint: r1c7=6, because"))
    drive.press("q")
    assert not drive.desk.stack


def test_a_letter_that_a_cell_takes_is_not_offered_as_a_key(drive):
    begin(drive, "words")
    drive.press("enter")
    assert not any(action.key.isalpha() for action in drive.top.actions())
    drive.press("q", "escape", "u")
    assert [step.name for step in drive.session.referee.undone] == ["1=Q"]


def test_pencil_marks_are_no_moves_and_are_saved(drive):
    begin(drive, "sudoku")
    drive.press("/", "3", "9")
    assert (drive.moves, drive.session.setup.marks) == ([], {"r1c4": ["4", "9"]})
    drive.open(GameSetup.open(saves.find(None)))
    (cell,) = (cell for cell in drive.session.motion.scene.cells if cell.name == "r1c4")
    assert cell.pencil.split() == ["4", "9"]


def test_a_ship_mark_replaces_a_water_mark(drive):
    begin(drive, "battleship")
    drive.press("~", "#", "right", "~")
    assert drive.session.setup.marks == {"r1c1": ["Ship"], "r1c2": ["Water"]}


@pytest.mark.parametrize(
    ("spec", "start", "end", "move"),
    [
        ("buckets", "tap", "B", "fill-B"),
        ("rushhour", "A2", "A1", "C-1"),
        ("missionaries", "2 1", "3 1", "C"),
    ],
)
def test_the_thing_itself_is_dragged(drive, spec, start, end, move):
    begin(drive, spec)
    drive.drag(start, end)
    assert drive.moves == [move]


def test_missionaries_can_be_led_into_trouble(drive):
    begin(drive, "missionaries", "M")
    assert drive.shows("outnumbered", "Undo, and try another way")


def test_the_robot_walks_its_plan(drive, monkeypatch):
    monkeypatch.setattr("plyground.frontends.common.tabletop.MOMENT", 0)
    begin(drive, "robot")
    drive.press("a")
    drive.until(lambda: drive.session.referee.finished)
    drive.settle()
    drive.session.show_sequel()
    trodden = set()
    while drive.session.is_busy:
        drive.session.poll()
        trodden |= {(c.column, c.row) for c in drive.session.motion.scene.cells if c.piece}
    stars = {(c.column, c.row) for c in drive.session.scene.cells if c.label == "★"}
    assert (len(trodden) > 10, bool(trodden & stars)) == (True, True)


@pytest.mark.parametrize(
    ("spec", "words"),
    [
        ("words", ["tool", "AWL AXE"]),
        ("zebra", ["The Spaniard owns the dog."]),
        ("seminar", ["Amara", "D2"]),
        ("mpo", ["Give each symbol a rank", "plus(0, y) -> y"]),
        ("graph:map=romania", ["Timisoara", "Hirsova", "Urziceni", "Mehadia"]),
    ],
)
def test_a_puzzle_shows_what_it_needs(drive, spec, words):
    begin(drive, spec)
    assert drive.shows(*words)


def test_what_was_solved_is_remembered_and_passed_over(drive, home):
    begin(drive, "queens:n=5")
    for name in ("1 1", "2 3", "3 5", "4 2", "5 4"):
        drive.click(name)
    assert json.loads((home / "solved.json").read_text())["solved"] == {"queens:n=5": True}
    begin(drive, "queens:n=4")
    drive.press("m")
    assert drive.session.setup.spec == "queens:n=6"
    drive.open(Menu(setup("queens:n=5", "human")))
    assert drive.shows("You have solved this one")


def test_a_solution_that_was_only_watched_is_not_remembered(drive, home):
    begin(drive, "graph")
    drive.press("a")
    drive.until(lambda: drive.session.referee.finished)
    assert (drive.shows("by the computer"), (home / "solved.json").exists()) == (True, False)


def test_a_letter_goes_only_into_an_open_cell(drive):
    begin(drive, "robot")
    drive.press("e")
    assert (drive.moves, drive.shows("open the cell")) == ([], True)
    drive.press("enter", "e")
    assert drive.moves == ["0=E"]


@pytest.mark.parametrize("name", PUZZLES)
def test_another_gives_another_that_can_be_solved(name):
    game, seen = setup(name, "human"), []
    assert len({*itertools.islice(series_after(name, game.game), 4)}) == 4
    for _ in range(3):
        game = game.rematch()
        assert solve(game.game, time=60).status == "solved"
        scene = game.game.scene(game.game.start)
        assert scene not in seen
        seen.append(scene)


@pytest.mark.quick(
    "buckets", "coloring", "cryptarithm", "graph", "queens", "sudoku", "words", "zebra"
)
@pytest.mark.parametrize("name", PUZZLES)
def test_hints_have_reasons_and_lead_to_a_best_solution(quick, name):

    small = {"sudoku": "sudoku:size=4", "queens": "queens:n=6"}
    session = Session(setup(small.get(name, name), "human"))
    until(lambda: not session.is_busy, session.poll)
    while not session.referee.finished and len(session.referee.history) < 12:
        session.ask_for_hint()
        until(lambda: not session.is_busy, session.poll)
        assert ", because " in view.message(session)
        assert "par" not in view.message(session).split()
        session.play(session.hint.move)
    assert view.headline(session) in ("Your move", "Solved!", "Solved at par!")
    session.close()


def test_a_released_list_of_solved_puzzles_opens(home):
    home.mkdir()
    shutil.copy(FORMATS / "solved_version_1.json", home / "solved.json")
    assert "not at par" in Menu(setup("graph", "human")).form.about[-1]
    assert setup("queens:n=4", "human").rematch().spec == "queens:n=6"


def test_a_released_save_keeps_its_pencil_marks():
    assert GameSetup.open(FORMATS / "marks_version_2.json").marks == {"r1c4": ["4", "9"]}
