"""The compiler: from the syntax trees of a game's functions to LLVM's assembly.

No types are inferred. Each operation tests the tags of its operands, with the common case inlined.
What the compiler does follow is what is *known* before the rules run: which function a name means,
which lambda is a sort's key, which generator a loop consumes. Those cost nothing when it runs.

Each class here builds on the one before it:

values       what the compiler knows of an expression's value
emitter      words, flags, variables, and calls of the runtime
operators    arithmetic, comparisons and subscripts
arguments    what a call passes, with * and **
expressions  every sort of expression, displays and comprehensions among them
formatting   f-strings, % and format
statements   assignment, branches and loops
patterns     match
functions    binding arguments, inlining, closures and generators
objects      attributes, methods and classes
reflection   getattr, hasattr and setattr
calls        what to do for each sort of callee
module       the whole program: every function and dispatcher that the questions reach
"""
