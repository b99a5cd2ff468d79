"""A copy installed in a clean environment, away from the checkout."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from support import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("extras", ["", "[all]"])
@pytest.mark.parametrize("python", ["python3.11", "python3.13"])
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy(source, python, extras, tmp_path):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PLYGROUND_CACHE"] = str(tmp_path / "cache")
    scripts = tmp_path / "venv" / ("Scripts" if sys.platform == "win32" else "bin")

    def run(*command, status=0, **variables):
        done = subprocess.run(
            command, cwd=tmp_path, capture_output=True, text=True, env=environment | variables
        )
        assert done.returncode == status, done.stderr
        return done.stderr if status else done.stdout

    def rows(line):
        return [*map(json.loads, run(scripts / "plyground", *line.split(), "--json").splitlines())]

    if not shutil.which(python) or subprocess.run([python, "-V"], capture_output=True).returncode:
        pytest.skip(f"{python} is not on the path")
    address = "git+" + ROOT.as_uri().replace("///", "//localhost/", 1)  # Older pips want a host.
    if source == "wheel":
        run("git", "clone", ROOT, "clone")
        run(sys.executable, "-m", "build", "--outdir", tmp_path, "clone")
        address = next(tmp_path.glob("*.whl")).as_uri()
    run(python, "-m", "venv", "venv")
    run(scripts / "python", "-m", "pip", "install", "--quiet", f"plyground{extras} @ {address}")

    assert run(scripts / "plyground", "--version").startswith("plyground 1.")
    typed = {
        "_PLYGROUND_COMPLETE": "complete_bash",
        "COMP_WORDS": "plyground tou",
        "COMP_CWORD": "1",
    }
    assert run(scripts / "plyground", **typed).split() == ["tournament"]
    assert len(rows("match war easy medium")[0]["moves"]) == 36
    assert rows("solve connect4 --time 20")[0]["score"] == 1
    assert rows("solve rushhour")[0]["status"] == rows("solve robot")[0]["status"] == "solved"
    standings = rows("tournament tictactoe random greedy --games 6 --jobs 2 --log log.jsonl")
    assert [agent["games"] for agent in standings] == [6, 6]
    run(scripts / "plyground", "report", "log.jsonl", "--html", "page.html")
    assert "greedy" in (tmp_path / "page.html").read_text("utf-8")
    if extras:
        assert rows("solve queens --method cpsat --count")[0]["count"] == 92
    else:
        assert "[cpsat]" in run(
            scripts / "plyground", "solve", "queens", "--method", "cpsat", status=2
        )
