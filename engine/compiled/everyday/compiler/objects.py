"""Attributes, methods and classes.

Where the compiler knows an object, it looks the name up now. Elsewhere it calls a *dispatcher*:
a switch on the object's shape, with a case for each class of the game that has that name.
"""

import dataclasses
import enum
import functools
import inspect
import sys
from collections.abc import Callable, Hashable
from types import MappingProxyType, ModuleType
from typing import Any

from .. import classes, words
from ..classes import Layout
from ..library import METHODS, syntax
from ..refusal import Blocker, Refusal
from ..world import KINDS, is_singleton
from .arguments import CHECK_THE_CALL, MORE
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
WRITE_IT_OUT = "write it out in a function of your own"
_OF_RECORDS = ("_replace", "_asdict", REPLACE)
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
    if isinstance(case.detail, Layout) and (name in case.detail.fields or name in _OF_RECORDS):
        return case.shape
    member = member_of(case.python, name)
    if name == "__class__" or isinstance(member, classmethod):
        return case.python
    return None if member is MISSING else id(member)


def _not_found(name: str) -> tuple[str, str]:
    owners = [kind.__name__ for kind in (*KINDS, bytes) if hasattr(kind, name)]
    array = getattr(sys.modules.get("numpy"), "ndarray", None)
    if owners:
        return f"{owners[0]}.{name} is not compiled", WRITE_IT_OUT
    if array and hasattr(array, name):
        return f"NumPy's .{name} is not compiled", classes.foreign(array).advice
    return f"no value that is compiled has a .{name}", f"mend its spelling, or {classes.AS_PLAIN}"


