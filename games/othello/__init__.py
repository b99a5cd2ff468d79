"""Othello, on any even board."""

from .game import Othello

__all__ = ["Othello"]
