"""Finds the syntax tree of a function, and works out which names are its own."""

import ast
import functools
import linecache
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType, FunctionType
from typing import Any, TypeAlias

from .refusal import Refusal

FunctionNode: TypeAlias = ast.FunctionDef | ast.Lambda
Comprehension: TypeAlias = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp

SOURCE = "the first iterable"
"""The one parameter of the generator that a comprehension stands for."""


class Definition:
    """A function's body, and what Python's rules of scope say about the names in it."""

    def __init__(self, node: FunctionNode) -> None:
        self.node, self.name = node, getattr(node, "name", "lambda")
        self.body: list[ast.stmt] = (
            node.body
            if isinstance(node, ast.FunctionDef)
            else [ast.copy_location(ast.Return(node.body), node.body)]
        )
        listed = node.args
        self.positional = [each.arg for each in (*listed.posonlyargs, *listed.args)]
        self.by_keyword = [each.arg for each in (*listed.args, *listed.kwonlyargs)]
        self.rest = listed.vararg.arg if listed.vararg else None
        self.parameters = [*self.positional, *(each.arg for each in listed.kwonlyargs)]
        self.other_keywords = listed.kwarg.arg if listed.kwarg else None
        self.bindings = Counter([*self.parameters, *filter(None, [self.rest, self.other_keywords])])
        """How many places assign to each local name."""
        self.yields = 0
        self.globals = set[str]()
        self._used, self._outer, self._changed_inside = dict[str, None](), set[str](), list[str]()
        for statement in self.body:
            self._visit(statement)
        self._outer |= {name for name in self._changed_inside if name not in self.bindings}
        self.bindings.update(self._changed_inside * 2)
        self.assigns_outside = [name for name in self.bindings if name in self._outer]
        for name in self.assigns_outside:
            del self.bindings[name]
        self.free = [name for name in self._used if name not in self.bindings]

    def _visit(self, node: ast.AST) -> None:
        children = ast.iter_child_nodes(node)
        match node:
            case ast.Name(name, context):
                self._used[name] = None
                self.bindings.update([] if isinstance(context, ast.Load) else [name])
            case (
                ast.MatchAs(name=str(name))
                | ast.MatchStar(str(name))
                | ast.MatchMapping(rest=str(name))
            ):
                self.bindings[name] += 2
            case ast.alias(name, other):
                self.bindings[other or name.partition(".")[0]] += 1
            case ast.Nonlocal(names):
                self._outer.update(names)
            case ast.Global(names):
                self._outer.update(names)
                self.globals.update(names)
            case ast.Yield() | ast.YieldFrom():
                self.yields += 1
            case ast.FunctionDef() | ast.Lambda():
                self.bindings.update([node.name] if isinstance(node, ast.FunctionDef) else [])
                self._include(definition_of(node))
                decorators = getattr(node, "decorator_list", [])
                children = filter(None, [*decorators, *node.args.defaults, *node.args.kw_defaults])
            case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
                self._include(generator_for(node))
                self.bindings.update(generator_for(node).assigns_outside)
                children = [node.generators[0].iter]
        for child in children:
            self._visit(child)

    def _include(self, inner: "Definition") -> None:
        self._used.update(dict.fromkeys(inner.free))
        self._changed_inside += [
            name for name in inner.assigns_outside if name not in inner.globals
        ]


def definition_of(node: FunctionNode) -> Definition:
    if "definition" not in vars(node):
        vars(node)["definition"] = Definition(node)
    return vars(node)["definition"]


