"""Setting attributes, and asking for one by a name that may be known only when the code runs."""

import enum
import inspect
from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from ...libraries import is_library
from .. import classes, words
from ..classes import Layout
from ..library import syntax
from ..runtime import core
from ..world import is_singleton
from .emitter import NONE
from .objects import MISSING, Objects, is_method, member_of
from .values import Arguments, Case, Dispatcher, Known, Value


def _name_in(value: Value) -> str | None:
    return value.value if isinstance(value, Known) and type(value.value) is str else None


def _is_record(case: Case) -> bool:
    return isinstance(case.detail, Layout) and case.detail.kind != words.DICT


def _all_names(case: Case) -> list[str]:
    if isinstance(case.detail, Known):
        thing = case.detail.value
        kinds = [*type(thing).__mro__, *(thing.__mro__ if isinstance(thing, type) else ())]
        own = getattr(thing, "__dict__", ())
    else:
        kinds, own = case.python.__mro__, getattr(case.detail, "fields", ())
    return list(dict.fromkeys([*own, *(name for kind in kinds for name in vars(kind))]))


def _likely_names(case: Case) -> list[str]:
    """Those that the user has given. Code for all the others would only take time to compile."""
    names = ["name", "value"] if issubclass(case.python, enum.Enum) else []
    if isinstance(case.detail, Known):
        names += getattr(case.detail.value, "__dict__", ())
    else:
        names += case.detail.fields
    for kind in case.python.__mro__:
        if not (is_library(kind) or kind.__module__.startswith("plyground.engine")):
            names += [name for name in vars(kind) if name[:1] + name[-1:] != "__"]
    return [name for name in dict.fromkeys(names) if name[:2] != "__" and name != "_abc_impl"]


class Reflection(Objects):
    def each_name(self, name: Value, options: Iterable[str]) -> Iterator[str]:
        """Give each option, in a block that is reached if the name is that one."""
        for option in options:
            self.unless(self.flag(self.equality(name, Known(option))), other := self.code.label())
            yield option
            self.code.begin(other)

    def look_up(self, owner: Value, name: Value, default: Value, is_test: bool = False) -> Value:
        """`getattr` with a default. A test gives True for what it need not work out."""
        fixed = _name_in(name)

        def emit(body: Reflection, case: Case, given: Arguments) -> Value:
            if fixed is not None:
                return body.attribute_or(case, given[0], fixed, given[2], is_test)
            arms = [
                body.leave_with(body.attribute_or(case, given[0], each, given[2], is_test))
                for each in body.each_name(given[1], _likely_names(case))
            ]
            body.helper(syntax.require_other_name, given[1], Known(tuple(_all_names(case))))
            return body.merge([*arms, body.leave_with(given[2])])

        def sort(case: Case) -> Hashable:
            if fixed is not None:
                return case.shape if fixed in _all_names(case) else "absent"
            return case.shape if _is_record(case) or issubclass(case.python, enum.Enum) else None

        if isinstance(owner, Known) and is_singleton(owner.value):
            place, self.place = self.place, None  # What is never asked for blocks nothing.
            result = emit(self, Case(0, type(owner.value), owner), [owner, name, default])
            self.place = place
            return result
        label = f"look_up.{self.module.serial(fixed)}.{is_test}"
        return self.dispatch(Dispatcher(label, 3, sort, emit), [owner, name, default])

    def attribute_or(
        self, case: Case, owner: Value, name: str, default: Value, is_test: bool
    ) -> Value:
        if name not in _all_names(case):
            if isinstance(case.detail, Known):
                if inspect.ismodule(case.detail.value) or hasattr(case.detail.value, name):
                    return self.hand_back()
                self.module.note_attribute(case.detail.value, name, None)
            return default
        member = member_of(case.python, name)
        is_field = _is_record(case) and name in case.detail.fields
        if is_test and not is_field and (member is MISSING or is_method(member)):
            return Known(True)
        return self.bound_by_name(self.attribute_in(case, owner, name), name)

    def set_named(self, owner: Value, name: Value, value: Value, even_frozen: bool) -> Value:
        """`setattr`."""
        if (fixed := _name_in(name)) is not None or isinstance(owner, Known):
            self.set_attribute(owner, fixed or "that is named here", value, even_frozen)
            return NONE

        def emit(body: Reflection, case: Case, given: Arguments) -> Value:
            arms = []
            for each in body.each_name(given[1], case.detail.fields):
                body.set_attribute(given[0], each, given[2], even_frozen)
                arms.append(body.leave_with(NONE))
            return body.merge([*arms, body.leave_with(body.hand_back())])

        dispatcher = Dispatcher(
            f"set_named.{even_frozen}", 3, lambda case: _is_record(case) and case.shape, emit
        )
        return self.dispatch(dispatcher, [owner, name, value])

    def set_attribute(
        self, owner: Value, name: str, value: Value, even_frozen: bool = False
    ) -> None:
        if isinstance(owner, Known):
            self.refuse_change(f"the attribute {name} of {type(owner.value).__name__}")
            return

        def setter(case: Case) -> Any:
            return getattr(member_of(case.python, name), "fset", None)

        def sort(case: Case) -> Hashable:
            if not _is_record(case) or case.detail.kind != words.OBJECT:
                return None
            may_change = even_frozen or not classes.is_frozen(case.python)
            return may_change and (name in case.detail.fields or setter(case)) and case.shape

        def emit(body: Reflection, case: Case, given: Arguments) -> Value:
            if setter(case):
                return body.call(Known(setter(case)), given)
            body.runtime(core.require_fresh, given[0])
            place = case.detail.first + case.detail.fields.index(name)
            body.code.write(body.word(given[0]), place, body.word(given[1]))
            return NONE

        self.dispatch(Dispatcher(f"set.{name}.{even_frozen}", 2, sort, emit), [owner, value])
