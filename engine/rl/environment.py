"""The environment. Chance moves by itself, and so does any opponent."""

import operator
import random
from collections.abc import Callable
from typing import Any

import numpy
from gymnasium import spaces
from gymnasium.utils import EzPickle
from pettingzoo import AECEnv

from ..agent import Agent, Turn
from ..errors import IllegalMove, InputError, Unsupported, brief, require_between, unknown
from ..game import CHANCE, Game, random_game, random_move
from ..plugins.objects import AnyAgent, AnyGame, as_agent, as_game
from ..plugins.registry import service
from ..plugins.rulesdigest import rules_digest
from ..referee import Referee
from ..rules.guard import guarded
from .actions import Actions
from .observations import encoder_for

RENDER_MODES = ("ansi", "human", "rgb_array")
MOST_GAMES, MOST_MOVES, LONGEST_SAMPLE = 300, 60_000, 400
"""Limits to the random games: their number, the legal moves in all, and the length of each."""
MOST_RESTARTS = 100
LARGEST = float(numpy.finfo(numpy.float32).max)


class Environment(AECEnv[str, Any, Any], EzPickle):
    def __init__(
        self,
        game: AnyGame,
        opponent: AnyAgent | None,
        seat: int,
        render_mode: str | None,
        max_moves: int,
        actions: int | None,
        observe: Callable[[Any, int], Any] | None,
    ) -> None:
        EzPickle.__init__(self, game, opponent, seat, render_mode, max_moves, actions, observe)
        self.game = rules = as_game(game)
        require_between("seat", seat, 0, len(rules.players) - 1)
        require_between("max_moves", max_moves, 1, 10**12)
        require_between("actions", actions, 1, 10**7)
        if render_mode not in (None, *RENDER_MODES):
            raise unknown("render mode", render_mode, RENDER_MODES)
        self.render_mode, self._max_moves = render_mode, max_moves
        self.metadata = {
            "name": f"plyground {rules.title}",
            "render_modes": [*RENDER_MODES],
            "render_fps": 2,
            "is_parallelizable": False,
        }
        self._opponent = None if opponent is None else as_agent(opponent)
        if self._opponent:
            self._opponent.accept(rules)
        seats = [seat] if self._opponent else range(len(rules.players))
        self._agent_in = {each: f"player_{each}" for each in seats}
        self._seat_of = {agent: each for each, agent in self._agent_in.items()}
        self.possible_agents = [*self._seat_of]
        with guarded(rules):
            games = _random_games(rules)
            turns = [[s for s in each if _is_turn(rules, s)] for each in games]
            self._actions = Actions(rules, turns, actions or 1)
            self._own_view = observe
            if not observe:
                self._encode = encoder_for(rules, [state for each in games for state in each])
        shape = self._observation(rules.start, seat, {})["observation"].shape
        size = self._actions.size
        self.action_spaces = {agent: spaces.Discrete(size) for agent in self.possible_agents}
        self.observation_spaces = {
            agent: spaces.Dict(
                observation=spaces.Box(-LARGEST, LARGEST, shape, numpy.float32),
                action_mask=spaces.Box(0, 1, (size,), numpy.int8),
            )
            for agent in self.possible_agents
        }
        self._dice, self._luck, self.agents = random.Random(), 0, []
        self._state, self._moves, self._played = rules.start, dict[int, int](), list[int]()
        self._referee: Referee | None = None

    def observation_space(self, agent: str) -> Any:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        """A seed fixes the dice and the opponent's luck, in this game and those that follow."""
        if seed is not None:
            self._dice.seed(operator.index(seed))
        for _ in range(MOST_RESTARTS):
            self._state, self._played, self._referee = self.game.start, [], None
            self._luck = self._dice.getrandbits(32)
            self.agents = agents = [*self.possible_agents]
            self.rewards = dict.fromkeys(agents, 0.0)
            self._cumulative_rewards = dict.fromkeys(agents, 0.0)
            self.terminations = dict.fromkeys(agents, False)
            self.truncations = dict.fromkeys(agents, False)
            self.infos = {agent: {} for agent in agents}
            if self._opponent:
                self._opponent.prepare(self.game)
            self._go_on()
            if self._moves:
                return
        raise InputError(f"{self.game.title} is over before {self.agents[0]} has a move")

    def step(self, action: Any) -> None:
        self._require_game()
        if not self._moves:
            self._was_dead_step(action)
            return
        move = _move_for(action, self._moves)
        self._state = self.game.play(self._state, move)
        self._played.append(move)
        self._go_on()
        if self.render_mode == "human":
            self.render()

    def last(self, observe: bool = True) -> Any:
        self._require_game()
        return super().last(observe)

    def _require_game(self) -> None:
        if not self.agents:
            raise InputError("there is no game in progress; call reset() first")

    def _go_on(self) -> None:
        """Until one of the environment's agents has to move, or the game is over."""
        game, state = self.game, self._state
        while not game.finished(state) and len(self._played) < self._max_moves:
            if agent := self._agent_in.get(state.to_move):
                self.agent_selection, self._moves = agent, self._actions.moves_in(state)
                return
            if state.to_move == CHANCE:
                move = random_move(game, state, self._dice)
            else:
                assert self._opponent
                move = self.referee.turn().ask(self._opponent).move
            self._state = state = game.play(state, move)
            self._played.append(move)
        self._moves, self.agent_selection = {}, self.agents[0]
        if game.finished(state):
            self.terminations = dict.fromkeys(self.agents, True)
            self.rewards = {a: float(game.utility(state, n)) for a, n in self._seat_of.items()}
            self._accumulate_rewards()
        else:
            self.truncations = dict.fromkeys(self.agents, True)

    def observe(self, agent: str) -> dict[str, Any]:
        seat = self._seat_of[agent]
        moves = self._moves if seat == self._state.to_move else {}
        return self._observation(self._state, seat, moves)

    def _observation(self, state: Any, seat: int, moves: dict[int, int]) -> dict[str, Any]:
        mask = bytearray(self._actions.size)
        for action in moves:
            mask[action] = 1
        if self._own_view:
            seen = numpy.array(self._own_view(state, seat), numpy.float32)
            if not numpy.isfinite(seen).all():
                raise InputError("observe must give finite numbers, and no None")
        else:
            seen = self._encode(state)
        return {"observation": seen, "action_mask": numpy.frombuffer(mask, numpy.int8)}

    def state(self) -> Any:
        return self.observe(self.possible_agents[0])["observation"]

    @property
    def legal_actions(self) -> dict[str, int]:
        """The actions of the agent that is to move, by the names of their moves."""
        return {self.game.move_name(self._state, m): action for action, m in self._moves.items()}

    @property
    def referee(self) -> Referee:
        """The game so far, to look at. It is brought up to date only when it is asked for."""
        referee = self._referee
        made = [step.move for step in referee.history] if referee else []
        if not referee or made != self._played[: len(made)]:
            self._referee = referee = Referee(self.game, seed=self._luck)
        for move in self._played[len(referee.history) :]:
            referee.play(move)
        return referee

    def render(self) -> Any:
        if self.render_mode == "rgb_array":
            return service("stills").as_pixels(self.referee)
        text = service("stills").as_text(self.referee)
        return print(text) if self.render_mode == "human" else text

    def close(self) -> None:
        if self._opponent:
            self._opponent.close()

    def as_agent(self, policy: Callable[[dict[str, Any]], Any]) -> Agent:
        """`policy(observation)` gives an action; or a score for each, and the best is taken."""
        return Policy(self, policy)


