"""What a call does, for each sort of thing that can be called."""

import dataclasses
import enum
import functools
import inspect
import operator
import typing
from collections.abc import Hashable
from dataclasses import replace
from types import BuiltinFunctionType, MethodDescriptorType, MethodType, WrapperDescriptorType
from typing import Any

from ...libraries import is_library
from .. import classes, lowlevel, words
from ..library import FUNCTIONS, LOOPS, syntax
from ..library.catalogue import is_counted, is_lazy
from ..refusal import Blocker, Refusal
from .emitter import NONE, is_ours
from .expressions import items_in
from .functions import routine_of
from .objects import REPLACE, Objects
from .values import (
    Arguments,
    Bound,
    Case,
    Dispatcher,
    Enclosure,
    Keywords,
    Known,
    NeedsCount,
    Packed,
    Routine,
    Spread,
    Stream,
    Super,
    Value,
    Word,
)

_ADVICE = {
    "random": "let chance decide: give a state to_move = CHANCE, and list the outcomes",
    "numpy": "keep the board in a tuple, or a tuple of tuples",
    "print": "take it out once the rules work",
    "hash": "leave hashing to Python's own types",
}


class Calls(Objects):
    def call(self, callee: Value, arguments: Arguments, keywords: Keywords | None = None) -> Value:
        keywords = keywords or {}
        match callee:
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
        if function is dataclasses.replace and arguments:
            return self.call_method(arguments[0], REPLACE, arguments[1:], keywords)
        if stand_in := FUNCTIONS.get(_key(function)):
            return self.call_library(stand_in, [*map(self.iterable, arguments)], keywords)
        if inspect.ismethod(function) and function.__name__ == "_make":
            return self.call_spread(
                Known(function.__self__), None, [Spread(self.helper(tuple, *arguments))], {}
            )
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
        if isinstance(function, enum.EnumType) and len(arguments) == 1:
            members: Any = tuple(function)
            return self.helper(
                syntax.member_with_value,
                Known(members),
                Known(tuple(m.value for m in members)),
                *arguments,
            )
        if isinstance(function, MethodDescriptorType | WrapperDescriptorType) and arguments:
            if isinstance(arguments[0], Spread):
                raise NeedsCount
            self.require_word(
                self.convert(self.is_instance(arguments[0], function.__objclass__), "bool")
            )
            return self.call_method(arguments[0], function.__name__, arguments[1:], keywords)
        if isinstance(function, BuiltinFunctionType) and type(function.__self__) in (
            str,
            dict,
            tuple,
            list,
            set,
            frozenset,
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
        advice = _ADVICE.get(package) or _ADVICE.get(name, "write it out in a function of your own")
        return self.blocked(
            f"{'' if package == 'builtins' else package + '.'}{name} is not compiled", advice
        )

    def call_library(self, function: Any, arguments: Arguments, keywords: Keywords) -> Value:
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
        if keywords or function.cache_parameters()["typed"]:
            return self.call(Known(inner), arguments, keywords)
        if any(isinstance(each, Spread) for each in arguments):
            raise NeedsCount
        given = Packed(
            tuple(each if isinstance(each, Known) else Word(self.word(each)) for each in arguments)
        )
        key = Packed((Known(self.module.serial(inner)), *given.items))
        return self.helper(syntax.cached, Known(inner), key, given)

    def special(self, function: Any, arguments: Arguments) -> Value | None:
        """The built-ins that ask about their arguments as the compiler knows them."""
        match arguments:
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
            case [subject, Known(str(name)), value] if function is object.__setattr__:
                self.set_attribute(subject, name, value, even_frozen=True)
                return NONE
            case [value, Known(str()) as how] if function is format:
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
        dispatcher = Dispatcher(
            f"isinstance.{self.module.serial(kinds)}",
            1,
            lambda case: 1 + issubclass(case.python, kinds),
            lambda _body, case, _given: Known(issubclass(case.python, kinds)),
            returns="bool",
        )
        return self.dispatch(dispatcher, [subject])

    def call_unknown(self, callee: Value, arguments: Arguments, keywords: Keywords) -> Value:
        if any(isinstance(each, Spread) for each in arguments):
            raise NeedsCount
        count, names = len(arguments), list(keywords)

        def sort(case: Case) -> Hashable:
            is_callable = isinstance(case.detail, Enclosure | str) or (
                callable(case.detail.value)
                if isinstance(case.detail, Known)
                else classes.own_method(case.python, "__call__")
            )
            return case.shape if is_callable else None

        def emit(body: Calls, case: Case, given: Arguments) -> Value:
            passed, named = given[1 : 1 + count], dict(zip(names, given[1 + count :], strict=True))
            if isinstance(case.detail, Enclosure):
                return body.call(body.closure_routine(case.detail, given[0]), passed, named)
            if isinstance(case.detail, str):
                receiver = Word(body.code.read(body.word(given[0]), 1))
                return body.call_method(receiver, case.detail, passed, named)
            if isinstance(case.detail, Known):
                return body.call(case.detail, passed, named)
            return body.call_method(given[0], "__call__", passed, named)

        dispatcher = Dispatcher(
            ".".join(["call", str(count), *names]), 1 + count + len(names), sort, emit
        )
        return self.dispatch(dispatcher, [callee, *arguments, *keywords.values()])

    def build(self, value: Value) -> str:
        match value:
            case Stream(routine, arguments, as_object):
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
            case Bound(Known(function), receiver):
                shape = words.header(words.METHOD, 0, self.module.method_number(function.__name__))
                return self.new_object(shape, [self.word(receiver)])
        return self.blocked("this value is not compiled", "call it where it is made").text


def _key(function: Any) -> Any:
    """`dict.fromkeys` is a new object each time, but always an equal one."""
    return function if isinstance(function, Hashable) and callable(function) else None
