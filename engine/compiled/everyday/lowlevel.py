"""Translates the runtime to LLVM's assembly.

The runtime is written in a corner of Python that maps straight onto a machine. There are only
64-bit integers, which wrap, and floats. `//` and `%` round towards 0. `heap[address, n]` is the
n-th word at an address, and `work.top` a field of the workspace.
"""

import ast
import functools
import inspect
import struct
from collections.abc import Callable, Iterable
from types import FunctionType
from typing import Any, NamedTuple

from .assembly import IN_WORKSPACE, LIKELY, WORK, Function
from .runtime import machine
from .source import tree_of

INTEGER, REAL = "i64", "double"

_ARITHMETIC: dict[type, tuple[str, str]] = {
    ast.Add: ("add", "fadd"),
    ast.Sub: ("sub", "fsub"),
    ast.Mult: ("mul", "fmul"),
    ast.Div: ("", "fdiv"),
    ast.FloorDiv: ("sdiv", ""),
    ast.Mod: ("srem", "frem"),
    ast.BitAnd: ("and", ""),
    ast.BitOr: ("or", ""),
    ast.BitXor: ("xor", ""),
    ast.LShift: ("shl", ""),
    ast.RShift: ("ashr", ""),
}
_COMPARISONS: dict[type, tuple[str, str]] = {
    ast.Eq: ("icmp eq", "fcmp oeq"),
    ast.NotEq: ("icmp ne", "fcmp une"),
    ast.Lt: ("icmp slt", "fcmp olt"),
    ast.LtE: ("icmp sle", "fcmp ole"),
    ast.Gt: ("icmp sgt", "fcmp ogt"),
    ast.GtE: ("icmp sge", "fcmp oge"),
}


class Typed(NamedTuple):
    kind: str
    text: str

    def __str__(self) -> str:
        return f"{self.kind} {self.text}"


def symbol(function: Any) -> str:
    return f"{function.__module__.rpartition('.')[2]}.{function.__name__}"


def is_runtime(function: Any) -> bool:
    return isinstance(function, FunctionType) and function.__module__.startswith(
        machine.__name__.removesuffix("machine")
    )


def _kind(hint: Any) -> str:
    return REAL if hint is float else INTEGER


def _parameters(function: Any) -> list[Typed]:
    hints = function.__annotations__
    return [Typed(_kind(hint), f"%{name}") for name, hint in hints.items() if name != "return"]


def _signature(function: Any) -> str:
    listed = ", ".join([WORK, *map(str, _parameters(function))])
    return f'{_kind(function.__annotations__["return"])} @"{symbol(function)}"({listed})'


def whole(functions: Iterable[Any]) -> str:
    """The assembly of these functions and all that they call, to be compiled once."""
    return _gather(functions, lambda _: True, None)


def inline_part(functions: Iterable[Any], override: Callable[[Any], str]) -> str:
    """The same for a game's own program: it defines what is inlined, and declares the rest.

    `override` names the function to call in place of one that a user's class can override.
    """
    return _gather(functions, lambda function: hasattr(function, "is_inline"), override)


def _gather(
    functions: Iterable[Any],
    is_wanted: Callable[[Any], bool],
    override: Callable[[Any], str] | None,
) -> str:
    waiting, texts = list(functions), dict[Any, str]()
    while waiting:
        function = waiting.pop()
        if function in texts:
            continue
        if not is_wanted(function):
            texts[function] = f"declare {_signature(function)} nounwind {_attributes(function)}"
            continue
        text, callees = _translated(function)
        for callee in callees:
            if override and hasattr(callee, "special_method"):
                text = text.replace(f'@"{symbol(callee)}"', f'@"{override(callee)}"')
        texts[function] = text
        waiting += callees
    return "\n".join(texts.values())


def overridable_from(function: Any) -> list[Any]:
    """The functions that a user's class can override, among those that inlining this one calls."""
    if not hasattr(function, "is_inline"):
        return [function] if hasattr(function, "special_method") else []
    return [found for callee in _translated(function)[1] for found in overridable_from(callee)]


def _attributes(function: Any) -> str:
    return getattr(function, "attributes", "")


