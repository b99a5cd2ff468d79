"""Agents in other processes, and serving ours to other programs."""
