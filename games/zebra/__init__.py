"""The zebra puzzle, and others of its kind."""

from .game import Zebra

__all__ = ["Zebra"]
