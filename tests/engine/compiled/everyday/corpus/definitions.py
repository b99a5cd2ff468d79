"""What the cases of the corpus may use. This text is put in front of them."""

# ruff: noqa: F401, RUF009, UP042
import bisect
import copy
import dataclasses
import functools
import heapq
import itertools
import math
import operator
from collections import Counter, defaultdict, deque, namedtuple
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum, StrEnum, auto
from functools import cache, cached_property, lru_cache, partial, reduce
from typing import ClassVar, NamedTuple


class Colour(Enum):
    RED = 1
    GREEN = 2
    BLUE = 3

    @property
    def next(self):
        return Colour(self.value % 3 + 1)

    def is_warm(self):
        return self is Colour.RED

    @classmethod
    def first(cls):
        return cls.RED


class Side(IntEnum):
    NOBODY = 0
    WHITE = 1
    BLACK = -1

    @property
    def other(self):
        return Side(-self)


class Mark(StrEnum):
    X = "x"
    EMPTY = auto()


class Suit(str, Enum):
    HEARTS = "h"
    SPADES = "sp"


class Way(Enum):
    UP = (-1, 0)
    RIGHT = (0, 1)

    def __init__(self, down, across):
        self.down, self.across = down, across

    def __str__(self):
        return self.name.lower()


class Point(NamedTuple):
    x: int
    y: int = 0

    def __add__(self, other):
        return Point(self.x + other[0], self.y + other[1])

    def __mul__(self, times):
        return Point(self.x * times, self.y * times) if type(times) is int else NotImplemented

    def __neg__(self):
        return Point(-self.x, -self.y)

    @property
    def size(self):
        return abs(self.x) + abs(self.y)

    def moved(self, dx=0, dy=0):
        return self._replace(x=self.x + dx, y=self.y + dy)

    def changed(self, **changes):
        return self._replace(**changes)


class Pair(namedtuple("Pair", "left right")):
    __slots__ = ()

    def swapped(self):
        return type(self)(self.right, self.left)


@dataclass(frozen=True, order=True)
class Card:
    rank: int
    suit: str = "h"
    note: str = field(default="", compare=False)
    HIGHEST: ClassVar[int] = 13

    @cached_property
    def worth(self):
        return self.rank * 2

    @classmethod
    def of(cls, rank):
        return cls(rank)

    @staticmethod
    def beats(first, second):
        return first.rank > second.rank

    def label(self):
        return f"{self.rank}{self.suit}"


@dataclass(frozen=True, order=True)
class Trump(Card):
    power: int = 1

    @classmethod
    def of(cls, rank):
        return super().of(rank + 1)

    def label(self):
        return super().label() + "!" * self.power


@dataclass(frozen=True, order=True)
class Joker(Trump):
    pass


class Low(Card):
    def __lt__(self, other):
        return self.rank > other.rank


@dataclass(frozen=True, eq=False)
class Marked(Card):
    mark: int = 0


@dataclass(frozen=True, slots=True, kw_only=True)
class Piece:
    side: Side
    at: Point = Point(0, 0)
    seen: frozenset = field(default_factory=frozenset)


@dataclass(frozen=True)
class Span:
    low: int
    high: int
    width: int = field(init=False)

    def __post_init__(self):
        assert self.low <= self.high
        object.__setattr__(self, "width", self.high - self.low)

    def __len__(self):
        return self.width

    def __iter__(self):
        yield from range(self.low, self.high)

    def __contains__(self, number):
        return self.low <= number < self.high

    def __getitem__(self, place):
        return self.low + place

    def __or__(self, other):
        return Span(min(self.low, other.low), max(self.high, other.high))

    def __le__(self, other):
        return other.low <= self.low and self.high <= other.high

    def __abs__(self):
        return self.width


@dataclass
class Table:
    rows: list
    turn: int = 0
    seen: set = field(default_factory=set)

    @cached_property
    def next_turn(self):
        return self.turn + 1


@dataclass
class Sheet:
    cells: list

    def __copy__(self):
        return Sheet(self.cells[:])

    def __deepcopy__(self, memo):
        return Sheet([])


class Tally:
    total = 0

    def __init__(self, step=1):
        self.step = step

    def add(self, times):
        self.total += self.step * times
        return self


class Base:
    SIZE = 3

    def score(self, number):
        return number + 1


class Rules(Base):
    def __init__(self):
        self.width, self.name, self.wraps = 4, "four", True
        self.lines = [(0, 1), (1, 2)]
        self.near = {n: frozenset({n - 1, n + 8, n + 16}) for n in range(4)}
        self.cards = {Colour.RED: Card(1), Colour.GREEN: Trump(2)}

    def score(self, number):
        return 2 * super().score(number)

    @property
    def area(self):
        return self.width**2

    @cached_property
    def cells(self):
        return tuple(range(self.width))

    @lru_cache(maxsize=64)  # noqa: B019
    def around(self, cell):
        return [cell - 1, cell + self.width]


STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))
GRID = [[1, 2, 3], [4, 5, 6]]
WORTH = {"p": 1, "n": 3, (0, 1): 2.5, None: 0}
CORNERS = {0, 8, 56, 64}
ACTIONS = {"up": lambda n: n + 1, "down": lambda n: n - 1, "size": abs}
SWAP = str.maketrans("xo", "ox")


@cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)


def leaves(tree):
    if isinstance(tree, tuple | list):
        for branch in tree:
            yield from leaves(branch)
    else:
        yield tree


def evens(limit):
    number = 0
    while number < limit:
        yield number
        number += 2


def mixed(first, second=2, *rest, scale=1):
    return first * scale, second, rest


def named(first=0, **others):
    return first, others


def six(a, b, c, d, e, f):
    return a + b + c + d + e + f


def remembering(item, seen=[]):  # noqa: B006
    seen.append(item)
    return len(seen) > 0


def doubled(function):
    @functools.wraps(function)
    def wrapper(*arguments, **keywords):
        return 2 * function(*arguments, **keywords)

    return wrapper


@doubled
def plus(a, b=1):
    return a + b


class Node:
    __slots__ = ("_cost", "children")

    def __init__(self, cost, *children):
        self.cost, self.children = cost, list(children)

    @property
    def cost(self):
        return self._cost

    @cost.setter
    def cost(self, value):
        self._cost = max(value, 0)

    def __lt__(self, other):
        return self.cost < other.cost

    def __call__(self, extra):
        return self.cost + extra

    @doubled
    def __add__(self, other):
        return self.cost + other

    def __radd__(self, other):
        return other + self.cost

    def total(self):
        return self.cost + sum(child.total() for child in self.children)


class Leaf(Node):
    def __init__(self, cost):
        super().__init__(cost + 1)

    def total(self):
        return -super().total()


@dataclass(frozen=True)
class Board:
    cells: tuple
    side: Side = Side.WHITE

    def __getitem__(self, place):
        return self.cells[place]

    def __str__(self):
        return "".join(map(str, self.cells))

    def with_changes(self, **changes):
        return replace(self, **changes)

    def lines(self):
        yield self.cells[:2]
        yield self.cells[1:]
