import ctypes
import sys
import time
from contextlib import closing
from pathlib import Path

import pytest

from plyground.engine.external import windowsjob
from plyground.engine.external.child import LONGEST_LINE, Child, Forfeit

linux = pytest.mark.skipif(sys.platform != "linux", reason="looks for processes in /proc")


def python(code):
    return closing(Child([sys.executable, "-u", "-c", code]))


def next_line(child, seconds=60):
    deadline = time.monotonic() + seconds
    while (line := child.read(deadline)) is None:
        pass
    return line


def test_lines_go_both_ways_and_all_are_read_before_the_end():
    code = "print(input().upper()); print(); print('x' * 200_000); print(*range(3000), sep='\\n')"
    with python(code + "; exit(7)") as child:
        child.send("hello")
        lines = [next_line(child) for _ in range(3003)]
        assert lines == ["HELLO", "", "x" * LONGEST_LINE, *map(str, range(3000))]
        with pytest.raises(Forfeit, match="status 7"):
            next_line(child)


def test_a_child_that_does_not_read_cannot_stall_us():
    with python("import time; time.sleep(300)") as child:
        child.send("x" * 10**6)
        with pytest.raises(Forfeit, match="in time"):
            next_line(child, 0.1)
    assert not child.is_running


def test_a_file_that_is_no_program(tmp_path):
    (path := tmp_path / "engine").write_bytes(b"\0")
    path.chmod(0o755)
    with pytest.raises(Forfeit, match="cannot start"), closing(Child([str(path)])) as child:
        next_line(child)


@linux
@pytest.mark.parametrize("is_daemon", [False, True])
@pytest.mark.parametrize("crashes", [False, True])
def test_what_a_child_started_ends_with_it(is_daemon, crashes):
    start = f"subprocess.Popen(['sleep', '300'], start_new_session={is_daemon})"
    with python(f"import subprocess; print({start}.pid); input(); exit(3)") as child:
        grandchild = Path(f"/proc/{next_line(child)}")
        assert grandchild.exists()
        if crashes:  # The grandchild holds the output open, yet the crash is seen.
            child.send("")
            with pytest.raises(Forfeit, match="status 3"):
                next_line(child)
    assert not grandchild.exists()


@pytest.mark.skipif(sys.maxsize < 2**32, reason="the sizes are those of 64 bits")
def test_the_job_limits_are_laid_out_as_windows_has_them():
    limits = windowsjob._ExtendedLimits
    assert (ctypes.sizeof(limits), limits.JobMemoryLimit.offset) == (144, 120)
