"""What the compiler knows about the value of an expression."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ..source import Definition


@dataclass(frozen=True)
class Word:
    """Known only when the code runs. It is in a register."""

    text: str


class Never(Word):
    """The value of what has been handed back. No code that uses it is ever run."""


@dataclass(frozen=True)
class Stored:
    """The same, but in a slot, where it survives a `yield`."""

    slot: str


@dataclass(frozen=True)
class Flag:
    """A bool, as one bit."""

    text: str


@dataclass(frozen=True, eq=False)
class Known:
    """A Python object that exists already."""

    value: Any


@dataclass(frozen=True)
class Packed:
    """A tuple that has not been built. Often it is only taken apart again, and never is."""

    items: tuple["Value", ...]


@dataclass(frozen=True)
class Spread:
    """`*items` in a call, where it is not known how many there are."""

    items: "Value"


@dataclass(frozen=True, eq=False)
class Routine:
    """A function. One that is defined inside another has the scope of that, or else a closure."""

    definition: Definition
    origin: Any
    """The outermost function, whose globals it uses."""
    defaults: dict[str, "Value"]
    scope: "Scope | None" = None
    closure: "tuple[Enclosure, Value] | None" = None


@dataclass(frozen=True, eq=False)
class Stream:
    """A generator that has not been made. A loop over it takes its body inline."""

    routine: Routine
    arguments: dict[str, "Value"]
    as_object: "Routine | None" = None
    """What makes the object, if that is no generator, as with `range`."""


@dataclass(frozen=True)
class Bound:
    """A function with its first argument."""

    function: "Value"
    receiver: "Value"


@dataclass(frozen=True)
class Super:
    owner: type
    receiver: "Value"


Value: TypeAlias = Word | Stored | Flag | Known | Packed | Spread | Routine | Stream | Bound | Super
Arguments: TypeAlias = list[Value]
Keywords: TypeAlias = dict[str, Value]


@dataclass(eq=False)
class Variable:
    identity: tuple[Definition, str] | None
    slot: str
    is_cell: bool = False
    """Whether a closure shares it. Then the slot holds the address of its value."""
    is_settled: bool = False
    """Whether it has the only value that it will ever have."""
    static: Value | None = None


@dataclass(eq=False)
class Scope:
    """One run of a function's body."""

    definition: Definition
    origin: Any
    parent: "Scope | None"
    variables: dict[str, Variable] = field(default_factory=dict)
    loops: list[tuple[str, str]] = field(default_factory=list)
    """Where `continue` and `break` go."""
    on_return: Callable[[Value], None] = lambda _: None
    on_yield: Callable[[Value], None] = lambda _: None

    def find(self, name: str) -> Variable | None:
        if name in self.definition.globals:
            return None
        return self.variables.get(name) or (self.parent.find(name) if self.parent else None)


@dataclass(eq=False)
class Enclosure:
    """What the closure objects of one function hold."""

    number: int
    definition: Definition
    origin: Any
    known: dict[str, Known]
    captured: dict[str, bool]
    """For each variable, whether it is held as a cell, or by its value."""
    defaults: list[str]


class Case(NamedTuple):
    """One shape that a value can have while the code runs."""

    shape: int
    python: type
    detail: Any = None
    """A singleton, as `Known`; or a `Layout`, an `Enclosure`, or the name of a bound method."""


class Dispatcher(NamedTuple):
    """A function that switches on the shape of its first argument."""

    name: str
    arity: int
    sort: Callable[[Case], Hashable]
    """Cases of one sort share their code. A false sort has none."""
    emit: Callable[[Any, Case, Arguments], Value]
    otherwise: Callable[[Any, Arguments], Value] | None = None
    returns: str = "Value"
    """As the runtime annotates it."""


class NeedsCell(Exception):
    """A closure shares a variable that was given no cell. The function is compiled again."""


class NeedsCount(Exception):
    """A call with `*items` can be compiled only for each likely number of items in turn."""

    def __init__(self, most: int, takes_more: bool = False) -> None:
        """The callee names `most` positional arguments. It `takes_more` if it has a `*rest`."""
        self.most, self.takes_more = most, takes_more


class Mismatch(Exception):
    """The arguments do not fit the parameters."""


def items_in(value: Value) -> list[Value] | None:
    """The items of a tuple, if the compiler can count them."""
    if isinstance(value, Known) and type(value.value) is tuple:
        return [Known(item) for item in value.value]
    return list(value.items) if isinstance(value, Packed) else None


def packed(items: Arguments) -> Value:
    known = [item.value for item in items if isinstance(item, Known)]
    return Known(tuple(known)) if len(known) == len(items) else Packed(tuple(items))
