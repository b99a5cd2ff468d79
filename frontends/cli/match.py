"""`plyground match`."""

import random
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from typing import Annotated

import typer
from rich import box
from rich.table import Table

from ...engine.errors import require_between
from ...engine.match import effort, play_game
from ...engine.referee import Referee
from ...engine.registry import load_agent, load_game
from ..text.board import picture
from ..text.console import out, plain
from ..wording import duration
from .arguments import AgentSpecs, AsJson, GameSpec, Seed, by_player, emit, fill_seats
from .progress import tracked


def match(
    spec: GameSpec,
    specs: AgentSpecs,
    games: Annotated[int, typer.Option(metavar="N", help="How many games to play.")] = 1,
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Let agents play each other. A starts the first game, and then the seats alternate."""
    game = load_game(spec)
    require_between("--games", games, 1, 10**9)
    seats = len(game.players)
    specs = fill_seats(game, specs)
    agents = [load_agent(agent) for agent in specs]
    rng, records = random.Random(seed), [Counter[str]() for _ in specs]
    with closing(tracked(range(games), "playing")) as numbers:
        for number in numbers:
            seated = [(seat + number) % seats for seat in range(seats)]
            referee = play_game(game, [agents[index] for index in seated], rng.getrandbits(32))
            for seat, index in enumerate(seated):
                winner = referee.winner
                records[index][
                    "draws" if winner is None else "wins" if winner == seat else "losses"
                ] += 1
            names = [specs[index] for index in seated]
            if as_json:
                _emit_game(referee, names)
            else:
                _print_game(referee, names, f"Game {number + 1} of {games}")
    if games > 1 and not as_json:
        table = _table("Agent", "Wins", "Draws", "Losses", texts=1)
        for name, record in zip(specs, records, strict=True):
            table.add_row(plain(name), *(f"{record[key]:,}" for key in ("wins", "draws", "losses")))
        out.print(table, soft_wrap=False)


def _emit_game(referee: Referee, agents: Sequence[str]) -> None:
    game, winner = referee.game, referee.winner
    efforts = [effort(referee, seat) for seat in range(len(agents))]
    emit(
        agents=agents,
        moves=[step.name for step in referee.history],
        utility=by_player(game, referee.utilities),
        scores=by_player(game, game.points(referee.state)),
        winner=None if winner is None else game.players[winner],
        nodes=by_player(game, (spent.nodes for spent in efforts)),
        seconds=by_player(game, (spent.seconds for spent in efforts)),
        seed=referee.seed,
    )


def _print_game(referee: Referee, agents: Sequence[str], heading: str) -> None:
    table = _table("Player", "Agent", "Moves", "Nodes", "Nodes a move", "Time a move", texts=2)
    for seat, agent in enumerate(agents):
        moves, nodes, seconds = effort(referee, seat)
        averages = f"{nodes / max(moves, 1):,.0f}", duration(seconds / max(moves, 1))
        table.add_row(
            plain(referee.name_of(seat)), plain(agent), f"{moves}", f"{nodes:,}", *averages
        )
    played = plain("Moves: " + " ".join(step.name for step in referee.history), "dim")
    parts = plain(heading, "bold"), "", picture(referee), played, table
    with out.capture() as captured:
        for part in parts:
            out.print(part, soft_wrap=part is not table)
    print(captured.get(), end="", flush=True)


def _table(*headings: str, texts: int) -> Table:
    """A table whose first columns hold text and whose others hold numbers."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="left" if index < texts else "right", overflow="fold")
    return table
