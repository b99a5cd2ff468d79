"""The menu, and all that it leads to, in the terminal app and in the window."""

import json
import shutil
import threading

import pytest

from drivers import Terminal, Windowed
from plyground.engine.learning.trained import trained_file
from plyground.engine.tournament.log import read_log
from plyground.frontends.common import saves
from plyground.frontends.common.archive import Archive
from plyground.frontends.common.menu import Menu
from plyground.frontends.gui.window import pygame
from support import ROOT, setup


def choose(drive, title):
    by = [item.title for item in drive.top.items].index(title) - drive.top.index
    drive.press(*["down" if by > 0 else "up"] * abs(by))


def fill(drive, label, text):
    while not drive.top.field or drive.top.field.label != label:
        drive.press("tab")
    drive.paste(text)


def open_file(drive, path):
    drive.open()
    drive.press("o")
    drive.paste(str(path))
    drive.press("enter")


def test_from_the_menu_to_a_win_by_keyboard(drive):
    drive.open()
    choose(drive, "Tic-tac-toe")
    drive.press("tab", "down", *"human", "enter")
    drive.press("space", "left", "space", "up", "enter", "right", "space")
    drive.press("d", "right", "down", "down", "enter")
    assert (drive.shows("X wins"), drive.desk.is_dark) == (True, False)
    drive.press("n")
    assert (drive.top.item.title, drive.shows("Continue".upper())) == ("Tic-tac-toe", True)
    drive.press("q")
    assert not drive.desk.stack


def test_games_have_the_names_that_people_use_and_only_their_own_options():
    menu = Menu()
    labels = {}
    for index, item in enumerate(menu.items):
        menu.select(index)
        labels[item.title] = {field.label: field.value for field in menu.form.fields}
        assert not menu.form.problem
        assert not {"true", "false"} & {*labels[item.title].values()}
    assert {"War: Battle", "Coin-flip tic-tac-toe"} <= labels.keys()
    assert "coin" in labels["Coin-flip tic-tac-toe"]
    assert not {"coin", "dice"} & {*labels["Tic-tac-toe"], *labels["Connect Four"]}


@pytest.mark.quick("Windowed")
def test_every_form_fits_and_the_list_says_what_it_hides(drive):
    drive.open(size={Terminal: (80, 24), Windowed: (720, 500)}[type(drive)])
    drive.press("home")
    assert drive.shows(" more")
    for item in drive.top.items:
        form = drive.top.form
        labels = [field.label.replace("_", " ") for field in form.fields]
        assert drive.shows(item.title, form.action, *labels)
        drive.press("down")


def test_it_says_what_is_wrong_with_a_set_up(drive, home):
    (home / "recent").mkdir(parents=True)
    (home / "recent" / "torn.json").write_text("{")
    drive.open(Menu(setup("pig", "human", "alphabeta")))
    drive.press("enter")
    assert "expectiminimax" in drive.top.form.problem
    fill(drive, "players", "3")
    fill(drive, drive.top.form.seats[1].label, "easy")
    drive.press("enter")
    assert drive.session.setup.seats == ["human", "easy", "medium"]
    drive.press("n", "home", "enter")
    assert (isinstance(drive.top, Menu), drive.shows("damaged")) == (True, True)


def test_a_held_enter_does_not_play_a_move(quick):
    with Windowed() as drive:
        drive.open()
        assert pygame.key.get_repeat() == (0, 0)
        pygame.event.post(pygame.Event(pygame.KEYDOWN, key=pygame.K_RETURN, unicode="\r"))
        drive.until(lambda: not isinstance(drive.top, Menu))
        drive.settle()
        assert (drive.window.keyboard.held, drive.moves) == (None, [])


def test_a_game_of_ones_own(drive, tmp_path):
    (folder := tmp_path / "my games").mkdir()
    open_file(drive, f"'{shutil.copy(ROOT / 'examples' / 'nim.py', folder)}'")
    assert (drive.top.item.title, drive.shows("Whoever takes")) == ("Nim", True)
    drive.press("enter", "2")
    assert drive.moves[0] == "2"


def test_a_puzzle_file_is_recognised(drive, tmp_path):
    (path := tmp_path / "roads.txt").write_text("start A\ngoal B\nA -> B 3\n", "utf-16")
    open_file(drive, path)
    drive.click("B")
    drive.until(lambda: drive.shows("Solved at par!"))


@pytest.mark.parametrize("text", ["1 2 3\n4 0 6\n7 5 8\n", "8,6,7\r\n2,5,4\r\n3,0,1"])
def test_a_file_with_two_readings_is_asked_about(drive, tmp_path, text):
    (path := tmp_path / "eight.txt").write_text(text)
    open_file(drive, path)
    assert (drive.top.field.label, drive.shows("read as sliding")) == ("holds", True)
    drive.press("enter")
    assert drive.session.setup.spec == "sliding"


def test_a_trained_opponent_does_not_follow_to_another_game():
    menu = Menu(setup("pig", "human", "hard:weights=trained"))
    assert menu.form.start().seats == ["human", "hard"]


