"""Grids in source code: the lists of Python, JSON, C, Java and MATLAB, and NumPy's arrays.

Nothing is evaluated. The brackets are matched, and each list of plain values becomes lines of
cells. The code that only names a list is syntax; any other text is handed on as it stands.
"""

import bisect
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import InputError, quote
from ..textinput import Leftovers, Line
from .cells import joined

DEEPEST = 20

_STRING = r""""[^"\n]*"|(?<!\w)'[^'\n]*'"""
_COMMENT = re.compile(rf"({_STRING})|/\*.*?\*/|(?://|#)[^\n]*|```\w*", re.DOTALL)
_TOKEN = re.compile(rf"{_STRING}|[^\s,;:=()\[\]{{}}]+|\S")
_OCTAL = re.compile(r"-?0[1-7][0-7]$")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_NOTHING = {"None", "null", "nil", "NULL", "nan", "NaN"}
_NUMPY_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:u?int|float|str_)[0-9]*\(([^()\[\]]*)\)")
_CONSTRUCTOR = (
    r"(?:new\s+\w+\s*(?:\[[\w,]*\])+|vec!"
    r"|[\w.]*(?i:array|tensor|list|tuple|of|matrix|frame|board|grid|state|puzzle|sudoku)\s*\()\s*"
)
_APPLYING = re.compile(rf"(?:[\w.]+\(|[*+-])\s*(?:{_CONSTRUCTOR})*\Z")
_NAMING = re.compile(
    rf"""(?:["'](?P<key>[^"'\n]*)["']\s*:|^(?P<code>[^\n={{]*?)(?:=|<-|:))\s*(?:{_CONSTRUCTOR})*\Z""",
    re.MULTILINE,
)
_PAIR = re.compile(rf"""["']([\w ]+)["']\s*:\s*({_STRING}|[\w.+-]+)""")
_SYNTAX = re.compile(
    rf"^\s*(?:import|from) [\w. ,*]+$|dtype\s*=\s*[\w.']+|{_CONSTRUCTOR}|[()\[\]{{}}]"
    r"""|["'][\w ]+["']\s*:(?=\s*[\[{])""",
    re.MULTILINE,
)
_COMPUTING = re.compile(r"\A[ )]*(?:\.\s*[A-Za-z]|[*+']|\[-?[0-9]*:|for\b)|\b(?:nrow|ncol|byrow)\b")
_SIZE_KEY = re.compile(r"(?i)(?:n|num)?_?(?:size|n|rows|cols|columns|width|height|dim|dimension)")


class Block(NamedTuple):
    """Lines that belong together."""

    lines: list[Line]
    name: str = ""
    """The name of a list, or the title above."""
    is_list: bool = False


class _Value(NamedTuple):
    start: int
    text: str
    is_quoted: bool = False


@dataclass
class _List:
    start: int
    end: int = 0
    items: "list[_Value | _List]" = field(default_factory=list)
    is_code: bool = False
    """Whether it holds keys or arguments, and not only values."""
    breaks: list[int] = field(default_factory=list)
    """How many items stand before each semicolon."""

    @property
    def lists(self) -> "list[_List]":
        return [item for item in self.items if isinstance(item, _List)]

    @property
    def values(self) -> list[_Value]:
        return [item for item in self.items if isinstance(item, _Value)]

    @property
    def is_data(self) -> bool:
        if self.is_code or not self.items or (self.lists and any(v.text for v in self.values)):
            return False
        return all(inner.is_data for inner in self.lists)


def blocks_in_code(text: str, source: str) -> list[Block] | None:
    """The lists in a text and the lines between them; or None, if it holds no list."""
    if not re.search(r"[(\[{]", text):
        return None
    code = _Code(text, source)
    return code.blocks() if code.lists or _PAIR.search(code.text) else None


