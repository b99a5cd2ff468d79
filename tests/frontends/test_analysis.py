"""What the screens say of a position, and the analysis board, in both front ends."""

import pytest

from plyground.agents.analyst import Analyst
from plyground.engine import Turn, load_game
from plyground.frontends.common import view
from plyground.frontends.common.view.worth import worth, worths
from plyground.frontends.gui.window import pygame
from support import distance_to_win, reachable, setup


def labels(drive):
    state, name = drive.session.referee.state, drive.session.game.move_name
    return {name(state, move): each.label for move, each in worths(drive.session).items()}


def analysing(drive, spec, moves=""):
    drive.open(setup(spec, "human", "human", moves=moves), drive.LARGE)
    drive.press("a")


def test_an_evaluation_belongs_to_the_position_on_screen(drive):
    drive.open(setup("tictactoe", "human", "perfect", moves="A2 B2"), drive.LARGE)
    drive.click("C2")
    drive.settle()
    assert drive.shows("O wins in 2")
    drive.press("home")
    assert not drive.shows("wins")


def test_the_computers_line_is_hidden_from_its_opponent(drive):
    drive.open(setup("tictactoe", "alphabeta:depth=9", "human"), drive.LARGE)
    drive.settle()
    game, (step,) = drive.session.game, drive.session.referee.history
    line = " ".join(game.names_of(game.start, step.choice.line)[1:4])
    assert (len(line), drive.shows(line)) == (8, False)
    drive.press("t")
    assert drive.shows(line)


def test_the_empty_connect_four_board_has_its_known_values(drive):
    """Allis and Allen: the middle column wins on move 41, and its neighbours draw."""
    drive.open(setup("connect4", "human", "human"), drive.LARGE)
    drive.press("v")
    drive.settle()
    known = ["L20", "L21", "=", "W21", "=", "L21", "L20"]
    assert [labels(drive)[str(column)] for column in range(1, 8)] == known
    assert drive.shows("W21", "wins in 21")


def test_every_distance_to_a_win_is_that_of_brute_force():
    game, analyst = load_game("tictactoe"), Analyst()
    score = distance_to_win(game)
    analyst.prepare(game)
    states = sorted((s for s in reachable(game) if not game.finished(s)), key=repr)
    for state in states[::37]:
        for move, found in Turn(game, state, 0, "all").ask(analyst).appraisals.items():
            after = -score(game.play(state, move))
            moves = (101 - abs(after) + (after > 0)) // 2
            expected = "=" if not after else f"{'W' if after > 0 else 'L'}{moves}"
            assert worth(game, state, found).label == expected


def test_a_variation_is_tried_and_left(drive):
    analysing(drive, "connect4", "4455")
    drive.press(",", ",", "1", "2")
    assert (drive.moves, drive.shows("Variation", "or 5")) == ([*"4412"], True)
    drive.press("b", "end")
    assert (drive.moves, drive.shows("or 1")) == ([*"4455"], True)
    drive.press(",", ",", "1", "end")
    assert drive.moves == [*"4412"]
    drive.press("n")
    assert (drive.moves, drive.session.setup.is_analysis) == ([*"4455"], False)


def test_the_best_lines_deepen(drive):
    analysing(drive, "connect4", "1")
    drive.until(lambda: drive.session.advice and drive.session.advice.appraisals)
    depth = drive.session.advice.depth
    drive.until(lambda: drive.session.advice.depth > depth)
    assert len(view.thinking(drive.session).lines) == 3


def test_a_position_is_copied_and_pasted(drive):
    analysing(drive, "tictactoe", "B2 A1")
    drive.press("l")
    assert drive.clipboard == "B2 A1"
    drive.press("c")
    assert drive.clipboard == "O../.X./... X"
    drive.paste("XX.\r\nOO.\r\n... X\r\n")
    drive.until(lambda: drive.shows("X wins in 1"))
    drive.paste("B2 B2")
    assert drive.shows("cannot be pasted", "B2 is taken")


def test_a_position_is_set_up_by_mouse(drive):
    analysing(drive, "tictactoe")
    drive.press("e")
    drive.click("A1")
    drive.click("B1")
    assert drive.top.referee is None
    drive.click("B1")
    drive.press("enter")
    assert drive.session.game.format_position(drive.session.referee.state) == "XO./.../... X"


def test_a_finished_game_has_a_graph_with_its_mistake(drive, monkeypatch):
    monkeypatch.setattr("plyground.frontends.common.session.REVIEWER", "perfect")
    drive.open(setup("tictactoe", "human", "human", moves="b2 a2 a1 c3 c1 b1 a3"), drive.LARGE)
    drive.settle()
    graph = view.graph(drive.session)
    assert (graph.marks, [round(p) for p in graph.points]) == ({2: "??"}, [0, 0, 1, 1, 1, 1, 1, 1])
    drive.press("w")
    assert drive.shows("A2?? turned the game")


@pytest.mark.parametrize("spec", ["connect4", "backgammon"])
def test_a_picture_is_saved(drive, home, spec):
    drive.open(setup(spec, "human", "human"))
    drive.press("i")
    picture = pygame.image.load(home / "pictures" / f"{spec}-1.png")
    colours = {tuple(picture.get_at((x, picture.height // 3))) for x in range(picture.width)}
    assert (picture.width > 400, len(colours) > 1) == (True, True)
