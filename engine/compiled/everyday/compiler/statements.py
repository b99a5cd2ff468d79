"""Assignment, branches and loops."""

import ast
import importlib
from collections.abc import Callable

from ....rules.location import name_of_source
from ..assembly import IN_WORKSPACE
from ..library import syntax
from ..refusal import Place
from ..runtime import core, items, iteration, machine
from .emitter import NONE, is_ours
from .formatting import Formatting
from .values import Known, Scope, Stored, Stream, Value, Word, items_in

_ADVICE = {
    ast.With: (
        "`with` is not compiled",
        "open files in the game's __init__, or use an `if`",
    ),
    ast.ClassDef: ("a class inside a function is not compiled", "move it to the top of the file"),
    ast.Try: (
        "`finally` is not compiled after a return, a break, a continue or a yield",
        "put its lines before each of those, and after the `try`",
    ),
    ast.TryStar: ("`except*` is not compiled", "use a plain `except`"),
    ast.ImportFrom: ("a relative import is not compiled here", "move it to the top of the file"),
}
_OTHER = "this sort of statement is not compiled", "use plain functions, loops and assignments"


class Statements(Formatting):
    def run(self, scope: Scope, statements: list[ast.stmt]) -> None:
        outside = self.place
        for statement in statements:
            if not self.code.is_reachable:
                break
            self.note_place(scope, statement)
            self.statement(scope, statement, runs_once=statements is scope.definition.body)
        if outside:
            self.set_place(outside)

    def note_place(self, scope: Scope, node: ast.stmt) -> None:
        is_users = not scope.origin.__globals__.get("__name__", "").startswith("plyground.engine")
        if is_users and hasattr(node, "lineno"):
            self.set_place(Place(name_of_source(scope.origin.__code__.co_filename), node.lineno))

    def set_place(self, place: Place) -> None:
        self.place = place
        if self.module.is_traced and self.code.is_reachable:
            offset = getattr(machine.Workspace, "place").offset  # noqa: B009
            field = self.code.get(f"getelementptr i8, ptr %work, i64 {offset}")
            self.code.do(f"store i64 {self.module.place_number(place)}, ptr {field}{IN_WORKSPACE}")

    def statement(self, scope: Scope, node: ast.stmt, runs_once: bool) -> None:
        def of(part: ast.expr | None) -> Value:
            return self.evaluate(scope, part) if part else NONE

        match node:
            case ast.Expr(ast.Yield(value)):
                scope.on_yield(of(value))
            case ast.Expr(ast.YieldFrom(source)):
                self.each(self.read_only(scope, source), scope.on_yield)
            case ast.Expr(value):
                of(value)
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                self.assign(scope, target, of(value), runs_once)
            case ast.Assign(targets, value):
                shared = Word(self.word(of(value)))
                for target in targets:
                    self.assign(scope, target, shared, runs_once)
            case ast.AugAssign():
                self.augmented(scope, node)
            case ast.Return(value):
                scope.on_return(of(value))
            case ast.If(test, body, otherwise):
                arms = [
                    lambda part=part: self.run(scope, part) or NONE for part in (body, otherwise)
                ]
                self.choose(self.test(scope, test), *arms)
            case ast.While():
                self.while_loop(scope, node)
            case ast.For():
                self.for_loop(scope, node)
            case ast.Continue() | ast.Break():
                self.code.jump(scope.loops[-1][isinstance(node, ast.Break)])
            case ast.Raise():
                self.hand_back()
                self.code.end("unreachable")
            case ast.Assert(test):
                if __debug__:
                    self.choose(self.test(scope, test), lambda: NONE, self.hand_back)
            case ast.Try(body, _, otherwise, last) if not (last and _may_leave(body + otherwise)):
                self.run(scope, body + otherwise + last)  # On an error, Python runs the call again.
            case ast.FunctionDef(name, decorator_list=decorators):
                function: Value = self.routine(scope, node)
                for decorator in reversed(decorators):
                    function = self.call(of(decorator), [function])
                self.store(scope, name, function, runs_once)
            case ast.Delete(targets):
                for target in targets:
                    self.delete(scope, target, runs_once and not _is_used_after(scope, node))
            case ast.Import() | ast.ImportFrom(level=0):
                self.import_names(scope, node, runs_once)
            case ast.Match():
                self.match_statement(scope, node)
            case ast.Global(names) if set(names) & set(scope.definition.assigns_outside):
                self.refuse_change(", ".join(names))
            case ast.Pass() | ast.Nonlocal() | ast.Global() | ast.AnnAssign():
                pass
            case _:
                self.blocked(*_ADVICE.get(type(node), _OTHER))

    def delete(self, scope: Scope, target: ast.expr, is_last_use: bool) -> None:
        def of(part: ast.expr | None) -> Value:
            return self.evaluate(scope, part) if part else NONE

        match target:
            case ast.Subscript(source, ast.Slice(start, stop, None)):
                self.runtime(iteration.set_slice, of(source), of(start), of(stop), Known(()))
            case ast.Subscript(source, ast.Slice(start, stop, step)):
                self.helper(syntax.delete_stepped_slice, *map(of, (source, start, stop, step)))
            case ast.Subscript(source, key):
                self.runtime(items.delete_item, of(source), of(key))
            case ast.Name() if is_last_use:
                pass
            case _:
                self.blocked("`del` of a name or an attribute is not compiled", "set it to None")

    def match_statement(self, scope: Scope, node: ast.Match) -> None:
        raise NotImplementedError

    def import_names(
        self, scope: Scope, node: ast.Import | ast.ImportFrom, runs_once: bool
    ) -> None:
        for alias in node.names:
            name = alias.asname or alias.name.partition(".")[0]
            try:
                if isinstance(node, ast.ImportFrom):
                    found = getattr(importlib.import_module(node.module or ""), alias.name)
                else:
                    found = importlib.import_module(alias.name if alias.asname else name)
            except (ImportError, AttributeError):
                self.hand_back()
            else:
                self.store(scope, name, Known(found), runs_once)

    def assign(self, scope: Scope, target: ast.expr, value: Value, runs_once: bool = False) -> None:
        def of(part: ast.expr | None) -> Value:
            return self.evaluate(scope, part) if part else NONE

        match target:
            case ast.Name(name):
                self.store(scope, name, value, runs_once)
            case ast.Tuple(parts) | ast.List(parts):
                stars = [n for n, part in enumerate(parts) if isinstance(part, ast.Starred)]
                listed = self.unpack(value, len(parts), stars[0] if stars else None)
                for part, item in zip(parts, listed, strict=True):
                    inner = part.value if isinstance(part, ast.Starred) else part
                    self.assign(scope, inner, item, runs_once)
            case ast.Attribute(owner, name):
                self.set_attribute(of(owner), name, value)
            case ast.Subscript(source, ast.Slice(start, stop, None)):
                self.runtime(iteration.set_slice, of(source), of(start), of(stop), value)
            case ast.Subscript(source, ast.Slice(start, stop, step)):
                self.helper(syntax.set_stepped_slice, *map(of, (source, start, stop, step)), value)
            case ast.Subscript(source, key):
                self.runtime(items.set_item, of(source), of(key), value)

    def unpack(self, value: Value, count: int, star: int | None) -> list[Value]:
        listed = items_in(value := self.iterable(value))
        if star is None and listed is not None and len(listed) == count:
            return listed
        if isinstance(value, Stream):
            value = (
                self.helper(syntax.at_most, value, Known(count))
                if star is None
                else self.helper(list, value)
            )
        if star is not None:
            value = self.helper(syntax.with_star, value, Known(star), Known(count - star - 1))
        address = self.raw(iteration.unpacked, self.word(value), count)
        return [Word(self.code.read(address, place)) for place in range(count)]

    def augmented(self, scope: Scope, node: ast.AugAssign) -> None:
        def changed(old: Value) -> Value:
            return self.in_place(node.op, old, self.evaluate(scope, node.value))

        match node.target:
            case ast.Name(name):
                self.store(scope, name, changed(self.load(scope, name)))
            case ast.Attribute(inner, name):
                owner = self.evaluate(scope, inner)
                self.set_attribute(owner, name, changed(self.attribute(owner, name)))
            case ast.Subscript(_, ast.Slice()):
                self.blocked("`+=` and its like are not compiled on a slice", "assign to the slice")
            case ast.Subscript(inner, index):
                source, key = (
                    Word(self.word(self.evaluate(scope, part))) for part in (inner, index)
                )
                self.runtime(items.set_item, source, key, changed(self.item(source, key)))

    def while_loop(self, scope: Scope, node: ast.While) -> None:
        head, inside, done, after = (self.code.label() for _ in range(4))
        self.code.begin(head)
        self.raw(core.burn_fuel)
        self.code.branch(self.test(scope, node.test), inside, done)
        self.code.begin(inside)
        scope.loops.append((head, after))
        self.run(scope, node.body)
        scope.loops.pop()
        self.code.jump(head)
        self.code.begin(done)
        self.run(scope, node.orelse)
        self.code.begin(after)

    def for_loop(self, scope: Scope, node: ast.For) -> None:
        after = self.code.label()

        def body(item: Value) -> None:
            onwards = self.code.label()
            self.assign(scope, node.target, item)
            scope.loops.append((onwards, after))
            self.run(scope, node.body)
            scope.loops.pop()
            self.code.begin(onwards)

        source = self.read_only(scope, node.iter)
        listed = items_in(source)
        if listed is not None and len(listed) <= 3 and is_ours(scope.origin):
            for item in listed:
                body(item)
        else:
            self.each(source, body)
        self.run(scope, node.orelse)
        self.code.begin(after)

    def each(self, source: Value, body: Callable[[Value], None]) -> None:
        """Compile `body` for the items of a collection or a generator."""
        source = self.iterable(source)
        if isinstance(source, Stream) and self.consume(source, body):
            return
        head, inside, done = (self.code.label() for _ in range(3))
        whole, counter = self.kept(self.runtime(iteration.begin_loop, source)), self.slot(0)
        self.code.begin(head)
        place = self.word(Stored(counter))
        item = self.raw(iteration.loop_item, self.word(whole), place)
        self.put(counter, self.code.get(f"add nuw nsw i64 {place}, 1"))
        self.code.branch(self.code.get(f"icmp ne i64 {item}, 0"), inside, done)
        self.code.begin(inside)
        body(Word(item))
        self.code.jump(head)
        self.code.begin(done)


def _may_leave(statements: list[ast.stmt]) -> bool:
    exits = ast.Return | ast.Break | ast.Continue | ast.Yield | ast.YieldFrom
    return any(isinstance(part, exits) for each in statements for part in ast.walk(each))


def _is_used_after(scope: Scope, node: ast.Delete) -> bool:
    """`del player` is a way to say that a parameter is not needed."""
    deleted = {ast.unparse(target) for target in node.targets}
    others = (part for each in scope.definition.body if each is not node for part in ast.walk(each))
    return any(isinstance(part, ast.Name) and part.id in deleted for part in others)
