"""Every sort of expression: its parts are worked out here, in Python's order."""

import ast
from typing import Any

from .. import words
from ..library import syntax
from ..runtime import dicts, sequences, sets
from ..source import SOURCE, Comprehension, FunctionNode, codes_in, definition_of, generator_for
from .arguments import Passing
from .emitter import NONE
from .values import (
    Flag,
    Known,
    Routine,
    Scope,
    Stream,
    Value,
    Word,
    packed,
)

_COLLECTORS = {ast.ListComp: list, ast.SetComp: set, ast.DictComp: dict}
_IN_A_CONSTANT = (
    ast.Constant | ast.Tuple | ast.Load | ast.UnaryOp | ast.unaryop | ast.BinOp | ast.operator
)
_NOT_COMPILED: dict[type, tuple[str, str]] = {
    ast.Slice: (
        "a slice beside another index, as in NumPy's board[:, 0], is not compiled",
        "keep the board in a tuple of tuples, and write [row[0] for row in board]",
    ),
    ast.Yield: ("the value of a `yield` is not compiled", "put the `yield` on a line of its own"),
    ast.YieldFrom: (
        "the value of a `yield from` is not compiled",
        "put it on a line of its own, and yield the result too",
    ),
}
_OTHER = "this sort of expression is not compiled", "use plain functions, loops and operators"


class Expressions(Passing):
    def evaluate(self, scope: Scope, node: ast.expr) -> Value:
        def of(part: ast.expr | None) -> Value:
            return self.evaluate(scope, part) if part else NONE

        match node:
            case ast.Constant(constant):
                return Known(constant)
            case ast.Name("NotImplemented"):
                return self.hand_back()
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
        return self.blocked(*_NOT_COMPILED.get(type(node), _OTHER))

    def f_string(self, scope: Scope, node: ast.JoinedStr) -> Value:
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

    def read_only(self, scope: Scope, node: ast.expr) -> Value:
        """What a loop or an `in` looks through. A display there need not be made afresh."""
        if isinstance(node, ast.List) and not _has_star(node.elts):
            return packed([self.evaluate(scope, part) for part in node.elts])
        if isinstance(node, ast.Set) and (found := _constant_set(scope, node.elts)):
            return found
        return self.evaluate(scope, node)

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
                self.helper(syntax.add_all, made, self.iterable(self.evaluate(scope, part.value)))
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
        source = self.kept(self.iterable(self.read_only(scope, node.generators[0].iter)))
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


def _has_star(parts: list[ast.expr]) -> bool:
    return any(isinstance(part, ast.Starred) for part in parts)


def _constant_set(scope: Scope, parts: list[ast.expr]) -> Known | None:
    """Python makes a display of constants once, and that set's own table decides the order."""
    display = ast.Expression(ast.Tuple(parts, ast.Load()))
    if not all(isinstance(node, _IN_A_CONSTANT) for node in ast.walk(display.body)):
        return None
    try:
        wanted = set(map(repr, set(eval(compile(ast.fix_missing_locations(display), "", "eval")))))
    except (ArithmeticError, TypeError, ValueError):
        return None
    for code in codes_in(scope.origin.__code__):
        for constant in code.co_consts:
            if isinstance(constant, frozenset) and set(map(repr, constant)) == wanted:
                return Known(constant)
    return None
