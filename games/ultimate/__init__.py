"""Ultimate tic-tac-toe."""

from .game import Ultimate

__all__ = ["Ultimate"]
