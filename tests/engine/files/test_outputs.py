"""One rule for every output: no input is lost, nor anything that Plyground did not write."""

import csv
import json
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from plyground.engine.files.outputs import write_output
from support import COMMAND, ROOT

MARKS = "name,mark\nAda,10\n"
# Each command, up to the name of its output, and how that output begins.
WRITERS = {
    "solve queens:n=4 --cnf": b"c 1 ",
    "solve queens:n=4 --picture": b"\x89PNG",
    "report war.jsonl --csv": b"\xef\xbb\xbfagent,games",
    "report war.jsonl --html": b"<!doctype html>",
    "fit war.jsonl --out": b'{\n  "format": "plyground-weights"',
    "match tictactoe random random --log": b'{"format": "plyground-log"',
    "book tictactoe --plies 1 --jobs 1 --memory 1": b'{"format": "plyground-book"',
}
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs links and named pipes")


@pytest.fixture
def run(cli, tmp_path):
    cli("match war:board=village random random --games 8 --seed 1 --log war.jsonl", folder=tmp_path)
    return lambda line: cli(line, folder=tmp_path)


@pytest.mark.parametrize("command", WRITERS)
def test_someone_elses_file_is_kept_and_our_own_is_not(run, tmp_path, command):
    (out := tmp_path / "out.png").write_text(MARKS)
    (tmp_path / "out.backup-1.png").write_text("older")
    first, second = run(f"{command} out.png"), run(f"{command} out.png")
    assert (first.status, second.status) == (0, 0), first.err + second.err
    assert ("out.backup-2.png" in first.err, "backup" in second.err) == (True, False)
    assert out.read_bytes().startswith(WRITERS[command])
    assert [p.read_text() for p in sorted(tmp_path.glob("*backup*"))] == ["older", MARKS]


def test_our_file_is_replaced_until_someone_edits_it(tmp_path):
    write_output(path := tmp_path / "marks.csv", b"one")
    write_output(path, b"two")
    path.write_bytes(b"two, and a remark")
    write_output(path, b"three")
    found = {p.name: p.read_bytes() for p in tmp_path.glob("marks*")}
    assert found == {"marks.csv": b"three", "marks.backup-1.csv": b"two, and a remark"}


@posix
@pytest.mark.parametrize("command", WRITERS)
def test_links_and_pipes_are_written_through(run, tmp_path, command):
    (link := tmp_path / "link.png").symlink_to("real")
    os.mkfifo(pipe := tmp_path / "pipe.png")
    assert run(f"{command} link.png").status == 0
    assert link.is_symlink() and (tmp_path / "real").read_bytes().startswith(WRITERS[command])
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        held = os.open(pipe, os.O_WRONLY)  # So that the reader ends even if the command fails.
        status = run(f"{command} pipe.png").status
        os.close(held)
    assert (status, pipe.is_fifo()) == (0, True)
    assert received.result().startswith(WRITERS[command])


@posix
def test_standard_output_is_added_to_even_when_it_is_a_file(run, tmp_path):
    (printed := tmp_path / "printed").write_text("before\n")
    with printed.open("a") as file:
        line = [*COMMAND, "report", "war.jsonl", "--csv", "/dev/stdout"]
        subprocess.run(line, stdout=file, cwd=tmp_path, check=True)
    assert printed.read_text().startswith("before\n\ufeffagent,")
    assert "8 of 8 games" in printed.read_text()


@posix
def test_a_private_file_and_its_backup_stay_private(tmp_path):
    (path := tmp_path / "marks.csv").write_text(MARKS)
    path.chmod(0o600)
    write_output(path, b"new")
    assert [p.stat().st_mode & 0o777 for p in tmp_path.glob("marks*")] == [0o600, 0o600]


@posix
@pytest.mark.parametrize("spelling", ["{}", "folder/../{}", "soft", "hard"])
@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("solve coloring map.col --cnf", "map.col"),
        ("solve coloring:map=map.col --cnf", "map.col"),
        ("solve magic.py --cnf", "magic.py"),
        ("report war.jsonl --csv", "war.jsonl"),
        ("fit war.jsonl --out", "war.jsonl"),
        ("book war:board=board.txt", "board.txt"),
        ("match war:board=board.txt random random --log", "board.txt"),
        ("match war random greedy:weights=weights.json --log", "weights.json"),
        ("tournament plan.toml --log", "plan.toml"),
    ],
)
def test_an_input_is_never_an_output(run, tmp_path, command, name, spelling):
    (tmp_path / "map.col").write_text("p edge 2 1\ne 1 2\n")
    (tmp_path / "board.txt").write_text("7 5\n3 4\n")
    (tmp_path / "plan.toml").write_text('game = "tictactoe"\nagents = ["random", "greedy"]')
    shutil.copy(ROOT / "examples" / "magic.py", tmp_path)
    shutil.copy(ROOT / "tests" / "formats" / "weights_version_1.json", tmp_path / "weights.json")
    (tmp_path / "folder").mkdir()
    (tmp_path / "soft").symlink_to(name)
    (tmp_path / "hard").hardlink_to(tmp_path / name)
    before = (tmp_path / name).read_bytes()
    status, out, err = run(f"{command} {spelling.format(name)}")
    assert (status, out, "is an input" in err) == (2, "", True), err
    assert (tmp_path / name).read_bytes() == before


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("report war.jsonl --html new --csv ./new", "--html and --csv both name"),
        ("solve queens --cnf new.png --picture new.png", "--cnf and --picture both name"),
        ("report war.jsonl --html new --csv .", "cannot write"),
        ("solve queens --cnf new --picture war.jsonl/x.png", "cannot write"),
    ],
)
def test_a_bad_output_is_refused_before_any_work(run, tmp_path, line, message):
    status, out, err = run(line)
    assert (status, out, message in err, [*tmp_path.glob("new*")]) == (2, "", True, []), err


def test_a_note_at_the_end_of_a_log_is_not_cut_off(run, tmp_path):
    log = tmp_path / "war.jsonl"
    log.write_text(text := log.read_text() + "ask Ada about game 3")
    err = run("match war:board=village random random --games 8 --log war.jsonl").err
    assert ("line 10" in err, log.read_text()) == (True, text)


def test_no_name_becomes_a_formula_or_a_control_code(run, tmp_path):
    names = {" @A1": "' @A1", "a;=1+1": "a;'=1+1", "\t=1\n-2\x9b": "\\t=1\\n-2\\x9b"}
    agents = "\n".join(f'{json.dumps(name)} = "random"' for name in names)
    (tmp_path / "t.toml").write_text(f'game = "tictactoe"\nlog = "t"\n[agents]\n{agents}')
    run("tournament t.toml --jobs 1")
    run("report t --csv t.csv")
    with (tmp_path / "t.csv").open(encoding="utf-8-sig") as file:
        assert {row["agent"] for row in csv.DictReader(file)} == {*names.values()}
