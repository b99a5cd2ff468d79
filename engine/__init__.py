"""What a game, an agent or a script needs from Plyground. Every other module is internal."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .agent import Agent, Choice, Turn
from .boards.boardgame import PASS, MovingGame, PlacingGame, Position
from .boards.grid import Grid, HexGrid
from .csp.model import Model
from .csp.puzzle import ConstraintPuzzle, Fault
from .errors import GaveUp, IllegalMove, InputError, MalformedMove, Unsupported
from .game import CHANCE, Game
from .match import play_game
from .method import Answer
from .plugins.registry import load_agent, load_game
from .primitives.bits import lowest_bit, with_item
from .primitives.memory import Bits
from .puzzle import Puzzle
from .referee import Referee, Step
from .scene import Cell, Clue, Gesture, Link, Piece, Preview, Scene
from .solving import solve

if TYPE_CHECKING:
    from .rl import pettingzoo_env
    from .scripting.checks import check_game, perft
    from .scripting.contests import play_match, play_tournament
    from .scripting.results import Results, read_log
    from .scripting.traces import Trace, trace
    from .scripting.training import Trained, train

__all__ = [
    "CHANCE",
    "PASS",
    "Agent",
    "Answer",
    "Bits",
    "Cell",
    "Choice",
    "Clue",
    "ConstraintPuzzle",
    "Fault",
    "Game",
    "GaveUp",
    "Gesture",
    "Grid",
    "HexGrid",
    "IllegalMove",
    "InputError",
    "Link",
    "MalformedMove",
    "Model",
    "MovingGame",
    "Piece",
    "PlacingGame",
    "Position",
    "Preview",
    "Puzzle",
    "Referee",
    "Results",
    "Scene",
    "Step",
    "Trace",
    "Trained",
    "Turn",
    "Unsupported",
    "check_game",
    "load_agent",
    "load_game",
    "lowest_bit",
    "perft",
    "pettingzoo_env",
    "play_game",
    "play_match",
    "play_tournament",
    "read_log",
    "solve",
    "trace",
    "train",
    "with_item",
]


_ON_DEMAND = {
    "scripting.results": ["Results", "read_log"],
    "scripting.contests": ["play_match", "play_tournament"],
    "scripting.traces": ["Trace", "trace"],
    "scripting.training": ["Trained", "train"],
    "scripting.checks": ["check_game", "perft"],
    "rl": ["pettingzoo_env"],
}
"""By module, the names that are imported when they are first used, so that a game starts soon."""


def __getattr__(name: str) -> Any:
    for module, names in _ON_DEMAND.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__


if "IPython" in sys.modules:
    import_module(".looks.notebook", __name__).teach_ipython()
