import asyncio
import csv
import json
import shutil

import pytest

from plyground.frontends.common.archive import Archive
from plyground.frontends.tui.app import Plyground
from support import ROOT

NAMES = ["=1+1", "</script><b>[red]\x1b[2J"]
VERSION_1 = ROOT / "tests" / "formats" / "log_version_1.jsonl"


@pytest.fixture
def log(cli, tmp_path):
    agents = f'{json.dumps(NAMES[0])} = "greedy"\n{json.dumps(NAMES[1])} = "random"'
    (tmp_path / "t.toml").write_text(f'game = "war:board=village"\ngames = 6\n[agents]\n{agents}')
    cli(["tournament", tmp_path / "t.toml", "--jobs", 1, "--seed", 1, "--log", tmp_path / "log"])
    return tmp_path / "log"


def test_a_version_1_log_opens(cli, tmp_path):
    rows = cli(["report", VERSION_1, "--json"]).rows
    assert [(row["agent"], row["games"]) for row in rows] == [("greedy", 2), ("random", 2)]
    lines = [
        json.dumps(json.loads(line), sort_keys=True) for line in VERSION_1.read_text().splitlines()
    ]
    (resaved := tmp_path / "log").write_text("\n".join(lines), "utf-16", newline="\r\n")
    assert cli(["report", resaved, "--json"]).rows == rows
    assert "X: " in cli(["replay", resaved, "--game", 2]).out


def test_no_games_and_damage(cli, tmp_path):
    setup, game, _ = VERSION_1.read_text().splitlines(keepends=True)
    (log := tmp_path / "log").write_text(setup)
    assert [
        row["elo"] for row in cli(["report", log, "--json", "--html", tmp_path / "p"]).rows
    ] == [0, 0]
    for text, words in [
        (setup + game[:50] + "\n" + game, "line 2: it is damaged"),
        (setup + game + game, "line 3: game 1 comes twice"),
        (setup.replace('"version": 1', '"version": 9'), "newer Plyground"),
    ]:
        log.write_text(text)
        assert words in cli(["report", log]).err


def test_names_stay_text_in_the_terminal_and_in_csv(cli, log, tmp_path):
    printed = cli(["report", log, "--csv", tmp_path / "out.csv"]).out
    assert ("<b>[red]\\x1b[" in printed, "\x1b" in printed) == (True, False)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert {row["agent"] for row in csv.DictReader(file)} == {
            "'=1+1",
            "</script><b>[red]\\x1b[2J",
        }


def test_reading_a_log_runs_no_code_unless_trusted(cli, tmp_path):
    game = tmp_path / "game.py"
    game.write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    (log := tmp_path / "log").write_text(
        VERSION_1.read_text().replace('"tictactoe"', json.dumps(str(game)))
    )
    assert cli(["report", log, "--html", tmp_path / "page.html"]).status == 0
    assert "--trust" in cli(["replay", log]).err
    assert not (tmp_path / "ran").exists()
    cli(["replay", log, "--trust"])
    assert (tmp_path / "ran").exists()


def test_the_page_in_a_real_browser(cli, log, tmp_path):
    api = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    cli(["report", log, "--html", tmp_path / "page.html"])
    with api.sync_playwright() as playwright:
        page, errors, requests = (
            playwright.chromium.launch(executable_path=chromium).new_page(),
            [],
            [],
        )
        page.on("pageerror", lambda e: errors.append(e))
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "page.html").as_uri())
        assert {*NAMES} <= {*page.locator("#standings td").all_text_contents()}
        assert page.locator("#elo circle").count() == 2
        page.select_option("#games", index=3)
        free = page.locator("#board rect:not([fill])")
        assert (page.locator("#board rect").count() > 9, free.count()) == (True, 0)
        page.click("#back")
        page.keyboard.press("ArrowLeft")
        assert free.count() == 2
    assert (errors, len(requests)) == ([], 1)


def test_browsing_a_log_in_the_terminal_app(quick, log):
    async def browse():
        app = Plyground(Archive(log, trust=False))
        async with app.run_test(size=(80, 24)) as pilot:
            await pilot.press("down", "enter", "end", "left")
            moves = [step.name for step in app.screen.session.referee.history]
            await pilot.press("n")
            return moves, "".join(strip.text for strip in app.screen._compositor.render_strips())

    moves, screen = asyncio.run(browse())
    assert moves == json.loads(log.read_text().splitlines()[2])["moves"][:-1]
    assert "6 of 6 games played" in screen
