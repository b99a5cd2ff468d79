from functools import partial

import pytest
from textual._wait import wait_for_idle

from drivers import DRIVERS


class Clock:
    def __init__(self):
        self.now = 0.0

    def monotonic(self):
        return self.now

    def pass_by(self, seconds):
        self.now += seconds


@pytest.fixture
def clock(monkeypatch):
    """Pieces move only as far as the test lets time pass."""
    monkeypatch.setattr("plyground.frontends.common.motion.time", clock := Clock())
    return clock


@pytest.fixture(autouse=True)
def impatient_pilot(monkeypatch):
    """After each key, Textual's pilot waits up to a second for a search to leave the core idle."""
    for module in ("app", "pilot"):
        monkeypatch.setattr(
            f"textual.{module}.wait_for_idle", partial(wait_for_idle, max_sleep=0.05)
        )


@pytest.fixture(params=DRIVERS)
def drive(request, quick):
    """Each front end in turn."""
    with request.param() as driver:
        yield driver
