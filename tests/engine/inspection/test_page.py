"""The page of a trace, in a real browser."""

import pytest

HOSTILE = "<img/src=x/onerror=document.title='run'></script>"


@pytest.fixture
def opened(cli, tmp_path, page):
    def open_trace(*arguments):
        outcome = cli([*arguments, "--trace-out", tmp_path / "t.html"])
        assert outcome.status == 0, outcome.err
        page.goto((tmp_path / "t.html").as_uri())
        return page

    return open_trace


def test_stepping_folding_and_running(opened):
    page = opened("analyze", "tree")
    assert page.locator(".node").count() == 13
    page.keyboard.press("End")
    assert page.locator(".node.cut .note").all_text_contents() == ["4", "6"]
    page.keyboard.press("ArrowLeft")
    assert "exactly 3" in page.inner_text("#sentence")
    page.click("[data-node='2']")
    assert (page.locator(".node").count(), page.locator(".node.cut").count()) == (10, 0)
    page.click("#first")
    page.click("#run")
    page.wait_for_function("document.getElementById('slider').value > 0")


def test_practice(opened):
    page = opened("analyze", "tree")
    page.click("#practice")
    page.click("#quiz >> text='C'")
    assert "No, not C" in page.inner_text("#verdict")
    for answer in [
        "B",
        "b1",
        "b2",
        "b3",
        3,
        "C",
        "c1",
        "cut off the rest",
        2,
        "d1",
        "d2",
        "d3",
        2,
        3,
    ]:
        while page.is_hidden("#quiz"):
            page.click("#next")
        if isinstance(answer, int):
            page.fill("#guess", str(answer))
            page.keyboard.press("Enter")
        else:
            page.click(f"#quiz >> text='{answer}'")
        assert page.inner_text("#verdict") == "Right."
    assert "13 of 14 right" in page.inner_text("#place")


@pytest.mark.slow
def test_only_what_is_in_view_of_a_large_tree_is_drawn(opened):
    page = opened("analyze", "tictactoe", "--agent", "minimax:depth=5", "--trace-limit", 25_000)
    page.keyboard.press("End")
    page.click("#unfold")
    assert page.evaluate("shown.length") > 10_000
    assert 0 < page.locator(".node").count() < 100
    assert page.locator(".node svg").count() == page.locator(".node").count()
    overlaps = (
        "shown.filter((n, i) => i && n.y == shown[i-1].y && n.x - shown[i-1].x < n.width / 2)"
    )
    assert page.evaluate(f"{overlaps}.length") == 0


def test_names_stay_text(opened, tmp_path):
    (tmp_path / "game.py").write_text(
        "from typing import NamedTuple\n"
        "from plyground.engine import Game, Scene, Cell\n"
        "class S(NamedTuple):\n    n: int\n    to_move: int\n"
        "class G(Game):\n"
        f"    title = name = {HOSTILE!r}\n"
        "    players, start, compiled = (name, 'b'), S(2, 0), False\n"
        "    def next_states(self, s): return {self.name: S(s.n - 1, 1 - s.to_move)}\n"
        "    def finished(self, s): return s.n == 0\n"
        "    def utility(self, s, player): return 0\n"
        "    def scene(self, s):\n"
        "        cell = Cell('c', 0, 0, self.name, corner=self.name)\n"
        "        return Scene([cell], 'tiles', [self.name], (), [self.name], [self.name])\n"
    )
    page = opened("analyze", tmp_path / "game.py", "--agent", "alphabeta:depth=2")
    page.keyboard.press("End")
    assert page.locator("img").count() == 0
    for part in ("#title", "#sentence", "#board svg", "#board p"):
        assert HOSTILE in page.text_content(part)
