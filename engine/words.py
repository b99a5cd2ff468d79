"""Putting things into words, for messages and traces alike."""

import re

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Text from outside, with the characters that would steer a terminal made visible."""
    return _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the names in the rest as they are."""
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return f"{capitalised(text)}."


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
