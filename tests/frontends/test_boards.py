"""Moving pieces by hand, seeing them move, and the boards as text."""

import pytest

from plyground.engine import Referee, load_game
from plyground.engine.scene import CROWN
from plyground.frontends.common import inplay, view
from plyground.frontends.common.session import Session
from plyground.frontends.common.setup import GameSetup
from support import setup, until

DOUBLE_JUMP = "B:W14,23,24,29:B9"


def at(spec, position, seats=("human", "human")):
    game = load_game(spec)
    return Session(GameSetup(spec, Referee(game, game.parse_position(position), 1), [*seats]))


def rolled(roll):
    return Session(setup("backgammon", "human", "human", moves=roll))


def drag(session, start, end):
    session.grab(start)
    session.drop(end)


def click(session, *cells):
    for name in cells:
        drag(session, name, name)


def names(session):
    return [step.name for step in session.referee.history]


def count_on(session, name):
    return sum(sprite.end.name == name for sprite in session.motion.sprites())


def travelling(session):
    sprites = session.motion.sprites()
    return [(s.piece.owner, s.start.name, s.end.name) for s in sprites if s.is_travelling]


def marked(session, mark):
    return {name for name, marks in view.marks(session).items() if getattr(marks, mark)}


def test_a_step_is_shown_at_once_and_survives_wrong_clicks(clock):
    session = rolled("31")
    click(session, "p8", "p5", "p20", "p6", "p19", "white off")
    clock.pass_by(1)
    assert (count_on(session, "p8"), count_on(session, "p5"), session.motion.dice) == (2, 1, [1])
    click(session, "p6", "p5")
    assert names(session) == ["31", "8/5,6/5"]


@pytest.mark.parametrize("key", ["backspace", "escape", "u"])
def test_one_step_is_taken_back(key):
    session = at("backgammon", "24:2,13:5 6:5 white 22")
    click(session, "p24", "p22", "p13", "p11")
    inplay.press(session, key)
    assert (session.picker.selected, session.motion.scene.dice) == (("p24", "p22"), [2, 2, 2])


def test_one_click_never_plays_a_turn():
    session = at("backgammon", "2:1 6:5 white 65")
    click(session, "white off")
    assert names(session) == []
    click(session, "p2", "white off")
    assert session.referee.finished


def test_bearing_off_with_one_die_leaves_the_other():
    session = at("backgammon", "6:1,3:1 6:5 white 61")
    click(session, "p6", "white off")
    assert names(session) == []
    click(session, "p3", "p2")
    assert names(session) == ["6/off,3/2"]


def test_a_drag_can_use_both_dice_unless_it_might_hit():
    session = rolled("65")
    drag(session, "p24", "p13")
    assert names(session) == ["65", "24/18,18/13"]
    session = at("backgammon", "13:1,2:1 15:1 white 31")
    drag(session, "p13", "p9")
    assert (names(session), session.picker.selected) == ([], ("p13",))


@pytest.mark.slow
def test_the_hint_is_followed_step_by_step():
    session = at("backgammon", "6:1,3:1 1:1 white 63")
    session.ask_for_hint()
    until(lambda: not session.is_busy, session.poll)
    first = marked(session, "hinted") - {"white off"}
    click(session, *first, "white off")
    assert marked(session, "hinted") == {"p6", "p3", "white off"} - first


def test_checkers_travel_one_at_a_time_and_a_hit_goes_to_the_bar(clock):
    session = at("backgammon", "13:1,2:1 15:1 white 31")
    session.play(session.game.parse_move(session.referee.state, "13/10,10/9"))
    seen = []
    for _ in range(4):
        clock.pass_by(0.29)
        seen.append(travelling(session))
    assert seen == [[(0, "p13", "p10")], [(1, "p10", "black bar")], [(0, "p10", "p9")], []]


def test_two_dice_are_two_and_a_large_die_is_one():
    assert view.toss(rolled("31")).faces == ["3", "1"]
    assert view.Toss("die", "12", 1).faces == ["12"]


