"""Monte Carlo tree search."""

from .agent import Mcts

__all__ = ["Mcts"]
