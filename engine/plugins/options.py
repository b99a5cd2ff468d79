"""The options of games and agents: their constructors' keyword parameters, given as text.

A parameter's annotation gives its type, and `Annotated[int, "..."]` adds a line of help.
A tuple after the help lists values for a menu to offer.
"""

import inspect
import math
import re
import types
import typing
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args, get_origin

from ..errors import InputError, quote, unknown

_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}


@dataclass(frozen=True)
class Option:
    name: str
    kind: type
    default: Any
    help: str = ""
    choices: tuple[str, ...] = ()
    required: bool = False
    suggestions: tuple[str, ...] = ()
    """Values for a menu to offer."""

    def parse(self, text: str) -> Any:
        if self.choices:
            for choice in self.choices:
                if choice.casefold() == text.casefold():
                    return choice
            raise unknown(f"value of {self.name}", text, self.choices)
        try:
            if self.kind is bool:
                return _TRUTH[text.lower()]
            if self.kind is int:
                return int(text)
            if self.kind is float and math.isfinite(number := float(text.replace(",", "."))):
                return number
            if self.kind is not float:
                return text
        except (KeyError, ValueError):
            pass
        wanted = {bool: "true or false", int: "a whole number", float: "a number"}[self.kind]
        raise InputError(f"{self.name} must be {wanted}, not {quote(text)}")


def options_of(kind: type) -> dict[str, Option]:
    if kind.__init__ is object.__init__:
        return {}
    try:
        hints = typing.get_type_hints(kind.__init__, include_extras=True)
    except NameError:  # An annotation names something that is imported only for type checkers.
        hints = {}
    parameters = list(inspect.signature(kind.__init__).parameters.values())[1:]
    return {
        parameter.name: _option(parameter, hints.get(parameter.name, type(parameter.default)))
        for parameter in parameters
        if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
    }


def _option(parameter: inspect.Parameter, hint: Any) -> Option:
    help_text, choices, suggested = "", (), ()
    if get_origin(hint) is Annotated:
        hint, help_text, *rest = get_args(hint)
        suggested = rest[0] if rest and isinstance(rest[0], tuple) else ()
    if get_origin(hint) in (types.UnionType, typing.Union):
        hint = next(member for member in get_args(hint) if member is not type(None))
    if get_origin(hint) is Literal:
        members = get_args(hint)
        hint = type(members[0])
        choices = members if hint is str else ()
    required = parameter.default is parameter.empty
    kind = hint if hint in (bool, int, float) else str
    default = None if required else parameter.default
    suggested = suggested or choices or ((False, True) if kind is bool else ())
    suggestions = tuple(map(format_value, suggested))
    return Option(parameter.name, kind, default, str(help_text), choices, required, suggestions)


def split_settings(text: str) -> dict[str, str]:
    """`key=value,key=value` as a dict. A value, such as a path, may hold commas itself.

    >>> split_settings("board=maps/a, b.txt,rules=duel")
    {'board': 'maps/a, b.txt', 'rules': 'duel'}
    """
    settings: dict[str, str] = {}
    for part in filter(str.strip, re.split(r",\s*(?=[A-Za-z_]\w*\s*=|$)", text)):
        name, equals, value = (piece.strip() for piece in part.partition("="))
        if not equals:
            raise InputError(f"{quote(part)} needs a value; write options as key=value,key=value")
        if name in settings:
            raise InputError(f"the option {quote(name)} is given twice")
        settings[name] = value
    return settings


def parse_settings(kind: type, settings: Mapping[str, str]) -> dict[str, Any]:
    """Settings as keyword arguments for a class."""
    options = options_of(kind)
    arguments = {}
    for name, text in settings.items():
        option = options.get(name) or options.get(name.lower())
        if option is None:
            raise unknown("option", name, options)
        arguments[option.name] = option.parse(text)
    for option in options.values():
        if option.required and option.name not in arguments:
            raise InputError(f"the option {option.name} is required; add {option.name}=...")
    return arguments


def format_value(value: Any) -> str:
    """An option's value as it would be typed."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(value).lower() if isinstance(value, bool) else str(value)
