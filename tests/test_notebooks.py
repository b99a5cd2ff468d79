"""Notebooks, in a real kernel: those that ship, and cells that are edited and run again."""

import os
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from plyground.engine import Referee, load_game, play_game, trace
from support import NIM, ROOT


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives the outputs of each cell of code."""
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")

    def run_all(notebook):
        NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
        return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]

    return run_all


def shipped(name):
    return nbformat.read(ROOT / "examples" / f"{name}.ipynb", 4)


def shown(outputs, kind="text/plain"):
    return "".join(output.get("data", {}).get(kind, "") for output in outputs)


def test_your_own_game(run):
    _, _, check, counts, position, value, search, game, _, table, _ = run(shipped("your_own_game"))
    assert ("everyday tier" in shown(check), "failed" in shown(check)) == (True, False)
    assert shown(counts).startswith("[20, ")
    assert shown(value) in ("-1", "-1.0")  # Breuker, Uiterwijk and van den Herik solved 5x5.
    assert "<svg" in shown(position, "text/html")
    assert "<iframe" in shown(search, "text/html")
    assert 'type="range"' in shown(game, "text/html")
    ranking = [line[:14].strip() for line in shown(table).splitlines()[1:]]
    assert ranking.index("trained greedy") < ranking.index("random") == 3


def test_the_war_study(run):
    _, ratings, _, effort, _, study, plot = outputs = run(shipped("war_study"))
    assert "<svg" in shown(outputs[0], "text/html")
    assert shown(ratings).splitlines()[1].startswith("alphabeta")
    assert ("minimax" in shown(effort), "attrition" in shown(study)) == (True, True)
    assert shown(plot, "image/png")


RULES = """
class Pile(NamedTuple):
    stones: int
    to_move: int

class Nim(Game):
    players, start = ("first", "second"), Pile(12, 0)

    def {}

    def finished(self, state):
        return state.stones == 0

    def utility(self, state, player):
        return {} if player == state.to_move else {}

game = Nim()
"""
LISTING = """next_states(self, state):
        return [Pile(state.stones - n, 1 - state.to_move) for n in takes() if n <= state.stones]"""
STEPPING = """moves(self, state):
        return range(1, min(MOST, state.stones) + 1)

    def play(self, state, move):
        return Pile(state.stones - move, 1 - state.to_move)"""
HELPER = "MOST = {0}\ndef takes():\n    return range(1, {0} + 1)"
ASK = "agent.analyze({0}).value > 0, perft({0}, 1), verdict_on({0}).tier"
SET_UP = """
from typing import NamedTuple
from plyground.engine import *
from plyground.engine.compiled.bridge import verdict_on
agent = load_agent("alphabeta:depth=14")
"""


@pytest.mark.quick("*everyday")
@pytest.mark.parametrize(("style", "tier"), [(LISTING, "everyday"), (STEPPING, "typed")])
def test_an_edited_cell_is_compiled_again(run, style, tier):
    """With at most n a turn, the mover loses a multiple of n + 1; in misère play, one more."""
    steps = [
        (SET_UP + HELPER.format(3) + RULES.format(style, -1, 1), "game", (False, 3)),
        (RULES.format(style, 1, -1), "game", (True, 3)),
        (HELPER.format(10), "Nim()", (False, 10)),
        (HELPER.format(4), "game", (True, 4)),
    ]
    sources = [text for edit, game, _ in steps for text in (edit, ASK.format(game))]
    sources.append("play_match(game, {'mine': lambda turn: 1 // 0, 'b': 'random'})")
    *outputs, match = run(
        nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)])
    )
    assert [*map(shown, outputs[1::2])] == [repr((*answer, tier)) for *_, answer in steps]
    assert "a notebook cell, line 1" in match[0]["text"]


def test_bad_input_is_shown_with_its_line_and_no_more(run):
    cell = nbformat.v4.new_code_cell("from plyground.engine import *\nload_game('conect4')")
    cell.metadata.tags = ["raises-exception"]
    (((error,),)) = run(nbformat.v4.new_notebook(cells=[cell]))
    place, message = error.traceback
    assert (place, "connect4" in message) == ("line 2: load_game('conect4')", True)


def open_html(page, tmp_path, thing):
    (path := tmp_path / "out.html").write_text(
        f'<meta charset="utf-8">{thing._repr_html_()}', "utf-8"
    )
    page.goto(path.as_uri())


def test_a_game_is_stepped_through_in_a_browser(page, tmp_path):
    (referee := Referee(load_game("tictactoe"))).play_all("B2 A1 B1 A2 B3")
    open_html(page, tmp_path, referee)
    marks, words = page.locator("svg [stroke-linecap]"), page.locator(".words")
    assert (marks.count(), words.inner_text()) == (5, "5. X: B3 · X wins")
    page.get_by_label("Back").click()
    assert (marks.count(), words.inner_text()) == (4, "4. O: A2 · X to move")
    page.get_by_label("Move").fill("0")
    page.get_by_label("Next").click()
    assert marks.count() == 1


def test_names_stay_text_in_a_notebook(page, tmp_path):
    game = load_game(NIM)
    game.players = ("<img src=x>", "\"'></div>&amp;")
    open_html(page, tmp_path, play_game(game, ["random", "random"], seed=1))
    page.get_by_label("Move").fill("1")
    text = page.locator(".words").inner_text()
    assert (all(name in text for name in game.players), page.locator("img").count()) == (True, 0)


def test_a_trace_runs_in_its_frame(page, tmp_path):
    open_html(page, tmp_path, trace("tree", "alphabeta"))
    frame = page.frame_locator("iframe")
    assert frame.get_by_text("The move is").count() == 0
    frame.get_by_text("alphabeta on Game tree").click()
    page.keyboard.press("End")
    frame.get_by_text("The move is B").wait_for()
