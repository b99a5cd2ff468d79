"""Stepping through a search, in the terminal app and in the window."""

import pytest

from support import setup


def opened(drive):
    drive.until(lambda: drive.top.is_ready)
    return drive.top


def test_a_key_opens_the_tree_behind_the_position(drive):
    drive.open(setup("tree", "human", "human"))
    drive.press("x")
    stepper = opened(drive)
    drive.press(*["right"] * 14, "left")
    assert drive.shows("so the other 2 moves cannot matter", "Without pruning", "c3")
    drive.press("up", "down", "enter")
    assert (drive.shows("c1"), drive.shows("d1")) == (False, True)
    drive.click_label("Run")
    drive.until(lambda: stepper.step > 13)
    drive.press("a")
    assert opened(drive).subject.searcher == "minimax"
    drive.press("escape", "enter")
    assert len(drive.session.referee.history) == 1


@pytest.mark.parametrize("method", ["backtrack", "minconflicts"])
def test_watching_shows_the_search_and_then_its_answer(drive, method, monkeypatch):
    monkeypatch.setattr("plyground.frontends.common.stepper.LINGERING", 0)
    drive.open(setup("queens:n=6", method))
    stepper = opened(drive)
    kinds = {event.kind for event in stepper.playback.events}
    assert ("backtrack" in kinds) == (method == "backtrack")
    assert drive.session.referee.history == []
    last = stepper.subject.board(stepper.playback.events[-1])
    stepper.speed = 10**6
    drive.until(lambda: drive.session.referee.finished)
    assert (drive.top, drive.session.scene.cells) == (drive.session, last.cells)


def test_the_frontier_is_on_the_map(drive):
    drive.open(setup("graph:map=romania", "astar"))
    stepper = opened(drive)
    drive.press("space", "home", *["right"] * 4)
    waiting = {cell.name: cell.corner for cell in stepper.scene.cells if cell.swatch == "yellow"}
    assert waiting == {"Sibiu": "f=393", "Timisoara": "f=447", "Zerind": "f=449"}
    assert drive.shows("Frontier", "f=393", "Hirsova")


def test_domains_shrink_on_the_board(drive, home):
    drive.open(setup("queens:n=4", "forward"))
    stepper = opened(drive)
    drive.press("space", "home", *["right"] * 5)
    closed = {cell.name for cell in stepper.scene.cells if cell.accent == "closed"}
    assert closed == {"2 1", "3 1", "4 1", "2 2", "3 3", "4 4"}
    drive.press("s")
    assert "Try q1 = 1" in (home / "traces" / "trace-1.html").read_text()


def test_the_prompt_prints_the_search_before_the_answer(cli):
    text = cli("watch queens:n=4 backtrack").out
    assert text.index("q1=1 q2=1 (backtrack)") < text.index("solved in 4 moves")
