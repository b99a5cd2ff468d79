"""The methods of strings, and values as text. Letters are known only as far as ASCII goes."""

from enum import IntEnum, StrEnum
from typing import Any

from ....primitives.memory import not_inlined
from ..runtime import text
from ..runtime.core import integer, is_kind, plain
from ..runtime.numbers import TOWARDS_ZERO, as_float, is_float, rounded
from ..runtime.operators import is_small
from ..runtime.sequences import bound
from ..words import DICT
from .arithmetic import whole
from .catalogue import assured, is_lazy, methods_of, stands_for

_CAPITALS, _SMALL_LETTERS = ord("A"), ord("a")
_SPACES = " \t\n\r\v\f\x1c\x1d\x1e\x1f"


@stands_for(ord)
def ord_(letter: str, /) -> int:
    return text.code_of(plain(letter))


@stands_for(chr)
def chr_(code: int, /) -> str:
    return text.from_code(code)


@stands_for(str)
def str_(value: Any = "", /) -> str:
    if is_small(value):
        return text.decimal(value)
    return value if text.is_text(value) else value.__str__()


def formatted(value: Any) -> str:
    """`f"{value}"`."""
    if is_small(value):
        return text.decimal(value)
    return value if text.is_text(value) else value.__format__("")


@stands_for(repr)
def repr_(value: Any, /) -> str:
    return value.__repr__()


@stands_for(bin)
def bin_(number: int, /) -> str:
    digits = ""
    for place in range(0, max(1, number.bit_length()), 60):
        digits = text.numeral(abs(number) >> place & 2**60 - 1, 2) + digits.zfill(place)
    return ("-0b" if number < 0 else "0b") + digits


@stands_for(hex)
def hex_(number: int, /) -> str:
    return ("-0x" if number < 0 else "0x") + text.digits_in(whole(number), 16)


@stands_for(oct)
def oct_(number: int, /) -> str:
    return ("-0o" if number < 0 else "0o") + text.digits_in(whole(number), 8)


@not_inlined
def laid_out(
    given: Any, width: int, fill: str, align: str, has_zero: bool, sign: str, kind: str, detail: int
) -> str:
    """`format`, with its specification taken apart. `detail` is a base, or a number of places."""
    assured(type(width) is int and width >= 0)
    value = plain(given) if isinstance(given, IntEnum | StrEnum) else given
    if type(value) is str:
        assured(kind in "s" and not sign)
        return padded(value, width, fill, align or "<")
    assured(type(value) in (int, bool, float) and kind != "s")
    if kind == "f":
        digits = text.fixed_point(value, detail)
        mark, digits = ("-", digits[1:]) if digits[0] == "-" else (sign, digits)
    else:
        mark, digits = "-" if value < 0 else sign, text.digits_in(whole(value), detail)
        digits = text.recased(digits, _SMALL_LETTERS) if kind == "X" else digits
    if has_zero and not align:
        return mark + padded(digits, width - len(mark), fill, ">")
    return padded(mark + digits, width, fill, align or ">")


def padded(value: str, width: int, fill: str, align: str) -> str:
    room = max(0, width - len(value))
    before = room if align == ">" else room // 2 if align == "^" else 0
    assured(len(fill) == 1)
    return fill * before + value + fill * (room - before)


def percent_values(values: Any, count: int) -> Any:
    """What stands to the right of `%`."""
    whole = values if isinstance(values, tuple) else (values,)
    assured(len(whole) == count)
    return whole


def percent_number(value: Any, kind: str) -> Any:
    if kind == "f":
        return as_float(value)
    return rounded(value, TOWARDS_ZERO) if is_float(value) and kind != "x" else whole(value)


@methods_of(object)
class _Object:
    def __str__(self: Any) -> str:
        return self.__repr__()

    def __format__(self: Any, _how: str, /) -> str:
        return self.__str__()


@methods_of(int)
class _Integer:
    def __repr__(self: Any) -> str:
        return "True" if self is True else "False" if self is False else text.whole_text(self)

    __format__ = _Object.__format__


