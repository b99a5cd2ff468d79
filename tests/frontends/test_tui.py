import asyncio
import functools
import itertools
import os
import random
import re
import select
import subprocess

import pytest
from textual import events

from plyground.engine import load_game
from plyground.frontends.common import saves
from plyground.frontends.common.setup import GameSetup
from plyground.frontends.tui.app import Plyground
from plyground.frontends.tui.board import BoardView, Canvas
from support import (
    COMMAND,
    PLAYABLE,
    PUZZLES,
    clicks_for_a_move,
    clicks_towards_a_solution,
    ending,
    setup,
    until,
)


def synchronous(test):
    return functools.wraps(test)(lambda **fixtures: asyncio.run(test(**fixtures)))


async def wait_for(pilot, condition):
    async with asyncio.timeout(120):
        while not condition():
            await pilot.pause(0.01)
    await pilot.pause()


def shown(app):
    return [strip.text for strip in app.screen._compositor.render_strips()]


async def click_text(pilot, text, rows=slice(None)):
    lines = [*enumerate(shown(pilot.app))][rows]
    await pilot.click(offset=next((line.index(text), y) for y, line in lines if text in line))


async def click(pilot, name):
    canvas = pilot.app.screen.query_one(Canvas)
    if name in canvas.regions:
        x, y = canvas.regions[name].center
        await pilot.click(canvas, (int(x), int(y)))
    else:
        label = re.compile(rf"(?<=[\u00a0\[]){re.escape(name.replace(' ', chr(160)))}[\u00a0\]]")
        found = ((label.search(line), y) for y, line in reversed([*enumerate(shown(pilot.app))]))
        await pilot.click(offset=next((match.start(), y) for match, y in found if match))


@pytest.mark.quick("connect4", "checkers", "2048", "*Nim")
@pytest.mark.parametrize("spec", PLAYABLE)
@synchronous
async def test_a_whole_game_by_mouse(quick, spec):
    seats = ["human", "random"][: len(load_game(spec).players)]
    app, rng = Plyground(ending(spec, *seats, longest=20, left=6)), random.Random(0)
    async with app.run_test(size=(80, 24)) as pilot:
        session = app.screen.session
        while True:
            await wait_for(pilot, lambda: session.picker.legal or session.referee.finished)
            if session.referee.finished:
                break
            made = len(session.referee.history)
            for name in clicks_for_a_move(session.picker, rng):
                await click(pilot, name)
            assert len(session.referee.history) > made
        await wait_for(pilot, lambda: not session.is_busy)
        assert any(word in shown(app)[0] for word in ("win", "draw", "Game over"))
        await click_text(pilot, "Rematch", slice(-1, None))
        await wait_for(pilot, lambda: app.screen.session is not session)
        assert app.screen.session.setup.seats == seats[::-1]


@pytest.mark.quick("buckets", "words", "rushhour", "coloring")
@pytest.mark.parametrize("spec", PUZZLES)
@synchronous
async def test_the_first_moves_of_a_puzzle_by_mouse(quick, spec):
    app = Plyground(setup(spec, "human"))
    async with app.run_test(size=(80, 24)) as pilot:
        session = app.screen.session
        for made, names in enumerate(itertools.islice(clicks_towards_a_solution(session), 2)):
            for name in names:
                await click(pilot, name)
                await pilot.pause()
            assert len(session.referee.history) == made + 1


@synchronous
async def test_a_large_board_scrolls_after_the_cursor(quick):
    app = Plyground(setup("war:board=random,size=16", "human", "human"))
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press(*["right"] * 8, "enter")
        assert app.screen.query_one(BoardView).scroll_x > 0
        assert app.screen.session.referee.history[0].name.startswith("P")


@pytest.mark.parametrize("spec", [*PLAYABLE, "othello:size=16", "hex:size=7", "hex:size=13"])
@synchronous
async def test_every_board_fits_a_small_terminal(quick, spec):
    app = Plyground(ending(spec, *["human"] * len(load_game(spec).players)))
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.pause()
        board = app.screen.query_one(BoardView)
        assert (board.max_scroll_x, board.max_scroll_y) == (0, 0)


@synchronous
async def test_a_man_is_dragged_and_another_is_seen_to_jump(quick, clock):
    app = Plyground(setup("checkers", "human", "human", moves="11-15"))
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.pause()
        canvas, history = app.screen.query_one(Canvas), app.screen.session.referee.history
        await pilot.mouse_down(canvas, canvas.regions["22"].offset)
        await pilot.hover(canvas, canvas.regions["18"].offset)
        await pilot.mouse_up(canvas, canvas.regions["18"].offset)
        await click(pilot, "22")
        assert [step.name for step in history] == ["11-15", "22-18", "15x22"]

        async def sign_on(name, seconds):
            clock.pass_by(seconds)
            await pilot.pause(0.1)
            x, y = canvas.region.offset + canvas.regions[name].offset
            return shown(app)[y][x + 2]

        assert [await sign_on("18", seconds) for seconds in (0, 0.15, 1)] == ["◉", "●", "×"]


@synchronous
async def test_quick_arrows_are_all_played():
    app = Plyground(setup("2048", "human", moves="2@A1 2@B2"))
    async with app.run_test(size=(80, 24)) as pilot:
        for key in ("right", "down", "left", "up"):
            app.post_message(events.Key(key, None))
        await pilot.pause()
        history = app.screen.session.referee.history
        assert [step.name for step in history[2::2]] == ["right", "down", "left", "up"]


@pytest.mark.quick("quit")
@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("ending", ["quit", "kill"])
def test_in_a_real_terminal_in_mid_search(ending):
    ours, theirs = os.openpty()
    command = [*COMMAND, "play", "connect4", "--vs", "alphabeta:time=9999"]
    environment = os.environ | {"TERM": "xterm-256color", "COLUMNS": "80", "LINES": "24"}
    process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment)
    seen = bytearray()

    def read():
        while select.select([ours], [], [], 0)[0]:
            seen.extend(os.read(ours, 65536))

    try:
        until(lambda: b"Your move" in seen, read)
        os.write(ours, b"4")
        until(lambda: b"Depth" in seen, read)
        os.write(ours, b"q") if ending == "quit" else process.kill()
        until(lambda: process.poll() is not None, read)
    finally:
        process.kill()
        os.close(ours)
        os.close(theirs)
    assert (process.returncode == 0) == (ending == "quit")
    assert GameSetup.open(saves.saved_games()[0]).record.moves == ["4"]


def test_with_no_terminal_play_uses_the_prompt(cli):
    assert "X> b2" in cli("play tictactoe --vs human", "b2\n").out
    assert cli("watch tictactoe random random --seed 1").out.count(" plays ") >= 5
