"""Agents playing each other."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .agent import Agent
from .errors import InputError
from .game import CHANCE, Game
from .referee import Referee, Step


class Effort(NamedTuple):
    """What one player spent on a game."""

    moves: int
    nodes: int
    seconds: float


def play_game(
    game: Game[Any],
    agents: Sequence[Agent],
    seed: int | None = None,
    on_move: Callable[[Step], None] | None = None,
) -> Referee:
    """Play one game, with one agent for each seat. The referee that is returned has the record."""
    if len(agents) != len(game.players):
        raise InputError(f"{game.title} needs {len(game.players)} agents, not {len(agents)}")
    for agent in agents:
        agent.prepare(game)
    referee = Referee(game, seed=seed)
    while (seat := referee.to_move) is not None:
        step = referee.roll() if seat == CHANCE else referee.play(referee.turn().ask(agents[seat]))
        if on_move:
            on_move(step)
    return referee


def effort(referee: Referee, seat: int) -> Effort:
    choices = [step.choice for step in referee.history if step.mover == seat and step.choice]
    return Effort(len(choices), sum(c.nodes for c in choices), sum(c.seconds for c in choices))
