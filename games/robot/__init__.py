"""Plans for a robot that sees only the ground under it."""

from .game import Robot

__all__ = ["Robot"]