class Policy(Agent):
    def __init__(self, environment: Environment, policy: Callable[[dict[str, Any]], Any]) -> None:
        self.environment, self.policy = environment, policy
        self.name = getattr(policy, "__name__", "policy").replace("<lambda>", "policy")

    def accept(self, game: Game[Any]) -> None:
        own = self.environment.game
        if type(game).__name__ != type(own).__name__ or rules_digest(game) != rules_digest(own):
            raise Unsupported(f"{self.name} was made for {own.title}, whose rules differ")

    def choose(self, turn: Turn) -> int:
        moves = self.environment._actions.moves_in(turn.state)
        answer = self.policy(self.environment._observation(turn.state, turn.state.to_move, moves))
        numbers = numpy.ravel(answer.tolist() if hasattr(answer, "tolist") else answer)
        if numbers.dtype.kind == "f" and numpy.isnan(numbers).any():
            raise IllegalMove("the policy gave NaN")
        if len(numbers) == (size := self.environment._actions.size):
            return moves[max(moves, key=lambda action: numbers[action])]
        if len(numbers) != 1:
            raise IllegalMove(f"the policy gave {len(numbers)} numbers, for {size} actions")
        return _move_for(numbers[0], moves)


def _move_for(action: Any, moves: dict[int, int]) -> int:
    try:
        return moves[operator.index(action)]
    except (KeyError, TypeError):
        raise IllegalMove(
            f"action {brief(action)} is not legal here; choose one that the action_mask allows"
        ) from None


def _is_turn(game: Game[Any], state: Any) -> bool:
    return state.to_move != CHANCE and not game.finished(state)


def _random_games(game: Game[Any]) -> list[list[Any]]:
    """Always the same ones, so that a policy meets the same actions and observations again."""
    rng, games, moves = random.Random(0), list[list[Any]](), 0
    while len(games) < MOST_GAMES and moves < MOST_MOVES:
        games.append([])
        for state in random_game(game, game.start, rng, LONGEST_SAMPLE):
            games[-1].append(state)
            moves += 5 + (0 if game.finished(state) else sum(1 for _ in game.moves(state)))
            if moves > 2 * MOST_MOVES:
                break
    return games
