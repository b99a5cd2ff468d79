"""Hex, with or without the swap."""

from .game import Hex

__all__ = ["Hex"]
