"""Checkers, or English draughts."""

from .game import Checkers

__all__ = ["Checkers"]
