"""Exact play."""

from .agent import Perfect

__all__ = ["Perfect"]
