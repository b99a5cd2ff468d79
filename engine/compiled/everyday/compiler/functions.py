"""Calling a function whose body is known: binding, inlining, closures and generators."""

import enum
from collections.abc import Callable
from dataclasses import replace
from types import FunctionType
from typing import Any

from .. import words
from ..assembly import START, Function
from ..library import syntax
from ..runtime import core
from ..source import definition_of, tree_of
from ..world import is_singleton
from .arguments import CHECK_THE_CALL, MORE
from .emitter import NONE, is_ours
from .patterns import Patterns
from .values import (
    Arguments,
    Enclosure,
    Keywords,
    Known,
    Mismatch,
    NeedsCell,
    NeedsCount,
    Routine,
    Scope,
    Spread,
    Stored,
    Stream,
    Value,
    Variable,
    Word,
)

_CODE, _RESUME, _FIRST_SLOT = 1, 2, 3
"""The words of a generator object."""
_DEEPEST_INLINE = 8


def routine_of(function: FunctionType) -> Routine:
    definition = definition_of(tree_of(function))
    given = dict(
        zip(definition.positional[::-1], (function.__defaults__ or ())[::-1], strict=False)
    )
    defaults = given | (function.__kwdefaults__ or {})
    return Routine(definition, function, {name: Known(value) for name, value in defaults.items()})


