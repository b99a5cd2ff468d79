"""The list of commands, and the one place where errors become messages and exit statuses."""

import io
import logging
import os
import sys
from contextlib import nullcontext
from importlib.metadata import version
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ...engine.errors import GaveUp, InputError
from ...engine.files.outputs import protecting_inputs
from ...engine.plugins.registry import has_run_user_files
from ...engine.rules.location import error_location
from ..text.console import complain, err
from ..wording import plain
from .analyze import analyze
from .arguments import BAD_INPUT, FAILED, INTERRUPTED, json_only
from .book import book
from .check import check
from .fit import fit
from .launch import Ui, chosen, launch, leave
from .listing import list_all
from .match import match
from .perft import perft
from .play import play, replay, resume, watch
from .report import report
from .show import show
from .solve import solve
from .tournament import tournament
from .train import train
from .ugi import ugi


class _Command(TyperCommand):
    def get_params(self, ctx: Any) -> list[Any]:
        parameters: list[Any] = super().get_params(ctx)
        for parameter in parameters:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = " "  # Help would show <bool>, as if it took a value.
        return parameters


app = typer.Typer(
    name="plyground",
    pretty_exceptions_enable=False,
    rich_markup_mode="rich",
    context_settings={"help_option_names": ["-h", "--help"]},
)

for name, command, example in (
    ("play", play, "play connect4 --vs hard"),
    ("watch", watch, "watch war:rules=battle medium mcts:time=0.5"),
    ("resume", resume, "resume"),
    ("replay", replay, "replay war-1.json --ui gui"),
    ("list", list_all, "list"),
    ("show", show, 'show war --moves "C3 D3 C4"'),
    ("analyze", analyze, "analyze connect4 --moves 4453 --agent alphabeta:depth=12"),
    ("solve", solve, "solve connect4:width=5,height=4"),
    ("match", match, "match war:board=summit minimax:depth=3 alphabeta:depth=5 --games 2"),
    (
        "tournament",
        tournament,
        "tournament connect4 easy medium mcts:sims=500 --games 20 --log t.jsonl",
    ),
    ("report", report, "report t.jsonl --html t.html"),
    ("train", train, "train othello:size=6 --time 60 --out othello6.json"),
    ("fit", fit, "fit war.jsonl --out weights.json"),
    ("book", book, "book connect4:width=5,height=5 small.book --plies 6"),
    ("ugi", ugi, "ugi connect4 hard"),
    ("check", check, "check tictactoe:width=4"),
    ("perft", perft, "perft connect4 9"),
):
    app.command(name, cls=_Command, epilog=f"Example: [bold]plyground {example}[/]")(command)


@app.callback(invoke_without_command=True, epilog="Example: [bold]plyground play connect4[/]")
def plyground(
    context: typer.Context,
    ui: Annotated[Ui | None, typer.Option(help="Where to open the menu.")] = None,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Play, search and compare games. With no command, open the menu.

    A GAME or an AGENT is [bold]name[/], [bold]name:key=value,key=value[/] or
    [bold]file.py:Class[/].
    """
    if show_version:
        print(f"plyground {version('plyground')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        if chosen(ui) == Ui.text:
            print(context.get_help())
        else:
            launch(None, ui)


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        err.print(plain(record.getMessage(), "dim"))


def main() -> None:
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    leave(run(sys.argv[1:]))


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit status."""
    log, notices = logging.getLogger("plyground"), _Notices()
    log.addHandler(notices)
    try:
        with protecting_inputs(), json_only() if "--json" in arguments else nullcontext():
            return app(arguments, prog_name="plyground", standalone_mode=False) or 0
    except InputError as error:
        complain(error)
        return BAD_INPUT
    except GaveUp as error:
        complain(f"gave up: {error}")
        return FAILED
    except MemoryError:
        complain("out of memory; ask for a smaller table with memory=MEGABYTES")
        return FAILED
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    except Exception as error:
        message = _usage_message(error) or error_location(error)
        if message is None and has_run_user_files():
            message = f"{error!r}. If the game is your own, plyground check will find the cause"
        if message is None or os.environ.get("PLYGROUND_TRACEBACK"):
            raise
        complain(message)
        return BAD_INPUT
    finally:
        log.removeHandler(notices)


def _usage_message(error: Any) -> str | None:
    """Typer's complaint about a command line. Its class is not public in every version."""
    if not hasattr(error, "format_message"):
        return None
    command = error.ctx.command_path if getattr(error, "ctx", None) else "plyground"
    return f"{error.format_message()} (See {command} --help.)"
