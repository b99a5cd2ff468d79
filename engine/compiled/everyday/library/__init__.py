"""Python's built-in functions and methods, written in everyday Python.

They are compiled with a game's rules, and most are inlined where they are called. So
`any(x > 0 for x in row)` becomes one plain loop. A `raise` here hands the call back to Python,
which then raises the real error, or gives the answer in a case that is left out.
"""

from . import (
    arithmetic,
    containers,
    counters,
    functions,
    heaps,
    iterators,
    records,
    strings,
    syntax,
)
from .catalogue import FUNCTIONS, LOOPS, METHODS

__all__ = [
    "FUNCTIONS",
    "LOOPS",
    "METHODS",
    "arithmetic",
    "containers",
    "counters",
    "functions",
    "heaps",
    "iterators",
    "records",
    "strings",
    "syntax",
]
