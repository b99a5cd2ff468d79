"""A whole program: every function and dispatcher that some entry points can reach.

Compiling a function can bring a new class to light, which adds a case to a dispatcher, which calls
another function. So this goes round until nothing changes.
"""

import ctypes
import types
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

from .. import classes, lowlevel, words
from ..assembly import PRELUDE
from ..library import METHODS, syntax
from ..refusal import Blocker, Place
from ..runtime import core, iteration, machine
from ..world import KINDS, World
from .calls import Calls
from .emitter import hint_name
from .values import Arguments, Case, Dispatcher, Enclosure, Known, NeedsCell, Value

_OTHER_CASES = [
    Case(words.BIG, int),
    Case(words.GENERATOR, types.GeneratorType),
    *(
        Case(words.header(words.VIEW, 0, n), type(v))
        for n, v in enumerate([{}.keys(), {}.values(), {}.items()])
    ),
]
_REFLECTED = {
    f"__{name}__": f"__r{name}__"
    for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "and", "or", "xor")
}


class Module:
    def __init__(self, world: World, mover: Any = None, is_traced: bool = False) -> None:
        """`mover` is the game whose `next_states` the search asks for."""
        self.world, self.mover, self.is_traced = world, mover, is_traced
        self.cells: set[Any] = set()
        self.blockers: list[Blocker] = []
        self.constants: list[int] = []
        self.places: dict[Place, int] = {}
        self.attributes: list[tuple[Any, str, Any]] = []
        """What has been read from objects that the compiler knew."""
        self.globals: dict[tuple[int, str], tuple[dict[str, Any], Any]] = {}
        self._offsets: dict[int, int] = {}
        self._used: dict[Any, None] = {}
        self._serials: dict[Hashable, int] = {}
        self._methods: dict[str, int] = {}
        self._enclosures: dict[Hashable, Enclosure] = {}
        self._names: dict[Hashable, str] = {}
        self._waiting: list[tuple[str, int, Callable[[Any], None]]] = []
        self._builders: list[Any] = []
        """Kept, so that the objects whose identities are in keys stay alive."""
        self._dispatchers: dict[str, Dispatcher] = {}
        self._complaints: list[tuple[str, Blocker]] = []
        self._cases: dict[str, list[Case]] = {}
        self._texts: dict[str, str] = {}

    # What the compilers of functions ask for.

    def constant_offset(self, word: int, is_shared: bool) -> int:
        if not (is_shared and word in self._offsets):
            self._offsets[word] = ctypes.sizeof(machine.Workspace) + 8 * len(self.constants)
            self.constants.append(word)
        return self._offsets[word]

    def use(self, function: Any) -> None:
        if function not in self._used:
            self._used[function] = None
            for overridable in lowlevel.overridable_from(function):
                self.dispatcher(_override(overridable, overridable.special_method), None)

    def place_number(self, place: Place) -> int:
        return self.places.setdefault(place, len(self.places) + 1)

    def note_attribute(self, owner: Any, name: str, value: Any) -> None:
        self.attributes.append((owner, name, value))

    def note_global(self, scope: dict[str, Any], name: str) -> None:
        self.globals[id(scope), name] = scope, scope[name]

    def serial(self, thing: Hashable) -> int:
        return self._serials.setdefault(thing, len(self._serials))

    def method_number(self, name: str) -> int:
        return self._methods.setdefault(name, len(self._methods))

    def enclosure(self, key: Hashable, make: Callable[[int], Enclosure]) -> Enclosure:
        if key not in self._enclosures:
            self._enclosures[key] = make(len(self._enclosures))
        return self._enclosures[key]

    def function(self, key: Hashable, name: str, arity: int, build: Callable[[Any], None]) -> str:
        if key not in self._names:
            self._names[key] = f"{name}.{len(self._names)}"
            self._waiting.append((self._names[key], arity, build))
            self._builders.append(build)
        return self._names[key]

    def dispatcher(self, dispatcher: Dispatcher, complaint: Blocker | None) -> str:
        self._dispatchers.setdefault(dispatcher.name, dispatcher)
        self._complaints += [(dispatcher.name, complaint)] if complaint else []
        return dispatcher.name

    # The whole.

    def assembly(self, entries: dict[str, Callable[[Calls, Arguments], Value]]) -> str:
        """Each entry becomes a function of two words that other code can call."""
        for name, entry in entries.items():
            self._compile(name, 2, partial(_returning, entry), "external")
        while self._waiting or self._revise_dispatchers():
            while self._waiting:
                self._compile(*self._waiting.pop())
        self.blockers += [blocker for name, blocker in self._complaints if not self._cases[name]]
        runtime = lowlevel.inline_part(self._used, self._overriding)
        return "\n".join([PRELUDE, machine.DECLARATIONS, *self._texts.values(), runtime])

    def _overriding(self, function: Any) -> str:
        name = _override(function, function.special_method).name
        has_cases = any(cases for other, cases in self._cases.items() if other.startswith(name))
        return name if has_cases else lowlevel.symbol(function)

    def _compile(
        self, name: str, arity: int, build: Callable[[Any], None], linkage: str = "internal"
    ) -> None:
        while True:
            body = Calls(self, name, arity)
            try:
                build(body)
            except NeedsCell:
                continue
            self._texts[name] = f"{body.code.text(linkage, body.first_block)}\n{body.companion}"
            return

    def _all_cases(self) -> Iterator[Case]:
        yield from (Case(kind, python) for python, kind in KINDS.items())
        yield from _OTHER_CASES
        yield from (Case(shape, each.python, each) for shape, each in self.world.layouts.items())
        for number, each in enumerate(self.world.singletons):
            kind = words.MEMBER if isinstance(each, int | str) else words.SINGLETON
            yield Case(words.header(kind, 0, number), type(each), Known(each))
        for each in self._enclosures.values():
            yield Case(words.header(words.CLOSURE, 0, each.number), types.FunctionType, each)
        for name, number in self._methods.items():
            yield Case(words.header(words.METHOD, 0, number), types.MethodType, name)

    def _revise_dispatchers(self) -> bool:
        """Compile each dispatcher that has gained a case. Returns whether any has."""
        everything, has_changed = list(self._all_cases()), False
        for name, dispatcher in list(self._dispatchers.items()):
            cases = [case for case in everything if dispatcher.sort(case)]
            if name not in self._cases or len(cases) > len(self._cases[name]):
                self._cases[name], has_changed = cases, True
                self._compile(name, dispatcher.arity, partial(_switch, dispatcher, cases))
        return has_changed


