"""A child process that is spoken to in lines. It can neither stall us nor outlive us."""

import queue
import socket
import subprocess
import sys
import threading
import time
import weakref
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from ..errors import InputError
from .windowsjob import confine

LONGEST_LINE = 2**16
"""In bytes. The rest of a longer line is dropped."""

MOMENT_SECONDS = 0.02
LEAVING_SECONDS = 0.1
"""How long a program has to leave by itself, once its input is closed."""


class Forfeit(InputError):
    """An agent has lost the right to go on. `reason` is one word, as the log has it."""

    def __init__(self, reason: str, detail: str = "") -> None:
        super().__init__(detail or reason)
        self.reason = reason


class Child:
    """One run of a program. With `megabytes`, it and all that it starts share so much memory."""

    def __init__(
        self, command: Sequence[str], megabytes: int | None = None, shows_errors: bool = False
    ) -> None:
        errors = None if shows_errors else subprocess.DEVNULL
        try:
            self._process, kill, self._ending = _start(
                command, megabytes, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors
            )
        except OSError as error:
            raise Forfeit("crash", f"cannot start {command[0]}: {error.strerror}") from None
        self._kill = weakref.finalize(self, kill)  # It acts once, at the latest when we exit.
        self._heard, self._unsaid = queue.Queue[bytes](1000), queue.SimpleQueue[bytes]()
        weakref.finalize(self, self._unsaid.put, b"")
        # Threads do the reading and the writing, so a program that stalls cannot stall this one.
        for pump, *ends in (
            (_listen, self._process, self._heard, self._kill),
            (_speak, self._process.stdin, self._unsaid),
        ):
            threading.Thread(target=pump, args=ends, daemon=True).start()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def send(self, *lines: str) -> None:
        if lines:
            self._unsaid.put("".join(f"{line}\n" for line in lines).encode(errors="replace"))

    def end_input(self) -> None:
        self._unsaid.put(b"")

    def read(self, deadline: float) -> str | None:
        """The next line, or None if there is none for a moment, so that the caller can look up.

        Raises `Forfeit` if the output has ended, or `time.monotonic()` is past the deadline.
        """
        if time.monotonic() > deadline:
            raise Forfeit("time", "it did not answer in time")
        try:
            line = self._heard.get(timeout=MOMENT_SECONDS)
        except queue.Empty:
            if self._kill.alive:
                return None
            line = b""
        if line:
            return line.decode(errors="replace").rstrip("\r\n")
        try:
            self._process.wait(2)
        except subprocess.TimeoutExpired:
            raise Forfeit("crash", "it closed its output") from None
        status = f"crash its process ended, with status {self._process.returncode}"
        raise Forfeit(*(self._ending() or status).split(maxsplit=1))

    def kill(self) -> None:
        """End it at once, with all that it started. Any thread may call this."""
        self._kill()

    def close(self) -> None:
        """Close its input, give it a moment to leave, and then make sure."""
        self.end_input()
        try:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(LEAVING_SECONDS)
        finally:
            self.kill()


_Started = tuple[subprocess.Popen[Any], Callable[[], None], Callable[[], str]]
"""The process; what kills it and its descendants; and what tells why it ended, if that is known."""


def _start_in_job(command: Sequence[str], megabytes: int | None, **streams: Any) -> _Started:
    new_process_group = 0x200  # So that Ctrl-C reaches only us.
    process = subprocess.Popen(command, creationflags=new_process_group, **streams)
    close_job = confine(process.pid, megabytes)

    def kill() -> None:
        close_job()
        process.kill()
        process.wait()

    return process, kill, lambda: ""


def _start_with_keeper(command: Sequence[str], megabytes: int | None, **streams: Any) -> _Started:
    lifeline, far_end = socket.socketpair()
    with far_end:
        keeper = [sys.executable, "-I", "-S", str(Path(__file__).with_name("keeper.py"))]
        process = subprocess.Popen(
            [*keeper, str(far_end.fileno()), str(megabytes or 0), *command],
            pass_fds=[far_end.fileno()],
            start_new_session=True,
            **streams,
        )

    def kill() -> None:
        with lifeline, suppress(OSError):
            lifeline.shutdown(socket.SHUT_RDWR)
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)

    def ending() -> str:
        with suppress(OSError):
            return lifeline.recv(LONGEST_LINE).decode(errors="replace")
        return ""

    return process, kill, ending


_start = _start_in_job if sys.platform == "win32" else _start_with_keeper


def _listen(process: Any, heard: queue.Queue[bytes], kill: weakref.finalize) -> None:
    """Pass on each line, and then an empty one for the end. A flood waits until it is read."""
    with process.stdout as stream:
        while kill.alive:
            line = rest = stream.readline(LONGEST_LINE)
            while len(rest) == LONGEST_LINE and not rest.endswith(b"\n"):
                rest = stream.readline(LONGEST_LINE)
            while kill.alive:
                with suppress(queue.Full):
                    heard.put(line, timeout=0.1)
                    break
            if not line:
                return


def _speak(stream: IO[bytes], unsaid: queue.SimpleQueue[bytes]) -> None:
    with suppress(OSError), stream:
        while text := unsaid.get():
            stream.write(text)
            stream.flush()
