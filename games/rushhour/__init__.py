"""Rush Hour."""

from .game import RushHour

__all__ = ["RushHour"]
