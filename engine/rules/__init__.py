"""Calling rules that a user has written, which may be wrong.

`Game` is built on these modules, so they know a game only by its members.
"""
