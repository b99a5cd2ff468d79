"""The compile bridge: runs ordinary Python functions and objects as machine code.

memory     what the rest of the project declares: `Shared`, `Constant`, `primitive`
bridge     `specialise`, which picks the compiled or the interpreted path for a game
tiers      which of the two compilers takes a game's rules
everyday/  the compiler for rules of any shape

The rest is the typed tier, which also compiles every search.

probe      whether a game's rules are typed, and behave the same when compiled
kernel     one compiled function, callable from Python
scan     which code and values a kernel depends on: the cache key
layout     how objects lie in memory
lowering   teaches Numba those layouts      } the only modules that import Numba,
intrinsics teaches Numba the primitives     } loaded only when the cache has no answer
wide       teaches Numba wide numbers       }
handles    teaches Numba everyday states    }
translate  Python to LLVM, through Numba    }
machine    LLVM to machine code, and loading it
cache      machine code on disk

These keep users' typed functions true to Python. They import Numba too.

allowed    what may be compiled; all else is refused
guards     failures hand back
fuel       runaway loops, recursion and lists hand back
arithmetic Python's numbers in LLVM's instructions
exact      puts that arithmetic in place of Numba's
standins   our forms of some builtins
overlooked errors that Numba would pass over
"""
