"""Filling an array with letters that spell words."""

from .game import Words

__all__ = ["Words"]
