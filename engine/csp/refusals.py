"""What a model does not accept, and the words that say why."""

import numbers
from collections.abc import Callable, Iterable
from typing import Any, NoReturn

from ..errors import InputError, brief

MOST_NESTING = 100

NO_TRUTH = (
    "is not yet true or false, so Python's and, or, not, if, in, any, all, min, max and sorted "
    "cannot use it, nor can a chained comparison such as a < b < c. Join comparisons with &, | and "
    "~, as in (a < b) & (b < c). For a max, declare a variable and require it to be >= each part"
)
NO_PARENTHESES = (
    "&, | and ~ work on comparisons, not on variables or sums. "
    "Put each comparison in parentheses, as in (x == 1) | (y < 2)"
)
NOT_A_NUMBER = "a comparison is not a number; model.indicator(comparison) is 1 where it holds"
NOT_A_LIST = "is one thing, and a list is needed here: give them as one list, as in [x, y]"
OTHER_MODEL = "a variable of another model cannot be used in this one"


def refusal(message: str) -> Callable[..., NoReturn]:
    """A method that only says why it cannot be used."""

    def refuse(*_: object) -> NoReturn:
        raise InputError(message)

    return refuse


def no_operator(sign: str, advice: str = "use a predicate") -> Callable[..., NoReturn]:
    return refusal(f"a model has +, -, * and abs, but no {sign}; {advice}")


def described(thing: object) -> str:
    """What something is, for a message that says that it does not belong."""
    if isinstance(thing, numbers.Number):
        kind = (
            "the number" if isinstance(thing, numbers.Integral) else f"the {type(thing).__name__}"
        )
        return f"{kind} {thing}"
    if type(thing).__name__ in ("list", "tuple", "set", "dict", "generator", "function"):
        return f"a {type(thing).__name__}"
    return brief(thing)


def listed(things: Any, wanted: str) -> list[Any]:
    if isinstance(things, list):
        return things
    if not isinstance(things, Iterable):
        raise InputError(f"{wanted}, not {described(things)}")
    return [*things]


def common_model(first: Any, second: Any) -> Any:
    """The model of two parts. One that has no variables has None."""
    if first is not second and first is not None and second is not None:
        raise InputError(OTHER_MODEL)
    return second if first is None else first


def require_shallow(depth: int) -> int:
    if depth > MOST_NESTING:
        raise InputError(
            f"an expression is nested more than {MOST_NESTING} deep; give a part of it a variable"
        )
    return depth
