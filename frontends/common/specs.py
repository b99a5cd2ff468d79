"""A game's specification as people think of it: its edition, its rules, and what comes next."""

import inspect
from collections.abc import Iterator
from typing import Any

from ...engine.editions import Edition, editions_of
from ...engine.game import Game
from ...engine.plugins.options import format_value, options_of
from ...engine.plugins.registry import Spec, find_class, parse_spec
from ...engine.puzzle import Puzzle
from ..wording import printable


def defaults_of(kind: type) -> dict[str, str]:
    options = options_of(kind).items()
    return {name: "" if o.default is None else format_value(o.default) for name, o in options}


def values_of(spec: Spec) -> dict[str, str]:
    """Every option, written in one way."""
    kind = find_class("game", spec)
    values, options = defaults_of(kind), options_of(kind)
    for name, text in spec.settings.items():
        if option := options.get(name) or options.get(name.lower()):
            values[option.name] = format_value(option.parse(text))
    return values


def with_values(spec: Spec, values: dict[str, str]) -> Spec:
    """Only those that are not the default are written."""
    defaults = defaults_of(find_class("game", spec))
    return spec._replace(settings={k: v for k, v in values.items() if v and v != defaults[k]})


def edition_of(spec: Spec) -> Edition:
    kind = find_class("game", spec)
    values, defaults, editions = values_of(spec), defaults_of(kind), editions_of(kind)
    return next((each for each in editions[::-1] if each.fits(values, defaults)), editions[0])


def title_of(spec: str, game: Game[Any]) -> str:
    has_editions = "editions" in vars(type(game)) and not getattr(game, "source", None)
    return printable(edition_of(parse_spec(spec)).title if has_editions else game.title)


def rules_of(kind: type, game: Game[Any] | None = None) -> list[str]:
    """A summary, and then the rules: those in force, if the game can tell them."""
    paragraphs = inspect.cleandoc(kind.__doc__ or "").split("\n\n")
    if game and "in_force" in vars(kind):
        paragraphs[1:] = [game.in_force]  # pyright: ignore[reportAttributeAccessIssue]
    return [printable(" ".join(paragraph.split())) for paragraph in paragraphs if paragraph]


def for_a_person(spec: str) -> str:
    parts = parse_spec(spec)
    options = getattr(find_class("game", parts), "for_people", {})
    return str(parts._replace(settings=dict(options) | parts.settings)) if options else spec


def series_after(spec: str, puzzle: Puzzle[Any]) -> Iterator[str]:
    """The instances that follow, which may go on for ever."""
    parts = parse_spec(spec)
    values = values_of(parts)
    while changes := puzzle.another(values):
        values = values | dict(changes)
        yield str(with_values(parts, values))