class _Code:
    def __init__(self, text: str, source: str) -> None:
        text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
        if "rbind" in text:  # R's way to list rows.
            text = re.sub(r"\b(?:rbind|c)\(", "(", text)
        self.text, self.source = _NUMPY_SCALAR.sub(r"\1", text), source
        self.line_ends = [found.start() for found in re.finditer("\n", self.text)]
        self.lists = [*self._data_in(self._match_brackets())]
        self.found: list[Block] = []
        self.sizes: list[tuple[int, Line, int]] = []
        """Each declared size, with how many blocks come before it, and where it stands."""
        self.fields = Leftovers("has a field that is not used")

    def line(self, at: int, text: str = "") -> Line:
        return Line(self.source, bisect.bisect_left(self.line_ends, at) + 1, text)

    def _match_brackets(self) -> _List:
        stack, previous = [_List(0, is_code=True)], ""
        for found in _TOKEN.finditer(self.text):
            token, at, inside = found[0], found.start(), stack[-1]
            if token in _CLOSERS:
                if len(stack) > DEEPEST:
                    raise InputError(f"{self.line(at).place}: lists are nested past {DEEPEST} deep")
                is_call = token == "(" and bool(re.match(r"\w", previous[-1:]))
                stack.append(_List(at, is_code=is_call))
                inside.items.append(stack[-1])
            elif len(stack) > 1 and token == _CLOSERS[self.text[inside.start]]:
                stack.pop().end = found.end()
            elif token in ":=)]}":
                inside.is_code = True
            elif token == ";":
                inside.breaks.append(len(inside.items))
            elif token != ",":
                is_quoted = len(token) > 1 and token[0] == token[-1] and token[0] in "\"'"
                text = token[1:-1].strip() if is_quoted else "" if token in _NOTHING else token
                inside.items.append(_Value(at, text, is_quoted))
            elif previous in ",[({":
                inside.items.append(_Value(at, ""))
            previous = token
        for unclosed in stack[1:]:
            if any(inner.is_data for inner in unclosed.lists):
                bracket = self.text[unclosed.start]
                raise InputError(f"{self.line(unclosed.start).place}: a {bracket} is never closed")
            unclosed.is_code = True
        return stack[0]

    def _data_in(self, outer: _List) -> Iterator[_List]:
        for inner in outer.lists:
            if not inner.is_data:
                strays = [v for v in inner.values if v.text and not v.is_quoted]
                if strays and not inner.is_code and any(part.is_data for part in inner.lists):
                    place, stray = self.line(strays[0].start).place, quote(strays[0].text)
                    raise InputError(f"{place}: {stray} stands outside the rows of its list")
                yield from self._data_in(inner)
            elif (inner.lists or len([v for v in inner.values if v.text or v.is_quoted]) > 1) and (
                not self._is_prose(inner)
            ):
                yield inner

    def _is_prose(self, flat: _List) -> bool:
        """Whether these are the parentheses of a sentence, as in `Board 3 (from class)`."""
        has_words = any(re.search(r"[^\W\d]{2}", v.text) and not v.is_quoted for v in flat.values)
        before = self.text[max(0, flat.start - 20) : flat.start]
        return has_words or (self.text[flat.start] == "(" and bool(re.search(r"\w +\Z", before)))

    def blocks(self) -> list[Block]:
        at = 0
        for data in self.lists:
            between = self.text[at : data.start]
            naming = _NAMING.search(between)
            applied = _APPLYING.search(between.rpartition("\n")[2])
            if applied and not re.fullmatch(f"(?:{_CONSTRUCTOR})+|- +", applied[0]):
                raise self._not_run(data.start, applied[0])
            self._add_text(at, between[: naming.start()] if naming else between)
            name = (naming["key"] or naming["code"] or "").strip() if naming else ""
            grids = [*self._grids(data)]
            if name or data.lists or len(grids[0]) > 1:
                grids = self._as_declared(name, data) or grids
                self.found += [Block(rows, name, is_list=True) for rows in grids]
            else:
                self._add_plain(grids[0][0], joins="," not in between and self._has_many_rows())
            at = data.end
        self._add_text(at, self.text[at:])
        self._check_sizes()
        self.fields.report()
        return self.found

    def _has_many_rows(self) -> bool:
        return self.line(self.lists[0].start) != self.line(self.lists[-1].start)

    def _grids(self, data: _List) -> Iterator[list[Line]]:
        if any(inner.lists or self._is_of_rows(inner) for inner in data.lists):
            for inner in data.lists:
                yield from self._grids(inner)
        elif data.lists:
            yield [self._row(inner.values) for inner in data.lists]
        elif self._is_of_rows(data):
            yield [self.line(value.start, value.text) for value in data.values]
        else:
            yield [*map(self._row, self._laid_out(data))]

    def _is_of_rows(self, flat: _List) -> bool:
        """Whether each string is a whole row, as in `["..3.", "1..2"]`."""
        lengths = {len(value.text) if value.is_quoted else 0 for value in flat.values}
        return min(lengths, default=0) > 2

    def _laid_out(self, flat: _List) -> list[list[_Value]]:
        """A flat list has rows if semicolons part them, or if its lines are equally long."""
        values = flat.values
        numbers = [self.line(value.start).number for value in values]
        ends = flat.breaks or [n for n in range(1, len(values)) if numbers[n] != numbers[n - 1]]
        rows = [values[a:b] for a, b in zip([0, *ends], [*ends, len(values)], strict=True) if a < b]
        return rows if flat.breaks or len({*map(len, rows)}) == 1 else [values]

    def _row(self, values: list[_Value]) -> Line:
        return self.line(values[0].start, joined([value.text for value in values]))

    def _add_text(self, start: int, text: str) -> None:
        """Whatever stands between two lists."""
        if start and (computing := _COMPUTING.search(text.partition("\n")[0])):
            raise self._not_run(start, text.partition("\n")[0][computing.start() :].strip(" );"))
        for number, part in enumerate(text.split("\n"), start=self.line(start).number):
            for key, value in _PAIR.findall(part):
                self._add_field(Line(self.source, number, f"{key}: {value}"), key, value)
            rest = _SYNTAX.sub(" ", _PAIR.sub("", part)).strip(" \t,;")
            if rest:
                self._add_plain(Line(self.source, number, rest), joins=True)

    def _not_run(self, at: int, code: str) -> InputError:
        place = self.line(at).place
        return InputError(f"{place}: {quote(code)} is code, which is not run; write out each row")

    def _add_field(self, line: Line, key: str, value: str) -> None:
        if _SIZE_KEY.fullmatch(key) and re.fullmatch("[0-9]{1,9}", value):
            self.sizes.append((len(self.found), line, int(value)))
        elif len(re.findall(r"[0-9.]|[A-Zox](?![a-np-wyz])", value)) >= 0.4 * len(value) > 6:
            rows = filter(None, value[1:-1].split(r"\n"))
            self.found.append(Block([line._replace(text=row) for row in rows], key, is_list=True))
        else:
            self.fields.add(line, line.text)

    def _add_plain(self, line: Line, joins: bool) -> None:
        if not self.found or self.found[-1].is_list:
            self.found.append(Block([]))
        lines = self.found[-1].lines
        if joins and lines and lines[-1].number == line.number:
            line = line._replace(text=f"{lines.pop().text}, {line.text}")
        lines.append(line)

    def _as_declared(self, declaration: str, data: _List) -> list[list[Line]] | None:
        """The rows of a flat list in `int board[3][3]`. C would fill a short one up with zeros."""
        values = [value for inner in data.lists or [data] for value in inner.values]
        if self.text[data.start] == "{" and (octal := [v for v in values if _OCTAL.match(v.text)]):
            place, text = self.line(octal[0].start).place, octal[0].text
            raise InputError(
                f"{place}: {text} is octal in C; write it without the 0, or convert it"
            )
        declared = [int(n) for n in re.findall(r"\[([0-9]{1,9})\]", declaration)]
        found = [len(data.lists), len(data.lists[0].values)] if data.lists else [len(data.values)]
        if len(declared) == 2 and not data.lists and math.prod(declared) == found[0]:
            starts = range(0, len(values), declared[1])
            return [[self._row(values[first : first + declared[1]]) for first in starts]]
        if len(declared) != len(found) or declared == found or self._is_of_rows(data):
            return None
        raise InputError(
            f"{self.line(data.start).place}: {quote(declaration)} declares "
            f"{' by '.join(map(str, declared))}, but the list is {' by '.join(map(str, found))}"
        )

    def _check_sizes(self) -> None:
        for place, line, size in self.sizes:
            before = [block for block in self.found[:place] if block.is_list][-1:]
            after = [block for block in self.found[place:] if block.is_list][:1]
            sides = set[int]()
            for rows in (block.lines for block in before + after):
                width = rows[0].text.count(",") + 1 if "," in rows[0].text else len(rows[0].text)
                sides |= {len(rows), width, len(rows) * width}
            if sides and not {size, size**2, size**4} & sides:
                raise InputError(f"{line.place}: {quote(line.text)} is not the size of the grid")