class Functions(Patterns):
    def bind(self, routine: Routine, arguments: Arguments, keywords: Keywords) -> Keywords:
        """The value of each parameter."""
        definition = routine.definition
        names = definition.positional
        fixed, extra = arguments[: len(names)], arguments[len(names) :]
        if any(isinstance(each, Spread) for each in (fixed if definition.rest else arguments)):
            raise NeedsCount(len(names), takes_more=bool(definition.rest))
        bound = dict(zip(names, fixed, strict=False))
        unbound = [name for name in definition.by_keyword if name not in bound]
        if definition.other_keywords:
            keywords, bound[definition.other_keywords] = self.parted(routine, keywords)
        keywords = self.spelled_out(keywords, unbound, routine.defaults)
        if (extra and not definition.rest) or any(name not in unbound for name in keywords):
            raise Mismatch
        bound = routine.defaults | bound | keywords
        if any(name not in bound for name in definition.parameters):
            raise Mismatch
        if definition.rest:
            bound[definition.rest] = self.all_of(extra)
        return {name: bound[name] for name in definition.bindings if name in bound}

    def parted(self, routine: Routine, keywords: Keywords) -> tuple[Keywords, Value]:
        """The keywords that are parameters, and the dict of the others for a `**parameter`."""
        if is_ours(routine.origin) and not keywords:
            return {}, Known(syntax.NO_KEYWORDS)
        names = routine.definition.by_keyword
        named = {name: value for name, value in keywords.items() if name in names}
        others = self.table_of({n: v for n, v in keywords.items() if n not in (*names, MORE)})
        if MORE in keywords:
            named[MORE] = self.helper(syntax.parted, keywords[MORE], Known(tuple(names)), others)
        return named, others

    def call_routine(self, routine: Routine, arguments: Arguments, keywords: Keywords) -> Value:
        try:
            bound = self.bind(routine, arguments, keywords)
        except Mismatch:
            name = routine.definition.name.strip("_")
            return self.blocked(f"{name} is not compiled with these arguments", CHECK_THE_CALL)
        if routine.definition.yields:
            return Stream(routine, {name: self.kept(value) for name, value in bound.items()})
        is_small = is_ours(routine.origin) and not hasattr(routine.origin, "is_not_inlined")
        if (is_small or routine.scope) and self.may_inline(routine):
            return self.inline(routine, bound)
        return self.invoke(routine, bound)

    # Inlining.

    def may_inline(self, routine: Routine) -> bool:
        if routine.closure:
            return False
        if is_ours(routine.origin):
            return not hasattr(routine.origin, "is_not_inlined")
        users = [each for each in self.inlining if each.name != "comprehension"]
        return routine.definition not in users and len(users) < _DEEPEST_INLINE

    def consume(self, stream: Stream, each: Callable[[Value], None]) -> bool:
        """Run a generator's body here, with the loop's body at each `yield`, if that is wise."""
        routine = stream.routine
        if not self.may_inline(routine) or (
            routine.definition.yields > 1 and not is_ours(routine.origin)
        ):
            return False
        self.inline(routine, stream.arguments, each)
        return True

    def inline(
        self, routine: Routine, bound: Keywords, on_yield: Callable[[Value], None] = lambda _: None
    ) -> Value:
        scope, arms = self.enter(routine, routine.scope, bound), []
        scope.on_return, scope.on_yield = (
            lambda value: arms.append(self.leave_with(value)),
            on_yield,
        )
        counted = [] if is_ours(routine.origin) else [routine.definition]
        self.inlining += counted
        self.run(scope, routine.definition.body)
        del self.inlining[len(self.inlining) - len(counted) :]
        scope.on_return(NONE)
        return self.merge(arms)

    def enter(self, routine: Routine, parent: Scope | None, bound: Keywords) -> Scope:
        scope = Scope(routine.definition, routine.origin, parent)
        for name in routine.definition.bindings:
            self.declare(scope, name)
        for name, value in bound.items():
            self.store(scope, name, value, runs_once=True)
        return scope

    # Functions of their own. There is one for each choice of the arguments that are known.

    def invoke(self, routine: Routine, bound: Keywords) -> Value:
        enclosure, closure = routine.closure or (
            self.enclose(routine) if routine.scope else (None, None)
        )
        known = {name: value for name, value in bound.items() if _is_worth_knowing(value)}
        passed = [name for name in bound if name not in known]
        given = [
            self.word(value) for value in [*filter(None, [closure]), *(bound[n] for n in passed)]
        ]

        def build(body: "Functions") -> None:
            body.define(replace(routine, scope=None, closure=None), enclosure, known, passed)

        choices = tuple((name, id(getattr(value, "value", None))) for name, value in known.items())
        key = routine.definition, routine.origin, enclosure, choices
        arity = 2 if routine.definition.yields else len(given)
        name = self.module.function(key, routine.definition.name, arity, build)
        entry = f"{name}.start" if routine.definition.yields else name
        return Word(self.code.call(entry, [f"i64 {word}" for word in given]))

    def define(
        self, routine: Routine, enclosure: Enclosure | None, known: Keywords, passed: list[str]
    ) -> None:
        """Compile a function's body as this function."""
        given, count = self.parameters, len(passed) + bool(enclosure)
        if routine.definition.yields:
            self.frame_words = _FIRST_SLOT + count
            given = [Word(self.code.read("%p0", _FIRST_SLOT + place)) for place in range(count)]
        self.raw(core.burn_fuel)
        self.raw(core.check_depth)
        parent = self.open_closure(enclosure, given[0]) if enclosure else None
        bound = known | dict(zip(passed, given[bool(enclosure) :], strict=True))
        scope = self.enter(routine, parent, bound)
        self.inlining.append(routine.definition)
        if routine.definition.yields:
            self.define_generator(scope, count)
        else:
            scope.on_return = lambda value: self.code.end(f"ret i64 {self.word(value)}")
            self.run(scope, routine.definition.body)
            scope.on_return(NONE)

    def define_generator(self, scope: Scope, count: int) -> None:
        """This function resumes the generator, and its companion makes the object."""
        code, places = self.code, {0: START}

        def pause(value: Value) -> None:
            word, places[len(places)] = self.word(value), code.label()
            code.write("%p0", _RESUME, len(places) - 1)
            code.end(f"ret i64 {word}", places[len(places) - 1])
            code.begin(places[len(places) - 1])

        scope.on_yield, scope.on_return = pause, lambda _: code.end("ret i64 0")
        self.run(scope, scope.definition.body)
        code.begin(spent := code.label())
        code.end("ret i64 0")
        self.first_block = code.label()
        code.begin(self.first_block)
        place = code.read("%p0", _RESUME)
        code.write("%p0", _RESUME, -1)
        code.switch(place, places, spent)

        self.code = Function(f"{code.name}.start", [f"i64 %p{n}" for n in range(count)])
        made = self.raw(core.allocate, self.frame_words)
        address = self.code.get(f'ptrtoint ptr @"{code.name}" to i64')
        for place, word in enumerate(
            [words.GENERATOR, address, 0, *(f"%p{n}" for n in range(count))]
        ):
            self.code.write(made, place, word)
        self.code.end(f"ret i64 {made}")
        self.companion, self.code = self.code.text(), code

    # Closures.

    def enclose(self, routine: Routine) -> tuple[Enclosure, Value]:
        """Make the closure object of an inner function."""
        assert routine.scope
        known, captured, contents = {}, dict[str, bool](), []
        for name in routine.definition.free:
            variable = routine.scope.find(name)
            if variable is None:
                continue
            if isinstance(variable.static, Known):
                known[name] = variable.static
                continue
            is_final = variable.is_settled and variable in self.code.assigned
            if not (variable.is_cell or (is_final and not isinstance(variable.static, Routine))):
                self.module.cells.add(variable.identity)
                raise NeedsCell
            captured[name] = variable.is_cell
            contents.append(self.word(variable.static or Stored(variable.slot)))
        contents += map(self.word, routine.defaults.values())
        choices = tuple((name, id(value.value)) for name, value in known.items())
        enclosure = self.module.enclosure(
            (routine.definition, routine.origin, choices, tuple(captured.items())),
            lambda number: Enclosure(
                number, routine.definition, routine.origin, known, captured, [*routine.defaults]
            ),
        )
        return enclosure, Word(
            self.new_object(words.header(words.CLOSURE, 0, enclosure.number), contents)
        )

    def open_closure(self, enclosure: Enclosure, closure: Value) -> Scope:
        scope = Scope(enclosure.definition, enclosure.origin, None)
        for name, known in enclosure.known.items():
            scope.variables[name] = Variable(None, "", static=known)
        for place, (name, is_cell) in enumerate(enclosure.captured.items(), start=1):
            slot = self.slot(self.code.read(self.word(closure), place))
            scope.variables[name] = variable = Variable(None, slot, is_cell, not is_cell)
            self.code.assigned |= set() if is_cell else {variable}
        return scope

    def closure_routine(self, enclosure: Enclosure, closure: Value) -> Routine:
        places = enumerate(enclosure.defaults, start=1 + len(enclosure.captured))
        defaults: Keywords = {
            name: Word(self.code.read(self.word(closure), n)) for n, name in places
        }
        return Routine(enclosure.definition, enclosure.origin, defaults, None, (enclosure, closure))


def _is_worth_knowing(value: Any) -> bool:
    """The game, a class or a function is, because what it means can then be looked up now."""
    if not isinstance(value, Known) or value.value is None:
        return False
    return is_singleton(value.value) and not isinstance(value.value, enum.Enum)
