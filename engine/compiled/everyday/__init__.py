"""The everyday tier: compiles rules that use strings, sets, dataclasses and the rest of Python.

The rules become a *program* of machine code, in which every value is one tagged word. The searches
are compiled apart, once for all such games, and reach the program through `rules`. Whatever the
program cannot answer as Python would, it *hands back*, and Python answers that one call.

words       how a value lies in memory
world       Python's values to words, and back     } with `classes` and `cpython`
source      a function's syntax tree
compiler/   syntax trees to LLVM's assembly        } with `assembly`
library/    built-in functions and methods, in everyday Python
runtime/    the built-in types, in low-level Python, which `lowlevel` translates
native      assembly to machine code, cached
questions   what a search asks of the rules
program     a game's compiled questions
trial       whether a program is right and worth using, and what blocks it
workspace   one search's memory
rules       what a compiled search has in place of the game
handle      how it holds a state
"""
