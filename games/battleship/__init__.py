"""Battleship sudoku."""

from .game import Battleship

__all__ = ["Battleship"]
