"""Randomness that several games share."""
