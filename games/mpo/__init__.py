"""Termination of rewriting, by the multiset path ordering."""

from .game import Mpo

__all__ = ["Mpo"]
