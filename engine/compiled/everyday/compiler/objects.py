"""Attributes, methods and classes.

Where the compiler knows an object, it looks the name up now. Elsewhere it calls a *dispatcher*:
a switch on the object's shape, with a case for each class of the game that has that name.
"""

import dataclasses
import enum
import functools
import inspect
from collections.abc import Hashable
from types import ModuleType
from typing import Any

from .. import classes, words
from ..classes import Layout
from ..library import METHODS, syntax
from ..refusal import Blocker, Refusal
from ..runtime import core
from ..world import is_singleton
from .emitter import NONE
from .functions import Functions
from .values import (
    Arguments,
    Bound,
    Case,
    Dispatcher,
    Keywords,
    Known,
    NeedsCount,
    Spread,
    Super,
    Value,
    Word,
)

MISSING: Any = object()
REPLACE = "dataclasses.replace"
"""It is compiled as a method with this name."""
_AS_TEXT = {"__str__": str, "__repr__": repr, "__format__": format}


def member_of(kind: type, name: str, after: type | None = None) -> Any:
    """What a class has under a name. For a built-in type that is the library's method."""
    order = kind.__mro__
    for base in order[order.index(after) + 1 :] if after else order:
        if name in METHODS.get(base, {}):
            return METHODS[base][name]
        if name in vars(base) and not (
            base.__module__ == "builtins" and name in ("__str__", "__format__")
        ):
            member = vars(base)[name]
            return MISSING if base.__module__ in ("builtins", "collections") else member
    return MISSING


def is_method(member: Any) -> bool:
    return inspect.isfunction(member) or hasattr(member, "cache_info")


def _sort_by_member(case: Case, name: str) -> Hashable:
    if isinstance(case.detail, Known):
        has_it = inspect.getattr_static(case.detail.value, name, MISSING) is not MISSING
        return case.shape if has_it else None
    if isinstance(case.detail, Layout) and (
        name in case.detail.fields or name in ("_replace", REPLACE)
    ):
        return case.shape
    member = member_of(case.python, name)
    if name == "__class__" or isinstance(member, classmethod):
        return case.python
    return None if member is MISSING else id(member)


