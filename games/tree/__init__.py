"""A game tree as textbooks draw it."""

from .game import Tree

__all__ = ["Tree"]
