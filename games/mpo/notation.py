"""Rewriting rules as a file: bare, or in the format of the Termination Problem Database (TPDB).

    file    = section ...
    section = (VAR name ...) | (RULES rule ...) | (SIG (name arity) ...) | (COMMENT anything)
    rule    = term -> term
    term    = name | name(term, ...)

A name is any run of characters but spaces, parentheses, commas and quotes. So `#` and `>` are
letters wherever a name can stand, and a comment or an arrow only where none can.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...engine.errors import InputError, quote
from ...engine.files.fields import notice, take_for_title
from ...engine.files.textinput import Line, require_small, split_lines, without_title
from .terms import Rule, Term

MOST_NESTING, MOST_SYMBOLS, MOST_KILOBYTES = 100, 100, 1024

_ARROW = r"->=|-><-|-+>|[→⟶≻⪰≽≿]"
_STRICT = re.compile(r"-+>|=?>|[→⟶≻]")
_WEAK = ("->=", ">=", "≥", "⪰", "≽", "≿")
_WRAPPING = re.compile(r'^\s*```.*|^"?sep=.?"?\s*$')
_REMARK = re.compile(r"#+|%+|//+|;+|--+")
_COMMENT_LINE = re.compile(r'[\s"]*(?:#|%|//|;)')
_SECTION = re.compile(r'(?<![^\s)"])\(\s*(?:VAR|RULES)(?![^\s()"])', re.IGNORECASE)
_OPERATOR = re.compile(r"[-+*/^:.;=<>|&·\[\]{}]")
_OTHER_FORMATS = {
    "the ARI format": re.compile(r"^[ \t]*\((?:format|fun|rule) ", re.MULTILINE),
    "XML": re.compile(r"<\?xml|<problem\b"),
}
_REFUSED_SECTIONS = {
    "THEORY|EQUATIONS": "asks for rewriting modulo equations, which this ordering does not cover",
    "CONDITIONTYPE": "asks for conditional rules, which this ordering does not cover",
    "VAR.+|RULE.*|PAIRS": "is no section that is known; write (VAR ...) and (RULES ...)",
}


def rule_lines(text: str, source: str) -> list[Line]:
    require_small(text, source, MOST_KILOBYTES, "rewriting rules")
    return split_lines(text, source, comment=_WRAPPING)


def read_rules(lines: Sequence[Line]) -> list[Rule]:
    source, plain = lines[0].source, [ln for ln in lines if not _COMMENT_LINE.match(ln.text)]
    text = "\n".join(line.text for line in plain)
    has_sections, has_arrows = _SECTION.search(text), re.search(_ARROW, text)
    reader = _Reader(_ARROW + "|>=|=?>" * (not has_arrows) + r"|;(?!\()" * (not has_sections))
    if has_sections:
        first = next((ln for ln in plain if ln.text.lstrip(' \t"').startswith("(")), plain[0])
        for line in plain[: plain.index(first)]:
            if re.search(_ARROW, line.text):
                raise InputError(f"{line.place}: this rule is outside the section (RULES ...)")
            take_for_title(line)
        reader.read_sections(lines[lines.index(first) :])
    else:
        for name, sign in _OTHER_FORMATS.items():
            if sign.search(text):
                raise InputError(
                    f"{source} is in {name}, which is not read; write (VAR x)(RULES f(x) -> x)"
                )
        titles = plain[: len(plain) - len(without_title(plain, rf"{_ARROW}|[>=]|\w\("))]
        for line in lines:
            if line not in titles:
                reader.read_bare(line)
    if not reader.rules:
        raise InputError(f"{source} has no rule, such as add(0, x) -> x")
    reader.check_names()
    return reader.rules


class _Token(NamedTuple):
    text: str
    line: Line

    def fault(self, message: str) -> InputError:
        return InputError(f"{self.line.place}: {message}")


class _Reader:
    """A recursive descent parser. `tokens` is a stack, with the next on top and "" for the end."""

    def __init__(self, marks: str) -> None:
        """`marks` is a pattern for what ends a name, besides spaces and punctuation."""
        self.token = re.compile(rf'{marks}|[(),"]|(?:(?!{marks})[^\s(),"])+')
        self.rules: list[Rule] = []
        self.variables: set[str] | None = None
        """Where none are declared, any bare name that starts with a letter is one."""
        self.arities: dict[str, tuple[int | None, Line]] = {}
        self.symbol_count = 0

    def _load(self, lines: Sequence[Line]) -> None:
        words = ((word, line) for line in lines for word in self.token.findall(_cell(line.text)))
        self.tokens = [_Token("", lines[-1]), *reversed([_Token(*word) for word in words])]

    def _takes(self, *texts: str) -> bool:
        return self.tokens[-1].text in texts and bool(self.tokens.pop())

    def _rest_of_line(self) -> list[str]:
        """Take the tokens up to the end of the line."""
        line, words = self.tokens[-1].line, list[str]()
        while self.tokens[-1].text and self.tokens[-1].line is line:
            words.append(self.tokens.pop().text)
        return words

    def _at_remark(self) -> bool:
        """Whether a mark such as `#` comes next, and cannot be the start of a rule."""
        if not _REMARK.fullmatch(self.tokens[-1].text):
            return False
        after = self.tokens[-2]
        is_term = after.text == "(" or _STRICT.fullmatch(after.text)
        return after.line is not self.tokens[-1].line or not is_term

    def read_bare(self, line: Line) -> None:
        self._load([line._replace(text=line.text.rstrip(". "))])
        while (first := self.tokens[-1]).text:
            is_separator = first.text in (";", ".") and self.tokens[-2].text != "("
            if is_separator and not line.text.lstrip().startswith(";"):
                self.tokens.pop()
            elif _COMMENT_LINE.match(first.text) and first.text != '"':
                self._bare_comment(first)
            elif self._at_remark():
                self._rest_of_line()
            else:
                self._rule()
            if self.tokens[-1].text == ")":
                raise first.fault("unbalanced parentheses: a ')' closes nothing")

    def _bare_comment(self, first: _Token) -> None:
        is_apart = _REMARK.fullmatch(first.text) and f"{first.text}(" not in first.line.text
        words = self._rest_of_line()
        if not is_apart and any(map(_STRICT.fullmatch, words)):
            raise first.fault(
                f"{quote(first.text)} may start a comment or a rule; put a space after the mark "
                "for a comment, or write the rules inside (VAR ...)(RULES ...)"
            )

    def read_sections(self, lines: Sequence[Line]) -> None:
        """The rules are read last, since variables may be declared after them."""
        self._load(lines)
        self.variables, bodies = set(), list[list[_Token]]()
        while (opening := self.tokens[-1]).text:
            if self._takes(","):
                continue
            if _COMMENT_LINE.match(opening.text):
                self._rest_of_line()
            elif self._takes("("):
                name = self.tokens[-1].text.upper()
                if name not in ("", "(", ")"):
                    self.tokens.pop()
                if name == "RULES":
                    bodies.append(self._rules_body(opening))
                else:
                    self._declare(name, self._body(opening), opening)
            else:
                raise opening.fault(
                    f"unbalanced parentheses: {quote(opening.text)} is in no section"
                )
        for body in bodies:
            self.tokens = [_Token("", body[-1].line), *reversed(body)]
            while not self._takes(")"):
                self._rule()

    def _body(self, opening: _Token) -> list[str]:
        """The words up to the parenthesis that closes a section. One in quotes closes nothing."""
        words, depth = list[str](), 0
        while depth or not self._takes(")"):
            if not (token := self.tokens.pop()).text:
                raise opening.fault("unbalanced parentheses: this section is never closed")
            if token.text == '"' and _cell(token.line.text).count('"') % 2 == 0:
                while self.tokens[-1].text and not self._takes('"'):
                    words.append(self.tokens.pop().text)
            else:
                depth += (token.text == "(") - (token.text == ")")
                words.append(token.text)
        return words

    def _rules_body(self, opening: _Token) -> list[_Token]:
        """The tokens of some rules, with the closing parenthesis and without remarks."""
        body, depth = list[_Token](), 0
        while depth >= 0 and (token := self.tokens[-1]).text:
            is_between_rules = not depth and not (body and _STRICT.fullmatch(body[-1].text))
            if is_between_rules and self._at_remark() and token.text != ";":
                notice(
                    token.line, f"{quote(' '.join(self._rest_of_line()))} is taken for a comment"
                )
            else:
                depth += (token.text == "(") - (token.text == ")")
                body.append(self.tokens.pop())
        if depth >= 0:  # Reading the rules shows which of them lacks a parenthesis.
            self.tokens = [*self.tokens, *reversed(body)]
            while self.tokens[-1].text:
                self._rule()
            raise opening.fault("unbalanced parentheses: this section is never closed")
        return body

    def _declare(self, section: str, words: list[str], opening: _Token) -> None:
        for names, reason in _REFUSED_SECTIONS.items():
            if re.fullmatch(names, section):
                raise opening.fault(f"{section} {reason}")
        if section == "VAR":
            if odd := [w for w in words if w in ("(", "#") or _STRICT.fullmatch(w)]:
                raise opening.fault(f"VAR lists names, and {quote(odd[0])} is not one")
            self.variables = {*(self.variables or ()), *words} - {","}
        elif section in ("SIG", "SIGNATURE"):
            entry, text = r"\( (\S+) ([0-9]{1,9}) \) ?", " ".join(words)
            if re.sub(entry, "", text):
                raise opening.fault(f"{section} lists symbols and their arities, as in (f 2)")
            for name, arity in re.findall(entry, text):
                self._note_arity(_Token(name, opening.line), int(arity))
        elif section == "STRATEGY":
            notice(
                opening.line,
                f"STRATEGY {quote(' '.join(words))} plays no part: a precedence proves that "
                "rewriting ends under every strategy",
            )
        elif section != "COMMENT":
            notice(opening.line, f"the section {quote(section)} is taken for a comment")

    def _rule(self) -> None:
        if self._takes(",", ";"):
            return
        left = self._term(0)
        self._arrow(left)
        self.rules.append(Rule(left, self._term(0)))
        if self.tokens[-1].text == "|" and self.tokens[-2].text != "(":
            raise self.tokens[-1].fault("'|' makes a conditional rule, which is not covered")

    def _arrow(self, left: Term) -> None:
        token = self.tokens.pop()
        if token.text in _WEAK:
            raise token.fault(
                f"{token.text} makes a relative (weak) rule, which is not covered; "
                "write -> to ask that it descend too"
            )
        if token.text == ")":
            raise token.fault("unbalanced parentheses: a ')' closes nothing")
        if re.match(r">\w", token.text):  # As in f(x)>g(x).
            self.tokens.append(token._replace(text=token.text[1:]))
        elif not _STRICT.fullmatch(token.text):
            found = f", not {quote(token.text)}" * bool(token.text)
            raise token.fault(f"'->' must follow {quote(str(left))}{found}")

    def _term(self, depth: int) -> Term:
        head = self.tokens[-1]
        is_stray = head.text == ">" and not depth and self.tokens[-2].text != "("
        if is_stray or head.text in ("", "(", ")", ",", '"') or re.fullmatch(_ARROW, head.text):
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
        self.symbol_count += arity is not None and head.text not in self.arities
        known, line = self.arities.setdefault(head.text, (arity, head.line))
        if known != arity:
            here, there = ("none, as a variable," if n is None else n for n in (arity, known))
            raise head.fault(
                f"{head.text} has two arities: {here} here and {there} on line {line.number}"
            )
        if self.symbol_count > MOST_SYMBOLS:
            raise head.fault(f"there are more function symbols than the limit of {MOST_SYMBOLS}")

    def check_names(self) -> None:
        """Speak up about names that the grammar allows, but that were hardly meant so."""
        is_bare = self.variables is None
        variables = {name for name, (arity, _) in self.arities.items() if arity is None}
        unbound = {name for s, t in self.rules for name in _variables(t) - _variables(s)}
        for name, (arity, line) in self.arities.items():
            pieces = _OPERATOR.split(name)
            if pieces[1:] and (arity is None or variables.intersection(pieces)) and is_bare:
                raise InputError(
                    f"{line.place}: {quote(name)} may be one name or hold an operator; "
                    "write x+y as +(x, y), or a name with letters and digits alone"
                )
            if pieces[1:] and any(re.fullmatch("[a-z0-9]", piece) for piece in pieces):
                notice(line, f"{quote(name)} is taken for one name; write x+y as +(x, y)")
            elif is_bare and arity is None and (name in unbound or re.match("[A-Za-z]{3}", name)):
                notice(line, f"{name} is taken for a variable; write a constant as {name}()")
            elif not is_bare and arity == 0 and re.fullmatch("[x-zX-Z][s0-9']?", name):
                notice(line, f"{name} is taken for a constant, since VAR does not list it")


def _cell(text: str) -> str:
    """A line, less what a spreadsheet puts around it."""
    text = text.strip().rstrip(";")
    return found[1] if (found := re.fullmatch(r'"([^"]*)"[\s,]*', text)) else text


def _variables(term: Term) -> set[str]:
    return {part.head for part in term.parts() if part.is_variable}
