"""However a run ends, none of its processes is left."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from support import COMMAND, slow, spawn, until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")

AGENT = """
import ctypes, os, pathlib, subprocess
class Mine:
    def __init__(self):
        self.processes = os.getpid(), subprocess.Popen(["sleep", "300"], start_new_session=True).pid
    def choose(self, turn):
        for process in self.processes:
            pathlib.Path({folder!r}, str(process)).touch()
        if {is_stuck}:
            ctypes.PyDLL(None).sleep(300)  # A call of C, during which no other thread runs.
        return turn.rng.choice(turn.moves)
"""


class Agents:
    def __init__(self, folder):
        self.path, self.folder = folder / "mine.py", folder / "processes"
        self.folder.mkdir()

    def write(self, is_stuck):
        self.path.write_text(AGENT.format(folder=str(self.folder), is_stuck=is_stuck))
        return self.path

    def seen(self):
        return [int(file.name) for file in self.folder.iterdir()]

    def alive(self):
        return [process for process in self.seen() if Path(f"/proc/{process}").exists()]


@pytest.fixture
def agents(tmp_path):
    yield (agents := Agents(tmp_path))
    for process in agents.alive():
        with suppress(OSError):
            os.kill(process, signal.SIGKILL)


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **loopback) as cluster:
        yield cluster.scheduler_address


def interrupt(agents, how, games_at_once, *options):
    line = ["tournament", "tictactoe", agents.write(is_stuck=True), "random", "--games", "8"]
    command = [*COMMAND, *line, "--timeout", "300", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as run:
        try:
            until(lambda: len(agents.seen()) == 2 * games_at_once)
        finally:
            os.killpg(run.pid, getattr(signal, how))
        assert b"Traceback" not in run.communicate(timeout=60)[1]
    until(lambda: not agents.alive())


@pytest.mark.parametrize(
    ("how", "jobs"), [("SIGINT", 2), ("SIGKILL", 1), slow("SIGINT", 1), slow("SIGTERM", 2)]
)
def test_a_stuck_agent_ends_with_the_run(agents, how, jobs):
    interrupt(agents, how, jobs, "--jobs", str(jobs))


@pytest.mark.parametrize("how", ["SIGKILL", slow("SIGINT")])
def test_a_stuck_agent_on_a_cluster_ends_with_the_run(agents, cluster, how):
    interrupt(agents, how, 2, "--cluster", cluster)


@pytest.mark.parametrize("where", ["--cluster", slow("--jobs")])
def test_an_early_finish_is_silent_and_leaves_nothing(agents, request, where):
    line = ["match", "tictactoe", "greedy", agents.write(is_stuck=False), "--sprt", "--elo1", 100]
    done = spawn(*line, where, request.getfixturevalue("cluster") if where == "--cluster" else 2)
    assert (done.status, done.err, "accepts H1" in done.out) == (0, "", True)
    assert agents.seen()
    until(lambda: not agents.alive())
