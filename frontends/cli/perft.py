"""`plyground perft`."""

from typing import Annotated

import typer

from ...engine.compiled.bridge import is_compiled
from ...engine.errors import require_between
from ...engine.plugins.perft import Perft
from ...engine.plugins.registry import load_game
from ...engine.primitives.budget import MAX_PLY, StopFlag
from ..text.console import out
from ..wording import duration, plain
from .arguments import AsJson, GameSpec, Moves, Position, Seed, emit, seeded, set_up
from .progress import thinking

ROW = "{:>5}  {:>17}  {:>9}"


def perft(
    spec: GameSpec,
    depth: Annotated[int, typer.Argument(metavar="DEPTH", help="The longest sequence to count.")],
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Count the move sequences of each length, to test a game's rules."""
    require_between("DEPTH", depth, 1, MAX_PLY)
    referee = set_up(load_game(seeded(spec, seed)), position, moves, seed)
    counter = Perft(referee.game)
    if not as_json:
        out.print(plain(ROW.format("Depth", "Leaves", "Time"), "dim"))
    for length in range(1, depth + 1):
        with thinking(stop_flag := StopFlag()):
            found = counter.count(referee.state, length, stop_flag)
        if as_json:
            emit(**found._asdict(), compiled=is_compiled(referee.game))
        else:
            out.print(ROW.format(length, f"{found.leaves:,}", duration(found.seconds)))
