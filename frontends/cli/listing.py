"""`plyground list`."""

from rich.table import Table
from rich.text import Text

from ...engine.errors import InputError
from ...engine.options import Option, format_value, options_of
from ...engine.registry import Role, Spec, find_class, registered, summary
from ..text.console import complain, out, plain
from .arguments import AsJson, emit

ROLES: tuple[Role, ...] = ("game", "agent")


def list_all(as_json: AsJson = False) -> None:
    """List the games and agents, with their options."""
    for role in ROLES:
        table = Table.grid(padding=(0, 2), pad_edge=True)
        for name in registered(role):
            try:
                kind = find_class(role, Spec(name, None, {}))
            except InputError as error:
                complain(error)
                continue
            options = options_of(kind).values()
            if as_json:
                described = {option.name: _describe(option) for option in options}
                emit(kind=role, name=name, summary=summary(kind), options=described)
                continue
            details = Table.grid(padding=(0, 2))
            details.add_column(min_width=14)
            for option in options:
                details.add_row(_setting(option), plain(_help(option), "dim"))
            table.add_row(plain(name, "bold cyan"), plain(summary(kind)))
            if options:
                table.add_row("", details)
        if not as_json:
            out.print(plain(f"{role.title()}s", "bold"), table, "", sep="\n", soft_wrap=False)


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
