"""Sudoku, from 4x4 to 16x16."""

from .game import Sudoku

__all__ = ["Sudoku"]