def _returning(entry: Callable[[Calls, Arguments], Value], body: Calls) -> None:
    body.code.end(f"ret i64 {body.word(entry(body, body.parameters))}")


def _switch(dispatcher: Dispatcher, cases: list[Case], body: Calls) -> None:
    code, given = body.code, body.parameters
    blocks = {dispatcher.sort(case): (case, code.label()) for case in cases}
    labels = {case.shape: blocks[dispatcher.sort(case)][1] for case in cases}
    code.attributes = (
        "alwaysinline" if dispatcher.name.startswith("get.") and len(blocks) < 3 else "inlinehint"
    )
    code.switch(body.raw(core.shape_of, body.word(given[0])), labels, other := code.label())
    for case, label in blocks.values():
        code.begin(label)
        code.end(f"ret i64 {body.convert(dispatcher.emit(body, case, given), dispatcher.returns)}")
    code.begin(other)
    result = dispatcher.otherwise(body, given) if dispatcher.otherwise else body.hand_back()
    code.end(f"ret i64 {body.convert(result, dispatcher.returns)}")


def _override(function: Any, name: str) -> Dispatcher:
    """Calls a special method if the operand's class has one, and else the runtime's function."""
    *parameters, returns = map(hint_name, function.__annotations__.values())
    is_reflected = name != function.special_method

    def method(case: Case) -> Any:
        if case.python.__module__ == "collections" and case.shape & 255 == words.DICT:
            return METHODS[case.python].get(name)
        if name == "__le__" and classes.own_method(case.python, "__ge__"):
            return None  # `a >= b` is compiled as `b <= a`.
        found = classes.own_method(case.python, name)
        return found or (name == "__bool__" and classes.own_method(case.python, "__len__"))

    def emit(body: Calls, case: Case, given: Arguments) -> Value:
        receiver = case.detail if isinstance(case.detail, Known) else given[0]
        result = body.call(Known(method(case)), [receiver, *given[1:]])
        if name == "__bool__" and classes.own_method(case.python, name):
            return body.helper(syntax.checked_bool, result)
        if name in ("__bool__", "__len__"):
            return body.helper(syntax.checked_length, result)
        return body.runtime(iteration.iterator, result) if name == "__iter__" else result

    def otherwise(body: Calls, given: Arguments) -> Value:
        if name in _REFLECTED:
            return body.dispatch(_override(function, _REFLECTED[name]), given[::-1])
        return body.runtime(function, *(given[::-1] if is_reflected else given))

    def sort(case: Case) -> Hashable:
        return case.shape if method(case) else None

    label = f"special.{lowlevel.symbol(function)}.{'reflected' * is_reflected}"
    return Dispatcher(label, len(parameters), sort, emit, otherwise, returns)
