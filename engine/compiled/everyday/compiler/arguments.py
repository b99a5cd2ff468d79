"""The arguments of a call: positional ones, keywords, `*items` and `**table`."""

import ast
from collections.abc import Callable

from .. import words
from ..library import syntax
from ..runtime import dicts, items, iteration, sequences
from .emitter import NONE
from .operators import Operators
from .values import (
    Arguments,
    Keywords,
    Known,
    NeedsCount,
    Packed,
    Scope,
    Spread,
    Value,
    Word,
    items_in,
)

MORE = "**"
"""Among a call's keywords: a dict of those whose names are known only when the code runs."""
CHECK_THE_CALL = "check the call, and give a built-in function only its usual arguments"


class Passing(Operators):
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
            elif (listed := items_in(value)) is not None:
                arguments += listed
            else:
                arguments.append(Spread(self.helper(tuple, value)))
        keywords = self.keywords(scope, node.keywords)

        def attempt(given: Arguments) -> Value:
            if name:
                return self.call_method(subject, name, given, keywords)
            return self.call(subject, given, keywords)

        return self.with_any_count(arguments, attempt)

    def keywords(self, scope: Scope, nodes: list[ast.keyword]) -> Keywords:
        found: Keywords = {}
        for node in nodes:
            value = self.evaluate(scope, node.value)
            if isinstance(value, Known) and value.value is syntax.NO_KEYWORDS:
                continue
            if not node.arg:
                value = self.helper(syntax.keyword_table, value)
            elif MORE in found:
                value = self.table_of({node.arg: value})
            else:
                found[node.arg] = value
                continue
            is_first = MORE not in found
            found[MORE] = value if is_first else self.helper(syntax.merged, found[MORE], value)
        return found

    def table_of(self, keywords: Keywords) -> Value:
        made = self.runtime(dicts.new_dict, Known(words.DICT))
        for name, value in keywords.items():
            self.runtime(dicts.dict_set, made, Known(name), value)
        return made

    def spelled_out(self, keywords: Keywords, names: list[str], defaults: Keywords) -> Keywords:
        """Keywords with `**table` taken apart. It may hold only these names."""
        if MORE not in keywords:
            return keywords
        named = {name: value for name, value in keywords.items() if name != MORE}
        wanted = tuple(name for name in names if name not in named)
        self.helper(syntax.require_only, keywords[MORE], Known(wanted))
        for name in wanted:
            default = [defaults[name]] if name in defaults else []
            named[name] = self.helper(syntax.keyword, keywords[MORE], Known(name), *default)
        return named

    def with_any_count(self, given: Arguments, attempt: Callable[[Arguments], Value]) -> Value:
        """Compile a call. If the callee cannot take `*items`, do so for each number of them."""
        try:
            return attempt(given)
        except NeedsCount as need:
            most, takes_more = need.most, need.takes_more
        whole, arms = self.word(self.all_of(given)), []
        labels = {total: self.code.label() for total in range(most + 1)}
        self.code.switch(self.raw(items.length, whole), labels, other := self.code.label())

        def first(total: int) -> Arguments:
            return [Word(self.code.read(whole, 1 + place)) for place in range(total)]

        blockers, before = self.module.blockers, len(self.module.blockers)
        for total, label in labels.items():
            self.code.begin(label)
            arms.append(self.leave_with(attempt(first(total))))
        # Most of these counts do not fit, and never come about.
        blockers[before:] = [each for each in blockers[before:] if each.advice != CHECK_THE_CALL]
        self.code.begin(other)
        if not takes_more:
            return self.merge([*arms, self.leave_with(self.hand_back())])
        rest = Spread(self.runtime(sequences.get_slice, Word(whole), Known(most), NONE))
        result = self.with_any_count([*first(most), rest], attempt)
        return self.merge([*arms, self.leave_with(result)])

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
