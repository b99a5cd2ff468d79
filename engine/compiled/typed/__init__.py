"""The typed tier: compiles a search together with its game's rules, through Numba.

probe         whether a game's rules are typed, and behave the same when compiled
kernel        one compiled function, callable from Python
dependencies  which code and values a kernel depends on: the cache key
layout        how objects lie in memory

The rest import Numba, and are loaded only when the cache has no answer.

translate     Python to LLVM's assembly
lowering      teaches Numba the layouts
intrinsics    teaches it the primitives
wide          teaches it numbers of more than 64 bits
handles       teaches it the states of everyday games

These keep users' functions true to Python.

allowed       what may be compiled; all else is refused
guards        failures hand back
fuel          runaway loops, recursion and lists hand back
arithmetic    Python's numbers in LLVM's instructions
exact         puts that arithmetic in place of Numba's
standins      our forms of some built-in functions
overlooked    errors that Numba would pass over
"""
