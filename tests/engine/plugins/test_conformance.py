"""Each fault that an author can make is found, and named."""

import pytest

from support import ROOT

NIM = (ROOT / "examples" / "nim.py").read_text()


def test_the_smallest_example_is_under_30_lines():
    assert len(NIM.splitlines()) < 30


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("state.stones == 0", "state.stones < 0", "there is no move, yet finished is False"),
        ("1 - state.to_move", "1 + state.to_move", "to_move is 2"),
        ("return -1 if", "return None if", "utility gave None"),
        ("state.stones - take", "state.stones", "has not ended"),
        ("state.stones - take", "[state.stones]", "must be hashable"),
        ("min(3, state.stones)", "__import__('random').randint(1, state.stones)", "repeatable"),
        ("min(3, state.stones)", "min(3, state.stone)", "nim.py, line 20, in next_states"),
        ("    players", "    utility_range = (0, 1)\n    players", "outside utility_range"),
        ("    players", "    def move_name(s, t, m): return 'x'\n    players", "share a name"),
        ("    players", "    def parse_position(s, t): return s.start\n    players", "reads"),
        ("    players", "    def score_bounds(s, t): return 1, 1\n    players", "score_bounds"),
        (
            "    players",
            "    utility_range = (-1, 1)\n    def evaluate(s, t, p): return t.stones\n    players",
            "strictly inside",
        ),
        (
            "    players",
            "    compiled, bits = True, 64\n"
            "    def priority(s, t, m): return 3**t.stones * 9**t.stones % 7\n    players",
            "answers differently when compiled",
        ),
    ],
)
def test_a_fault_is_named(cli, tmp_path, old, new, words):
    (tmp_path / "nim.py").write_text(NIM.replace(old, new))
    outcome = cli(["check", tmp_path / "nim.py", "--json"])
    assert outcome.status == 1
    assert words in outcome.rows[-1]["message"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("to_move: int", "to_move: int\n    note: bytes = b''", "a value of type bytes"),
        ("min(3, state.stones)", "min(3, state.stones, print(end='') or 3)", "line 20: print"),
        ("most = ", "self.seen = most = ", "line 20: the rules change the attribute seen"),
    ],
)
def test_it_says_why_a_game_does_not_compile(cli, tmp_path, old, new, words):
    (tmp_path / "nim.py").write_text(NIM.replace(old, new))
    outcome = cli(["check", tmp_path / "nim.py", "--json"])
    assert (outcome.status, outcome.rows[-1]["status"]) == (0, "note")
    assert words in outcome.rows[-1]["message"]


@pytest.mark.parametrize(
    ("odds", "words"), [("0.3", "sum to 0.9, not 1"), ("move - 0.5", "above 0")]
)
def test_bad_probabilities(cli, tmp_path, odds, words):
    source = NIM.replace("1 - state.to_move", "-1 - state.to_move")
    (tmp_path / "nim.py").write_text(f"{source}    def probability(s, state, move): return {odds}")
    outcome = cli(["check", tmp_path / "nim.py"])
    assert outcome.status == 1
    assert words in outcome.out
