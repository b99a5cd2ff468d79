"""Arithmetic as it is done on paper, column by column with carries, as constraints.

A number is a list of columns, the units first. A column holds a digit, or in a long
multiplication the sum of the products of digits that fall there.
"""

from collections.abc import Sequence
from typing import Any

from ...engine.csp.model import Model

Columns = Sequence[Any]

WIDE = 10
"""How many columns of a plain sum go into one equation, so that it fits a machine word."""


def require_zero(model: Model, terms: Sequence[tuple[int, Sequence[Columns]]]) -> None:
    """Some terms must add up to 0. Each is a sign, and the numbers that are its factors."""
    products = [(sign, _product(model, factors)) for sign, factors in terms]
    most_carried = sum(9 * len(factors[-1]) if factors[1:] else 1 for _, factors in terms)
    width = 1 if any(factors[1:] for _, factors in terms) else WIDE
    carry, longest = 0, max(len(columns) for _, columns in products)
    for first in range(0, longest, width):
        total = carry + model.total(
            sign * 10**place * column
            for sign, columns in products
            for place, column in enumerate(columns[first : first + width])
        )
        carries = range(-most_carried, most_carried + 1)
        carry = 0 if first + width >= longest else model.variable("carry", carries, hidden=True)
        model.require(total == carry * 10**width)


def _product(model: Model, factors: Sequence[Columns]) -> Columns:
    """Long multiplication, with the last carries left undone."""
    if len(factors) == 1:
        return factors[0]
    first, last = _product(model, factors[:-1]), factors[-1]
    if len(factors) > 2:
        first = _carried(model, first, len(factors[-2]))
    return [
        model.total(a * last[place - i] for i, a in enumerate(first) if 0 <= place - i < len(last))
        for place in range(len(first) + len(last) - 1)
    ]


def _carried(model: Model, columns: Columns, rows: int) -> Columns:
    """The digits of a long multiplication that has this many rows."""
    digits, carry = [], 0
    for column in columns:
        digits.append(model.variable("digit", range(10), hidden=True))
        carried = model.variable("carry", range(9 * rows + 1), hidden=True)
        model.require(column + carry == digits[-1] + 10 * carried)
        carry = carried
    return [*digits, carry]
