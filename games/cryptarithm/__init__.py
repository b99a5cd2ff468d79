"""Sums and products in which each letter stands for a digit."""

from .game import Cryptarithm

__all__ = ["Cryptarithm"]
