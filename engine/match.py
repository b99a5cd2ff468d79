"""Agents playing each other."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack

from .errors import InputError
from .game import CHANCE
from .plugins.objects import AnyAgent, AnyGame, as_agent, as_game, labelled
from .referee import Referee, Step


def play_game(
    game: AnyGame,
    agents: Sequence[AnyAgent],
    seed: int | None = None,
    on_move: Callable[[Step], None] | None = None,
) -> Referee:
    """Play one game, with one agent for each seat. The referee that is returned has the record."""
    game, seated = as_game(game), [as_agent(agent) for _, agent in labelled(agents)]
    referee = Referee(game, seed=seed)
    if len(agents) != len(game.players):
        raise InputError(f"{game.title} needs {len(game.players)} agents, not {len(agents)}")
    for agent in seated:
        agent.accept(game)
    with ExitStack() as cleanup:
        for agent in seated:
            cleanup.callback(agent.close)
            agent.prepare(game)
        while (seat := referee.to_move) is not None:
            if seat == CHANCE:
                step = referee.roll()
            else:
                step = referee.play(referee.turn().ask(seated[seat]))
            if on_move:
                on_move(step)
    return referee
