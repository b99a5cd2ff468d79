"""Compiling for a game that is likely to be played, while a person is still in the menu.

A compile cannot be stopped, except by ending its process. So another process does it, and leaves
the machine code in the cache.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Sequence

from ...engine.plugins.registry import load_agent, load_game


class WarmUp:
    def __init__(self, spec: str, agents: Sequence[str]) -> None:
        self.wanted = spec, *agents
        pipe, command = subprocess.PIPE, [sys.executable, "-P", "-m", __name__, spec, *agents]
        self._process = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
        )

    def wait(self) -> None:
        """Until the agents are ready, or the process has ended. It then goes on to the hints."""
        try:
            if self._process.stdout:
                os.read(self._process.stdout.fileno(), 1)
        except (OSError, ValueError):
            pass  # It has been stopped.

    def stop(self) -> None:
        with self._process:
            self._process.kill()


def _compile(spec: str, *agents: str) -> None:
    from ...agents.analyst import Analyst

    ready, sys.stdout = sys.stdout, sys.stderr
    game = load_game(spec)
    for agent in agents:
        load_agent(agent).prepare(game)
    print(file=ready, flush=True)
    Analyst().prepare(game)


if __name__ == "__main__":
    # Standard input closes when the app has gone, however it ended.
    threading.Thread(target=lambda: (os.read(0, 1), os._exit(0)), daemon=True).start()
    _compile(*sys.argv[1:])
    os._exit(0)
