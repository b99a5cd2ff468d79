"""The sliding-tile puzzle, at any size."""

from .game import Sliding

__all__ = ["Sliding"]