def test_a_tournament_refuses_an_agent_that_cannot_be_loaded(drive, tmp_path):
    (path := tmp_path / "mine.py").write_text("x = 1")
    drive.open()
    drive.press("3")
    fill(drive, "agent 1", str(path))
    drive.press("enter")
    assert ("no class" in drive.top.form.problem, saves.logs()) == (True, [])


def test_dice_do_not_wait_for_the_compiler(quick):
    game, release = setup("backgammon", "human", "random"), threading.Event()
    game.agents[1].prepare = lambda _: release.wait()
    with Windowed() as drive:
        drive.open(game)
        drive.until(lambda: drive.moves)
        assert drive.session.task == "prepare"
        release.set()


@pytest.mark.parametrize(("name", "words"), [("none.txt", "none.txt"), ("bad.py", "line 1")])
def test_a_bad_file_is_explained(drive, tmp_path, name, words):
    (tmp_path / "bad.py").write_text("def (")
    open_file(drive, tmp_path / name)
    assert words in drive.top.form.problem


def test_a_tournament_is_watched_and_its_log_browsed(drive, tmp_path):
    (mine := tmp_path / "first.py").write_text(
        "from plyground.engine import Agent\n"
        "class First(Agent):\n"
        "    def choose(self, turn):\n"
        "        return turn.moves[0]\n"
    )
    drive.open(Menu(setup("tictactoe", "human", "easy")))
    drive.press("3")
    for label, text in {"agent 1": "random", "agent 2": "greedy", "agent 3": str(mine)}.items():
        fill(drive, label, text)
    fill(drive, "games", "2")
    drive.press("enter")
    drive.until(lambda: not drive.top.is_running)
    assert drive.shows("finished", "greedy", "random")
    entries = [*read_log(saves.logs()[0])[1]]
    assert [entry["reason"] for entry in entries] == ["finished"] * 6
    drive.press("escape", "l", "enter")
    assert (type(drive.top), drive.shows(" v ".join(entries[0]["agents"]))) == (Archive, True)
    drive.press("enter", "end")
    assert (drive.moves, drive.shows(*entries[0]["agents"])) == (entries[0]["moves"], True)


@pytest.mark.quick("Windowed")
def test_a_tournament_that_is_stopped_keeps_a_whole_log(drive):
    drive.open(Menu(setup("tictactoe", "human", "easy")))
    drive.press("3")
    for label, text in {"agent 1": "random", "agent 3": "nobody", "games": "100000"}.items():
        fill(drive, label, text)
    drive.press("enter")
    drive.until(lambda: drive.top.standings.games > 2)
    drive.press("s")
    drive.until(lambda: not drive.top.is_running)
    lines = saves.logs()[0].read_text().splitlines()
    assert drive.shows("stopped")
    assert json.loads(lines[-1])["number"] == drive.top.standings.games


def test_training_leads_to_a_game_against_the_network(drive):
    drive.open(Menu(game := setup("tictactoe", "human", "easy")))
    drive.press("4", "enter")
    drive.until(lambda: drive.top.done > 0)
    drive.press("s")
    drive.until(lambda: not drive.top.is_running)
    assert trained_file(game.game)
    drive.press("enter")
    assert drive.session.setup.seats == ["human", "hard:weights=trained"]


@pytest.mark.slow
def test_a_chosen_game_is_compiled_by_another_process(quick, monkeypatch, tmp_path):
    monkeypatch.setattr("plyground.frontends.common.menu.PATIENCE", 0)
    monkeypatch.setenv("PLYGROUND_CACHE", str(cache := tmp_path / "cache"))
    with Windowed() as drive:
        drive.open(Menu(setup("tictactoe", "human", "alphabeta:depth=2")))
        drive.until(lambda: drive.top._warm_up)
        process = drive.top._warm_up._process
        drive.top._warm_up.wait()
        assert any(path.is_file() for path in cache.rglob("*"))
    assert process.poll() is not None


def test_help_gives_the_rules_in_force_and_only_the_keys_that_apply(drive):
    drive.open(setup("connect4:line=5", "human", "human"), drive.LARGE)
    drive.press("?")
    assert drive.shows("with 5", "An example", "take back your last move")
    keys = {text for _, text in drive.top.keys}
    assert not any("solution" in text or "wait" in text for text in keys)
    drive.press("escape")
    assert drive.top is drive.session


def test_names_stay_text(drive, tmp_path):
    (path := tmp_path / "odd.py").write_text(
        (ROOT / "examples" / "nim.py").read_text()
        + '\nNim.title, Nim.players = "[bold]\\x1b[2J", ("[/]", "[@click=quit]")\n'
    )
    drive.open(Menu(setup(str(path), "human", "human")), drive.LARGE)
    for _ in ("the menu", "the game"):
        assert drive.shows("[bold]\\x1b[2J", "[/]", "[@click")
        drive.press("enter")
