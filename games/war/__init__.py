"""The War game, under each of its rule sets."""

from .game import War

__all__ = ["War"]
