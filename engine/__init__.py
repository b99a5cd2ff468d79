"""What a game, an agent or a script needs from Plyground. Every other module is internal."""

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
    "Scene",
    "Step",
    "Turn",
    "Unsupported",
    "load_agent",
    "load_game",
    "lowest_bit",
    "play_game",
    "solve",
    "with_item",
]
