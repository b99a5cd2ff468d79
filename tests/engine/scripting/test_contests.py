"""Matches and tournaments from Python, against the same ones from the command line."""

import functools
import runpy
import subprocess
import sys
from collections import Counter

import pandas
import pytest

from plyground.engine import (
    Agent,
    InputError,
    Referee,
    load_agent,
    load_game,
    play_game,
    play_match,
    play_tournament,
    read_log,
    train,
)
from support import NIM, ROOT

Nim = runpy.run_path(str(ROOT / "examples" / "nim.py"))["Nim"]


def leave_fours(game, state):
    return str(state.stones % 4 or 1)


def first(turn):
    return turn.moves[0]


class Last(Agent):
    def choose(self, turn):
        return turn.moves[-1]


def timeless(rows):
    return [{k: v for k, v in row.items() if "seconds" not in k} for row in rows]


def test_a_tournament_is_that_of_the_command_line(cli, tmp_path):
    agents = ["random", "greedy", "alphabeta:depth=2"]
    rows = cli(["tournament", "connect4", *agents, "--games=4", "--seed=3", "--jobs=1", "--json"])
    results = play_tournament("connect4", agents, 4, seed=3, log=tmp_path / "log")
    assert timeless(results.ratings) == timeless(rows.rows)
    assert read_log(tmp_path / "log").games == results.games
    as_objects = play_tournament(load_game("connect4"), [*map(load_agent, agents)], 4, seed=3)
    assert as_objects.games == results.games


def test_a_match_is_that_of_the_command_line(cli):
    rows = cli("match pig:goal=10 random greedy --games 2 --seed 5 --json").rows
    results = play_match("pig:goal=10", ["random", "greedy"], 2, seed=5)
    assert [game["moves"] for game in results.games] == [row["moves"] for row in rows]


def test_functions_objects_and_names_meet_at_a_game_object():
    agents = [leave_fours, first, Last(), "random", functools.partial(leave_fours)]
    results = play_tournament(Nim(), agents, seed=1, opening=0)
    names = {row["agent"] for row in results.ratings}
    assert names == {"leave_fours", "leave_fours #2", "first", "Last", "random"}
    seats = pandas.DataFrame(results.seats).query("agent == 'leave_fours' and player == 'first'")
    assert (len(seats), seats.result.mean()) == (4, 1)
    assert all(results.replay(g["number"]).finished for g in results.games)
    assert play_game(Nim(), [leave_fours, "perfect"]).winner == 0


def test_rows_agree_with_each_other():
    results = play_tournament(["tictactoe", NIM], {"a": "random", "b": first}, 10, seed=2)
    games, seats = pandas.DataFrame(results.games), pandas.DataFrame(results.seats)
    for row in results.ratings:
        assert (games.winning_agent == row["agent"]).sum() == row["wins"]
        assert seats[seats.agent == row["agent"]].result.sum() == row["wins"] + row["draws"] / 2
    assert (len(games), len(seats)) == (20, 40)


def test_a_game_that_was_altered_is_played_as_it_is():
    game = load_game(NIM)
    game.start = game.start._replace(stones=1)
    assert [g["length"] for g in play_match(game, [first, first]).games] == [1, 1]


@pytest.mark.parametrize(
    ("agent", "reason", "words"),
    [
        (lambda turn: 1 // 0, "error", "ZeroDivisionError"),
        (lambda game, state: "nine", "illegal-move", "nine"),
        (lambda turn: None, "illegal-move", "None"),
    ],
)
def test_a_faulty_function_forfeits_and_is_named_once(caplog, agent, reason, words):
    results = play_match(Nim(), {"mine": agent, "other": "random"})
    assert [(g["reason"], g["winning_agent"]) for g in results.games] == [(reason, "other")] * 2
    (notice,) = (line for line in caplog.messages if "forfeits" in line)
    assert notice.startswith("mine forfeits game 1")
    assert words in notice


def test_the_log_of_objects_is_kept_and_never_carried_on(cli, tmp_path):
    log = tmp_path / "log.jsonl"
    before = play_match(Nim(), {"a": first, "b": first}, log=log, seed=1)
    after = play_match(Nim(), {"a": leave_fours, "b": first}, log=log, seed=1, jobs=2)
    assert before.games != after.games == read_log(log).games
    assert read_log(tmp_path / "log.backup-1.jsonl").games == before.games
    assert read_log(log).replay(1, Nim()).winner == 0
    with pytest.raises(InputError, match="was a Python object"):
        read_log(log).replay(1)
    assert cli(["report", log, "--html", tmp_path / "page.html"]).status == 0


def test_a_log_runs_no_file_unless_trusted(tmp_path):
    play_match(NIM, ["random", "random"], log=tmp_path / "log")
    with pytest.raises(InputError, match="trust=True"):
        read_log(tmp_path / "log").replay()
    assert read_log(tmp_path / "log", trust=True).replay().finished


def test_a_released_log_gives_rows():
    results = read_log(ROOT / "tests" / "formats" / "log_version_1.jsonl")
    assert [game["winning_agent"] for game in results.games] == ["greedy", "greedy"]


def test_a_script_needs_no_main_guard_to_use_two_cores(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "from plyground.engine import play_match\n"
        "print(len(play_match('tictactoe', ['random', 'random'], 6, jobs=2).games))\n"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert done.stdout == "6\n", done.stderr


@pytest.mark.parametrize(
    ("game", "agents", "words"),
    [
        (Nim, [first, first], r"Nim\(\)"),
        (Nim(), [Last, first], r"Last\(\)"),
        (Nim(), [3, first], "3 is no agent"),
        (Nim(), "random", "in a list"),
        (Nim(), [first], "one agent for each"),
        (Nim(), [lambda: 1, first], "a game and a state"),
        ("pig", [load_agent("alphabeta"), first], "expectiminimax"),
        ("sudoku", [first], "is a puzzle"),
    ],
)
def test_bad_input(game, agents, words):
    with pytest.raises(InputError, match=words):
        play_match(game, agents)


def test_names_stay_text():
    results = play_match(Nim(), {"<b>\x1b[2J": first, "a:b=c,d.py": first})
    assert ("<b>" in results._repr_html_(), "\x1b" in repr(results)) == (False, False)


def test_three_agents_meet_in_every_order():
    agents = dict.fromkeys("abc", "random")
    games = play_tournament("pig:players=3,goal=5", agents, 12).games
    assert [*Counter("".join(game["agents"]) for game in games).values()] == [2] * 6


def test_a_fault_in_the_rules_is_no_forfeit():
    class Late(Nim):
        compiled = False

        def evaluate(self, state, player):
            return state.stnes

    with pytest.raises(AttributeError, match="stnes"):
        play_match(Late(), ["random", "greedy"])


def test_a_function_may_give_a_key_or_the_next_state():
    class Keyed(Nim):
        def next_states(self, state):
            return {("take", state.stones - s.stones): s for s in super().next_states(state)}

    agents = [lambda turn: ("take", 1), lambda game, state: game.play(state, 1)]
    assert play_game(Keyed(), agents).history[1].state.stones == 12


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: play_game("tictactoe", "random"), "in a list"),
        (lambda: play_match("tictactoe", [first, first], "10"), "must be a number"),
        (lambda: load_game(Nim()), "a name or a path"),
        (lambda: Referee("tictactoe"), "load_game"),
        (lambda: Referee(Nim()).play_all([1, 2]), "one string"),
        (lambda: train("tictactoe", 1000), "games="),
    ],
)
def test_slips_in_a_call(call, words):
    with pytest.raises(InputError, match=words):
        call()