def generator_for(node: Comprehension) -> Definition:
    """`[f(x) for x in xs if g(x)]` goes through `for x in xs: if g(x): yield f(x)`."""
    if "definition" not in vars(node):
        is_dict = isinstance(node, ast.DictComp)
        item = ast.Tuple([node.key, node.value], ast.Load()) if is_dict else node.elt
        body: Any = ast.Expr(ast.Yield(item))
        for clause in reversed(node.generators):
            for condition in reversed(clause.ifs):
                body = ast.If(condition, [body], [])
            is_first = clause is node.generators[0]
            source = ast.Name(SOURCE, ast.Load()) if is_first else clause.iter
            body = ast.For(clause.target, source, [body], [])
        walruses = [part.target.id for part in ast.walk(node) if isinstance(part, ast.NamedExpr)]
        function: Any = ast.parse("def comprehension(source): pass").body[0]
        function.args.args[0].arg, function.body = SOURCE, [ast.Nonlocal(walruses), body]
        vars(node)["definition"] = Definition(function)
    return vars(node)["definition"]


def tree_of(function: FunctionType) -> Any:
    """The `def` or `lambda` that a function was made from."""
    code = function.__code__
    name = function.__globals__.get("__name__", "")
    is_top_level = name.startswith(__package__ or "") and "<locals>" not in code.co_qualname
    module = _parsed(_text_of(code.co_filename, function.__globals__), is_top_level)
    found = [
        node
        for node in module.by_line.get(code.co_firstlineno, [])
        if getattr(node, "name", "<lambda>") == code.co_name and _holds(node, code)
    ]
    is_ours = name.startswith("plyground.")
    if not found or not (is_ours or module.compiles_to(code)):
        raise Refusal(
            f"the source of {code.co_name} cannot be read, or has changed since it was loaded",
            "keep the rules in a file or a notebook, and load them again after an edit",
        )
    return found[-1]


def _text_of(file: str, scope: dict[str, Any]) -> str:
    if file == "<string>" and "-c" in sys.orig_argv[:-1]:
        return sys.orig_argv[sys.orig_argv.index("-c") + 1]
    linecache.checkcache(file)
    return "".join(linecache.getlines(file, scope))


def _holds(node: FunctionNode, code: CodeType) -> bool:
    """Of several lambdas on a line, only the right one and those around it span its code."""
    if isinstance(node, ast.FunctionDef):
        return True
    body: Any = node.body
    first, last = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    spans = [place for place in code.co_positions() if place[3]]
    return all(first <= (a, c) and (b, d) <= last for a, b, c, d in spans)  # pyright: ignore


class _Module:
    def __init__(self, text: str, skips_bodies: bool) -> None:
        self._skips_bodies = skips_bodies
        self._text, self.by_line = text, dict[int, list[FunctionNode]]()
        with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
            self._index(ast.parse(text), "")

    def _index(self, node: Any, owner: str) -> None:
        if isinstance(node, ast.FunctionDef | ast.Lambda):
            first = [*getattr(node, "decorator_list", ()), node][0]
            self.by_line.setdefault(first.lineno, []).append(node)
        elif isinstance(node, ast.ClassDef):
            owner = node.name.lstrip("_")
        elif isinstance(node, ast.Attribute) and owner and node.attr[:2] == "__" != node.attr[-2:]:
            node.attr = f"_{owner}{node.attr}"  # A private name, as Python spells it.
        if self._skips_bodies and isinstance(node, ast.FunctionDef):
            children: Any = node.decorator_list
        else:
            children = ast.iter_child_nodes(node)
        for child in children:
            self._index(child, owner)

    def compiles_to(self, code: CodeType) -> bool:
        return _essence(code) in self._essences

    @functools.cached_property
    def _essences(self) -> set[Any]:
        """A notebook compiles each statement alone, which can give other bytecode."""
        statements = ast.parse(self._text).body
        found = set()
        for body in (statements, *([statement] for statement in statements)):
            with suppress(SyntaxError), warnings.catch_warnings(action="ignore"):
                whole = compile(ast.Module(body, []), "", "exec", dont_inherit=True)
                found.update(map(_essence, codes_in(whole)))
        return found


_parsed = functools.lru_cache(maxsize=256)(_Module)


def codes_in(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes_in(constant)


def _essence(code: CodeType) -> Any:
    constants = tuple(
        _essence(each) if isinstance(each, CodeType) else (type(each), each)
        for each in code.co_consts
    )
    return code.co_firstlineno, code.co_code, code.co_names, code.co_varnames, constants
