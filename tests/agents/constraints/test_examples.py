"""The examples at the head of a module, which are not indented, are run."""

import doctest
import importlib

import pytest

from support import ROOT

MODULES = [
    f"plyground.{folder.replace('/', '.')}.{path.stem}"
    for folder in ("agents/constraints", "engine/csp")
    for path in sorted((ROOT / folder).glob("*.py"))
    if "\n>>> " in path.read_text("utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name):
    failed, attempted = doctest.testmod(importlib.import_module(name))
    assert (failed, attempted > 0) == (0, True)
