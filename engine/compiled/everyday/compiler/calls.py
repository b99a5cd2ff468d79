"""What a call does, for each sort of thing that can be called."""

import dataclasses
import enum
import functools
import inspect
import operator
import typing
from collections.abc import Callable, Hashable
from dataclasses import replace
from types import (
    BuiltinFunctionType,
    FunctionType,
    MethodDescriptorType,
    MethodType,
    MethodWrapperType,
    WrapperDescriptorType,
)
from typing import Any

from ...libraries import is_library
from .. import classes, lowlevel, words
from ..library import FUNCTIONS, LOOPS, METHODS, syntax
from ..library.catalogue import MISSING, is_counted, is_lazy
from ..refusal import Blocker, Refusal
from ..runtime import iteration
from ..source import SOURCE
from .arguments import CHECK_THE_CALL
from .emitter import is_ours
from .functions import routine_of
from .objects import REPLACE, WRITE_IT_OUT
from .reflection import Reflection
from .values import (
    Arguments,
    Bound,
    Case,
    Dispatcher,
    Enclosure,
    Keywords,
    Known,
    NeedsCount,
    Never,
    Packed,
    Routine,
    Spread,
    Stream,
    Super,
    Value,
    Word,
    items_in,
)

_ADVICE = {
    "random": "let chance decide: give a state to_move = CHANCE, and list the outcomes",
    "numpy": "keep the board in a tuple, or a tuple of tuples",
    "print": "take it out once the rules work",
    "logging": "take it out once the rules work",
    "complex": "use a pair of numbers",
    "vars": "name each field",
    "open": "read files in the game's __init__",
    "slice": "write the slice between the brackets, as in row[start:stop]",
    "isinstance": "name the classes in the call itself",
    "format": "use an f-string",
    "id": "compare the values themselves",
    "bytes": "use a tuple of numbers",
    "bytearray": "use a list of numbers",
    "fractions": "use whole numbers, or floats",
    "re": "use the methods of strings, such as find and split",
}
_NOT_COLLECTIONS = ("function", "value", "default", "factory")
"""The library's parameters for which an enum's class does not stand for its members."""
_GONE_THROUGH = ("iterable", "source", "items", SOURCE)
"""The parameters of the library's generators that Python turns into iterators at once."""


