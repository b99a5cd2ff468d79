"""The events of a search."""
