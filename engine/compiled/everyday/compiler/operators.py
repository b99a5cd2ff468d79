"""Arithmetic, comparisons and subscripts, on values that have been worked out."""

import ast
import enum
import operator
from types import UnionType
from typing import Any

from ..library import syntax
from ..runtime import comparing, items, numbers, operators
from ..world import immediate, is_singleton
from .emitter import Emitter
from .values import (
    Bound,
    Flag,
    Known,
    Packed,
    Routine,
    Stream,
    Value,
    Word,
    items_in,
)

BINARY: dict[type, tuple[Any, Any, int]] = {
    ast.Add: (operator.add, operators.add, numbers.ADD),
    ast.Sub: (operator.sub, operators.subtract, numbers.SUBTRACT),
    ast.Mult: (operator.mul, operators.multiply, numbers.MULTIPLY),
    ast.Div: (operator.truediv, operators.divide, numbers.DIVIDE),
    ast.FloorDiv: (operator.floordiv, operators.floor_divide, numbers.FLOOR_DIVIDE),
    ast.Mod: (operator.mod, operators.modulo, numbers.MODULO),
    ast.Pow: (operator.pow, operators.power, numbers.POWER),
    ast.BitAnd: (operator.and_, operators.bitwise_and, numbers.AND),
    ast.BitOr: (operator.or_, operators.bitwise_or, numbers.OR),
    ast.BitXor: (operator.xor, operators.bitwise_xor, numbers.XOR),
    ast.LShift: (operator.lshift, operators.shift_up, numbers.UP),
    ast.RShift: (operator.rshift, operators.shift_down, numbers.DOWN),
}
"""Each operator in Python, in the runtime, and as the runtime numbers it."""


def is_number(value: Value) -> bool:
    return isinstance(value, Known) and type(value.value) in (int, float)


def _is_unique(value: Value) -> bool:
    """Whether there is just one such object, as with None or a member of an enum."""
    return isinstance(value, Known) and (is_singleton(value.value) or type(value.value) is bool)


def _is_type(value: Any) -> bool:
    return isinstance(value, type | UnionType | None)


class Operators(Emitter):
    def percent(self, template: str, values: Value) -> Value:
        raise NotImplementedError

    def binary(self, sign: ast.operator, left: Value, right: Value) -> Value:
        if type(sign) not in BINARY:
            return self.blocked("the operator @ is not compiled", "write the sum as a loop")
        in_python, in_runtime, number = BINARY[type(sign)]
        if isinstance(left, Known) and type(left.value) is str and number == numbers.MODULO:
            return self.percent(left.value, right)
        if isinstance(left, Known) and isinstance(right, Known):
            a, b = left.value, right.value
            are_types = number == numbers.OR and _is_type(a) and _is_type(b) and a is not b
            is_cheap = type(a) is int and type(b) is int and 0 <= a < 2**64 and 0 < b < 256
            if are_types or is_cheap:
                return Known(in_python(a, b))
        return self.runtime(in_runtime, left, right)

    def in_place(self, sign: ast.operator, left: Value, right: Value) -> Value:
        left, right = Word(self.word(left)), self.settled(right)
        number = Known(BINARY.get(type(sign), (0, 0, -1))[2])
        return self.choose(
            self.flag(self.runtime(operators.is_changeable, left)),
            lambda: self.runtime(operators.change_in_place, left, number, right),
            lambda: self.binary(sign, left, right),
        )

    def unary(self, sign: ast.unaryop, value: Value) -> Value:
        match sign:
            case ast.Not():
                return self.negation(value)
            case ast.USub() if isinstance(value, Known) and is_number(value):
                return Known(-value.value)
            case ast.USub():
                return self.runtime(operators.negate, value)
            case ast.Invert():
                return self.runtime(operators.invert, value)
        return self.helper(syntax.positive, value)

    def compare(self, sign: ast.cmpop, left: Value, right: Value) -> Value:
        match sign:
            case ast.Eq():
                return self.equality(left, right)
            case ast.Is():
                return self.identity(left, right)
            case ast.In():
                return self.membership(left, right)
            case ast.NotEq() | ast.IsNot() | ast.NotIn():
                opposite = {ast.NotEq: ast.Eq, ast.IsNot: ast.Is, ast.NotIn: ast.In}[type(sign)]
                return self.negation(self.compare(opposite(), left, right))
        function = operators.less if isinstance(sign, ast.Lt | ast.Gt) else operators.at_most
        operands = (left, right) if isinstance(sign, ast.Lt | ast.LtE) else (right, left)
        return self.runtime(function, *operands)

    def equality(self, left: Value, right: Value) -> Value:
        known = [side.value for side in (left, right) if isinstance(side, Known)]
        if len(known) == 2 and all(map(immediate, known)):
            return Known(known[0] == known[1])
        ours, theirs = items_in(left), items_in(right)
        if ours and theirs and len(ours) == len(theirs):
            first = self.equality(ours[0], theirs[0])
            if len(ours) == 1:
                return first
            rest = Packed(tuple(ours[1:])), Packed(tuple(theirs[1:]))
            return self.choose(self.flag(first), lambda: self.equality(*rest), lambda: Known(False))
        return self.runtime(comparing.equal, left, right)

    def identity(self, left: Value, right: Value) -> Value:
        if isinstance(right, Known) and isinstance(left, Routine | Bound | Stream | Packed):
            return Known(False)
        if isinstance(left, Known) and isinstance(right, Known):
            if left.value is right.value or _is_unique(left) or _is_unique(right):
                return Known(left.value is right.value)
        elif _is_unique(left) or _is_unique(right):
            return Flag(self.code.get(f"icmp eq i64 {self.word(left)}, {self.word(right)}"))
        return self.runtime(operators.identical, left, right)

    def membership(self, item: Value, source: Value) -> Value:
        if isinstance(source, Known) and isinstance(source.value, enum.EnumType):
            return self.helper(syntax.is_in_enum, item, source)
        options = items_in(source)
        if options is None or len(options) > 4:
            return self.runtime(items.contains, source, item)
        if not options:
            return Known(False)
        rest = Packed(tuple(options[1:]))
        found = self.flag(self.equality(options[0], item))
        return self.choose(found, lambda: Known(True), lambda: self.membership(item, rest))

    def iterable(self, source: Value) -> Value:
        """An enum's class is a collection too."""
        if isinstance(source, Known) and isinstance(source.value, enum.EnumType):
            return Known(tuple(source.value))  # pyright: ignore
        return source

    def item(self, source: Value, key: Value) -> Value:
        if isinstance(source, Known) and isinstance(source.value, enum.EnumType):
            source = Known(dict(source.value.__members__))
        listed = items_in(source) or []
        if isinstance(key, Known) and type(key.value) is int and 0 <= key.value < len(listed):
            return listed[key.value]
        return self.runtime(items.get_item, source, key)
