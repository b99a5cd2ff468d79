"""What was released keeps working. `python tests/test_surface.py` prints today's surface."""

import inspect
import re

import typer

from plyground import engine
from plyground.engine.plugins.registry import registered
from plyground.frontends.cli.app import app
from support import ROOT

MANUAL = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))
DOCUMENTED = {*re.findall(r"(?:`|`turn\.|self\.)(\w+)[`(]", MANUAL)}


def members(kind):
    """Those of the class, and those that its constructor sets."""
    own = [base for base in kind.__mro__ if base.__module__.startswith("plyground")]
    source = "".join(map(inspect.getsource, own))
    return {*re.findall(r"(?:^    (?:def )?|self\.)([a-z]\w*)", source, re.MULTILINE)}


def parameters(name, function):
    for parameter in inspect.signature(function).parameters:
        if parameter != "self":
            yield f"{name}({parameter})"


def surface():
    for name in engine.__all__:
        yield name
        if inspect.isfunction(value := getattr(engine, name)):
            yield from parameters(name, value)
        elif inspect.isclass(value) and not issubclass(value, Exception):
            public = sorted(members(value) & DOCUMENTED)
            if value.__module__.endswith(".scene"):
                public = [*inspect.signature(value).parameters]
            yield from (f"{name}.{member}" for member in public)
    for kind in ("game", "agent", "method"):
        for name, point in sorted(registered(kind).items()):
            yield f"{kind} {name}"
            yield from parameters(f"{kind} {name}", point.load())
    for name, command in typer.main.get_command(app).commands.items():
        yield f"plyground {name}"
        for option in command.params:
            yield from (f"plyground {name} {flag}" for flag in option.opts if flag[0] == "-")


def test_nothing_released_is_gone():
    released = (ROOT / "tests" / "formats" / "surface.txt").read_text().splitlines()
    assert {*released} - {*surface()} == set()


def test_the_manual_lists_exactly_the_public_names():
    rows = re.findall(r"^\| (`.*?) \| (.*)", (ROOT / "docs" / "api.md").read_text(), re.MULTILINE)
    listed = {name for names, _ in rows for name in re.findall(r"`(\w+)[`(]", names)}
    assert listed == {*engine.__all__}


if __name__ == "__main__":
    print(*surface(), sep="\n")
