import itertools
import os
import random

import pytest

from plyground.engine import load_game
from plyground.frontends.common import saves
from plyground.frontends.common.setup import GameSetup
from plyground.frontends.gui.window import Window, pygame
from support import (
    PLAYABLE,
    PUZZLES,
    clicks_for_a_move,
    clicks_towards_a_solution,
    ending,
    setup,
    spawn,
    until,
)


@pytest.fixture
def opened(monkeypatch, quick):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.setattr("plyground.frontends.gui.window.NAP_MS", 1)
    monkeypatch.setattr("plyground.frontends.gui.window.FRAMES_A_SECOND", 0)
    windows = []
    yield lambda *arguments: windows.append(Window(*arguments)) or windows[-1]
    windows[-1].close()


def centre(window, name):
    return next(spot for spot in window.canvas.spots if spot.name == name).rect.center


def drag(window, start, end):
    window._draw()
    here, there = centre(window, start), centre(window, end)
    pygame.event.post(pygame.Event(pygame.MOUSEMOTION, pos=here))
    pygame.event.post(pygame.Event(pygame.MOUSEBUTTONDOWN, pos=here, button=1))
    pygame.event.post(pygame.Event(pygame.MOUSEMOTION, pos=there))
    pygame.event.post(pygame.Event(pygame.MOUSEBUTTONUP, pos=there, button=1))
    window.step()


def click(window, name):
    drag(window, name, name)


def press(window, *keys):
    for key in keys:
        pygame.event.post(
            pygame.Event(
                pygame.KEYDOWN, key=pygame.key.key_code(key), unicode=key * (len(key) == 1)
            )
        )
        window.step()


@pytest.mark.parametrize("spec", PLAYABLE)
def test_a_whole_game_by_mouse(opened, spec):
    seats = ["human", "random"][: len(load_game(spec).players)]
    window, rng = opened(ending(spec, *seats), (720, 500)), random.Random(0)
    session = window.page.session
    while True:
        until(lambda: session.picker.legal or session.referee.finished, window.step)
        if session.referee.finished:
            break
        made = len(session.referee.history)
        for name in clicks_for_a_move(session.picker, rng):
            click(window, name)
        assert len(session.referee.history) > made
    click(window, "Rematch")
    assert window.page.session.setup.seats == seats[::-1]


@pytest.mark.quick(
    "buckets", "coloring", "cryptarithm", "graph", "missionaries", "mpo", "queens", "words", "zebra"
)
@pytest.mark.parametrize("spec", PUZZLES)
def test_a_whole_puzzle_by_mouse(opened, spec):
    window = opened(setup(spec, "human"), (720, 500))
    for names in clicks_towards_a_solution(window.page.session):
        made = len(window.page.session.referee.history)
        for name in names:
            click(window, name)
        assert len(window.page.session.referee.history) == made + 1
    assert window.page.session.referee.winner == 0


@pytest.mark.parametrize(
    ("spec", "moves", "drags", "made"),
    [
        ("checkers", "", ["11 15"], "11-15"),
        ("backgammon", "31", ["p8 p5", "p6 p20", "p6 p5"], "8/5,6/5"),
        ("2048", "2@A1 2@B1", ["B2 D3"], "right"),
    ],
)
def test_dragging(opened, spec, moves, drags, made):
    window = opened(setup(spec, *["human"] * len(load_game(spec).players), moves=moves))
    for cells in drags:
        drag(window, *cells.split())
    assert window.page.session.referee.history[len(moves.split())].name == made


def test_a_disc_is_seen_to_turn_over(opened, clock):
    window = opened(setup("othello", "human", "human"))
    click(window, "D3")
    x, y = centre(window, "D4")
    seen = []
    for _ in range(25):
        window._draw()
        red, green, _, _ = window.canvas.surface.get_at((x + 18, y))
        seen.append("cloth" if green > red + 30 else "white" if red > 128 else "black")
        clock.pass_by(0.02)
    assert [colour for colour, _ in itertools.groupby(seen)] == ["white", "cloth", "black"]


def test_a_closed_window_is_continued_from_the_menu_and_replayed(opened):
    window = opened(setup("connect4", "human", "human"))
    press(window, "4", "5", "4")
    click(window, "New")
    click(window, next(item.title for item in window.page.menu.items if item.path))
    click(window, "Continue")
    assert len(window.page.session.referee.history) == 3
    window.close()
    window = opened(GameSetup.open(saves.saved_games()[0], is_replay=True))
    press(window, "end", "left")
    assert [step.name for step in window.page.session.referee.history] == ["4", "5"]


def test_it_draws_while_the_computer_thinks_and_rests_after(opened):
    window = opened(setup("connect4", "human", "alphabeta:time=9999"))
    session = window.page.session
    click(window, "D1")
    until(lambda: session.thought, window.step)
    frames = window.frames
    window.step()
    assert window.frames == frames + 1
    click(window, "Undo")
    until(lambda: not window._is_changing, window.step)
    frames = window.frames
    for _ in range(5):
        window.step()
    assert (window.frames, session.referee.history) == (frames, [])


@pytest.mark.skipif(
    os.name != "posix" or os.uname().sysname != "Linux", reason="others have a display"
)
def test_with_no_display_it_offers_the_terminal(monkeypatch):
    for name in (
        "DISPLAY",
        "WAYLAND_DISPLAY",
        "SDL_VIDEODRIVER",
        "XDG_RUNTIME_DIR",
        "PYGAME_HIDE_SUPPORT_PROMPT",
    ):
        monkeypatch.delenv(name, raising=False)
    status, out, err = spawn("play", "tictactoe", "--ui", "gui")
    assert (status, out) == (2, "")
    assert "--ui tui" in err
