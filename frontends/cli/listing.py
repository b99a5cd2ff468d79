"""`plyground list`."""

from collections.abc import Iterator
from typing import Annotated

import typer
from rich.table import Table
from rich.text import Text

from ...engine.errors import InputError, unknown
from ...engine.plugins.options import Option, format_value, options_of
from ...engine.plugins.registry import Role, Spec, find_class, registered, summary
from ...engine.puzzle import Puzzle
from ..text.console import complain, out
from ..wording import plain
from .arguments import AsJson, emit

KINDS = ("game", "puzzle", "agent", "method")
ROLES: tuple[Role, ...] = ("game", "agent", "method")


def list_all(
    only: Annotated[
        str | None, typer.Argument(metavar="[WHAT]", help="A name, or a kind such as puzzles.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the games, puzzles, agents and methods, with their options."""
    entries = [*_entries()]
    if only is not None:
        known = [*(f"{kind}s" for kind in KINDS), *dict.fromkeys(name for _, name, _ in entries)]
        entries = [entry for entry in entries if only.lower() in (f"{entry[0]}s", *entry[:2])]
        if not entries:
            raise unknown("name", only, known)
    for kind in KINDS:
        classes = {name: found for its_kind, name, found in entries if its_kind == kind}
        for name, found in classes.items() if as_json else ():
            described = {option.name: _describe(option) for option in options_of(found).values()}
            emit(kind=kind, name=name, summary=summary(found), options=described)
        if classes and not as_json:
            heading = plain(f"{kind.title()}s", "bold")
            out.print(heading, _table(classes), "", sep="\n", soft_wrap=False)


def _entries() -> Iterator[tuple[str, str, type]]:
    for role in ROLES:
        for name in registered(role):
            try:
                found = find_class(role, Spec(name, None, {}))
            except InputError as error:
                complain(error)
            else:
                yield "puzzle" if issubclass(found, Puzzle) else role, name, found


def _table(classes: dict[str, type]) -> Table:
    table = Table.grid(padding=(0, 2), pad_edge=True)
    for name, found in classes.items():
        table.add_row(plain(name, "bold cyan"), plain(summary(found)))
        details = Table.grid(padding=(0, 2))
        details.add_column(min_width=14)
        for option in options_of(found).values():
            details.add_row(_setting(option), plain(_help(option), "dim"))
        if details.rows:
            table.add_row("", details)
    return table


def _describe(option: Option) -> dict[str, object]:
    is_plain = isinstance(option.default, str | int | float | None)
    return {
        "type": option.kind.__name__,
        "default": option.default if is_plain else str(option.default),
        "choices": option.choices,
        "help": option.help,
    }


def _setting(option: Option) -> Text:
    default = "" if option.default is None else format_value(option.default)
    return plain(f"{option.name}={default}", "green")


def _help(option: Option) -> str:
    is_word = option.kind is str and option.default is not None
    return ": ".join(filter(None, [option.help, ", ".join(option.suggestions) * is_word]))
