"""Games and agents as a script gives them: by specification, as objects, or as functions."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..agent import Agent, Choice, Turn
from ..errors import InputError, brief
from ..game import Game
from ..protocol import require_protocol
from ..referee import Referee
from ..rules.movenames import word_for
from .registry import load_agent, load_game

AnyGame = Game[Any] | str
AnyAgent = Agent | str | Callable[..., Any]


class Function(Agent):
    """A function of a turn, or of a game and a state. It may name its move or give its result."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self.name = function, name_of(function)
        parameters = inspect.signature(function).parameters.values()
        needed = sum(p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters)
        if needed not in (1, 2):
            raise InputError(f"{self.name} must take a game and a state, or else a turn")
        self.takes_turn = needed == 1

    def choose(self, turn: Turn) -> Choice | int:
        answer = self.function(turn) if self.takes_turn else self.function(turn.game, turn.state)
        if isinstance(answer, Choice) and isinstance(answer.move, str):
            return replace(answer, move=turn.game.parse_move(turn.state, answer.move))
        game, state = turn.game, turn.state
        if isinstance(answer, type(state)):
            return next((m for m in turn.moves if game.play(state, m) == answer), answer)
        if isinstance(answer, str | tuple):
            return game.parse_move(state, answer if isinstance(answer, str) else word_for(answer))
        return answer


def as_game(game: AnyGame) -> Game[Any]:
    game = load_game(game) if isinstance(game, str) else game
    if inspect.isclass(game) and issubclass(game, Game):
        raise InputError(f"{game.__name__} is a class. Give a game of it: {game.__name__}()")
    require_protocol(game)
    return game


def as_position(start: AnyGame | Referee) -> tuple[Game[Any], Any]:
    """A referee stands for its present position, and a game for its start."""
    if isinstance(start, Referee):
        return start.game, start.state
    game = as_game(start)
    return game, game.start


def as_agent(agent: AnyAgent) -> Agent:
    if isinstance(agent, str):
        return load_agent(agent)
    if isinstance(agent, Agent):
        return agent
    if inspect.isclass(agent):
        raise InputError(f"{agent.__name__} is a class. Give an agent of it: {agent.__name__}()")
    if not callable(agent):
        raise InputError(f"{brief(agent)} is no agent. Give a name, an Agent or a function")
    return Function(agent)


def labelled(agents: Sequence[AnyAgent] | Mapping[str, AnyAgent]) -> list[tuple[str, AnyAgent]]:
    """Each agent with its name."""
    if isinstance(agents, Mapping):
        return [(str(name), agent) for name, agent in agents.items()]
    if isinstance(agents, str) or not isinstance(agents, Iterable):
        raise InputError("give the agents in a list, or in a dict by their names")
    return [(name_of(agent), agent) for agent in agents]


def name_of(agent: AnyAgent) -> str:
    """What to call an agent in a table."""
    if isinstance(agent, str):
        return agent
    own = getattr(agent, "_specification", None) or getattr(agent, "name", None)
    function = getattr(agent, "func", agent)  # A partial has no name of its own.
    return str(own or getattr(function, "__name__", type(agent).__name__)).strip("<>")
