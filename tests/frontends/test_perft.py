"""Counts of move sequences, against published ones and those of other programs."""

import json

import pytest

from support import ROOT

EVERYDAY = ROOT / "tests" / "everyday"


def leaves(cli, *arguments):
    outcome = cli(["perft", *arguments, "--json"])
    assert outcome.status == 0, outcome.err
    assert [row["depth"] for row in outcome.rows] == [*range(1, len(outcome.rows) + 1)]
    return [row["leaves"] for row in outcome.rows]


@pytest.mark.parametrize(
    ("game", "published"),
    [
        ("tictactoe", [9, 72, 504, 3024, 15120, 54720, 148176, 200448, 127872, 0]),
        ("connect4", [7, 49, 343, 2401, 16807, 117649, 823536, 5673234, 39394572]),
    ],
)
def test_published_counts(cli, game, published):
    assert leaves(cli, game, len(published)) == published


@pytest.mark.parametrize(
    ("file", "counts"), json.loads((EVERYDAY / "perft.json").read_text()).items()
)
def test_everyday_games_interpreted(cli, monkeypatch, file, counts):
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1")
    counts = [count for count in counts if count < 15_000]
    assert leaves(cli, EVERYDAY / file, len(counts)) == counts


def test_it_starts_where_it_is_told(cli):
    assert leaves(cli, "tictactoe", 2, "--moves", "a1 b1 a2 b2") == [5, 16]
    won = cli('show tictactoe --moves "a1 b1 a2 b2 a3" --json').row["position"]
    assert leaves(cli, "tictactoe", 1, "--position", won) == [0]


def test_it_says_whether_machine_code_counted(cli, monkeypatch):
    assert cli("perft tictactoe 1 --json").row["compiled"] is True
    monkeypatch.setenv("PLYGROUND_INTERPRET", "1")
    assert cli("perft tictactoe 1 --json").row["compiled"] is False


def test_the_table(cli):
    rows = [line.split()[:2] for line in cli("perft tictactoe 4").out.splitlines()]
    assert (rows[0], rows[-1]) == (["Depth", "Leaves"], ["4", "3,024"])


@pytest.mark.parametrize("depth", ["0", "-1", "1001", "two", "1.5", ""])
def test_a_bad_depth_gets_a_message(cli, depth):
    status, out, err = cli(f"perft tictactoe {depth}")
    assert (status, out, len(err.splitlines())) == (2, "", 1)
