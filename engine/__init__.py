"""What a game, an agent or a script needs from Plyground. Every other module is internal."""

from .agent import Agent, Choice, Turn
from .bits import lowest_bit, with_item
from .compiled.memory import Bits
from .errors import GaveUp, IllegalMove, InputError, MalformedMove, Unsupported
from .game import CHANCE, Game
from .match import play_game
from .referee import Referee
from .registry import load_agent, load_game
from .scene import Cell, Gesture, Piece, Preview, Scene

__all__ = [
    "CHANCE",
    "Agent",
    "Bits",
    "Cell",
    "Choice",
    "Game",
    "GaveUp",
    "Gesture",
    "IllegalMove",
    "InputError",
    "MalformedMove",
    "Piece",
    "Preview",
    "Referee",
    "Scene",
    "Turn",
    "Unsupported",
    "load_agent",
    "load_game",
    "lowest_bit",
    "play_game",
    "with_item",
]