class Objects(Functions):
    def dispatch(self, dispatcher: Dispatcher, arguments: Arguments, missing: str = "") -> Value:
        advice = "use the methods of Python's own types, or of your own classes"
        complaint = Blocker(self.place, missing, advice) if missing and self.place else None
        given = [f"i64 {self.word(argument)}" for argument in arguments]
        called = self.code.call(self.module.dispatcher(dispatcher, complaint), given)
        return self.from_raw(called, dispatcher.returns)

    # Reading.

    def attribute(self, owner: Value, name: str) -> Value:
        if isinstance(owner, Known):
            return self.known_attribute(owner, name)
        if isinstance(owner, Super):
            return self.inherited(owner, name)

        def emit(body: Objects, case: Case, given: Arguments) -> Value:
            found = body.attribute_in(case, given[0], name)
            if isinstance(found, Bound) and not isinstance(found.receiver, Known):
                shape = words.header(words.METHOD, 0, body.module.method_number(name))
                return Word(body.new_object(shape, [body.word(given[0])]))
            return found

        dispatcher = Dispatcher(f"get.{name}", 1, lambda case: _sort_by_member(case, name), emit)
        return self.dispatch(dispatcher, [owner], f"the attribute {name} is not compiled")

    def attribute_in(self, case: Case, owner: Value, name: str) -> Value:
        if isinstance(case.detail, Known):
            return self.known_attribute(case.detail, name)
        if isinstance(case.detail, Layout) and name in case.detail.fields:
            word = self.code.read(
                self.word(owner), case.detail.first + case.detail.fields.index(name)
            )
            if case.detail.kind == words.OBJECT:
                self.require_word(word)
            return Word(word)
        return self.from_class(case.python, member_of(case.python, name), owner, name)

    def from_class(self, kind: type, member: Any, owner: Value, name: str) -> Value:
        if name == "__class__":
            return Known(kind)
        if is_method(member):
            return Bound(Known(member), owner)
        if isinstance(member, property | enum.property):
            return self.call(Known(member.fget), [owner])
        if isinstance(member, functools.cached_property):
            return self.call(Known(member.func), [owner])
        if isinstance(member, classmethod):
            return Bound(Known(member.__func__), Known(kind))
        if isinstance(member, staticmethod):
            return Known(member.__func__)
        if member is MISSING or hasattr(type(member), "__get__"):
            if kind.__module__ == "numpy":
                return self.refused(classes.foreign(kind))
            return self.blocked(f"{kind.__name__}.{name} is not compiled", "do without it")
        return Known(member)

    def known_attribute(self, owner: Known, name: str) -> Value:
        thing = owner.value
        member = member_of(type(thing), name)
        is_data = (
            isinstance(thing, ModuleType | type)
            or name in getattr(thing, "__dict__", ())
            or name in getattr(thing, "_fields", ())
            or isinstance(member, functools.cached_property)
            or inspect.ismemberdescriptor(member)
            or (isinstance(thing, enum.Enum) and name in ("name", "value"))
        )
        if not is_data:
            return self.from_class(type(thing), member, owner, name)
        try:
            value = getattr(thing, name)
        except Exception:  # Python will raise it again, if the rules get here.
            return self.hand_back()
        if isinstance(thing, ModuleType | type | enum.Enum) or not is_singleton(thing):
            return Known(value)
        # A game's options and tables stay out of its code, which then serves for all of them.
        self.module.note_attribute(thing, name, value)
        is_code = (
            is_singleton(value) or isinstance(value, bool) or (type(value) is str and "%" in value)
        )
        return Known(value) if is_code else Word(self.constant(value, is_data=True))

    def inherited(self, owner: Super, name: str) -> Value:
        kind = owner.owner
        if isinstance(owner.receiver, Known) and isinstance(owner.receiver.value, kind):
            kind = type(owner.receiver.value)
        elif any(len(child.__bases__) > 1 for child in _descendants(kind)):
            return self.blocked("super() is not compiled with several bases", "name the class")
        if name == "__init__" and not any(name in vars(base) for base in kind.__mro__[1:-1]):
            return Known(syntax.nothing)
        return self.from_class(kind, member_of(kind, name, owner.owner), owner.receiver, name)

    def refused(self, refusal: Refusal) -> Value:
        return self.blocked(refusal.what, refusal.advice)

    # Methods.

    def call_method(
        self, receiver: Value, name: str, arguments: Arguments, keywords: Keywords
    ) -> Value:
        has_spread = any(isinstance(each, Spread) for each in arguments)
        if isinstance(receiver, Known):
            return self.known_method(receiver, name, arguments, keywords)
        if isinstance(receiver, Super):
            return self.call(self.attribute(receiver, name), arguments, keywords)
        if has_spread:
            raise NeedsCount
        count, names = len(arguments), list(keywords)

        def emit(body: Objects, case: Case, given: Arguments) -> Value:
            passed, named = given[1 : 1 + count], dict(zip(names, given[1 + count :], strict=True))
            if isinstance(case.detail, Known):
                return body.known_method(case.detail, name, passed, named)
            if name in ("_replace", REPLACE) and not classes.own_method(case.python, name):
                return (
                    body.replaced(case.detail, given[0], name, named)
                    if not passed
                    else body.hand_back()
                )
            return body.call(body.attribute_in(case, given[0], name), passed, named)

        label = ".".join(["method", name, str(count), *names])
        dispatcher = Dispatcher(
            label, 1 + count + len(names), lambda c: _sort_by_member(c, name), emit
        )
        everything = [receiver, *arguments, *keywords.values()]
        return self.dispatch(dispatcher, everything, f"the method {name} is not compiled")

    def known_method(
        self, receiver: Known, name: str, arguments: Arguments, keywords: Keywords
    ) -> Value:
        thing = receiver.value
        if type(thing) is str and name == "format":
            if any(isinstance(each, Spread) for each in arguments):
                raise NeedsCount
            return self.format_method(thing, arguments, keywords)
        if name in _AS_TEXT and (thing is None or isinstance(thing, enum.Enum)):
            if not any(classes.own_method(type(thing), each) for each in _AS_TEXT):
                return Known(_AS_TEXT[name](thing))
            if name == "__format__" and not classes.own_method(type(thing), name):
                return (
                    self.hand_back() if isinstance(thing, int | str) else self.helper(str, receiver)
                )
        if name in ("_replace", REPLACE):
            return self.call_method(Word(self.word(receiver)), name, arguments, keywords)
        method = self.attribute(receiver, name)
        if thing is self.module.mover and name == "next_states" and len(arguments) == 1:
            return self.helper(syntax.remembered_next_states, method, arguments[0])
        return self.call(method, arguments, keywords)

    # Making and changing.

    def construct(self, kind: Any, arguments: Arguments, keywords: Keywords) -> Value:
        try:
            shape = self.world.shape_of(kind)
        except Refusal as refusal:
            return self.refused(refusal)
        layout = self.world.layouts[shape]
        initialiser = classes.own_method(kind, "__init__")
        if initialiser or not (layout.kind == words.TUPLE or dataclasses.is_dataclass(kind)):
            if any(isinstance(each, Spread) for each in arguments):
                raise NeedsCount
            made = self.assembled(shape, {})
            self.call(
                Known(initialiser or syntax.nothing),
                [made] * bool(initialiser) + arguments,
                keywords,
            )
            return made
        signature = inspect.signature(kind)
        if any(isinstance(each, Spread) for each in arguments):
            least = sum(each.default is each.empty for each in signature.parameters.values())
            raise NeedsCount(range(max(0, least - len(keywords)), len(signature.parameters) + 1))
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError:
            return self.blocked(f"{kind.__name__} does not take these arguments", "check the call")
        if given.keys() - set(layout.fields):
            return self.blocked("an InitVar is not compiled", "make it a field")
        made = self.assembled(shape, self.defaults(kind, given) | given)
        if layout.kind == words.OBJECT and hasattr(kind, "__post_init__"):
            self.call(Known(kind.__post_init__), [made])
        return made

    def defaults(self, kind: Any, given: Keywords) -> Keywords:
        if not dataclasses.is_dataclass(kind):
            return {name: Known(value) for name, value in kind._field_defaults.items()}
        found: Keywords = {}
        for field in dataclasses.fields(kind):
            if field.default is not dataclasses.MISSING:
                found[field.name] = Known(field.default)
            elif field.default_factory is not dataclasses.MISSING and field.name not in given:
                found[field.name] = self.call(Known(field.default_factory), [])
        return found

    def assembled(self, shape: int, fields: Keywords) -> Word:
        layout = self.world.layouts[shape]
        contents = [self.word(fields[name]) if name in fields else 0 for name in layout.fields]
        traits = [layout.traits] if layout.kind == words.OBJECT else []
        return Word(self.new_object(words.header(shape, len(contents)), [*traits, *contents]))

    def replaced(self, layout: Layout, old: Value, name: str, changes: Keywords) -> Value:
        if name == REPLACE and dataclasses.is_dataclass(layout.python):
            names = [field.name for field in dataclasses.fields(layout.python) if field.init]
        elif name != REPLACE and layout.kind == words.TUPLE:
            names = layout.fields
        else:
            return self.hand_back()
        case = Case(0, layout.python, layout)
        kept = {each: self.attribute_in(case, old, each) for each in names if each not in changes}
        return self.construct(layout.python, [], kept | changes)

    def set_attribute(
        self, owner: Value, name: str, value: Value, even_frozen: bool = False
    ) -> None:
        if isinstance(owner, Known):
            self.refuse_change(f"the attribute {name} of {type(owner.value).__name__}")
            return

        def sort(case: Case) -> Hashable:
            layout = case.detail
            if not (
                isinstance(layout, Layout) and layout.kind == words.OBJECT and name in layout.fields
            ):
                return None
            is_frozen = getattr(getattr(case.python, "__dataclass_params__", None), "frozen", False)
            has_setter = isinstance(member_of(case.python, name), property)
            return case.shape if (even_frozen or not is_frozen) and not has_setter else None

        def emit(body: Objects, case: Case, given: Arguments) -> Value:
            body.runtime(core.require_fresh, given[0])
            place = case.detail.first + case.detail.fields.index(name)
            body.code.write(body.word(given[0]), place, body.word(given[1]))
            return NONE

        self.dispatch(Dispatcher(f"set.{name}.{even_frozen}", 2, sort, emit), [owner, value])


def _descendants(kind: type) -> list[type]:
    return [each for child in type.__subclasses__(kind) for each in (child, *_descendants(child))]