def test_a_man_jumps_square_by_square(clock):
    session = at("checkers", DOUBLE_JUMP)
    click(session, "9")
    assert (session.picker.selected, session.notice) == (("9",), "")
    click(session, "27")
    clock.pass_by(0.1)
    assert (travelling(session), count_on(session, "14")) == ([(0, "9", "18")], 1)
    clock.pass_by(0.3)
    sizes = {sprite.end.name: sprite.size for sprite in session.motion.sprites()}
    assert (travelling(session), sizes["14"], sizes["23"]) == ([(0, "18", "27")], 0, 1)
    assert (marked(session, "last"), marked(session, "captured")) == (
        {"9", "18", "27"},
        {"14", "23"},
    )


def test_a_jump_can_be_dragged_in_parts(clock):
    session = at("checkers", DOUBLE_JUMP)
    drag(session, "9", "18")
    assert (names(session), count_on(session, "18"), travelling(session)) == ([], 1, [])
    drag(session, "18", "27")
    assert names(session) == ["9x18x27"]


def test_a_man_is_crowned_once_he_has_arrived(clock):
    session = at("checkers", "B:W13:B27")
    click(session, "31")
    labels = []
    for seconds in (0.2, 0.2):
        clock.pass_by(seconds)
        labels += [s.piece.label for s in session.motion.sprites() if s.end.name == "31"]
    assert labels == ["", CROWN]


def test_the_cursor_reaches_every_dark_square():
    session = Session(setup("checkers", "human", "human"))
    session.point("1")
    visited = []
    for key in ("down", "down", "right", "up"):
        inplay.press(session, key)
        visited.append(session.picker.cursor)
    assert visited == ["5", "9", "10", "6"]


@pytest.mark.parametrize(
    ("spec", "seats", "name", "place"),
    [
        ("checkers", ["human", "random"], "1", (6, 7)),
        ("checkers", ["random", "human"], "1", (1, 0)),
        ("checkers", ["human", "human"], "1", (1, 0)),
        ("backgammon", ["random", "human"], "black off", (13, 1)),
    ],
)
def test_a_person_sits_at_the_bottom(spec, seats, name, place):
    cell = Session(setup(spec, *seats)).picker.cells[name]
    assert (cell.column, cell.row) == place


def test_tiles_slide_and_merge_and_a_new_one_needs_no_wait(clock):
    session = at("2048", "2,2,0,0/0,0,0,0/0,0,0,0/0,0,0,0 0", ["human"])
    inplay.press(session, "right")
    assert (len(names(session)), view.toss(session), session.has_tosses) == (2, None, False)
    assert sorted(travelling(session)) == [(0, "A1", "D1"), (0, "B1", "D1")]
    clock.pass_by(1)
    assert [s.piece.label for s in session.motion.sprites() if s.end.name == "D1"] == ["4"]


def test_an_arrow_that_moves_nothing_says_so_and_at_the_end_does_nothing():
    session = at("2048:size=2", "4,8/16,0 0", ["human"])
    inplay.press(session, "left")
    assert view.message(session) == "Nothing can move left."
    assert view.buttons(session) == ["left", "up", "down", "right"]
    for key in ("right", "left"):
        inplay.press(session, key)
    assert (session.referee.finished, view.headline(session)) == (True, "Game over, with 0 points")


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        (["hex:size=3", "--moves", "a1 b2"], " 2 ○ \\ · ○ · \\ ○"),
        (
            ["checkers", "--position", "B:WK5:B9"],
            "  ◇     ·     ·     ·            5       6       7       8",
        ),
        (
            ["backgammon", "--moves", "31"],
            "|                  |   |                  |   |  [3] [1]",
        ),
        (
            ["backgammon", "--position", "13:12 1:1 white"],
            "|12                |   |                  |14 |",
        ),
    ],
)
def test_boards_as_text(cli, arguments, line):
    assert line in cli(["show", *arguments]).out.splitlines()
