"""The runtime: Python's built-in types, on tagged words. It is compiled once, for all games.

This code is never run by Python. `lowlevel` translates it, and tells what it may use. Whatever
would be an error in Python, or is not implemented here, calls `hand_back`.

machine     the workspace, and single instructions
core        tags, headers, allocation
numbers     arithmetic
sequences   tuples, strings and lists
comparing   equality, order and hashes
sets, dicts the two hash tables
iteration   cursors, and building one collection from another
views       a dict's keys as a set
items       truth, length, subscripts and `in`
operators   what each of Python's other operators does with each kind
text        numbers as text, and joining
copying     deep copies, and the memo behind `functools.cache`
path        the states that a search holds, and the requests that it makes
"""
