import pytest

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


@pytest.fixture(params=DRIVERS)
def drive(request, quick):
    """Each front end in turn."""
    with request.param() as driver:
        yield driver
