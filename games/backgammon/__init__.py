"""Backgammon, without the doubling cube."""

from .game import Backgammon

__all__ = ["Backgammon"]
