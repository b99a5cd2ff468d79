"""When the compiler itself fails, searches run interpreted and nothing is held against the game."""

import os
import subprocess
import sys

import pytest

from plyground.engine import load_game
from plyground.engine.compiled import bridge
from plyground.engine.compiled.typed import translate
from plyground.engine.compiled.typed.kernel import Kernel
from plyground.engine.primitives.memory import CompilerFailed
from support import COMMAND, KALAH, NIM, Outcome

SABOTAGES = {
    "switched off": "import os; os.environ['NUMBA_DISABLE_JIT'] = '1'",
    "a name is gone": "import numba.core.codegen as part; del part.JITCodeLibrary",
}


@pytest.mark.parametrize(
    ("sabotage", "line", "field", "expected"),
    [
        ("switched off", "analyze tictactoe --agent alphabeta:depth=9", "value", 0),
        ("switched off", "solve queens:n=6", "status", "solved"),
        ("a name is gone", f"solve {KALAH}:seeds=1", "compiled", False),
        ("switched off", f"solve {NIM}", "value", 1),
    ],
)
def test_a_command_answers_with_one_notice(tmp_path, sabotage, line, field, expected):
    done = subprocess.run(
        [sys.executable, "-c", f"{SABOTAGES[sabotage]}; {COMMAND[-1]}", *line.split(), "--json"],
        capture_output=True,
        text=True,
        env=os.environ | {"PLYGROUND_CACHE": str(tmp_path)},
        timeout=120,
    )
    outcome = Outcome(done.returncode, done.stdout, done.stderr)
    assert outcome.row[field] == expected
    (notice,) = outcome.err.splitlines()
    assert "interpreted" in notice
    assert not [*tmp_path.glob("*.kernel")]


def double(_context, number: int) -> int:
    return 2 * number


@pytest.mark.parametrize("error", [MemoryError, AttributeError])
def test_a_passing_failure_is_forgotten(tmp_path, monkeypatch, error):
    def fail(*_):
        raise error

    notices, game = [], load_game(KALAH)
    monkeypatch.setenv("PLYGROUND_CACHE", str(tmp_path))
    monkeypatch.setattr("plyground.engine.compiled.typed.kernel._loaded", {})
    with monkeypatch.context() as broken:
        broken.setattr(translate._AssemblyOnly, "_optimize_functions", fail)
        broken.setattr(bridge, "_warn_once", notices.append)
        with pytest.raises(CompilerFailed):
            Kernel(double, game, None, "a test")
        assert not bridge.is_compiled(game)
    assert notices
    assert Kernel(double, game, None, "a test")(21) == 42
    assert bridge.is_compiled(game)
