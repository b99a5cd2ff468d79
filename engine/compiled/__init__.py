"""Runs ordinary Python functions and objects as machine code.

bridge     `specialise`, which picks the compiled or the interpreted path for a search
tiers      which of the two compilers takes a game's rules
typed/     the compiler for every search, and for rules whose states are numbers
everyday/  the compiler for rules of any shape
sessions   a compiled search, joined to everyday rules
libraries  which code is a library's
machine    LLVM's assembly to machine code, and loading it
cache      machine code on disk
"""