@methods_of(float)
class _Float:
    def __repr__(self: Any) -> str:
        return text.float_text(self)

    __format__ = _Object.__format__


@methods_of(bool)
class _Boolean:
    __repr__ = _Integer.__repr__


@methods_of(tuple, list)
class _Sequence:
    @not_inlined
    def __repr__(self: Any) -> str:
        inside = ", ".join([repr(item) for item in self])
        if type(self) is list:
            return f"[{inside}]"
        return f"({inside},)" if len(self) == 1 else f"({inside})"


def is_all(value: str, allowed: str) -> bool:
    for letter in value:
        text.require_known(letter)
        if letter not in allowed:
            return False
    return len(value) > 0


_DIGITS = "0123456789"
_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
_BOTH = _DIGITS + _LETTERS


def is_stripped(letter: str, chars: Any) -> bool:
    return is_all(letter, _SPACES) if chars is None else letter in text.as_text(chars)


def split_at_spaces(value: str, most: int) -> list[str]:
    parts, start = [], 0
    for place in range(len(value) + 1):
        if place == len(value) or is_all(value[place], _SPACES):
            if start < place:
                parts.append(value[start:place])
            start = place + 1
        elif len(parts) == most:
            return [*parts, value[place:]]
    return parts


@stands_for(str.maketrans)
def maketrans(old: Any, new: Any = None, dropped: str = "", /) -> dict[int, Any]:
    if new is None:
        assured(is_kind(old, DICT) and not dropped)
        return {key if is_small(key) else ord(key): value for key, value in old.items()}
    assured(type(old) is type(new) is type(dropped) is str)
    table: dict[int, Any] = {ord(a): ord(b) for a, b in zip(old, new, strict=True)}
    return table | {ord(each): None for each in dropped}


