"""Giving each student a book."""

from .game import Seminar

__all__ = ["Seminar"]
