"""A copy installed in a clean environment, away from the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from support import ROOT, spawn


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

    assert run(scripts / "plyground", "--version").startswith("plyground 1.1")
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
    assert rows("train tictactoe --games 2000 --out net.json")[0]["games"] == 2000
    script = "from plyground.engine import *; train('tictactoe', games=100); "
    script += (
        "e = pettingzoo_env('pig', render_mode='rgb_array'); e.reset(); print(e.render().ndim)"
    )
    said = run(scripts / "python", "-c", script, status=0 if extras else 1)
    assert said.endswith("3\n") if extras else "[rl]" in said
    if extras:
        assert rows("solve queens --method cpsat --count")[0]["count"] == 92
    else:
        assert "[cpsat]" in run(
            scripts / "plyground", "solve", "queens", "--method", "cpsat", status=2
        )


EXTRAS = ("cluster", "cpsat", "plots", "rl")
# Between them, these use each package that Plyground depends on.
WITH_THE_LOWEST_VERSIONS = [
    "tests/frontends/test_tui.py::test_a_whole_game_by_mouse[connect4]",
    "tests/engine/rl/test_environment.py::test_every_game[connect4]",
    "tests/frontends/test_fit.py::test_one_feature_against_scipy",
    "tests/engine/tournament/test_running.py::test_a_cluster_that_loses_a_worker_loses_no_game",
]


@pytest.mark.slow
def test_the_lowest_stated_versions(tmp_path):
    """What those depend on in turn is at its newest, as it would be for a user."""
    if not (python := sys.executable if sys.version_info < (3, 12) else shutil.which("python3.11")):
        pytest.skip("the lowest versions have builds only for Python 3.11")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [project["optional-dependencies"][name][0] for name in EXTRAS]
    lowest = [re.sub(">=([^,]*).*", r"==\1", line) for line in project["dependencies"] + extras]
    scripts = tmp_path / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {"PLYGROUND_CACHE": str(tmp_path / "cache"), "SDL_VIDEODRIVER": "dummy"}

    def run(*command, status=0, folder=tmp_path):
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, env=environment)
        assert done.returncode == status, done.stdout + done.stderr
        return done.stderr if status else done.stdout

    def plyground(line, status=0):
        return run(scripts / "plyground", *line.split(), status=status)

    def row(line):
        return json.loads(plyground(f"{line} --json"))

    run(python, "-m", "venv", "venv")
    unwanted = shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__")
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=unwanted)
    run(
        scripts / "python", "-m", "pip", "install", "--quiet", copy, *lowest, "pytest", "hypothesis"
    )

    assert "Missing argument" in plyground("play", status=2)
    assert "--picture" in plyground("solve --help")
    assert len(row("match war greedy alphabeta:depth=2")["moves"]) == 36
    solved = row("solve tictactoe")
    assert (solved["outcome"], solved["compiled"]) == ("draw", True)
    assert row("solve seminar")["optimal"]
    assert row("solve queens --method cpsat --count")["count"] == 92
    plyground("solve queens --picture queens.png")
    assert (tmp_path / "queens.png").read_bytes().startswith(b"\x89PNG")
    run(scripts / "python", "-c", "import matplotlib.figure as m; m.Figure().savefig('plot.png')")
    run(scripts / "python", "-m", "pytest", "-m", "", *WITH_THE_LOWEST_VERSIONS, folder=copy)


@pytest.mark.parametrize("stand_in", ["", "from .base import gone"], ids=["upstream", "mixed"])
@pytest.mark.parametrize("line", ["play tictactoe --ui gui", "solve queens --picture {}/q.png"])
def test_another_pygame_gets_advice(tmp_path, line, stand_in):
    (tmp_path / "pygame.py").write_text(stand_in)
    status, out, err = spawn(*(w.format(tmp_path) for w in line.split()), PYTHONPATH=str(tmp_path))
    assert (status, out, "pip install pygame-ce" in " ".join(err.split())) == (2, "", True), err
