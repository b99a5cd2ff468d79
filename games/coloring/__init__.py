"""Map and graph colouring."""

from .game import Coloring

__all__ = ["Coloring"]
