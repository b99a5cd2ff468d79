"""Operators, displays, subscripts and comprehensions."""

import ast
import enum
import operator
from typing import Any

from .. import words
from ..library import syntax
from ..runtime import comparing, dicts, iteration, numbers, operators, sequences, sets
from ..source import SOURCE, Comprehension, FunctionNode, codes_in, definition_of, generator_for
from ..world import immediate
from .emitter import NONE, Emitter
from .values import (
    Arguments,
    Bound,
    Flag,
    Keywords,
    Known,
    NeedsCount,
    Packed,
    Routine,
    Scope,
    Spread,
    Stream,
    Value,
    Word,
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

_COLLECTORS = {ast.ListComp: list, ast.SetComp: set, ast.DictComp: dict}


def is_number(value: Value) -> bool:
    return isinstance(value, Known) and type(value.value) in (int, float)


def items_in(value: Value) -> list[Value] | None:
    """The items of a tuple, if the compiler can count them."""
    if isinstance(value, Known) and type(value.value) is tuple:
        return [Known(item) for item in value.value]
    return list(value.items) if isinstance(value, Packed) else None


def packed(items: Arguments) -> Value:
    known = [item.value for item in items if isinstance(item, Known)]
    return Known(tuple(known)) if len(known) == len(items) else Packed(tuple(items))


class Expressions(Emitter):
    def evaluate(self, scope: Scope, node: ast.expr) -> Value:
        def of(part: ast.expr | None) -> Value:
            return self.evaluate(scope, part) if part else NONE

        match node:
            case ast.Constant(constant):
                return Known(constant)
            case ast.Name(name):
                return self.load(scope, name)
            case ast.NamedExpr(ast.Name(name), inner):
                self.store(scope, name, of(inner))
                return self.load(scope, name)
            case ast.Attribute(owner, name):
                return self.attribute(of(owner), name)
            case ast.Subscript(source, ast.Slice(start, stop, None)):
                return self.runtime(sequences.get_slice, of(source), of(start), of(stop))
            case ast.Subscript(source, ast.Slice(start, stop, step)):
                return self.runtime(
                    sequences.get_stepped_slice, *map(of, (source, start, stop, step))
                )
            case ast.Subscript(source, key):
                return self.item(of(source), of(key))
            case ast.BinOp(left, ast.BitOr(), ast.Set([key])) if not isinstance(key, ast.Starred):
                return self.helper(syntax.with_one, of(left), of(key))
            case ast.BinOp(left, sign, right):
                return self.binary(sign, of(left), of(right))
            case ast.UnaryOp(sign, inner):
                return self.unary(sign, of(inner))
            case ast.BoolOp(sign, parts):
                return self.short_circuit(scope, isinstance(sign, ast.And), parts)
            case ast.Compare(
                left, [ast.In() | ast.NotIn() as sign], [ast.BinOp(a, ast.BitOr(), b)]
            ):
                found = self.helper(syntax.is_in_union, of(left), of(a), of(b))
                return found if isinstance(sign, ast.In) else self.negation(found)
            case ast.Compare(left, signs, others):
                return self.comparisons(scope, of(left), signs, others)
            case ast.IfExp(test, then, otherwise):
                return self.choose(self.test(scope, test), lambda: of(then), lambda: of(otherwise))
            case ast.Tuple(parts) if not _has_star(parts):
                return packed([of(part) for part in parts])
            case ast.Tuple(parts):
                return self.runtime(
                    sequences.list_as, Known(words.TUPLE), self.list_display(scope, parts)
                )
            case ast.List(parts):
                return self.list_display(scope, parts)
            case ast.Set(parts):
                return self.set_display(scope, parts)
            case ast.Dict(keys, values):
                return self.dict_display(scope, keys, values)
            case ast.ListComp() | ast.SetComp() | ast.DictComp():
                return self.helper(_COLLECTORS[type(node)], self.generator(scope, node))
            case ast.GeneratorExp():
                return self.generator(scope, node)
            case ast.Lambda():
                return self.routine(scope, node)
            case ast.Call():
                return self.call_expression(scope, node)
            case ast.JoinedStr():
                return self.f_string(scope, node)
        return self.blocked(f"`{ast.unparse(node):.40}` is not compiled", "say it another way")

    def f_string(self, scope: Scope, node: ast.JoinedStr) -> Value:
        raise NotImplementedError

    def percent(self, template: str, values: Value) -> Value:
        raise NotImplementedError

    def test(self, scope: Scope, node: ast.expr) -> str:
        """Whether an expression is true. `and` and `or` need then give no value but that."""
        if isinstance(node, ast.BoolOp):
            first, *rest = node.values
            onwards = ast.BoolOp(node.op, rest) if len(rest) > 1 else rest[0]
            arms = [
                lambda: Flag(self.test(scope, onwards)),
                lambda: Known(isinstance(node.op, ast.Or)),
            ]
            order = arms if isinstance(node.op, ast.And) else arms[::-1]
            either = self.choose(self.test(scope, first), *order)
            if isinstance(either, Word):
                return self.code.get(f"icmp eq i64 {either.text}, {words.TRUE}")
            return self.flag(either)
        return self.flag(self.evaluate(scope, node))

    def short_circuit(self, scope: Scope, is_and: bool, parts: list[ast.expr]) -> Value:
        first = self.settled(self.evaluate(scope, parts[0]))
        if len(parts) == 1:
            return first
        arms = [lambda: self.short_circuit(scope, is_and, parts[1:]), lambda: first]
        return self.choose(self.flag(first), *(arms if is_and else arms[::-1]))

    def binary(self, sign: ast.operator, left: Value, right: Value) -> Value:
        if type(sign) not in BINARY:
            return self.blocked("the operator @ is not compiled", "write the sum as a loop")
        in_python, in_runtime, number = BINARY[type(sign)]
        if isinstance(left, Known) and type(left.value) is str and number == numbers.MODULO:
            return self.percent(left.value, right)
        if isinstance(left, Known) and isinstance(right, Known):
            a, b = left.value, right.value
            are_types = number == numbers.OR and isinstance(a, type | type(int | str))
            is_cheap = is_number(left) and is_number(right) and abs(b) < 256 and b > 0 <= a
            if are_types or (is_cheap and type(a) is type(b) is int and a < 2**64):
                return Known(in_python(a, b))
        return self.runtime(in_runtime, left, right)

    def in_place(self, sign: ast.operator, left: Value, right: Value) -> Value:
        left, right = Word(self.word(left)), self.settled(right)
        number = Known(BINARY.get(type(sign), (0, 0, -1))[2])
        return self.choose(
            self.flag(self.runtime(operators.is_changeable, left)),
            lambda: self.runtime(operators.change_in_place, number, left, right),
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
                return self.runtime(operators.bitwise_xor, value, Known(-1))
        return self.helper(syntax.positive, value)

    def comparisons(
        self, scope: Scope, left: Value, signs: list[ast.cmpop], others: list[ast.expr]
    ) -> Value:
        is_search = isinstance(signs[0], ast.In | ast.NotIn) and len(signs) == 1
        right = self.read_only(scope, others[0]) if is_search else self.evaluate(scope, others[0])
        result = self.compare(signs[0], self.settled(left), right := self.settled(right))
        if len(signs) == 1:
            return result
        rest = (right, signs[1:], others[1:])
        return self.choose(
            self.flag(result), lambda: self.comparisons(scope, *rest), lambda: result
        )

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
        if isinstance(left, Known) and isinstance(right, Known):
            if immediate(left.value) and immediate(right.value):
                return Known(left.value == right.value)
        ours, theirs = items_in(left), items_in(right)
        if ours and theirs and len(ours) == len(theirs):
            first = self.equality(ours[0], theirs[0])
            if len(ours) == 1:
                return first
            rest = Packed(tuple(ours[1:])), Packed(tuple(theirs[1:]))
            return self.choose(self.flag(first), lambda: self.equality(*rest), lambda: Known(False))
        return self.runtime(comparing.equal, left, right)

    def identity(self, left: Value, right: Value) -> Value:
        if isinstance(left, Known) and isinstance(right, Known):
            return Known(left.value is right.value)
        if isinstance(right, Known) and isinstance(left, Routine | Bound | Stream | Packed):
            return Known(False)
        return self.runtime(operators.identical, left, right)

    def membership(self, item: Value, source: Value) -> Value:
        items = items_in(source)
        if items is None or len(items) > 4:
            return self.runtime(operators.contains, self.iterable(source), item)
        if not items:
            return Known(False)
        rest = Packed(tuple(items[1:]))
        found = self.flag(self.equality(items[0], item))
        return self.choose(found, lambda: Known(True), lambda: self.membership(item, rest))

    def iterable(self, source: Value) -> Value:
        """An enum's class is a collection too."""
        if isinstance(source, Known) and isinstance(source.value, enum.EnumType):
            return Known(tuple(source.value))  # pyright: ignore
        return source

    def item(self, source: Value, key: Value) -> Value:
        if isinstance(source, Known) and isinstance(source.value, enum.EnumType):
            source = Known(dict(source.value.__members__))
        items = items_in(source)
        if (
            items
            and isinstance(key, Known)
            and type(key.value) is int
            and 0 <= key.value < len(items)
        ):
            return items[key.value]
        return self.runtime(operators.get_item, source, key)

    def read_only(self, scope: Scope, node: ast.expr) -> Value:
        """What a loop or an `in` looks through. A display there need not be made afresh."""
        if isinstance(node, ast.List) and not _has_star(node.elts):
            return packed([self.evaluate(scope, part) for part in node.elts])
        if isinstance(node, ast.Set) and (found := _constant_set(scope, node.elts)):
            return found
        return self.iterable(self.evaluate(scope, node))

    def list_display(self, scope: Scope, parts: list[ast.expr]) -> Value:
        if not _has_star(parts):
            items = [self.word(self.evaluate(scope, part)) for part in parts]
            made = self.raw(sequences.new_list, len(items))
            for place, item in enumerate(items):
                self.code.write(made, 3 + place, item)
            return Word(made)
        result = self.runtime(sequences.new_list, Known(0))
        for part in parts:
            if isinstance(part, ast.Starred):
                self.helper(syntax.extend, result, self.iterable(self.evaluate(scope, part.value)))
            else:
                self.runtime(sequences.push, result, self.evaluate(scope, part))
        return result

    def set_display(self, scope: Scope, parts: list[ast.expr]) -> Value:
        if len(parts) > 2 and (found := _constant_set(scope, parts)):
            return self.runtime(sets.set_copy, Known(words.SET), found)
        made = self.runtime(sets.new_set, Known(words.SET))
        for part in parts:
            if isinstance(part, ast.Starred):
                self.runtime(sets.set_update, made, self.evaluate(scope, part.value))
            else:
                self.runtime(sets.set_add, made, self.evaluate(scope, part))
        return made

    def dict_display(self, scope: Scope, keys: list[Any], values: list[ast.expr]) -> Value:
        made = self.runtime(dicts.new_dict, Known(words.DICT))
        for key, value in zip(keys, values, strict=True):
            given = [self.evaluate(scope, part) for part in (key, value) if part]
            self.runtime(dicts.dict_set if key else dicts.dict_update, made, *given)
        return made

    def generator(self, scope: Scope, node: Comprehension) -> Stream:
        source = self.kept(self.read_only(scope, node.generators[0].iter))
        return Stream(Routine(generator_for(node), scope.origin, {}, scope), {SOURCE: source})

    def routine(self, scope: Scope, node: FunctionNode) -> Routine:
        definition, listed = definition_of(node), node.args
        pairs = [
            *zip(definition.positional[::-1], listed.defaults[::-1], strict=False),
            *zip((each.arg for each in listed.kwonlyargs), listed.kw_defaults, strict=True),
        ]
        defaults = {
            name: self.kept(self.settled(self.evaluate(scope, part)))
            for name, part in pairs
            if part
        }
        return Routine(definition, scope.origin, defaults, scope)

    def call_expression(self, scope: Scope, node: ast.Call) -> Value:
        if isinstance(node.func, ast.Attribute):
            subject, name = self.evaluate(scope, node.func.value), node.func.attr
        else:
            subject, name = self.evaluate(scope, node.func), None
        arguments: Arguments = []
        if isinstance(subject, Known) and subject.value is super and not name and not node.args:
            owner = self.outer(scope.origin, "__class__")
            arguments = [owner, self.load(scope, scope.origin.__code__.co_varnames[0])]
        for part in node.args:
            value = self.evaluate(scope, part.value if isinstance(part, ast.Starred) else part)
            if not isinstance(part, ast.Starred):
                arguments.append(value)
            elif (items := items_in(value)) is not None:
                arguments += items
            else:
                arguments.append(Spread(self.helper(tuple, value)))
        keywords: Keywords = {}
        for keyword in node.keywords:
            if keyword.arg is None:
                return self.blocked("** in a call is not compiled", "name each argument")
            keywords[keyword.arg] = self.evaluate(scope, keyword.value)
        return self.call_spread(subject, name, arguments, keywords)

    def call_spread(
        self, subject: Value, name: str | None, given: Arguments, keywords: Keywords
    ) -> Value:
        try:
            if name:
                return self.call_method(subject, name, given, keywords)
            return self.call(subject, given, keywords)
        except NeedsCount as need:
            totals = need.totals
        whole, arms, labels = (
            self.word(self.all_of(given)),
            [],
            {n: self.code.label() for n in totals},
        )
        keywords = {key: self.settled(value) for key, value in keywords.items()}
        self.code.switch(self.raw(operators.length, whole), labels, other := self.code.label())
        for total, label in labels.items():
            self.code.begin(label)
            items: Arguments = [Word(self.code.read(whole, 1 + place)) for place in range(total)]
            arms.append(self.leave_with(self.call_spread(subject, name, items, keywords)))
        self.code.begin(other)
        return self.merge([*arms, self.leave_with(self.hand_back())])

    def all_of(self, given: Arguments) -> Value:
        """Positional arguments as one tuple."""
        if not any(isinstance(each, Spread) for each in given):
            return Packed(tuple(given))
        if len(given) == 1 and isinstance(given[0], Spread):
            return given[0].items
        made = self.runtime(sequences.new_list, Known(0))
        for each in given:
            if isinstance(each, Spread):
                self.runtime(iteration.extend, made, each.items)
            else:
                self.runtime(sequences.push, made, each)
        return self.runtime(sequences.list_as, Known(words.TUPLE), made)


def _has_star(parts: list[ast.expr]) -> bool:
    return any(isinstance(part, ast.Starred) for part in parts)


def _constant_set(scope: Scope, parts: list[ast.expr]) -> Known | None:
    """Python makes a display of constants once, and that set's own table decides the order."""
    try:
        wanted = {repr(item) for item in {ast.literal_eval(part) for part in parts}}
    except (ValueError, TypeError):
        return None
    for code in codes_in(scope.origin.__code__):
        for constant in code.co_consts:
            if isinstance(constant, frozenset) and set(map(repr, constant)) == wanted:
                return Known(constant)
    return None
