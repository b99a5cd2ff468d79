"""Make the pictures in docs/pictures: `python docs/screenshots.py`."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

os.environ |= {"SDL_VIDEODRIVER": "dummy", "PLYGROUND_HOME": tempfile.mkdtemp()}

import pygame

from plyground.engine import CHANCE, Referee, load_agent, load_game
from plyground.engine.pictures.palette import DARK
from plyground.frontends.common.motion import Motion
from plyground.frontends.common.setup import GameSetup
from plyground.frontends.gui.canvas import Canvas
from plyground.frontends.gui.game import GamePage
from plyground.frontends.gui.looks import board_for
from plyground.frontends.gui.window import Window
from plyground.frontends.tui.app import Plyground
from plyground.frontends.tui.game import GameScreen

PICTURES = Path(__file__).parent / "pictures"
WAR = "A5 C6 D5 B5 B6 A6 B4 C5 A3 B3 C3"
CLASSICS = {"othello": 30, "backgammon": 13, "checkers": 36, "ultimate": 40, "hex": 44, "2048": 400}
"""How many moves and rolls into each game its picture is taken."""


def setup(spec: str, moves: str) -> GameSetup:
    """A game in which the computer is about to reply."""
    referee = Referee(load_game(spec), seed=1)
    referee.play_all(moves)
    return GameSetup(spec, referee, ["human", "hard"])


def window(name: str, game: GameSetup, keys: str, cursor: str) -> None:
    shown = Window(game, (900, 600))
    assert isinstance(shown.page, GamePage)
    for key in keys:
        shown.page.press(key)
    while shown.page.poll():
        shown.step()
    shown.page.session.point(cursor)
    shown.step()
    pygame.image.save(shown.canvas.surface, PICTURES / name)
    shown.close()


def classics(name: str) -> None:
    """Six boards, in two rows."""
    pygame.font.init()
    canvas = Canvas(pygame.Surface((1500, 820)), DARK, (-1, -1))
    for index, (spec, moves) in enumerate(CLASSICS.items()):
        referee, agent = Referee(load_game(spec), seed=2), load_agent("easy")
        agent.prepare(referee.game)
        while (len(referee.history) < moves and not referee.finished) or referee.to_move == CHANCE:
            referee.roll() if referee.to_move == CHANCE else referee.play(referee.turn().ask(agent))
        left, width = ((20, 400), (440, 620), (1080, 400))[index % 3]
        area = pygame.Rect(left, 20 + 400 * (index // 3), width, 380)
        scene = referee.game.scene(referee.state)
        assert scene
        board_for(scene)(canvas, scene, area, Motion(scene), referee.state.to_move).draw({})
    pygame.image.save(canvas.surface, PICTURES / name)


async def terminal(name: str, game: GameSetup, cursor: str) -> None:
    app = Plyground(game)
    async with app.run_test(size=(80, 24)) as pilot:
        screen = app.screen
        assert isinstance(screen, GameScreen)
        while screen.session.is_busy:
            await pilot.pause(0.1)
        screen.session.point(cursor)
        screen.redraw()
        await pilot.pause(0.2)
        picture = app.export_screenshot()
    # The picture must stand alone, so it does not fetch a font.
    (PICTURES / name).write_text(
        re.sub(r"@font-face \{.*?\}", "", picture, flags=re.DOTALL), "utf-8"
    )


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    window("connect4.png", setup("connect4", "44443345335"), "v", "F6")
    window("war.png", setup("war:rules=battle", WAR), "", "A4")
    classics("classics.png")
    asyncio.run(terminal("terminal.svg", setup("war:rules=battle", WAR), "A4"))
