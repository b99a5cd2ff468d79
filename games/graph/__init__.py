"""Route finding in a weighted graph."""

from .game import Graph

__all__ = ["Graph"]
