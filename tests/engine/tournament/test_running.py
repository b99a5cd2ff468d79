import json
import os
import signal
import subprocess
import sys
from contextlib import closing

import pytest

from plyground.engine.tournament import runner
from plyground.engine.tournament.log import Log
from support import COMMAND, ROOT, spawn, until

posix = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals or limits")
THREE = ["tournament", "pig:goal=10", "random", "greedy", "random", "--games", "6"]


def games(path):
    return [json.loads(line) for line in path.read_text().splitlines()[1:]]


def played(path):
    return [(game["number"], game["agents"], game["moves"], game["nodes"]) for game in games(path)]


def lines_in(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


def test_pairs_swap_seats_and_share_the_opening_and_the_dice(cli, tmp_path):
    cli(
        [
            "tournament",
            "einstein",
            "greedy",
            "random",
            "--games",
            8,
            "--jobs",
            1,
            "--log",
            tmp_path / "log",
        ]
    )
    logged = games(tmp_path / "log")
    for one, other in zip(logged[::2], logged[1::2], strict=True):
        assert one["agents"] == other["agents"][::-1]
        assert one["moves"][: one["opening"]] == other["moves"][: one["opening"]]
        assert all(a == b for a, b in zip(one["moves"][::2], other["moves"][::2], strict=False))
    assert len({tuple(game["moves"][: game["opening"]]) for game in logged}) == 4


def test_results_do_not_depend_on_the_number_of_jobs(cli, tmp_path):
    line = ["tournament", "connect4", "easy", "alphabeta:nodes=500", "mcts:sims=50,memory=1"]
    for jobs in (1, 2):
        cli([*line, "--games", 6, "--seed", 3, "--jobs", jobs, "--log", tmp_path / str(jobs)])
    assert len(games(tmp_path / "1")) == 18
    assert played(tmp_path / "1") == played(tmp_path / "2")


@pytest.mark.parametrize("kept", [0, 0.01, 0.4, 0.77, -1, 1])
def test_a_log_cut_anywhere_resumes_to_the_same_games(cli, tmp_path, kept):
    line = [*THREE, "--jobs", 1, "--seed", 5, "--json", "--log", log := tmp_path / "log"]
    first, whole = cli(line).rows, played(log)
    log.write_bytes(log.read_bytes()[: -1 if kept < 0 else int(kept * log.stat().st_size)])
    resumed = cli(line).rows
    assert played(log) == whole
    assert resumed == cli(["report", log, "--json"]).rows
    assert [(row["elo"], row["games"]) for row in resumed] == [(row["elo"], 12) for row in first]


@pytest.mark.quick("9")
@posix
@pytest.mark.parametrize("how", [signal.SIGINT, getattr(signal, "SIGKILL", 0)])
def test_a_killed_run_leaves_no_worker_and_resumes(cli, tmp_path, how):
    line = [
        "tournament",
        "tictactoe",
        "random",
        "random",
        "--games",
        "9000",
        "--jobs",
        "2",
        "--log",
    ]
    log = tmp_path / "log"
    with subprocess.Popen([*COMMAND, *line, log], stderr=subprocess.PIPE) as process:
        until(lambda: lines_in(log) > 50)
        process.send_signal(how)
        # The pipe closes only when the workers, which share it, have all gone.
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert lines_in(log) < 9000
    assert cli([*line, log]).status == 0
    assert [game["number"] for game in games(log)] == [*range(1, 9001)]


@posix
def test_a_full_disk_is_reported_and_resumes(cli, tmp_path):
    line = [*THREE, "--jobs", "1", "--log", log := tmp_path / "log"]
    limited = (
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)); " + COMMAND[2]
    )
    done = subprocess.run(
        [sys.executable, "-B", "-c", limited, *line], capture_output=True, text=True
    )
    assert (done.returncode, "same command will carry on" in done.stderr) == (2, True)
    assert cli(line).status == 0
    assert [game["number"] for game in games(log)] == [*range(1, 19)]


def test_a_log_is_never_overwritten_mixed_or_shared(cli, tmp_path):
    line = [*THREE, "--jobs", 1, "--log", log := tmp_path / "log"]
    cli([*line, "--seed", 1])
    before = log.read_bytes()
    assert "differs in: seed" in cli([*line, "--seed", 2]).err
    assert "differs in: pairings" in cli([*line, "--opening", 1]).err
    assert cli(["report", log, "--csv", log]).status == 2
    with closing(Log(log)):
        assert "another run" in spawn(*line).err
    assert log.read_bytes() == before
    log.write_text("my notes")
    assert (cli(line).status, (tmp_path / "log.backup-1").read_text()) == (0, "my notes")


def test_a_log_without_a_memory_limit_resumes(cli, tmp_path):
    released = ROOT / "tests" / "formats" / "log_version_1.jsonl"
    (log := tmp_path / "log").write_text("".join(released.read_text().splitlines(True)[:2]))
    line = ["match", "tictactoe", "greedy", "random", "--games", 2, "--log", log]
    assert cli(line).status == 0
    assert played(log) == played(released)
    assert "differs in: memory" in cli([*line, "--memory", 500]).err


