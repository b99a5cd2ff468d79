"""Limits, interruptions and hostile names, across the commands."""

import os
import signal
import subprocess
import sys

import pytest

from plyground.engine.compiled import cache
from plyground.engine.files.textinput import MAX_FILE_BYTES
from support import COMMAND


@pytest.mark.parametrize(
    ("line", "text", "limit"),
    [
        ("show connect4:width=27", "", "26"),
        ("show war:board=random,size=1000000", "", "26"),
        ("analyze war --agent alphabeta:memory=99999", "", "16,384"),
        ("analyze war --agent mcts:threads=65", "", "64"),
        ("solve sliding --memory 99999", "", "65,536"),
        ("solve sliding:size=11", "", "10"),
        ("solve queens:n=3000001", "", "3,000,000"),
        ("solve coloring -", "p edge 999999999 0", "200,000"),
        ("solve sudoku -", "1" * 100_000, "10,000"),
        ("solve mpo -", "f(" * 5000 + "x" + ")" * 5000 + " -> x", "100"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_past_a_limit_is_refused_by_name(cli, line, text, limit):
    status, out, err = cli(line, text)
    assert (status, out, limit in err) == (2, "", True), err


def test_a_huge_file_is_refused(cli, tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    assert "64 MB" in cli(["solve", "sudoku", tmp_path / "huge"]).err


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["connect4:height=8"], "1212121\n4\n"),
        (["connect4:height=8", "--threads", "2"], "1212121\n4\n"),
        (["sudoku", "--count"], "12343412214343.1\n" + "." * 81),
        (["sudoku", "--count", "--method", "cpsat"], "12343412214343.1\n" + "." * 81),
    ],
    ids=["solver", "threads", "backtracking", "cpsat"],
)
def test_ctrl_c_stops_a_search(tmp_path, arguments, text):
    if "cpsat" in arguments:
        pytest.importorskip("ortools")
    (tmp_path / "quick, then endless").write_text(text)
    command = [*COMMAND, "solve", *arguments, tmp_path / "quick, then endless", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert b"solved" in process.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.3)
            process.send_signal(signal.SIGINT)
            assert b"Traceback" not in process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert process.returncode == 130


@pytest.mark.parametrize("line", ["list", "match tictactoe random random --games 9999 --json"])
def test_a_closed_pipe_is_silent(line):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *line.split()], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.stderr == b""


@pytest.mark.parametrize("name", ["[/bold]x", "[red]y", "\x1b[2Jz"])
@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("solve graph - --trace", "start S\ngoal {0}\nS -> {0} 1"),
        ("solve seminar -", "{0},1:1,2:2\nBo,1:2,2:1"),
        ("solve zebra -", "pet: {0}, cat\ncolor: red, blue\n{0} = 1\ncat = red"),
        ("fit - --target y", "{0},y\n1,2\n2,5\n3,5\n4,9"),
    ],
    ids=["graph", "seminar", "zebra", "fit"],
)
def test_names_stay_text(cli, line, text, name):
    status, out, err = cli(line, text.format(name))
    assert (status, "\x1b" in out + err) == (0, False), err
    assert name.removeprefix("\x1b").lower() in out.lower()


def test_the_cache_sheds_its_oldest_and_nothing_of_anyone_else(tmp_path, monkeypatch):
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    monkeypatch.setattr(cache, "MOST_BYTES", 2500)
    (tmp_path / "notes.txt").write_text("mine" * 1000)
    for age in range(4):
        cache.save(f"{age}.kernel", bytes(1000))
        os.utime(tmp_path / f"{age}.kernel", (age, age))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["2.kernel", "3.kernel", "notes.txt"]
