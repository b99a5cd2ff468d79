import pytest
from hypothesis import given
from hypothesis import strategies as st

from plyground.engine import CHANCE, Game, Turn, load_agent, load_game, play_game
from support import Node, RandomGraph, after, brute_force


@given(seed=st.integers(0, 10**6), compiled=st.booleans())
def test_what_it_proves_is_true_and_what_it_plays_is_nearly_best(seed, compiled):
    game = RandomGraph(seed, size=16, chance=0.3, compiled=compiled)
    value = brute_force(game, game.start.to_move)
    choice = load_agent("mcts:sims=3000,memory=1").analyze(game, seed=seed)
    assert value(game.play(game.start, choice.move)) > value(game.start) - 0.3
    if choice.exact:
        assert choice.value == pytest.approx(value(game.start), abs=1e-9)


def test_it_proves_wins_and_losses():
    game, agent = load_game("connect4"), load_agent("mcts:sims=1000000")
    win, loss = (agent.analyze(game, after(game, moves)) for moves in ("4455", "44553"))
    assert (win.value, win.exact, win.move + 1 in (3, 6)) == (1, True, True)
    assert (loss.value, loss.exact) == (-1, True)
    assert agent.analyze(game, after(game, "112233")).line == (3,)


def test_a_draw_is_better_than_a_loss():
    game = load_game("tictactoe")
    for seed in range(6):
        agents = [load_agent("mcts:sims=5000,memory=4"), load_agent("perfect:memory=1")]
        assert play_game(game, agents[:: 1 - 2 * (seed % 2)], seed).winner is None


class Bets(Game):
    """Two bets, on coins that are tossed for so long that nothing is ever proved."""

    players, start, compiled, has_chance = ("gambler",), Node(0, 0), False, True

    def moves(self, state):
        return range(2)

    def play(self, state, move):
        return Node(2 * state.index + 1 + move, CHANCE)

    def probability(self, state, move):
        heads = {1: 0.1, 2: 0.7}.get(state.index, 0.5)
        return 1 - heads if move else heads

    def finished(self, state):
        return state.index > 2**20

    def utility(self, state, player):
        bet, toss = bin(state.index + 1)[3:5]
        return 0 if toss == "1" else 3 if bet == "0" else 1


def test_outcomes_are_sampled_by_their_probability():
    choice = load_agent("mcts:sims=3000,memory=1,exploration=20").analyze(Bets(), detail="all")
    assert choice.values == pytest.approx({0: 0.3, 1: 0.7}, abs=0.08)


def test_each_of_three_players_plays_for_itself():
    game = load_game("pig:goal=20,players=3")
    winners = []
    for seed in range(30):
        agents = [
            load_agent("mcts:sims=200,memory=1" if s == seed % 3 else "random") for s in range(3)
        ]
        winners.append(play_game(game, agents, seed).winner == seed % 3)
    assert sum(winners) >= 17


@pytest.mark.parametrize("reuse", [True, False])
def test_the_tree_is_kept_between_moves(reuse):
    game, agent = load_game("connect4"), load_agent(f"mcts:sims=20000,reuse={reuse}")
    move, reply, *_ = agent.analyze(game).line
    Turn(game, game.play(game.play(game.start, move), reply)).ask(agent)
    tree = agent._search.tree
    assert (tree.nodes[tree.extent.root].visits > 20_500) == reuse


def test_a_full_tree_goes_on_learning():
    game, agent = load_game("connect4"), load_agent("mcts:sims=200000,memory=1")
    assert agent.analyze(game).move + 1 in (3, 4, 5)
    tree = agent._search.tree
    assert tree.half - 7 < tree.extent.end - tree.extent.root <= tree.half
    assert tree.nodes[tree.extent.root].visits == 200_000


def test_interpreted_it_is_the_same_search(monkeypatch):
    def game():
        agents = [load_agent("mcts:sims=60,memory=1") for _ in range(2)]
        steps = play_game(load_game("einstein"), agents, seed=3).history
        return [(step.name, step.choice and step.choice.nodes) for step in steps]

    compiled = game()
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1")
    assert game() == compiled


class Dawdle(Game):
    """Wait, or win at once. Every rollout is won too."""

    players, start, compiled = ("a",), Node(0, 0), False

    def next_states(self, state):
        return [state, Node(1, 0)]

    def finished(self, state):
        return state.index == 1

    def utility(self, state, player):
        return 1


def test_a_proved_win_goes_before_a_hope_that_is_as_good():
    assert load_agent("mcts:sims=200,memory=1").analyze(Dawdle()).line == (1,)