@functools.cache
def _translated(function: Any) -> tuple[str, list[Any]]:
    linkage = "internal" if hasattr(function, "is_inline") else "external"
    if lines := getattr(function, "instructions", None):
        head = f"define {linkage} {_signature(function)} nounwind {_attributes(function)} {{"
        return "\n".join([head, *lines, "}"]), []
    translator = _Translator(function)
    return translator.code.text(linkage), list(translator.callees)


class _Translator:
    def __init__(self, function: FunctionType) -> None:
        self.scope, self.callees = function.__globals__, dict[Any, None]()
        parameters, returns = _parameters(function), _kind(function.__annotations__["return"])
        self.code = Function(
            symbol(function), [*map(str, parameters)], returns, _attributes(function)
        )
        self.variables: dict[str, Typed] = {}
        self.loops: list[tuple[str, str]] = []
        for parameter in parameters:
            self.assign(ast.Name(parameter.text[1:]), parameter)
        self.block(tree_of(function).body)
        if self.code.is_reachable and returns == INTEGER:
            self.code.end("ret i64 0")

    def block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self.statement(statement)

    def statement(self, node: ast.stmt) -> None:
        code = self.code
        match node:
            case ast.Expr(ast.Constant()):
                pass
            case ast.Expr(value):
                self.value(value)
            case ast.Return(value):
                code.end(f"ret {self.value(value) if value else 'i64 0'}")
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
                for target, value in zip(targets, [*map(self.value, values)], strict=True):
                    self.assign(target, value)
            case ast.Assign([target], value):
                self.assign(target, self.value(value))
            case ast.AugAssign(target, operator, value):
                self.assign(target, self.value(ast.BinOp(target, operator, value)))
            case ast.If(test, body, otherwise):
                self.choose(test, lambda: self.block(body), lambda: self.block(otherwise))
            case ast.While(test, body):
                self.loop(test, body, [])
            case ast.For(ast.Name(name) as counter, ast.Call(ast.Name("range"), limits), body):
                first, end = limits if len(limits) == 2 else (ast.Constant(0), *limits)
                last = ast.Name(f"end of {name}")
                self.assign(last, self.value(end))
                self.assign(counter, self.value(first))
                step = ast.AugAssign(counter, ast.Add(), ast.Constant(1))
                self.loop(ast.Compare(counter, [ast.Lt()], [last]), body, [step])
            case ast.Continue() | ast.Break():
                code.jump(self.loops[-1][isinstance(node, ast.Break)])
            case _:
                raise SyntaxError(f"the runtime cannot use {ast.unparse(node)}")

    def choose(self, test: ast.expr, then: Callable[[], Any], otherwise: Callable[[], Any]) -> None:
        yes, no, after = self.code.label(), self.code.label(), self.code.label()
        self.test(test, yes, no)
        for label, arm in ((yes, then), (no, otherwise)):
            self.code.begin(label)
            arm()
            self.code.jump(after)
        self.code.begin(after)

    def loop(self, test: ast.expr, body: list[ast.stmt], step: list[ast.stmt]) -> None:
        head, inside, onwards, after = (self.code.label() for _ in range(4))
        self.code.begin(head)
        self.test(test, inside, after)
        self.code.begin(inside)
        self.loops.append((onwards, after))
        self.block(body)
        self.loops.pop()
        self.code.begin(onwards)
        self.block(step)
        self.code.jump(head)
        self.code.begin(after)

    def test(self, node: ast.expr, yes: str, no: str, hint: str = "") -> None:
        match node:
            case ast.Call(ast.Name("likely"), [inner]):
                self.test(inner, yes, no, LIKELY)
            case ast.UnaryOp(ast.Not(), inner):
                self.test(inner, no, yes)
            case ast.BoolOp(operator, [*earlier, last]):
                for part in earlier:
                    onwards = self.code.label()
                    is_and = isinstance(operator, ast.And)
                    self.test(part, *((onwards, no, hint) if is_and else (yes, onwards)))
                    self.code.begin(onwards)
                self.test(last, yes, no, hint)
            case _:
                self.code.branch(self.code.get(f"icmp ne {self.value(node)}, 0"), yes, no, hint)

    def place(self, node: ast.expr) -> str:
        """Where a field of the workspace is."""
        assert isinstance(node, ast.Attribute)
        offset = getattr(machine.Workspace, node.attr).offset
        return self.code.get(f"getelementptr inbounds i8, ptr %work, i64 {offset}") + IN_WORKSPACE

    def assign(self, target: ast.expr, value: Typed) -> None:
        match target:
            case ast.Name(name):
                if name not in self.variables:
                    slot = self.code.get_at_entry(f"alloca {value.kind}")
                    self.variables[name] = Typed(value.kind, slot)
                self.code.do(f"store {value}, ptr {self.variables[name].text}")
            case ast.Subscript(_, ast.Tuple([base, index])):
                self.code.write(self.value(base).text, self.value(index).text, value.text)
            case _:
                self.code.do(f"store {value}, ptr {self.place(target)}")

    def value(self, node: ast.expr) -> Typed:
        code = self.code
        match node:
            case ast.Constant(number):
                return _constant(number)
            case ast.Name(name) if name in self.variables:
                kind, slot = self.variables[name]
                return Typed(kind, code.get(f"load {kind}, ptr {slot}"))
            case ast.Name(name) if inspect.isfunction(self.scope[name]):
                self.callees[self.scope[name]] = None
                return Typed(
                    INTEGER, code.get(f'ptrtoint ptr @"{symbol(self.scope[name])}" to i64')
                )
            case ast.Name(name):
                return _constant(self.scope[name])
            case ast.Attribute():
                return Typed(INTEGER, code.get(f"load i64, ptr {self.place(node)}"))
            case ast.Subscript(_, ast.Tuple([base, index])):
                return Typed(INTEGER, code.read(self.value(base).text, self.value(index).text))
            case ast.BinOp(left, operator, right):
                return self.operation(_ARITHMETIC[type(operator)], left, right)
            case ast.Compare(left, [operator], [right]):
                flag = self.operation(_COMPARISONS[type(operator)], left, right)
                return Typed(INTEGER, code.get(f"zext i1 {flag.text} to i64"))
            case ast.Compare(left, [first, second], [middle, right]):
                parts = [
                    ast.Compare(left, [first], [middle]),
                    ast.Compare(middle, [second], [right]),
                ]
                return self.value(ast.BoolOp(ast.And(), [*parts]))
            case ast.UnaryOp(ast.USub(), inner):
                value = self.value(inner)
                negation = f"fneg {value}" if value.kind == REAL else f"sub i64 0, {value.text}"
                return Typed(value.kind, code.get(negation))
            case ast.UnaryOp(ast.Invert(), inner):
                return Typed(INTEGER, code.get(f"xor {self.value(inner)}, -1"))
            case ast.UnaryOp(ast.Not()) | ast.BoolOp():
                return self.value(ast.IfExp(node, ast.Constant(1), ast.Constant(0)))
            case ast.IfExp(test, then, otherwise):
                result = ast.Name(code.label())
                self.choose(
                    test,
                    lambda: self.assign(result, self.value(then)),
                    lambda: self.assign(result, self.value(otherwise)),
                )
                return self.value(result)
            case ast.Call(ast.Name(name), arguments):
                callee = self.scope[name]
                self.callees[callee] = None
                kind = _kind(callee.__annotations__["return"])
                given = [str(self.value(argument)) for argument in arguments]
                return Typed(kind, code.call(symbol(callee), given, kind))
        raise SyntaxError(f"the runtime cannot use {ast.unparse(node)}")

    def operation(self, instructions: tuple[str, str], left: ast.expr, right: ast.expr) -> Typed:
        first, second = self.value(left), self.value(right)
        instruction = instructions[first.kind == REAL]
        return Typed(first.kind, self.code.get(f"{instruction} {first}, {second.text}"))


def _constant(number: Any) -> Typed:
    if isinstance(number, float):
        return Typed(REAL, "0x" + struct.pack(">d", number).hex())
    return Typed(INTEGER, str((int(number) + 2**63) % 2**64 - 2**63))