class Calls(Reflection):
    def call(self, callee: Value, arguments: Arguments, keywords: Keywords | None = None) -> Value:
        keywords = keywords or {}
        match callee:
            case Never():
                return callee
            case Routine():
                return self.call_routine(callee, arguments, keywords)
            case Bound(function, receiver):
                return self.call(function, [receiver, *arguments], keywords)
            case Known(function):
                return self.call_known(function, arguments, keywords)
        return self.call_unknown(callee, arguments, keywords)

    def call_known(self, function: Any, arguments: Arguments, keywords: Keywords) -> Value:
        if lowlevel.is_runtime(function):
            return self.runtime(function, *arguments)
        if not keywords and (answer := self.special(function, arguments)):
            return answer
        if function is dataclasses.replace and arguments and not isinstance(arguments[0], Spread):
            return self.call_method(arguments[0], REPLACE, arguments[1:], keywords)
        if stand_in := FUNCTIONS.get(_key(function)):
            return self.call_library(stand_in, arguments, keywords)
        if inspect.ismethod(function) and function.__name__ == "_make" and is_library(function):
            make = functools.partial(self.call, Known(function.__self__))
            return self.with_any_count([Spread(self.helper(tuple, *arguments))], make)
        if inspect.ismethod(function) and not is_library(function):
            return self.call(
                Known(function.__func__), [Known(function.__self__), *arguments], keywords
            )
        if isinstance(function, functools.partial):
            named: Keywords = {name: Known(value) for name, value in function.keywords.items()}
            return self.call(
                Known(function.func), [*map(Known, function.args), *arguments], named | keywords
            )
        if isinstance(function, operator.itemgetter | operator.attrgetter):
            kind, given = function.__reduce__()[:2]
            return self.call(self.call(Known(kind), [*map(Known, given)]), arguments)  # pyright: ignore
        if hasattr(function, "cache_info") and hasattr(function, "__wrapped__"):
            return self.call_cached(function, arguments, keywords)
        if isinstance(function, enum.EnumType) and len(arguments) == 1 and not keywords:
            if isinstance(arguments[0], Spread):
                raise NeedsCount(1)
            members: Any = tuple(function)
            return self.helper(
                syntax.member_with_value,
                Known(members),
                Known(tuple(m.value for m in members)),
                *arguments,
            )
        if isinstance(function, MethodDescriptorType | WrapperDescriptorType):
            if not arguments:
                return self.blocked(f"{function.__qualname__} needs an argument", CHECK_THE_CALL)
            if isinstance(arguments[0], Spread):
                raise NeedsCount(1, takes_more=True)
            kind, name = function.__objclass__, function.__name__
            if name in METHODS.get(kind, {}):
                receiver = self.settled(arguments[0])
                self.require_word(self.convert(self.is_instance(receiver, kind), "bool"))
                return self.call(Known(METHODS[kind][name]), [receiver, *arguments[1:]], keywords)
        if (
            isinstance(function, BuiltinFunctionType | MethodWrapperType)
            and type(function.__self__) in METHODS
        ):
            return self.call_method(
                Known(function.__self__), function.__name__, arguments, keywords
            )
        if isinstance(function, type) and not is_library(function):
            return self.construct(function, arguments, keywords)
        function = getattr(function, "py_func", function)
        if inspect.isfunction(function) and classes.is_written(function):
            try:
                return self.call_routine(routine_of(function), arguments, keywords)
            except Refusal as refusal:
                self.module.blockers.append(Blocker(self.place, refusal.what, refusal.advice))
                return self.hand_back()
        if method := classes.own_method(type(function), "__call__"):
            return self.call(Known(method), [Known(function), *arguments], keywords)
        return self.unknown_function(function)

    def unknown_function(self, function: Any) -> Value:
        name = getattr(function, "__name__", type(function).__name__)
        owner = (
            getattr(function, "__module__", None)
            or type(getattr(function, "__self__", 0)).__module__
        )
        package = owner.partition(".")[0].strip("_")
        advice = _ADVICE.get(package) or _ADVICE.get(name, WRITE_IT_OUT)
        return self.blocked(
            f"{'' if package == 'builtins' else package + '.'}{name} is not compiled", advice
        )

    def call_library(self, function: Any, arguments: Arguments, keywords: Keywords) -> Value:
        names = routine_of(function).definition.positional
        arguments = [
            each if place < len(names) and names[place] in _NOT_COLLECTIONS else self.iterable(each)
            for place, each in enumerate(arguments)
        ]
        if loop := LOOPS.get(function):
            stream = self.call_routine(routine_of(loop), arguments, keywords)
            return (
                replace(stream, as_object=routine_of(function))
                if isinstance(stream, Stream)
                else stream
            )
        return self.call_routine(routine_of(function), arguments, keywords)

    def call_cached(self, function: Any, arguments: Arguments, keywords: Keywords) -> Value:
        inner = function.__wrapped__
        code = getattr(inner, "__code__", None)
        names = code.co_varnames[len(arguments) : code.co_argcount] if code else ()
        if any(isinstance(each, Spread) for each in arguments):
            raise NeedsCount(code.co_argcount if code else 0)
        if set(keywords) != set(names[: len(keywords)]) or function.cache_parameters()["typed"]:
            return self.call(Known(inner), arguments, keywords)
        arguments = [*arguments, *(keywords[name] for name in names[: len(keywords)])]
        given = Packed(
            tuple(each if isinstance(each, Known) else Word(self.word(each)) for each in arguments)
        )
        number: Value = Known(self.module.serial(inner))
        if len(arguments) == 1:
            is_own_key = self.flag(self.helper(syntax.is_own_key, *given.items))
            usual, other = number, Known(self.module.serial((inner, "other")))
            number = self.choose(is_own_key, lambda: usual, lambda: other)
        key = Packed((number, *given.items))
        return self.helper(syntax.cached, Known(inner), key, given)

    def special(self, function: Any, arguments: Arguments) -> Value | None:
        """The built-ins that ask about their arguments as the compiler knows them."""
        if any(isinstance(each, Spread) for each in arguments):
            return None
        match arguments:
            case [Stream(as_object=Routine()), *_] if function is next:
                return self.hand_back()
            case [subject, kinds] if function is isinstance and isinstance(kinds, Known):
                return self.is_instance(subject, kinds.value)
            case [subject] if function is type:
                return self.attribute(subject, "__class__")
            case [Known(owner), receiver] if function is super:
                return Super(owner, receiver)
            case [subject] if (
                function is len and (items := items_in(self.iterable(subject))) is not None
            ):
                return Known(len(items))
            case [subject] if function is is_lazy:
                return Known(isinstance(subject, Stream))
            case [subject] if function is is_counted:
                return Known(items_in(subject) is not None)
            case [subject, Known(str(name))] if function is getattr:
                return self.attribute(subject, name)
            case [subject, name] if function is getattr:
                return self.helper(syntax.present, self.look_up(subject, name, Known(MISSING)))
            case [subject, name, default] if function is getattr:
                return self.look_up(subject, name, self.settled(default))
            case [subject, name] if function is hasattr:
                found = self.look_up(subject, name, Known(MISSING), is_test=True)
                return self.negation(self.identity(found, Known(MISSING)))
            case [subject, name, value] if function is setattr or function is object.__setattr__:
                return self.set_named(subject, name, value, even_frozen=function is not setattr)
            case [subject] if function is callable:
                return self.is_instance(subject, Callable)
            case [value, Known(str(how))] if function is format:
                return self.field(value, None, how)
            case [_, value] if function is typing.cast:
                return value
        return None

    def is_instance(self, subject: Value, kinds: Any) -> Value:
        try:
            issubclass(int, kinds)
        except TypeError:
            return self.hand_back()
        if isinstance(subject, Known):
            return Known(isinstance(subject.value, kinds))
        if isinstance(subject, Routine):
            return Known(issubclass(FunctionType, kinds))
        dispatcher = Dispatcher(
            f"isinstance.{self.module.serial(kinds)}",
            1,
            lambda case: 1 + issubclass(case.python, kinds),
            lambda _body, case, _given: Known(issubclass(case.python, kinds)),
            returns="bool",
        )
        return self.dispatch(dispatcher, [subject])

    def call_unknown(self, callee: Value, arguments: Arguments, keywords: Keywords) -> Value:
        def sort(case: Case) -> Hashable:
            is_callable = isinstance(case.detail, Enclosure | str) or (
                callable(case.detail.value)
                if isinstance(case.detail, Known)
                else classes.own_method(case.python, "__call__")
            )
            return case.shape if is_callable else None

        def call(body: Calls, case: Case, this: Value, passed: Arguments, named: Keywords) -> Value:
            if isinstance(case.detail, Enclosure):
                return body.call(body.closure_routine(case.detail, this), passed, named)
            if isinstance(case.detail, str):
                receiver = Word(body.code.read(body.word(this), 1))
                return body.call_method(receiver, case.detail, passed, named)
            if isinstance(case.detail, Known):
                return body.call(case.detail, passed, named)
            return body.call_method(this, "__call__", passed, named)

        return self.dispatch_call("call", sort, call, (callee, arguments, keywords))

    def build(self, value: Value) -> str:
        match value:
            case Stream(routine, arguments, as_object):
                if is_ours(routine.origin) or SOURCE in arguments:
                    arguments = {name: self.begun(name, each) for name, each in arguments.items()}
                made = (
                    self.inline(as_object, arguments)
                    if as_object
                    else self.invoke(routine, arguments)
                )
                return self.word(made)
            case Routine(closure=(_, closure)):
                return self.word(closure)
            case Routine(scope=scope) if scope:
                return self.word(self.enclose(value)[1])
            case Bound(Known(function), Known(receiver)) if not is_ours(inspect.unwrap(function)):
                return self.constant(MethodType(function, receiver))
            case Bound(Known(function), receiver) if is_ours(inspect.unwrap(function)):
                shape = words.header(words.METHOD, 0, self.module.method_number(function.__name__))
                return self.new_object(shape, [self.word(receiver)])
        return self.blocked(
            "super(), or a method of it, is not compiled as a value", "call the method at once"
        ).text

    def begun(self, name: str, value: Value) -> Value:
        is_needed = name in _GONE_THROUGH and not isinstance(value, Stream)
        return self.runtime(iteration.begin_loop, value) if is_needed else value


def _key(function: Any) -> Any:
    """`dict.fromkeys` is a new object each time, but always an equal one."""
    return function if isinstance(function, Hashable) and callable(function) else None
