"""Turns Python's values into tagged words and back, and numbers a game's classes and singletons."""

import collections
import ctypes
import enum
import inspect
import struct
from array import array
from collections.abc import Callable
from typing import Any

from ...primitives.leaves import symbol_code
from ...primitives.memory import words as new_words
from . import classes, cpython, words
from .classes import Layout
from .refusal import Refusal, TooLarge
from .words import MOST_NUMBERS, SYMBOL_CODES, header

KINDS: dict[type, int] = {
    tuple: words.TUPLE,
    str: words.STRING,
    list: words.LIST,
    collections.deque: words.DEQUE,
    set: words.SET,
    frozenset: words.FROZENSET,
    dict: words.DICT,
    range: words.RANGE,
    float: words.FLOAT,
    int: words.INTEGER,
    bool: words.BOOLEAN,
}
_TYPES = {kind: python for python, kind in KINDS.items()}


def is_singleton(value: Any) -> bool:
    """Whether a value is known by its identity, and not by its contents."""
    kind = type(value)
    if isinstance(value, enum.Enum):
        return True
    return not (isinstance(value, tuple(KINDS)) or hasattr(kind, "__dataclass_fields__"))


def immediate(value: Any) -> int | None:
    """The word of a value that needs no memory, and is the same in every world."""
    kind = type(value)
    if kind is int and words.SMALLEST <= value <= words.LARGEST:
        return value << 1 | 1
    if kind is str and len(value) == 1:
        return ord(value) << 3 | words.CHARACTER_TAG
    if kind is bool:
        return words.TRUE if value else words.FALSE
    return words.NONE if value is None else None


class World:
    def __init__(self, index_dict: Callable[[int], None]) -> None:
        """`index_dict` completes a dict at an address, which takes the runtime."""
        self.index_dict = index_dict
        self.singletons: list[Any] = []
        self.layouts: dict[int, Layout] = {}
        """By shape."""
        self.is_sealed = False
        """Once the program is compiled, it has no code for the special methods of a new class."""
        self.hashes = new_words(SYMBOL_CODES + MOST_NUMBERS)
        self.hashes[:256] = array("q", (hash(chr(code)) for code in range(256)))
        self._numbers: dict[Any, int] = {}
        self._shapes: dict[type, int] = {}
        self._constants = Encoder(self, words.CONSTANT)
        self.number_of(None)

    def constant(self, value: Any) -> int:
        return self._constants.word(value)

    def is_current(self) -> bool:
        """Whether the lists, sets and dicts among the constants still hold what they did."""
        return all(original == copy for original, copy in self._constants.snapshots)

    def known_word(self, value: Any) -> int | None:
        return self._constants.made.get(id(value))

    def shape_of(self, kind: type) -> int:
        if kind not in self._shapes:
            layout = classes.layout_of(kind)
            self._require_open(kind)
            self._shapes[kind] = shape = header(layout.kind, 0, len(self.layouts) + 1)
            self.layouts[shape] = layout
        return self._shapes[kind]

    def number_of(self, value: Any) -> int:
        """A singleton's. The members of an enum are numbered together, in their order."""
        if _identity(value) not in self._numbers:
            classes.require_singleton(value)
            self._require_open(type(value))
            for each in type(value) if isinstance(value, enum.Enum) else [value]:
                if len(self.singletons) == MOST_NUMBERS:
                    raise Refusal("the rules use too many objects", classes.AS_PLAIN)
                self._numbers[_identity(each)] = number = len(self.singletons)
                self.singletons.append(each)
                self.hashes[256 + number] = hash(each)
                self.hashes[SYMBOL_CODES + number] = symbol_code(each)
        return self._numbers[_identity(value)]

    def has_number(self, value: Any) -> bool:
        return _identity(value) in self._numbers

    def _require_open(self, kind: type) -> None:
        if self.is_sealed and any(n[:2] == "__" and classes.own_method(kind, n) for n in dir(kind)):
            raise Refusal(f"a {kind.__name__} appears only late in a game", classes.AS_PLAIN)

    def value(self, word: int) -> Any:
        """The Python value of a word."""
        if word & 1:
            return word >> 1
        if word & 7 == words.CHARACTER_TAG:
            return chr(word >> 3)
        if word & 7:
            return word == words.TRUE if word & 7 == words.BOOL_TAG else self.singletons[word >> 3]
        if word in self._constants.originals:
            return self._constants.originals[word]
        return self._object(word)

    def _object(self, address: int) -> Any:
        (head,) = _read(address, 1)
        kind, length, layout = head & 255, head >> 32, self.layouts.get(head & words.SHAPE)
        match kind:
            case words.TUPLE:
                items = map(self.value, _read(address + 8, length))
                return tuple.__new__(layout.python if layout else tuple, items)
            case words.STRING:
                return "".join(chr(word >> 3) for word in _read(address + 8, length))
            case words.LIST | words.DEQUE:
                return _TYPES[kind](map(self.value, _read(_read(address, 2)[1], length)))
            case words.SET | words.FROZENSET:
                _, table, mask, _, finger = _read(address, 5)
                flat = _read(table, 2 * mask + 2)
                keys = (
                    cpython.UNUSED if w in (0, words.DUMMY) else self.value(w) for w in flat[::2]
                )
                entries = list(zip(keys, flat[1::2], strict=True))
                return cpython.with_table(_TYPES[kind], cpython.Table(entries, finger))
            case words.DICT:
                _, entries, _, used, _, factory = _read(address, 6)
                flat, made = _read(entries, 3 * used), layout.python() if layout else {}
                for key, value in zip(flat[::3], flat[1::3], strict=True):
                    if key:
                        made[self.value(key)] = self.value(value)
                if isinstance(made, collections.defaultdict):
                    made.default_factory = self.value(factory)
                return made
            case words.RANGE:
                _, start, step = _read(address, 3)
                return range(start, start + length * step, step)
            case words.FLOAT:
                return ctypes.c_double.from_address(address + 8).value
            case words.BIG:
                digits = ctypes.string_at(address + 8, 8 * words.BIG_WORDS)
                return int.from_bytes(digits, "little", signed=True)
            case words.OBJECT if layout:
                made = object.__new__(layout.python)
                for name, word in zip(layout.fields, _read(address + 16, length), strict=True):
                    if word:
                        object.__setattr__(made, name, self.value(word))
                return made
        raise Refusal("a state holds a function or an iterator", classes.AS_PLAIN)


