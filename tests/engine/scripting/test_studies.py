"""Tracing, training and checking from Python."""

import json

import pytest

from plyground.engine import (
    Referee,
    check_game,
    load_agent,
    load_game,
    perft,
    play_match,
    trace,
    train,
)
from support import NIM


@pytest.mark.parametrize(
    ("spec", "search", "line"),
    [
        ("tree", "alphabeta", "analyze tree --agent"),
        ("pig:goal=9", "expectiminimax:depth=2", "analyze pig:goal=9 --agent"),
        ("tictactoe", "mcts:sims=20", "analyze tictactoe --agent"),
        ("graph", "astar", "solve graph --method"),
        ("queens:n=4", "forward", "solve queens:n=4 --method"),
    ],
)
def test_a_trace_is_that_of_the_command_line(cli, tmp_path, spec, search, line):
    cli([*line.split(), search, "--seed=0", "--trace-out", tmp_path / "theirs.jsonl"])
    (traced := trace(spec, search)).save(tmp_path / "ours.jsonl")
    theirs = (tmp_path / "theirs.jsonl").read_text()
    assert (tmp_path / "ours.jsonl").read_text() == theirs
    assert traced.events == [*map(json.loads, theirs.splitlines()[1:])]


def test_an_agent_object_is_traced_from_a_referees_position():
    (referee := Referee(load_game("tictactoe"))).play_all("A1 A2 B1 B2")
    agent = load_agent("alphabeta:depth=3")
    assert trace(referee, agent).events == trace(referee, "alphabeta:depth=3").events
    assert "The move is C1" in str(trace(referee))
    assert agent.analyze(referee.game, referee.state).value == 1


def test_a_trace_is_cut_at_its_limit():
    events = trace("tictactoe", "minimax:depth=3", limit=20).events
    assert (len(events), events[-1]["cut"]) == (20, True)


def test_perft_gives_the_published_counts():
    assert [perft("othello", depth) for depth in range(7)] == [1, 4, 12, 56, 244, 1396, 8200]
    (referee := Referee(load_game("tictactoe"))).play("B2")
    assert perft(referee, 2) == 8 * 7


def test_checking_a_game():
    game = load_game(NIM)
    assert check_game(game).passed

    class Endless(type(game)):
        def finished(self, state):
            return False

    findings = check_game(Endless())
    assert (findings.passed, findings[-1].topic) == (False, "rules")


@pytest.mark.quick("None")
@pytest.mark.parametrize("name", [None, "a, b.json"])
def test_a_trained_agent_learns_nim_and_goes_on(tmp_path, name):
    game, out = type(load_game(NIM))(), name and tmp_path / name
    trained = train(game, out, games=4000, seed=1, jobs=1)
    results = play_match(game, [trained.agent("greedy"), "perfect"], 1)
    assert results.games[0]["winning_agent"] == "trained greedy"
    assert train(game, out, games=100, seed=1, jobs=1).games == trained.games + 100


@pytest.mark.slow
def test_a_later_training_leaves_an_earlier_result_as_it_was():
    game = load_game(NIM)
    first = train(game, games=300, seed=1, jobs=1)
    value = first.agent("greedy").analyze(game).value
    for games in (2000, 100):
        later = train(game, games=games, seed=2, jobs=1, fresh=True)
        assert later.agent("greedy").analyze(game).value != value
        assert (later.games, first.agent("greedy").analyze(game).value) == (games, value)


def test_a_utility_that_is_the_same_for_all_gets_a_note():
    class Slip(type(load_game(NIM))):
        compiled = False

        def utility(self, state, player):
            return 1 if player == "first" else -1

    assert "every player got -1" in repr(check_game(Slip()))
