import json
import random

import pytest

from plyground.engine import CHANCE, Referee, load_agent, load_game
from plyground.engine.learning.book import read_book
from support import ROOT, brute_force

SMALL = "connect4:width=4,height=4"


@pytest.mark.quick("connect4*", "*Nim*")
@pytest.mark.parametrize(
    ("spec", "plies"), [(SMALL, 5), ("tictactoe:coin=0.7", 4), ("pig:goal=6", 5)]
)
def test_a_book_covers_all_that_its_owner_can_meet_and_is_right(cli, tmp_path, spec, plies):
    path, game = tmp_path / "my book, 1.jsonl", load_game(spec)
    assert cli(["book", spec, path, "--plies", plies, "--jobs", 2, "--memory", 8]).status == 0
    reader, solver = load_agent(f"perfect:book={path},memory=8"), load_agent("perfect:memory=8")
    for agent in (reader, solver):
        agent.prepare(game)
    for seed in range(30):
        referee, rng = Referee(game, seed=seed), random.Random(seed)
        while len(referee.history) <= plies and (mover := referee.to_move) is not None:
            if mover != seed % 2:
                referee.roll() if mover == CHANCE else referee.play(
                    rng.choice([*referee.legal_moves])
                )
                continue
            choice, truth = referee.turn().ask(reader), referee.turn("all").ask(solver)
            assert (choice.nodes, choice.score) == (0, truth.score)
            assert choice.value == pytest.approx(truth.values[choice.move]) == truth.value
            referee.play(choice)


def test_a_book_that_was_cut_short_is_carried_on(cli, tmp_path):
    command = ["book", SMALL, path := tmp_path / "book", "--plies", 4, "--memory", 1, "--json"]
    whole = cli([*command, "--jobs", 1]).row
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:11])[:-5])
    assert cli([*command, "--jobs", 1]).row["added"] == len(read_book(path, load_game(SMALL))) - 9
    assert cli(command).row["added"] == 0 < whole["added"]


def test_a_book_for_another_game_or_a_damaged_one_is_refused_and_kept(cli, tmp_path):
    cli(["book", SMALL, path := tmp_path / "book", "--plies", 1, "--memory", 1])
    before = path.read_text()
    assert "it is for width=4, not width=5" in cli(["book", "connect4:width=5,height=4", path]).err
    assert "for ConnectFour" in cli(["analyze", "tictactoe", "--agent", f"perfect:book={path}"]).err
    path.write_text(damaged := before.replace('["", ', '["", , '))
    assert ("line 2: it is damaged" in cli(["book", SMALL, path]).err, path.read_text()) == (
        True,
        damaged,
    )


def test_a_book_is_refused_once_the_rules_have_changed(cli, tmp_path):
    rules, path = (ROOT / "examples" / "nim.py").read_text(), tmp_path / "book"
    (game := tmp_path / "nim.py").write_text(rules)
    assert cli(["book", game, path, "--plies", 1, "--memory", 1]).status == 0
    game.write_text(rules.replace("player == state.to_move", "player != state.to_move"))
    assert "other rules" in cli(["analyze", game, "--agent", f"perfect:book={path}"]).err


@pytest.mark.parametrize("ending", [b"\r", b"\r\n"])
def test_a_book_with_other_line_endings_is_added_to(cli, tmp_path, ending):
    command = ["book", SMALL, path := tmp_path / "book", "--memory", 1, "--json", "--plies"]
    before = cli([*command, 1]).row["positions"]
    path.write_bytes(path.read_bytes().replace(b"\n", ending))
    after = cli([*command, 2]).row
    assert len(read_book(path, load_game(SMALL))) == before + after["added"] > before


def test_a_book_of_version_1_opens():
    game = load_game("tictactoe")
    agent = load_agent(f"perfect:book={ROOT}/tests/formats/book_version_1.jsonl")
    choice = agent.analyze(game, game.parse_position("X../.../... O"))
    assert (game.move_name(game.start, choice.move), choice.nodes) == ("B2", 0)
    assert choice.value == brute_force(game, 1)(game.parse_position("X../.../... O"))


def test_the_shipped_book_has_the_published_values(cli):
    game = load_game("connect4")
    assert game.opening_book.stat().st_size < 1_000_000
    rows = [cli(f"solve connect4 --moves '{moves}' --json").row for moves in ["", *"1234567"]]
    assert [row["score"] for row in rows] == [1, 2, 1, 0, -1, 0, 1, 2]
    assert (rows[0]["move"], sum(row["nodes"] for row in rows)) == ("4", 0)
    assert cli("solve connect4 --no-book --time 0.05").status == 1
    assert load_game("connect4:line=5").opening_book is None


def test_every_page_of_the_shipped_book_agrees_with_bitbully():
    bitbully = pytest.importorskip("bitbully")
    judge = bitbully.BitBully("12-ply-dist")
    for line in load_game("connect4").opening_book.read_text().splitlines()[1:]:
        moves, best, _, score, _ = json.loads(line)
        if len(columns := [int(name) - 1 for name in moves.split()]) < 12:
            scores = judge.score_all_moves(bitbully.Board(columns))
            assert score == scores[int(best) - 1] == max(scores.values()), moves
