"""Serves a user's agent over UGI from a child process, passing the lines on both ways.

An agent in a long call of C stops every thread of its process, so that process cannot hear `quit`.
"""

import math
import os
import threading
import time
from contextlib import closing

from .child import Child, Forfeit
from .ugi import server_command
from .ugiserver import LINGER_SECONDS, QUIT_SECONDS


def relay(game: str, agent: str) -> None:
    """Raises `Forfeit` if the agent's process ends before it is asked to."""
    child, deadline = Child(server_command(game, agent), shows_errors=True), math.inf

    def pass_requests() -> None:
        nonlocal deadline
        for line in os.fdopen(os.dup(0), encoding="utf-8", errors="replace"):
            if line.split()[:1] == ["quit"]:
                deadline = time.monotonic() + QUIT_SECONDS
                child.send("quit")
                return
            child.send(line.rstrip("\n"))
        deadline = time.monotonic() + LINGER_SECONDS
        child.end_input()

    threading.Thread(target=pass_requests, daemon=True).start()
    with closing(child):
        try:
            while True:
                if (answer := child.read(deadline)) is not None:
                    print(answer, flush=True)
        except Forfeit as fault:
            if deadline == math.inf:
                raise Forfeit(fault.reason, f"{agent}: {fault}") from None
