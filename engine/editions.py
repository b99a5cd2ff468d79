"""The forms of a game that people know by name, such as "War: Battle".

A class may list them as `editions`, for the menu. It may also have `in_force`, the rules in words
with its options filled in, which then stands in the help for the rest of its docstring.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Edition(NamedTuple):
    title: str
    settings: Mapping[str, str] = {}
    """The options that make it this edition. One that is also shown is only a first value."""
    options: Sequence[str] | None = None
    """Those to show, or with None all. "size if board=random" is shown only in that case."""
    is_featured: bool = False
    """Whether the menu opens on it."""

    def shows(self, option: str, values: Mapping[str, str]) -> bool:
        for entry in [option] if self.options is None else self.options:
            name, _, condition = entry.partition(" if ")
            other, _, value = condition.partition("=")
            if name == option:
                return not condition or values.get(other, "").lower() == value
        return False

    def fits(self, values: Mapping[str, str], defaults: Mapping[str, str]) -> bool:
        """Whether a game with these options is of this edition."""
        return all(
            values[name] != defaults[name]
            if self.shows(name, values)
            else values[name].lower() == value
            for name, value in self.settings.items()
        )


def editions_of(kind: type) -> Sequence[Edition]:
    """They are not inherited, for a subclass is another game."""
    title = getattr(kind, "title", None)
    return vars(kind).get("editions") or [
        Edition(title if isinstance(title, str) else kind.__name__)
    ]


def following(series: Sequence[Mapping[str, str]], options: Mapping[str, str]) -> Mapping[str, str]:
    """The settings that come after the present ones in a series, which goes round."""
    places = (n for n, each in enumerate(series) if each.items() <= options.items())
    return series[(next(places, -1) + 1) % len(series)]
