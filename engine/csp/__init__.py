"""Constraint satisfaction problems: models, and puzzles that are defined by one."""