class Encoder:
    """Lays values out in memory that lasts as long as it does."""

    def __init__(self, world: World, mark: int = 0) -> None:
        self.world, self.mark = world, mark
        self.made: dict[int, int] = {}
        """Addresses, by the identity of their originals."""
        self.originals: dict[int, Any] = {}
        self.snapshots: list[tuple[Any, Any]] = []
        self._blocks: list[array[int]] = []

    def word(self, value: Any) -> int:
        word = immediate(value) or self.made.get(id(value)) or self.world.known_word(value)
        if word:
            return word
        if is_singleton(value):
            if not (self.mark or isinstance(value, enum.Enum) or self.world.has_number(value)):
                classes.require_singleton(value)
                raise classes.foreign(type(value))
            number = self.world.number_of(value)
            if not isinstance(value, int | str):
                return number << 3 | words.SINGLETON_TAG
            if not self.mark:
                return self.world.constant(value)
            plain = int(value) if isinstance(value, int) else str.__str__(value)
            word = self._object(header(words.MEMBER, 0, number), [self.word(plain)])
        else:
            try:
                word = self._contents(value)
            except RecursionError:
                raise Refusal(
                    "a value holds itself, or is nested too deep", classes.AS_PLAIN
                ) from None
        self.made[id(value)], self.originals[word] = word, value
        if self.mark and isinstance(value, list | set | dict | collections.deque):
            self.snapshots.append((value, value.copy()))
        return word

    def _contents(self, value: Any) -> int:
        shape = KINDS.get(type(value)) or self.world.shape_of(type(value))
        match shape & 255:
            case words.TUPLE | words.STRING:
                return self._object(header(shape, len(value)), [*map(self.word, value)])
            case words.LIST | words.DEQUE if getattr(value, "maxlen", None) is None:
                items = self._block([*map(self.word, value)])
                return self._object(header(shape, len(value)), [items, len(value)])
            case words.SET | words.FROZENSET:
                return self._set(shape, value)
            case words.DICT:
                return self._dict(shape, value)
            case words.RANGE if max(map(abs, (value.start, value.stop, value.step))) < 2**30:
                return self._object(header(shape, len(value)), [value.start, value.step])
            case words.FLOAT if value == value:
                return self._object(shape, [*struct.unpack("q", struct.pack("d", value))])
            case words.INTEGER if value.bit_length() < 64 * words.BIG_WORDS:
                digits = value.to_bytes(8 * words.BIG_WORDS, "little", signed=True)
                return self._object(words.BIG, [*array("q", digits)])
            case words.OBJECT:
                layout = self.world.layouts[shape]
                fields = [
                    self.word(getattr(value, n)) if hasattr(value, n) else 0 for n in layout.fields
                ]
                return self._object(header(shape, len(fields)), [layout.traits, *fields])
            case words.INTEGER:
                raise TooLarge("a number needs more than 255 bits", "split it, or use a tuple")
        raise Refusal(f"{value!r:.40} is not compiled", classes.AS_PLAIN)

    def _set(self, shape: int, members: Any) -> int:
        table, flat = cpython.table_of(members), []
        for key, hashed in table.entries:
            gap = words.DUMMY if hashed == cpython.EMPTIED else 0
            flat += [gap if key is cpython.UNUSED else self.word(key), hashed]
        fields = [
            self._block(flat),
            len(table.entries) - 1,
            sum(map(bool, flat[::2])),
            table.finger,
        ]
        return self._object(header(shape, len(members)), fields)

    def _dict(self, shape: int, table: Any) -> int:
        capacity = max(8, 1 << len(table).bit_length())
        flat = [w for key, value in table.items() for w in (self.word(key), self.word(value), 0)]
        entries, index = self._block(flat), self._block([0] * 2 * capacity)
        factory = self.word(getattr(table, "default_factory", None))
        made = self._object(
            header(shape, len(table)), [entries, capacity, len(table), index, factory]
        )
        self.world.index_dict(made)
        return made

    def _object(self, head: int, contents: list[int]) -> int:
        return self._block([head | self.mark, *contents])

    @property
    def size(self) -> int:
        """In bytes."""
        return 8 * sum(map(len, self._blocks))

    def _block(self, contents: list[int]) -> int:
        self._blocks.append(array("q", contents))
        return self._blocks[-1].buffer_info()[0]


def _identity(value: Any) -> Any:
    """A bound method is made anew each time that it is named."""
    return (id(value.__self__), id(value.__func__)) if inspect.ismethod(value) else id(value)


def _read(address: int, count: int) -> Any:
    return struct.unpack(f"{count}q", ctypes.string_at(address, 8 * count)) if count else ()
