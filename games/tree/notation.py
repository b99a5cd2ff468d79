"""Trees as nested lists.

>>> write_tree(read_tree("((3 12 8) (2 4 6))", MAX))
'[[3,12,8],[2,4,6]]'

MAX and MIN take turns, unless a list says `max` or `min` before it. Chance takes no turn. Its list
gives probabilities, or says `chance` if they are equal. Any other word is a node's name:

>>> write_tree(read_tree("min [left[1/4: 2, 3/4: [x=5, 6]], chance[1, 2]]", MAX))
'min[left[0.25:2,0.75:[x=5,6]],chance[1,2]]'
"""

import math
import re
from fractions import Fraction

from ...engine.errors import InputError, quote
from ...engine.files.textinput import Line, without_comment
from ...engine.game import CHANCE
from .rules import MAX, MIN, Node, leaf, named

DEEPEST, MOST_NODES = 100, 200_000
KINDS = {"max": MAX, "min": MIN, "chance": CHANCE}
CLOSERS = {"[": "]", "(": ")", "{": "}"}

_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_TOKEN = re.compile(rf"{_NUMBER}(?:/[0-9]+|%)?(?![\w.])|[\w.']+|[^\s\"]")
_SIGNS = str.maketrans("−–", "--")


def read_tree(text: str, first: int) -> Node:
    reader = _Reader(text)
    if len(reader.tokens) > 6 * MOST_NODES:
        raise InputError(f"a tree can have up to {MOST_NODES:,} nodes")
    root = reader.node(first, 0)
    if reader.next:
        raise InputError(
            f"{quote(reader.next)} comes after the end of the tree; put it all in one list"
        )
    return named(root)


class _Reader:
    def __init__(self, text: str) -> None:
        self.tokens = _TOKEN.findall(text.translate(_SIGNS).strip(" \t\n,;"))[::-1]

    @property
    def next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def take(self) -> str:
        if not self.tokens:
            raise InputError("the tree ends too soon; it is a list such as [[3,12,8],[2,4,6]]")
        return self.tokens.pop()

    def node(self, turn: int, depth: int) -> Node:
        if depth > DEEPEST:
            raise InputError(f"a tree can be up to {DEEPEST} levels deep")
        kind, name = None, ""
        while self.next[:1].isalpha():
            if (word := self.take()).lower() in KINDS and kind is None:
                kind = KINDS[word.lower()]
            elif not name and (self.next in (*CLOSERS, "=", ":") or self.next.lower() in KINDS):
                name = word
            else:
                raise InputError(f"{quote(word)} is not a number; a named leaf is written as x=3")
            if self.next in ("=", ":"):
                self.take()
        if self.next not in CLOSERS:
            return leaf(_number(self.take()), name)
        children, odds = self.branches(kind, turn, depth)
        if odds or kind == CHANCE:
            return Node(CHANCE, children, 0.0, _checked(odds, len(children), kind), name)
        return Node(turn if kind is None else kind, children, given_name=name)

    def branches(
        self, kind: int | None, turn: int, depth: int
    ) -> tuple[tuple[Node, ...], list[float]]:
        closer, children, odds = CLOSERS[self.take()], list[Node](), list[float]()
        while self.next not in CLOSERS.values():
            if self.tokens[-2:-1] == [":"] and not self.next[0].isalpha():
                odds.append(_number(self.take()))
                self.take()
            is_chance = bool(odds) or kind == CHANCE
            children.append(
                self.node(turn if is_chance else 1 - (turn if kind is None else kind), depth + 1)
            )
            if self.next in (",", ";"):
                self.take()
        if (found := self.take()) != closer:
            raise InputError(f"a list that needs {quote(closer)} is closed by {quote(found)}")
        if not children:
            raise InputError("a list is empty, but a node needs a value or some children")
        names = [child.given_name.casefold() for child in children if child.given_name]
        if len({*names}) < len(names):
            raise InputError("two children of one node have the same name")
        return tuple(children), odds


def _number(word: str) -> float:
    above, _, below = word.removesuffix("%").partition("/")
    if re.fullmatch(_NUMBER, above) and float(below or 1):
        value = float(above) / float(below or 1) / (100 if word.endswith("%") else 1)
        if math.isfinite(value):
            return value
    raise InputError(f"{quote(word)} stands where a number or a list should")


def _checked(odds: list[float], children: int, kind: int | None) -> tuple[float, ...]:
    if kind not in (None, CHANCE):
        raise InputError("only a chance node has probabilities")
    if odds and len(odds) != children:
        raise InputError("give a probability to every child of a chance node, or to none")
    if odds and (min(odds) <= 0 or abs(math.fsum(odds) - 1) > 1e-10):
        raise InputError(
            f"probabilities must be above 0 and sum to 1, but {', '.join(map(_short, odds))} do "
            "not; a third is written as 1/3"
        )
    return tuple(odds or [1 / children] * children)


def write_tree(node: Node, turn: int = MAX) -> str:
    if not node.children:
        return f"{node.given_name}=" * bool(node.given_name) + _short(node.value)
    is_even = node.odds == (1 / len(node.children),) * len(node.children)
    kind = (
        "chance" * is_even
        if node.to_move == CHANCE
        else ("max", "min")[node.to_move] * (node.to_move != turn)
    )
    turn = turn if node.to_move == CHANCE else 1 - node.to_move
    parts = [write_tree(child, turn) for child in node.children]
    if node.odds and not is_even:
        parts = [f"{_short(odds)}:{part}" for odds, part in zip(node.odds, parts, strict=True)]
    return f"{node.given_name} {kind}".strip() + f"[{','.join(parts)}]"


def _short(value: float) -> str:
    text, ratio = repr(value).removesuffix(".0"), Fraction(value).limit_denominator(1000)
    return str(ratio) if len(text) > 12 and ratio.numerator / ratio.denominator == value else text


def trees_in(text: str, source: str) -> list[Line]:
    """The trees of a file, each as one line, however many it takes there."""
    trees, depth, is_open = list[Line](), 0, False
    for number, line in enumerate(map(without_comment, text.splitlines()), start=1):
        if not line.strip(' \t,;"'):
            continue
        if is_open:
            trees[-1] = trees[-1]._replace(text=f"{trees[-1].text} {line.strip()}")
        else:
            trees.append(Line(source, number, line.strip()))
        depth = max(
            0, depth + sum(map(line.count, CLOSERS)) - sum(map(line.count, CLOSERS.values()))
        )
        is_open = depth > 0 or line.strip().lower() in KINDS
    if not trees:
        raise InputError(f"{source} holds no tree")
    return trees
