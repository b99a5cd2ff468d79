"""`plyground book`."""

from contextlib import ExitStack, closing
from pathlib import Path
from typing import Annotated

import typer

from ...engine.errors import Unsupported, require_between
from ...engine.files.journal import Journal
from ...engine.learning.book import Book, header, read_book
from ...engine.plugins.registry import load_game
from ...engine.puzzle import is_puzzle
from ...engine.tournament.runner import usable_cores
from ..text.console import out
from ..wording import count, plain
from .arguments import AsJson, GameSpec, emit
from .progress import Gauge


def book(
    spec: GameSpec,
    file: Annotated[Path, typer.Argument(help="The book. The same command carries on with it.")],
    plies: Annotated[int, typer.Option(metavar="N", help="How deep to go, rolls included.")] = 8,
    quick: Annotated[
        int, typer.Option(metavar="NODES", help="End a line where solving takes fewer.")
    ] = 0,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Positions at once; by default one a core.")
    ] = None,
    memory: Annotated[int | None, typer.Option(metavar="MB", help="As perfect takes it.")] = None,
    as_json: AsJson = False,
) -> None:
    """Build an opening book for the agent perfect, which then takes it as book=FILE."""
    from ...agents.perfect.bookmaker import Bookmaker
    from ...agents.search.table import MAX_MEGABYTES

    game, added = load_game(spec), 0
    require_between("--plies", plies, 0, 1000)
    require_between("--jobs", jobs, 1, 256)
    require_between("--memory", memory, 1, MAX_MEGABYTES)
    if is_puzzle(game):
        raise Unsupported(f"a book is for games, and {game.title} is a puzzle; use solve")
    with closing(Journal(file, "book")) as journal, ExitStack() as bars:
        pages = Book(game) if journal.begin(header(game)) else read_book(file, game)
        maker = Bookmaker(pages, plies, quick, jobs or usable_cores(), memory)
        journal.mend()
        gauge, first = Gauge("solving", None), 0

        def on_ply(ply: int, positions: int) -> None:
            nonlocal gauge, first
            bars.close()
            gauge, first = bars.enter_context(Gauge(f"ply {ply}", positions)), added

        with closing(maker.pages(on_ply)) as found:
            for added, page in enumerate(found, start=1):
                journal.add(page)
                gauge.show(added - first)
    if as_json:
        emit(positions=len(pages), added=added)
    else:
        out.print(plain(f"{file} holds {count(len(pages), 'position')}, {added:,} of them new."))
