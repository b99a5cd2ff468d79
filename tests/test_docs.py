"""The examples in docstrings and in the manual are run."""

import doctest
import importlib
import re
import shlex
import shutil

import pytest
import typer

from plyground.frontends.cli.app import app
from support import ROOT

SOURCES = [
    path
    for folder in ("engine", "games", "agents", "frontends")
    for path in sorted((ROOT / folder).rglob("*.py"))
    if re.search(r"(?m)^\s*>>> ", path.read_text("utf-8"))
]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "".join(page.read_text("utf-8") for page in PAGES)


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
        )
    ]


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.stem)
def test_docstrings(path):
    name = ".".join(["plyground", *path.relative_to(ROOT).with_suffix("").parts])
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```pycon" in page.read_text("utf-8")], ids=lambda p: p.stem
)
def test_python_sessions(page, monkeypatch, tmp_path):
    """The examples of one page build on each other."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    block = "\n".join(re.findall(r"```pycon\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
    session = doctest.DocTestParser().get_doctest(block, {}, "page", None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed == 0


@pytest.mark.quick(
    "README*",
    "tutorial*",
    "playing*",
    "commands*",
    "tracing*",
    "puzzles*",
    "methods*",
    "tournaments*",
)
@pytest.mark.parametrize("block", blocks("console"))
def test_commands(block, cli, tmp_path):
    """A block of Python that begins with the name of a file is saved under that name."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for source, name in re.findall(r"```python\n(# (\w+\.py)\n.*?)```", MANUAL, re.DOTALL):
        (tmp_path / name).write_text(source)
    for line in re.findall(r"^\$ plyground ?(.*)", block, re.MULTILINE):
        outcome = cli(line.partition("  #")[0], folder=tmp_path)
        assert outcome.status == 0, (line, outcome.err)


@pytest.mark.parametrize(
    ("puzzle", "text"), re.findall(r"<!-- solve (\w+) -->\n```text\n(.*?)```", MANUAL, re.DOTALL)
)
def test_puzzle_files(puzzle, text, cli):
    assert cli(f"solve {puzzle} - --json", text).row["status"] == "solved"


@pytest.mark.parametrize("command", ["", *(each.name for each in app.registered_commands)])
def test_every_help_has_an_example_that_parses(command, cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    example = shlex.split(re.findall(r"Example: plyground (.*)", cli(f"{command} --help").out)[0])
    assert example[0] == (command or "play")
    typer.main.get_command(app).commands[example[0]].make_context(example[0], example[1:])


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(
            r"\]\((?!https?:)([^)#]*)#?(.*?)\)", page.read_text("utf-8")
        ):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            assert not anchor or anchor in anchors(target), (page.name, name, anchor)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
