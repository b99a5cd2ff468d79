"""The typed tier."""
