"""What both tiers ask about Python code: whose it is, and what it assigns to."""

import dis
import sys
from types import CodeType, ModuleType
from typing import Any

LIBRARIES = {*sys.stdlib_module_names, "numpy", "numba"}


def is_library(thing: Any) -> bool:
    """Whether a module or function is a library's. A compiler has its own form of it, or none."""
    module = thing.__name__ if isinstance(thing, ModuleType) else thing.__module__
    return (module or "").partition(".")[0] in LIBRARIES


def names_stored_in(code: CodeType) -> list[str]:
    """The attributes that a piece of code assigns to."""
    return [each.argval for each in dis.get_instructions(code) if each.opname == "STORE_ATTR"]