class Objects(Functions):
    def dispatch(self, dispatcher: Dispatcher, arguments: Arguments, name: str = "") -> Value:
        """`name` is that of an attribute, to complain of if no class turns out to have it."""
        complaint = Blocker(self.place, *_not_found(name)) if name and self.place else None
        given = [f"i64 {self.word(argument)}" for argument in arguments]
        called = self.code.call(self.module.dispatcher(dispatcher, complaint), given)
        return self.from_raw(called, dispatcher.returns)

    def dispatch_call(
        self,
        label: str,
        sort: Callable[[Case], Hashable],
        call: Callable[[Any, Case, Value, Arguments, Keywords], Value],
        given: tuple[Value, Arguments, Keywords],
        name: str = "",
    ) -> Value:
        """Pass a call's arguments through a dispatcher. With `*items` they go as one tuple."""
        subject, arguments, keywords = given
        is_spread = any(isinstance(each, Spread) for each in arguments)
        arguments, names = [self.all_of(arguments)] if is_spread else arguments, list(keywords)
        count = len(arguments)

        def emit(body: Objects, case: Case, words: Arguments) -> Value:
            named = dict(zip(names, words[1 + count :], strict=True))
            return body.with_any_count(
                [Spread(words[1])] if is_spread else words[1 : 1 + count],
                lambda passed: call(body, case, words[0], passed, named),
            )

        label = ".".join([label, "*" if is_spread else str(count), *names])
        dispatcher = Dispatcher(label, 1 + count + len(names), sort, emit)
        return self.dispatch(dispatcher, [subject, *arguments, *keywords.values()], name)

    # Reading.

    def attribute(self, owner: Value, name: str) -> Value:
        if isinstance(owner, Known):
            return self.known_attribute(owner, name)
        if isinstance(owner, Super):
            return self.inherited(owner, name)

        def emit(body: Objects, case: Case, given: Arguments) -> Value:
            return body.bound_by_name(body.attribute_in(case, given[0], name), name)

        dispatcher = Dispatcher(f"get.{name}", 1, lambda case: _sort_by_member(case, name), emit)
        return self.dispatch(dispatcher, [owner], name)

    def bound_by_name(self, found: Value, name: str) -> Value:
        """A method that is not called at once becomes an object."""
        if not isinstance(found, Bound) or isinstance(found.receiver, Known):
            return found
        shape = words.header(words.METHOD, 0, self.module.method_number(name))
        return Word(self.new_object(shape, [self.word(found.receiver)]))

    def attribute_in(self, case: Case, owner: Value, name: str) -> Value:
        if isinstance(case.detail, Known):
            return self.known_attribute(case.detail, name)
        if isinstance(case.detail, Layout) and name in case.detail.fields:
            word = self.code.read(
                self.word(owner), case.detail.first + case.detail.fields.index(name)
            )
            shared = member_of(case.python, name)
            is_declared = name in getattr(case.python, "__dataclass_fields__", ())
            if not (is_declared or shared is MISSING or hasattr(type(shared), "__get__")):
                is_set = self.code.get(f"icmp ne i64 {word}, 0")
                return self.choose(is_set, lambda: Word(word), lambda: Known(shared))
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
            if not (classes.is_frozen(kind) or issubclass(kind, tuple)):
                what = (
                    f"the cached_property {name} is not compiled, as a {kind.__name__} can change"
                )
                return self.blocked(what, "use @property, or a frozen dataclass")
            return self.call(Known(member.func), [owner])
        if isinstance(member, classmethod):
            return Bound(Known(member.__func__), Known(kind))
        if isinstance(member, staticmethod):
            return Known(member.__func__)
        if member is MISSING or hasattr(type(member), "__get__"):
            if kind.__module__ == "numpy":
                return self.refused(classes.foreign(kind))
            return self.blocked(f"{kind.__name__}.{name} is not compiled", WRITE_IT_OUT)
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
        if isinstance(value, MappingProxyType) and name == "__members__":
            return Known(dict(value))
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
        if isinstance(owner.receiver, Known):
            receiver = owner.receiver.value
            kind = receiver if isinstance(receiver, type) else type(receiver)
            if owner.owner not in kind.__mro__:
                return self.hand_back()
        elif isinstance(member_of(kind, name, kind), classmethod):
            return self.blocked("super() is not compiled for this classmethod", "name the class")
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
        if isinstance(receiver, Known):
            return self.known_method(receiver, name, arguments, keywords)
        if isinstance(receiver, Super):
            return self.call(self.attribute(receiver, name), arguments, keywords)

        def call(
            body: Objects, case: Case, this: Value, passed: Arguments, named: Keywords
        ) -> Value:
            if isinstance(case.detail, Known):
                return body.known_method(case.detail, name, passed, named)
            if name in _OF_RECORDS and not classes.own_method(case.python, name):
                return body.hand_back() if passed else body.record_method(case, this, name, named)
            return body.call(body.attribute_in(case, this, name), passed, named)

        given = receiver, arguments, keywords
        sort = functools.partial(_sort_by_member, name=name)
        return self.dispatch_call(f"method.{name}", sort, call, given, name)

    def known_method(
        self, receiver: Known, name: str, arguments: Arguments, keywords: Keywords
    ) -> Value:
        thing = receiver.value
        if type(thing) is str and name == "format":
            if any(isinstance(each, Spread) for each in arguments):
                raise NeedsCount(thing.count("{"))
            return self.format_method(thing, arguments, keywords)
        if name in _AS_TEXT and (thing is None or isinstance(thing, enum.Enum)):
            if not any(classes.own_method(type(thing), each) for each in _AS_TEXT):
                return Known(_AS_TEXT[name](thing))
            if name == "__format__" and not classes.own_method(type(thing), name):
                return (
                    self.hand_back() if isinstance(thing, int | str) else self.helper(str, receiver)
                )
        if name in _OF_RECORDS:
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
        is_record = layout.kind == words.TUPLE or hasattr(kind, "__dataclass_fields__")
        if initialiser or not is_record:
            made = self.assembled(shape, {})
            self.call(
                Known(initialiser or syntax.nothing),
                [made] * bool(initialiser) + arguments,
                keywords,
            )
            return made
        signature = inspect.signature(kind)
        if any(isinstance(each, Spread) for each in arguments):
            raise NeedsCount(len(signature.parameters))
        if MORE in keywords:
            unbound = list(signature.parameters)[len(arguments) :]
            keywords = self.spelled_out(keywords, unbound, self.defaults(kind, keywords))
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError:
            return self.blocked(f"{kind.__name__} does not take these arguments", CHECK_THE_CALL)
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

    def record_method(self, case: Case, old: Value, name: str, changes: Keywords) -> Value:
        """`_replace`, `_asdict` and `dataclasses.replace`."""
        layout = case.detail
        if name == REPLACE and dataclasses.is_dataclass(layout.python):
            names = [field.name for field in dataclasses.fields(layout.python) if field.init]
        elif name != REPLACE and layout.kind == words.TUPLE:
            names = list(layout.fields)
        else:
            return self.hand_back()
        kept = {each: self.attribute_in(case, old, each) for each in names if each not in changes}
        if name == "_asdict":
            return self.hand_back() if changes else self.table_of(kept)
        return self.construct(layout.python, [], kept | self.spelled_out(changes, names, kept))


def _descendants(kind: type) -> list[type]:
    return [each for child in type.__subclasses__(kind) for each in (child, *_descendants(child))]
