"""EinStein würfelt nicht!, Ingo Althöfer's race of numbered cubes."""

from .game import EinStein

__all__ = ["EinStein"]
