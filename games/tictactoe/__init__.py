"""Tic-tac-toe on any board, with or without a coin."""

from .game import TicTacToe

__all__ = ["TicTacToe"]
