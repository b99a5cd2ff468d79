import json
import subprocess
import sys
import venv

import pytest

from support import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_works_outside_the_checkout(source, tmp_path):
    def run(*command):
        return subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE).stdout

    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, ROOT)
        (requirement,) = tmp_path.glob("*.whl")
    venv.create(tmp_path / "venv", with_pip=True)
    scripts = tmp_path / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    run(scripts / "python", "-m", "pip", "install", "--quiet", requirement)
    solved = json.loads(run(scripts / "plyground", "solve", "tictactoe", "--json"))
    played = json.loads(run(scripts / "plyground", "match", "war", "easy", "medium", "--json"))
    assert (solved["outcome"], len(played["moves"])) == ("draw", 36)
