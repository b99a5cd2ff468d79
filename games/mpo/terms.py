"""Terms and rewriting rules, and the two ways to write them: `(VAR ...)(RULES ...)`, or bare."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine.errors import InputError, quote
from ...engine.files.textinput import Line, without_title

MOST_NESTING, MOST_SYMBOLS = 100, 100

_TOKEN = re.compile(r"->|→|[(),]|(?:(?!->)[^\s(),→])+")
_SECTION = re.compile(r"\(\s*(VAR|RULES)\b", re.IGNORECASE)


class Term(NamedTuple):
    head: str
    arguments: tuple["Term", ...] = ()
    is_variable: bool = False

    def __str__(self) -> str:
        return self.head + f"({', '.join(map(str, self.arguments))})" * bool(self.arguments)

    def parts(self) -> Iterator["Term"]:
        yield self
        for argument in self.arguments:
            yield from argument.parts()


class Rule(NamedTuple):
    left: Term
    right: Term

    def __str__(self) -> str:
        return f"{self.left} -> {self.right}"


class _Token(NamedTuple):
    text: str
    line: Line

    def fault(self, message: str) -> InputError:
        return InputError(f"{self.line.place}: {message}")


def read_rules(lines: Sequence[Line]) -> list[Rule]:
    reader = _Reader()
    first = next(
        (n for n, line in enumerate(lines) if _SECTION.match(line.text.strip(' \t"'))), None
    )
    if first is not None:
        reader.read_sections(lines[first:])
    else:
        for line in without_title(lines, r"->|→|\w\("):
            reader.read_bare(line)
    if not reader.rules:
        raise InputError(f"{lines[0].source} has no rule, such as add(0, x) -> x")
    return reader.rules


class _Reader:
    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.variables: set[str] | None = None
        """Where none are declared, any bare name that starts with a letter is one."""
        self.arities: dict[str, tuple[int | None, Line]] = {}

    def _load(self, lines: Sequence[Line]) -> None:
        texts = ((line, line.text.strip().rstrip(";").strip('"')) for line in lines)
        tokens = [_Token(word, line) for line, text in texts for word in _TOKEN.findall(text)]
        self.tokens = [_Token("", lines[-1]), *reversed(tokens)]

    def _takes(self, *texts: str) -> bool:
        return self.tokens[-1].text in texts and bool(self.tokens.pop())

    def read_bare(self, line: Line) -> None:
        self._load([line])
        while self.tokens[-1].text:
            self._rule()
            if self.tokens[-1].text == ")":
                raise self.tokens[-1].fault("unbalanced parentheses: a ')' closes nothing")

    def read_sections(self, lines: Sequence[Line]) -> None:
        self._load(lines)
        self.variables = set()
        while (opening := self.tokens.pop()).text:
            if opening.text == ",":
                continue
            if opening.text != "(":
                raise opening.fault(
                    f"unbalanced parentheses: {quote(opening.text)} is in no section"
                )
            section, depth = self.tokens[-1].text.upper(), 0
            if section == "RULES" and self.rules:
                raise opening.fault("a file has only one RULES section")
            self._takes(self.tokens[-1].text or "(")
            while depth or not self._takes(")"):
                if not self.tokens[-1].text:
                    raise opening.fault("unbalanced parentheses: this section is never closed")
                if section == "RULES":
                    self._rule()
                    continue
                word = self.tokens.pop().text
                depth += (word == "(") - (word == ")")
                if section == "VAR":
                    self.variables.add(word)

    def _rule(self) -> None:
        if self._takes(","):
            return
        left = self._term(0)
        if not self._takes("->", "→"):
            if self.tokens[-1].text == ")":
                raise self.tokens[-1].fault("unbalanced parentheses: a ')' closes nothing")
            raise self.tokens[-1].fault(f"'->' must follow {quote(str(left))}")
        self.rules.append(Rule(left, self._term(0)))

    def _term(self, depth: int) -> Term:
        head = self.tokens[-1]
        if head.text in ("", "(", ")", ",", "->", "→"):
            raise head.fault(
                f"a term is missing before {quote(head.text) if head.text else 'the end'}"
            )
        if depth > MOST_NESTING:
            raise head.fault(f"terms are nested past the limit of {MOST_NESTING}")
        self.tokens.pop()
        arguments, is_applied = [], self._takes("(")
        if is_applied and not self._takes(")"):
            arguments.append(self._term(depth + 1))
            while self._takes(","):
                arguments.append(self._term(depth + 1))
            if not self._takes(")"):
                raise head.fault(f"unbalanced parentheses: {quote(head.text + '(')} is not closed")
        if self.variables is None:
            is_variable = head.text[0].isalpha() and not is_applied
        elif (is_variable := head.text in self.variables) and is_applied:
            raise head.fault(f"{head.text} is a variable, and cannot have arguments")
        self._note_arity(head, None if is_variable else len(arguments))
        return Term(head.text, tuple(arguments), is_variable)

    def _note_arity(self, head: _Token, arity: int | None) -> None:
        known, line = self.arities.setdefault(head.text, (arity, head.line))
        if known != arity:
            here, there = ("none, as a variable," if n is None else n for n in (arity, known))
            raise head.fault(
                f"{head.text} has two arities: {here} here and {there} on line {line.number}"
            )
        if sum(arity is not None for arity, _ in self.arities.values()) > MOST_SYMBOLS:
            raise head.fault(f"there are more function symbols than the limit of {MOST_SYMBOLS}")
