"""Compiles small functions with the everyday tier, and compares their answers with CPython's."""

import collections
import dataclasses
import enum
import importlib.util
import itertools
import sys
import textwrap
from pathlib import Path

from plyground.engine.compiled.everyday.program import Program
from plyground.engine.primitives.memory import HandedBack

CORPUS = Path(__file__).parent / "engine" / "compiled" / "everyday" / "corpus"
DEFINITIONS = (CORPUS / "definitions.py").read_text(encoding="utf-8")
NO_ANSWER = "no answer"

_serial = itertools.count()


def load(text, folder):
    """A module with a file, because the compiler reads a function's source."""
    name = f"cases_{next(_serial)}"
    path = folder / f"{name}.py"
    path.write_text(text, encoding="utf-8")
    spec = importlib.util.spec_from_file_location(name, path)
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def exactly(value):
    """A form in which two values are equal only if their types and their orders are too."""
    kind = type(value)
    if isinstance(value, enum.Enum):
        return value, kind
    if isinstance(value, dict):
        return kind, [exactly(pair) for pair in value.items()]
    if isinstance(value, tuple | list | set | frozenset | collections.deque):
        return kind, [exactly(item) for item in value]
    if dataclasses.is_dataclass(kind):
        return kind, [exactly(getattr(value, field.name)) for field in dataclasses.fields(kind)]
    return kind, repr(value) if kind is float else value


class Cases:
    """Bodies of functions of `self`, `a` and `b`, in one program with the corpus's definitions."""

    def __init__(self, bodies, folder, examples="()"):
        self.bodies = list(bodies)
        texts = [
            f"def case_{number}(self, a, b):\n{textwrap.indent(body, '    ')}\n"
            for number, body in enumerate(self.bodies)
        ]
        self.module = load("\n".join([DEFINITIONS, *texts]), folder)
        subject = self.module.Rules()
        functions = {n: (getattr(self.module, f"case_{n}"), subject) for n in range(len(texts))}
        self.program = Program(functions, "some cases", self.value(examples))
        self._workspace = None

    def value(self, text):
        return eval(text, vars(self.module))

    def answers(self, number, a, b):
        """The compiled answer and Python's. Python is last, because it may change `a` and `b`."""
        self._workspace = self._workspace or self.program.workspace()
        try:
            compiled = self.program.compiled(self._workspace, number, a, b)
        except HandedBack:
            compiled = NO_ANSWER
        try:
            function, subject = self.program.functions[number]
            return compiled, function(subject, a, b)
        except Exception:
            return compiled, NO_ANSWER


def agree(first, second):
    return exactly(first) == exactly(second)