@methods_of(str)
class _String:
    def __repr__(self: Any) -> str:
        assured(all(31 < ord(letter) < 127 and letter not in "'\\" for letter in self))
        return f"'{self}'"

    def join(self: Any, parts: Any, /) -> str:
        return text.joined(self, list(parts) if is_lazy(parts) else parts)

    def lower(self: Any) -> str:
        return text.recased(self, _CAPITALS)

    def upper(self: Any) -> str:
        return text.recased(self, _SMALL_LETTERS)

    casefold = lower

    def swapcase(self: Any) -> str:
        return "".join(each.upper() if each == each.lower() else each.lower() for each in self)

    def capitalize(self: Any) -> str:
        return self[:1].upper() + self[1:].lower()

    def title(self: Any) -> str:
        return "".join(
            each.lower() if place and self[place - 1].isalpha() else each.upper()
            for place, each in enumerate(self)
        )

    def isascii(self: Any) -> bool:
        return all(ord(each) < 128 for each in self)

    def islower(self: Any) -> bool:
        return self == self.lower() != self.upper()

    def isupper(self: Any) -> bool:
        return self == self.upper() != self.lower()

    def isdigit(self: Any) -> bool:
        return is_all(self, _DIGITS)

    isdecimal = isnumeric = isdigit

    def isalpha(self: Any) -> bool:
        return is_all(self, _LETTERS)

    def isalnum(self: Any) -> bool:
        return is_all(self, _BOTH)

    def isspace(self: Any) -> bool:
        return is_all(self, _SPACES)

    def find(self: Any, part: str, start: Any = None, end: Any = None, /) -> int:
        assured(part or start is None or start <= len(self))
        return text.find_text(
            self if end is None else self[:end], part, bound(start, len(self), 0, False)
        )

    def index(self: Any, part: str, start: Any = None, end: Any = None, /) -> int:
        place = _String.find(self, part, start, end)
        assured(place >= 0)
        return place

    def rfind(self: Any, part: str, /) -> int:
        place = text.find_text(self[::-1], part[::-1], 0)
        return place if place < 0 else len(self) - place - len(part)

    def rindex(self: Any, part: str, /) -> int:
        assured(part in self)
        return _String.rfind(self, part)

    def count(self: Any, part: str, start: Any = None, end: Any = None, /) -> int:
        whole = self if start is None and end is None else self[start:end]
        total, place = 0, text.find_text(whole, part, 0)
        assured(part)
        while place >= 0:
            total, place = total + 1, text.find_text(whole, part, place + len(part))
        return total

    def startswith(self: Any, part: Any, start: int = 0, /) -> bool:
        assured(start >= 0 and (start <= len(self) or (part and type(part) is str)))
        options = part if type(part) is tuple else (part,)
        return any(
            text.find_text(self[start : start + len(each)], each, 0) == 0 for each in options
        )

    def endswith(self: Any, part: Any, /) -> bool:
        options = part if type(part) is tuple else (part,)
        return any(
            text.find_text(self, each, max(0, len(self) - len(each))) >= 0 for each in options
        )

    def removeprefix(self: Any, part: str, /) -> str:
        return self[len(part) :] if _String.startswith(self, part + "") else self[:]

    def removesuffix(self: Any, part: str, /) -> str:
        return self[: len(self) - len(part)] if _String.endswith(self, part + "") else self[:]

    @not_inlined
    def split(self: Any, sep: Any = None, maxsplit: int = -1) -> list[str]:
        assured(text.is_text(self))  # Python may give back the very member of a StrEnum.
        if sep is None:
            return split_at_spaces(self, integer(maxsplit))
        parts, start = [], 0
        assured(sep)
        while len(parts) != maxsplit and (place := text.find_text(self, sep, start)) >= 0:
            parts.append(self[start:place])
            start = place + len(sep)
        return [*parts, self[start:]]

    def rsplit(self: Any, sep: Any = None, maxsplit: int = -1) -> list[str]:
        assured(text.is_text(self))
        parts = _String.split(self[::-1], sep and sep[::-1], maxsplit)
        return [part[::-1] for part in parts[::-1]]

    def splitlines(self: Any) -> list[str]:
        assured(
            all(each == "\n" or 31 < ord(each) < 128 or text.is_symbol(ord(each)) for each in self)
        )
        lines = _String.split(self, "\n")
        return lines if lines[-1] else lines[:-1]

    def replace(self: Any, old: str, new: str, count: int = -1, /) -> str:
        return text.joined(new, _String.split(plain(self), old + "", integer(count)))

    def partition(self: Any, sep: str, /) -> Any:
        parts = _String.split(self, sep + "", 1)
        return (parts[0], sep, parts[1]) if len(parts) == 2 else (parts[0], "", "")

    def rpartition(self: Any, sep: str, /) -> Any:
        parts = _String.rsplit(self, sep + "", 1)
        return (parts[0], sep, parts[1]) if len(parts) == 2 else ("", "", parts[0])

    def lstrip(self: Any, chars: Any = None, /) -> str:
        start = 0
        assured(chars is None or text.is_text(plain(chars)))
        while start < len(self) and is_stripped(self[start], chars):
            start += 1
        return self[start:]

    def rstrip(self: Any, chars: Any = None, /) -> str:
        end = len(self)
        assured(chars is None or text.is_text(plain(chars)))
        while end and is_stripped(self[end - 1], chars):
            end -= 1
        return self[:end]

    def strip(self: Any, chars: Any = None, /) -> str:
        return _String.rstrip(_String.lstrip(self, chars), chars)

    def ljust(self: Any, width: int, fill: str = " ", /) -> str:
        return padded(self, width, fill, "<")

    def rjust(self: Any, width: int, fill: str = " ", /) -> str:
        return padded(self, width, fill, ">")

    def center(self: Any, width: int, fill: str = " ", /) -> str:
        is_odd = width > len(self) and (width - len(self)) & width & 1
        return padded(fill + self if is_odd else self, width, fill, "^")

    def zfill(self: Any, width: int, /) -> str:
        mark = self[:1] if self[:1] in ("+", "-") else ""
        return mark + padded(self[len(mark) :], width - len(mark), "0", ">")

    def translate(self: Any, table: Any, /) -> str:
        assured(type(table) is dict)
        changed = (table.get(ord(each), each) for each in self)
        return "".join(
            chr(each) if is_small(each) else each for each in changed if each is not None
        )
