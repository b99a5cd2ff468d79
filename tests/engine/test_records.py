"""Saved puzzles of version 1, whose text was read by looser rules, keep their meaning."""

import json

import pytest

from plyground.engine import solve
from plyground.engine.records import Record, read_record
from support import ROOT

FORMATS = ROOT / "tests" / "formats"
# Each has what release 1.0.0 saved, and the first moves and the answer that it gave for that.
CASES = [*map(json.loads, (FORMATS / "puzzles_version_1.jsonl").read_text().splitlines())]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["saved"]["game"])
def test_it_opens_as_it_was_and_can_be_saved_again(case, tmp_path):
    (path := tmp_path / "saved.json").write_text(json.dumps(case["saved"]))
    for _ in range(2):
        record = read_record(path)
        referee = record.restore()
        answer = solve(referee.game, "mac" if hasattr(referee.game, "model") else "ucs")
        assert [step.name for step in referee.history] == case["saved"]["moves"]
        assert sorted(referee.legal_moves)[:12] == case["legal"]
        assert (answer.status, answer.cost) == (case["status"], case["cost"])
        Record.of(referee, record.game, record.seats).save(path)


def test_version_2_is_read_by_todays_rules():
    puzzle = read_record(FORMATS / "puzzle_version_2.json").restore().game
    assert (puzzle.lot.vehicles[0].name, solve(puzzle).cost) == ("C", 2)
