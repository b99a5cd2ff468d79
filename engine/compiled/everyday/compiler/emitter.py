"""The ground floor of the compiler: words, flags, variables, and calls of the runtime."""

import ast
import builtins
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Protocol

from .. import lowlevel, words
from ..assembly import IN_HEAP, NEVER_CHANGES, START, Function
from ..refusal import Blocker, Place, Refusal
from ..runtime import core
from ..runtime.items import truth
from ..source import SOURCE, Definition
from ..world import World, immediate, is_singleton
from .values import (
    Arguments,
    Bound,
    Dispatcher,
    Enclosure,
    Flag,
    Keywords,
    Known,
    Never,
    Packed,
    Routine,
    Scope,
    Stored,
    Stream,
    Value,
    Variable,
    Word,
)

NONE = Known(None)
LIBRARY = __name__.removesuffix("compiler.emitter") + "library"


class Module(Protocol):
    """What a function's compiler needs from that of the whole program."""

    world: World
    is_traced: bool
    cells: set[Any]
    blockers: list[Blocker]
    mover: Any

    def constant_offset(self, word: int, is_shared: bool) -> int: ...
    def use(self, function: Any) -> None: ...
    def place_number(self, place: Place) -> int: ...
    def note_attribute(self, owner: Any, name: str, value: Any) -> None: ...
    def note_global(self, scope: dict[str, Any], name: str) -> None: ...
    def serial(self, thing: Hashable) -> int: ...
    def method_number(self, name: str) -> int: ...
    def enclosure(self, key: Hashable, make: Callable[[int], Enclosure]) -> Enclosure: ...
    def function(
        self, key: Hashable, name: str, arity: int, build: Callable[[Any], None]
    ) -> str: ...
    def dispatcher(self, dispatcher: Dispatcher, complaint: Blocker | None) -> str: ...


def is_ours(function: Any) -> bool:
    """Whether a function belongs to the library of built-ins."""
    return function.__globals__.get("__name__", "").startswith(LIBRARY)


