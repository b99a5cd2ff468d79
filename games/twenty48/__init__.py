"""2048."""

from .game import Twenty48

__all__ = ["Twenty48"]