def test_no_more_jobs_are_started_than_the_system_allows(cli, monkeypatch):
    pool, sizes = runner.ProcessPoolExecutor, []
    monkeypatch.setattr(runner, "MOST_JOBS", 2)
    monkeypatch.setattr(runner, "ProcessPoolExecutor", lambda n, *a: sizes.append(n) or pool(n, *a))
    done = cli("match tictactoe random random --games 4 --jobs 100 --json")
    assert (len(done.rows), sizes) == (4, [2])
    assert "Playing 2 games at once" in done.err


def test_a_match_logs_the_same_format_and_loads_in_pandas(cli, tmp_path):
    pandas = pytest.importorskip("pandas")
    (board := tmp_path / "board.txt").write_text("1 2\n3 9\n")
    cli(
        ["match", f"war:board={board}", "greedy", "random", "--games", 4, "--log", tmp_path / "log"]
    )
    board.unlink()
    table = pandas.read_json(tmp_path / "log", lines=True).query("type == 'game'")
    assert [*table.game] == ["war:board=1 2/3 9"] * 4
    assert table.move_values.iloc[0][0] is not None
    assert "blue: B2" in cli(["replay", tmp_path / "log", "--game", 3]).out


def test_the_sequential_test_stops_as_soon_as_it_decides(cli, tmp_path):
    line = [
        "match",
        "tictactoe",
        "greedy",
        "random",
        "--sprt",
        "--elo1",
        60,
        "--log",
        tmp_path / "log",
    ]
    assert "accepts H1" in cli(line).out
    count = len(games(tmp_path / "log"))
    assert "accepts H1" in cli(line).out
    assert len(games(tmp_path / "log")) == count < 200
    assert "accepts H1" in cli(["report", tmp_path / "log"]).out
    assert "accepts H0" in cli("match tictactoe random greedy --sprt --elo1 60").out


def test_with_three_seats_each_agent_has_each(cli, tmp_path):
    agents = ["random", "greedy", "random"]
    cli(["tournament", "pig:goal=9,players=3", *agents, "--jobs", 1, "--log", tmp_path / "log"])
    seats = zip(*(game["agents"] for game in games(tmp_path / "log")), strict=True)
    assert [len({*seat}) for seat in seats] == [3, 3, 3]


def test_a_gauntlet_over_two_games_from_toml(cli, tmp_path):
    (tmp_path / "b.txt").write_text("1 2 3")
    text = 'game = ["tictactoe", "war:board=b.txt"]\nagents = ["greedy", "random", "random"]\n'
    (path := tmp_path / "t.toml").write_text(text + 'gauntlet = true\nlog = "t.jsonl"', "utf-8-sig")
    rows = cli(["tournament", path, "--jobs", 1, "--json"]).rows
    assert {row["agent"]: row["games"] for row in rows} == {
        "greedy": 8,
        "random": 4,
        "random #2": 4,
    }
    assert len(games(tmp_path / "t.jsonl")) == 8
    path.write_text(text + "gmes = 3")
    assert "Did you mean 'games'" in cli(["tournament", path]).err


@pytest.mark.slow
def test_the_war_study(cli, tmp_path):
    assert cli(["tournament", "examples/war_study.toml", "--log", tmp_path / "log"]).status == 0
    assert len((tmp_path / "log").read_text().splitlines()) == 1 + 5 * 6 + 9 * 2


SLEEPER = """
import time
from helper import pick
class Sleeper:
    def choose(self, turn):
        time.sleep(0.01)
        return pick(turn)
"""


@pytest.mark.slow
@posix
def test_a_cluster_that_loses_a_worker_loses_no_game(cli, tmp_path):
    distributed = pytest.importorskip("distributed")
    (folder := tmp_path / "students").mkdir()
    (folder / "agent.py").write_text(SLEEPER)
    (folder / "helper.py").write_text("def pick(turn): return turn.rng.choice(turn.moves)")
    (folder / "nim.py").write_text((ROOT / "examples" / "nim.py").read_text())
    line = [
        "tournament",
        folder / "nim.py",
        folder / "agent.py",
        "random",
        "--games",
        "120",
        "--seed",
        "1",
    ]
    cli([*line, "--jobs", 2, "--log", tmp_path / "local"])
    log, started = tmp_path / "cluster", []
    loopback = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=0, processes=True, **loopback) as scheduler:
        address = scheduler.scheduler_address
        worker = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads", "1"]
        worker += ["--no-nanny", "--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
        try:
            run = subprocess.Popen([*COMMAND, *line, "--cluster", address, "--log", log])
            started.append(run)
            until(lambda: scheduler.scheduler.tasks)
            folder.rename(tmp_path / "gone")  # The workers can only use what they are sent.
            started += [subprocess.Popen(worker, cwd=tmp_path) for _ in range(2)]
            until(lambda: len(scheduler.scheduler.workers) == 2 and lines_in(log) > 20)
            started[1].kill()
            assert lines_in(log) < 121
            assert run.wait(120) == 0
        finally:
            for process in started:
                process.kill()
                process.wait()
    assert {game["reason"] for game in games(log)} == {"finished"}
    assert played(log) == played(tmp_path / "local")