class Emitter:
    """Compiles one function of the program, with all that is inlined in it."""

    def __init__(self, module: Module, name: str, arity: int) -> None:
        self.module, self.world = module, module.world
        self.code = Function(name, [f"i64 %p{number}" for number in range(arity)])
        self.parameters: Arguments = [Word(f"%p{number}") for number in range(arity)]
        self.place: Place | None = None
        """The user's line that is being compiled."""
        self.frame_words = 0
        """In a generator, how large its object has to be. Its slots are there."""
        self.inlining: list[Definition] = []
        self.first_block, self.companion = START, ""

    # What the floors above provide.

    def evaluate(self, scope: Scope, node: ast.expr) -> Value:
        raise NotImplementedError

    def run(self, scope: Scope, statements: list[ast.stmt]) -> None:
        raise NotImplementedError

    def call(self, callee: Value, arguments: Arguments, keywords: Keywords | None = None) -> Value:
        raise NotImplementedError

    def call_method(
        self, receiver: Value, name: str, arguments: Arguments, keywords: Keywords
    ) -> Value:
        raise NotImplementedError

    def attribute(self, owner: Value, name: str) -> Value:
        raise NotImplementedError

    def set_attribute(self, owner: Value, name: str, value: Value) -> None:
        raise NotImplementedError

    def consume(self, stream: Stream, each: Callable[[Value], None]) -> bool:
        raise NotImplementedError

    def build(self, value: Value) -> str:
        """Make the object that a function, a method or a generator stands for."""
        raise NotImplementedError

    # Values.

    def word(self, value: Value) -> str:
        match value:
            case Word(text):
                return text
            case Stored(slot):
                return self.code.get(f"load i64, ptr {slot}{IN_HEAP}")
            case Flag(text):
                return self.code.get(f"select i1 {text}, i64 {words.TRUE}, i64 {words.FALSE}")
            case Known(known):
                return self.constant(known)
            case Packed(items):
                return self.new_object(words.header(words.TUPLE, len(items)), map(self.word, items))
        return self.build(value)

    def constant(self, value: Any, is_data: bool = False) -> str:
        """The word of a Python value. `is_data` keeps even a small one out of the machine code."""
        try:
            word = immediate(value) or self.world.constant(value)
        except Refusal as refusal:
            return self.blocked(refusal.what, refusal.advice).text
        if word & 7 and not is_data:
            return str(word)
        offset = self.module.constant_offset(word, not is_data)
        address = self.code.get_at_entry(f"getelementptr i8, ptr %work, i64 {offset}")
        loaded = self.code.get_at_entry(f"load i64, ptr {address}{NEVER_CHANGES}")
        # These change nothing, but tell LLVM the tag.
        if word & 7 == 0:
            return self.code.get_at_entry(f"and i64 {loaded}, -8")
        return self.code.get_at_entry(f"or i64 {loaded}, 1") if word & 1 else loaded

    def new_object(self, header: int, contents: Iterable[object]) -> str:
        listed = [header, *contents]
        made = self.raw(core.allocate, len(listed))
        for place, word in enumerate(listed):
            self.code.write(made, place, word)
        return made

    def flag(self, value: Value) -> str:
        """Whether a value is true."""
        match value:
            case Flag(text):
                return text
            case Packed(items):
                return "true" if items else "false"
            case Routine() | Bound():
                return "true"
            case Known(known) if known is None or not is_singleton(known):
                if type(known).__module__ == "builtins":
                    return "true" if known else "false"
        return self.flag(self.runtime(truth, Word(self.word(value))))

    def negation(self, value: Value) -> Value:
        flag = self.flag(value)
        if flag in ("true", "false"):
            return Known(flag == "false")
        return Flag(self.code.get(f"xor i1 {flag}, true"))

    def kept(self, value: Value) -> Value:
        """The same value, but with nothing left in a register."""
        match value:
            case Word() | Flag():
                return Stored(self.slot(self.word(value)))
            case Packed(items):
                return Packed(tuple(map(self.kept, items)))
            case Bound(function, receiver):
                return Bound(self.kept(function), self.kept(receiver))
        return value

    def settled(self, value: Value) -> Value:
        """A value that can be used more than once."""
        return Word(self.word(value)) if _has_stream(value) else value

    def slot(self, first: object = None) -> str:
        if self.frame_words:
            frame = self.code.get_at_entry("inttoptr i64 %p0 to ptr")
            slot = self.code.get_at_entry(f"getelementptr i64, ptr {frame}, i64 {self.frame_words}")
            self.frame_words += 1
        else:
            slot = self.code.get_at_entry("alloca i64")
        if first is not None:
            self.put(slot, first)
        return slot

    def put(self, slot: str, word: object) -> None:
        self.code.do(f"store i64 {word}, ptr {slot}{IN_HEAP}")

    # Control.

    def merge(self, arms: list[tuple[str, Value]]) -> Value:
        """Join blocks, not yet begun, that each end with a value."""
        arms = [arm for arm in arms if self.code.is_target(arm[0])] or arms[:1]
        if len(arms) == 1:
            self.code.begin(arms[0][0])
            return arms[0][1]
        result, after = self.slot(), self.code.label()
        for label, value in arms:
            self.code.begin(label)
            self.put(result, self.word(value))
            self.code.jump(after)
        self.code.begin(after)
        return Word(self.word(Stored(result)))

    def leave_with(self, value: Value) -> tuple[str, Value]:
        """End one arm of a `merge`."""
        label = self.code.label()
        if self.code.is_reachable:
            self.code.jump(label)
        else:
            self.code.end("unreachable")
        return label, value

    def choose(self, flag: str, then: Callable[[], Value], otherwise: Callable[[], Value]) -> Value:
        if flag in ("true", "false"):
            return then() if flag == "true" else otherwise()
        yes, no, arms = self.code.label(), self.code.label(), []
        self.code.branch(flag, yes, no)
        for label, arm in ((yes, then), (no, otherwise)):
            self.code.begin(label)
            arms.append(self.leave_with(arm()))
        return self.merge(arms)

    def hand_back(self, reason: int = words.UNANSWERED) -> Word:
        """LLVM drops what follows. We compile it still, to find all that blocks the rules."""
        return Never(self.raw(core.hand_back, reason))

    def blocked(self, what: str, advice: str, is_fatal: bool = False) -> Word:
        if self.place or is_fatal:
            self.module.blockers.append(Blocker(self.place, what, advice, is_fatal))
        return self.hand_back()

    def require_word(self, word: str) -> None:
        self.raw(core.require, word)

    # The runtime and the library.

    def raw(self, function: Any, *arguments: object) -> str:
        self.module.use(function)
        return self.code.call(lowlevel.symbol(function), [f"i64 {each}" for each in arguments])

    def runtime(self, function: Any, *arguments: Value) -> Value:
        """Call the runtime, converting arguments and result as its annotations ask."""
        *hints, returns = map(hint_name, function.__annotations__.values())
        given = [self.convert(value, hint) for value, hint in zip(arguments, hints, strict=True)]
        return self.from_raw(self.raw(function, *given), returns)

    def convert(self, value: Value, hint: str) -> str:
        if hint == "bool":
            return self.code.get(f"zext i1 {self.flag(value)} to i64")
        return self.raw(core.integer, self.word(value)) if hint == "int" else self.word(value)

    def from_raw(self, text: str, hint: str) -> Value:
        if hint == "bool":
            return Flag(self.code.get(f"icmp ne i64 {text}, 0"))
        if hint == "int":
            return Word(self.raw(core.tagged, text))
        return NONE if hint == "None" else Word(text)

    def helper(self, function: Any, *arguments: Value) -> Value:
        return self.call(Known(function), list(arguments))

    # Variables.

    def declare(self, scope: Scope, name: str) -> None:
        identity = scope.definition, name
        is_cell = identity in self.module.cells
        first = self.new_object(0, []) if is_cell else 0
        scope.variables[name] = Variable(identity, self.slot(first), is_cell)

    def load(self, scope: Scope, name: str) -> Value:
        variable = scope.find(name)
        if variable is None:
            return self.outer(scope.origin, name)
        if variable.static:
            return variable.static
        word = self.word(Stored(variable.slot))
        if variable.is_cell:
            word = self.code.read(word, 0)
        if variable not in self.code.assigned:
            self.require_word(word)
        return Word(word)

    def outer(self, function: Any, name: str) -> Value:
        cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
        try:
            if name in cells:
                return Known(cells[name].cell_contents)
            if name not in function.__globals__:
                return Known(vars(builtins)[name])
            if not is_ours(function):
                self.module.note_global(function.__globals__, name)
            return Known(function.__globals__[name])
        except (KeyError, ValueError):
            return self.blocked(
                f"the name {name} is not defined", "define it, or mend its spelling"
            )

    def store(self, scope: Scope, name: str, value: Value, runs_once: bool = False) -> None:
        """`runs_once` says that this assignment is in no branch and no loop."""
        variable = scope.find(name)
        if variable is None:
            self.refuse_change(name)
            return
        variable.is_settled = runs_once and scope.definition.bindings[name] == 1
        # The library uses a generator once, and so does a comprehension. A user's code may not.
        is_careful = name == SOURCE or is_ours(scope.origin)
        is_static = isinstance(value, Known | Routine | Bound) or (
            is_careful and isinstance(value, Stream | Packed)
        )
        if variable.is_settled and is_static and not variable.is_cell:
            variable.static = self.kept(value)
        elif variable.is_cell:
            word = self.word(value)
            self.code.write(self.word(Stored(variable.slot)), 0, word)
        else:
            self.put(variable.slot, self.word(value))
        self.code.assigned |= {variable}

    def refuse_change(self, name: str) -> None:
        advice = "keep whatever changes in the state, and use functools.cache to remember results"
        self.blocked(f"the rules change {name}", advice, is_fatal=True)


def hint_name(hint: Any) -> str:
    return "None" if hint is None else hint.__name__ if hint in (int, bool) else "Value"


def _has_stream(value: Value) -> bool:
    return isinstance(value, Stream) or (
        isinstance(value, Packed) and any(map(_has_stream, value.items))
    )
