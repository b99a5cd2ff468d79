"""How everyday values lie in memory: each is one 64-bit word, whose last bits are a tag.

    ...nnnnnnn1    the integer n
    ...nnnnn010    the n-th *singleton*: None, a member of an enum, a class, a function, the game
    ...0000b100    False or True
    ...nnnnn110    the string of one character, chr(n)
    ...aaaaa000    the address of an object

No value is 0, so 0 can mean "there is none". An object starts with a header:

    | length: 32 bits | constant: 8 | class number: 16 | kind: 8 |

The kind and the class number together are its *shape*. What follows the header is told below.
"""

from typing import Any, TypeAlias

Value: TypeAlias = Any
"""A tagged word. In the runtime a plain `int` is a machine's number, or an address."""

SINGLETON_TAG, BOOL_TAG, CHARACTER_TAG = 2, 4, 6
NONE, FALSE, TRUE = 2, 4, 12
SMALLEST, LARGEST = -(2**62), 2**62 - 1

SHAPE = 0xFFFFFF
CONSTANT = 1 << 24
"""Marks an object that lasts as long as the search, so that a copy of a state may share it."""

TUPLE = 1  # The items. A NamedTuple has a class number.
STRING = 2  # The characters, each a word. It never has just one.
LIST, DEQUE = 3, 4  # ITEMS, CAPACITY
SET, FROZENSET = 5, 6  # TABLE, MASK, FILL, FINGER
DICT = 7  # ITEMS, CAPACITY, USED, INDEX, FACTORY. A Counter or a defaultdict has a class number.
RANGE = 8  # The start and the step.
VIEW = 9  # The dict. The class number is KEYS, VALUES or PAIRS.
FLOAT = 10  # The bits. It is never a NaN.
BIG = 11  # An integer too large for a tagged word, in BIG_WORDS words.
MEMBER = 12  # Of an IntEnum or a StrEnum: its plain value. The class number is a singleton's.
OBJECT = 13  # The traits, and then the fields.
CLOSURE = 14  # What it has captured. The class number tells which function it is.
METHOD = 15  # What it is bound to. The class number tells its name.
GENERATOR = 16  # The address of its code, where to resume, and its variables.
CURSOR = 17  # A collection, a position in it, and the length that it had.
INTEGER, BOOLEAN, SINGLETON = 18, 19, 20  # The kinds of values that have no header.

ITEMS, CAPACITY, USED, INDEX, FACTORY = 1, 2, 3, 4, 5
TABLE, MASK, FILL, FINGER = 1, 2, 3, 4
KEYS, VALUES, PAIRS = 0, 1, 2
BIG_WORDS = 4
MOST_NUMBERS = 2**16
SYMBOL_CODES = 256 + MOST_NUMBERS
"""Where the singletons' codes begin, in the table of hashes."""
ODD = 0x9E3779B97F4A7C15
"""2**64 over the golden ratio. Multiplying by it spreads the bits of a word."""
DUMMY = 8
"""The key of a set's entry that has been emptied."""

# An object's traits. The bits above them count the leading fields that are compared.
BY_VALUE, HASHABLE, ORDERED, TRAIT_BITS = 1, 2, 4, 3

# Why compiled code hands a call back to Python.
UNANSWERED, TOO_LARGE, MUTATION, TOO_LONG, TOO_DEEP, OUT_OF_ROOM = range(1, 7)


def header(kind: int, length: int = 0, number: int = 0) -> int:
    return length << 32 | number << 8 | kind
