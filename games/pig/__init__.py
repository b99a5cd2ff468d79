"""The dice game Pig, for two to four players."""

from .game import Pig

__all__ = ["Pig"]
