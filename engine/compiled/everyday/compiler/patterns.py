"""The `match` statement. A pattern is a series of tests, each of which may go to the next case."""

import ast
import collections.abc

from ..library import syntax
from .statements import Statements
from .values import Known, Scope, Stored, Value, Word

_MATCH_THEMSELVES = (bool, dict, float, frozenset, int, list, set, str, tuple)


class Patterns(Statements):
    def match_statement(self, scope: Scope, node: ast.Match) -> None:
        subject, after = Word(self.word(self.evaluate(scope, node.subject))), self.code.label()
        for case in node.cases:
            failed, captured = self.code.label(), dict[str, str]()
            self.pattern(scope, case.pattern, subject, failed, captured)
            for name, slot in captured.items():
                self.store(scope, name, Stored(slot))
            if case.guard:
                self.unless(self.test(scope, case.guard), failed)
            self.run(scope, case.body)
            self.code.jump(after)
            self.code.begin(failed)
        self.code.begin(after)

    def unless(self, flag: str, failed: str) -> None:
        self.code.branch(flag, onwards := self.code.label(), failed)
        self.code.begin(onwards)

    def pattern(
        self, scope: Scope, node: ast.pattern, subject: Value, failed: str, captured: dict[str, str]
    ) -> None:
        """Names are bound only once the whole pattern matches. Till then they are `captured`."""

        def check(value: Value) -> None:
            self.unless(self.flag(value), failed)

        def match_all(patterns: list[ast.pattern], parts: list[Value]) -> None:
            for inner, part in zip(patterns, parts, strict=True):
                self.pattern(scope, inner, part, failed, captured)

        match node:
            case ast.MatchValue(value):
                check(self.equality(subject, self.evaluate(scope, value)))
            case ast.MatchSingleton(value):
                check(self.identity(subject, Known(value)))
            case ast.MatchAs(name=name) | ast.MatchStar(name):
                if inner := getattr(node, "pattern", None):
                    match_all([inner], [subject])
                if name:
                    self.put(captured.setdefault(name, self.slot()), self.word(subject))
            case ast.MatchOr([*earlier, last]):
                matched = self.code.label()
                for option in earlier:
                    self.pattern(scope, option, subject, other := self.code.label(), captured)
                    self.code.jump(matched)
                    self.code.begin(other)
                match_all([last], [subject])
                self.code.begin(matched)
            case ast.MatchSequence(patterns):
                stars = [n for n, inner in enumerate(patterns) if isinstance(inner, ast.MatchStar)]
                least = Known(len(patterns) - len(stars))
                check(self.helper(syntax.matches_sequence, subject, least, Known(bool(stars))))
                match_all(
                    patterns, self.unpack(subject, len(patterns), stars[0] if stars else None)
                )
            case ast.MatchMapping(keys, patterns, rest):
                check(self.helper(isinstance, subject, Known(collections.abc.Mapping)))
                named = [self.evaluate(scope, key) for key in keys]
                for key in named:
                    check(self.membership(key, subject))
                match_all(patterns, [self.item(subject, key) for key in named])
                if rest:
                    others = self.helper(syntax.without, subject, self.all_of(named))
                    match_all([ast.MatchAs(None, rest)], [others])
            case ast.MatchClass(named_class, patterns, names, named_patterns):
                kind = self.evaluate(scope, named_class)
                check(self.helper(isinstance, subject, kind))
                python = kind.value if isinstance(kind, Known) else None
                order = getattr(python, "__match_args__", ())[: len(patterns)]
                if python in _MATCH_THEMSELVES and len(patterns) == 1:
                    match_all(patterns, [subject])
                elif len(order) < len(patterns):
                    self.hand_back()
                else:
                    match_all(patterns, [self.attribute(subject, name) for name in order])
                match_all(named_patterns, [self.attribute(subject, name) for name in names])
