import gc
import io
import os
import shlex
import shutil
from fnmatch import fnmatch

import pytest
from hypothesis import HealthCheck, settings

from plyground.frontends.cli.app import run
from support import ROOT, Outcome

# Machine code is kept between runs, apart from the user's own.
os.environ["PLYGROUND_CACHE"] = str(ROOT / ".pytest_cache" / "plyground")
os.environ.pop("PLYGROUND_INTERPRET", None)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Most cases of a test cost a compile. Those that `quick` names are enough for each change."""
    for item in items:
        quick = item.get_closest_marker("quick")
        if quick and not any(fnmatch(item.callspec.id, pattern) for pattern in quick.args):
            item.add_marker(pytest.mark.slow)
    gc.freeze()  # Or else each collection of garbage goes through all that has been imported.


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Each test has a folder of its own for saved games."""
    monkeypatch.setenv("PLYGROUND_HOME", str(tmp_path / "home"))
    monkeypatch.setattr("plyground.frontends.common.menu.PATIENCE", None)  # Nothing compiles ahead.
    return tmp_path / "home"


@pytest.fixture(autouse=True, scope="session")
def compiler_warnings():
    """Gathered for the whole run, since a fixture that a module shares may compile a search."""
    warnings = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("plyground.engine.compiled.bridge._warn_once", warnings.append)
        yield warnings


@pytest.fixture(autouse=True)
def stays_compiled(compiler_warnings):
    """A search that fails to compile gives the same answers, only slowly, so nothing else tells."""
    yield
    warnings = compiler_warnings.copy()
    compiler_warnings.clear()
    assert not warnings


@pytest.fixture
def quick(monkeypatch):
    """No waiting between moves, and a review that takes no time."""
    monkeypatch.setattr("plyground.frontends.common.session.PAUSES", (0.5, *[0.0] * 5))
    monkeypatch.setattr("plyground.frontends.common.session.REVIEWER", "greedy")


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run a command line in this process."""

    def invoke(line, typed="", folder=ROOT):
        monkeypatch.chdir(folder)
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(typed.encode()), "utf-8"))
        capsys.readouterr()
        status = run(shlex.split(line) if isinstance(line, str) else [*map(str, line)])
        return Outcome(status, *capsys.readouterr())

    return invoke


@pytest.fixture
def page():
    """A tab of a real browser. The page may raise no error, and load nothing but itself."""
    api = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    with api.sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=chromium).new_page()
        errors, requests = [], []
        tab.on("pageerror", lambda error: errors.append(error))
        tab.on("request", lambda request: requests.append(request.url))
        yield tab
    assert (errors, len({*requests})) == ([], 1)
