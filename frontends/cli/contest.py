"""What `match` and `tournament` share: their options."""

from pathlib import Path
from typing import Annotated

import typer

LogFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write each game here. The same command resumes."),
]
Opening = Annotated[
    int | None, typer.Option(metavar="PLIES", help="Random plies that both games of a pair share.")
]
MoveTime = Annotated[float | None, typer.Option(metavar="SECONDS", help="The limit for each move.")]
ClockControl = Annotated[
    str | None, typer.Option(metavar="60+0.5", help="Seconds for the game, and for each move made.")
]
Timeout = Annotated[
    float, typer.Option(metavar="SECONDS", help="With no clock, when an outside agent has hung.")
]
Margin = Annotated[
    float, typer.Option(metavar="SECONDS", help="How far an agent may overrun, in all, in a game.")
]
Memory = Annotated[
    int, typer.Option(metavar="MEGABYTES", help="The most that an outside agent may use.")
]
Cluster = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Play on the workers of a Dask scheduler.")
]
