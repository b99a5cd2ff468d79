"""Make the pictures in docs/pictures: `python docs/screenshots.py`."""

import asyncio
import os
import re
import tempfile
import time
from pathlib import Path

os.environ |= {"SDL_VIDEODRIVER": "dummy", "PLYGROUND_HOME": tempfile.mkdtemp()}

import pygame
from PIL import Image

from plyground.engine import CHANCE, Referee, load_agent, load_game
from plyground.engine.pictures.palette import DARK
from plyground.frontends.common.motion import Motion
from plyground.frontends.common.setup import GameSetup
from plyground.frontends.common.stepper import Stepper
from plyground.frontends.gui.canvas import Canvas
from plyground.frontends.gui.looks import board_for
from plyground.frontends.gui.window import Window
from plyground.frontends.tui.app import Plyground
from plyground.frontends.tui.game import GameScreen

PICTURES = Path(__file__).parent / "pictures"
TOUR_SIZE, FRAME_SECONDS = (880, 560), 0.05
FIRST_STEPS = 26
"""Of the search, which are not filmed."""
WAR = "A5 C6 D5 B5 B6 A6 B4 C5 A3 B3 C3"
CLASSICS = {"othello": 30, "backgammon": 13, "checkers": 36, "ultimate": 40, "hex": 44, "2048": 400}
"""How many moves and rolls into each game its picture is taken."""


def setup(spec: str, moves: str, *seats: str) -> GameSetup:
    referee = Referee(load_game(spec), seed=1)
    referee.play_all(moves)
    return GameSetup(spec, referee, [*seats])


class Film:
    """The real window, with a frame kept whenever it has changed."""

    def __init__(self) -> None:
        self.frames, self.milliseconds = list[Image.Image](), list[int]()
        self.window = Window(None, TOUR_SIZE)

    def hold(self, seconds: float) -> None:
        self.window._draw()
        pixels = pygame.image.tobytes(self.window.canvas.surface, "RGB")
        self.frames.append(Image.frombytes("RGB", TOUR_SIZE, pixels))
        self.milliseconds.append(round(1000 * seconds))

    def press(self, key: str, seconds: float = 0) -> None:
        self.window.desk.top.press(key)
        self.watch(seconds)

    def watch(self, seconds: float) -> None:
        """Pieces that move are filmed, and the computer's thinking is cut."""
        while self.window.page.poll():
            motion = getattr(self.window.desk.top, "motion", None)
            if motion and motion.progress < 1:
                self.hold(FRAME_SECONDS)
            time.sleep(FRAME_SECONDS / 2)
        if seconds:
            self.hold(seconds)

    def open(self, game: GameSetup, seconds: float) -> None:
        self.window.desk.replace(game)
        if isinstance(stepper := self.window.desk.top, Stepper):
            stepper.is_running = False
        self.watch(seconds)

    def save(self, name: str) -> None:
        self.window.close()
        strip = Image.new("RGB", (TOUR_SIZE[0], TOUR_SIZE[1] * len(self.frames)))
        for number, frame in enumerate(self.frames):
            strip.paste(frame, (0, TOUR_SIZE[1] * number))
        # With one palette for all, each frame need hold only what has changed.
        palette, plain = strip.quantize(255, Image.Quantize.FASTOCTREE), Image.Dither.NONE
        first, *rest = (frame.quantize(palette=palette, dither=plain) for frame in self.frames)
        first.save(
            PICTURES / name, save_all=True, append_images=rest, duration=self.milliseconds, loop=0
        )


def tour(name: str) -> None:
    film = Film()
    film.open(setup("connect4", "44444352", "human", "hard"), 1)
    film.press("3", 0.5)
    film.press("v", 2.5)
    film.open(setup("tictactoe", "B2 A1 C3 C1 B1", "human", "human"), 0)
    film.press("x")
    film.press("home")
    for _ in range(FIRST_STEPS):
        film.press("right")
    for _ in range(10):
        film.press("right", 0.5)
    film.window.desk.back()
    film.open(setup("othello", "f5d6c3d3c4f4f6f3e6e7", "human", "medium"), 0.7)
    film.press("enter", 1.2)
    film.open(setup("graph:map=romania", "", "astar"), 0)
    film.press("home")
    for _ in range(24):
        film.press("right", 0.16)
    film.press("end", 2)
    film.save(name)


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
    tour("tour.gif")
    classics("classics.png")
    asyncio.run(terminal("terminal.svg", setup("war:rules=battle", WAR, "human", "hard"), "A4"))
