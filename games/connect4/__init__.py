"""Connect Four on any board, with or without a die."""

from .game import ConnectFour

__all__ = ["ConnectFour"]
