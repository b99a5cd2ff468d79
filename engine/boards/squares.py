"""The names of squares: a column letter and a row number, A1 at the top left."""

import re
import string

from ..errors import IllegalMove, InputError, MalformedMove, quote, require_between

MAX_SIDE = 26


def square_name(column: int, row: int) -> str:
    """
    >>> square_name(3, 0)
    'D1'
    """
    return f"{string.ascii_uppercase[column]}{row + 1}"


def parse_square(text: str, width: int, height: int) -> tuple[int, int]:
    """The column and row, from 0, of a square on the board."""
    found = re.fullmatch(r"([A-Za-z])([0-9]{1,9})", text)
    if not found:
        raise MalformedMove(f"{quote(text)} is not a square: write a letter and a number, as in A1")
    column, row = string.ascii_uppercase.index(found[1].upper()), int(found[2]) - 1
    if column >= width or not 0 <= row < height:
        last = square_name(width - 1, height - 1)
        raise IllegalMove(f"{text.upper()} is off the board, which runs from A1 to {last}")
    return column, row


def square_refusal(text: str, width: int, height: int) -> InputError:
    """Why a text is no move, in a game where any free square is one."""
    try:
        return IllegalMove(f"{square_name(*parse_square(text, width, height))} is taken")
    except InputError as error:
        return error


def parse_size(text: str, least: int, most: int) -> tuple[int, int]:
    """
    >>> parse_size("8x5", 1, 26), parse_size("6", 1, 26)
    ((8, 5), (6, 6))
    """
    found = re.fullmatch(r"([0-9]{1,9})(?:[x×]([0-9]{1,9}))?", text.lower())
    if not found:
        raise InputError(f"size must look like 6 or 8x5 (width, height), not {quote(text)}")
    width, height = int(found[1]), int(found[2] or found[1])
    for side in (width, height):
        require_between("size", side, least, most)
    return width, height


def column_letters(width: int) -> tuple[str, ...]:
    return tuple(string.ascii_uppercase[:width])


def counting(count: int) -> tuple[str, ...]:
    return tuple(str(number + 1) for number in range(count))
