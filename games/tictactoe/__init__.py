"""Tic-tac-toe on any board, with or without a coin."""

from .game import TicTacToe
from .gomoku import Gomoku

__all__ = ["Gomoku", "TicTacToe"]
