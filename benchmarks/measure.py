"""What the benchmarks share."""

import os
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from plyground.engine import load_game
from plyground.engine.tournament import ratings

T = TypeVar("T")

DATA = Path(os.environ.get("PLYGROUND_DATA", Path(__file__).parents[2] / "shared" / "data"))


class Missing(Exception):
    """Something that a benchmark needs is not here."""


def data(name: str) -> Path:
    if not (DATA / name).exists():
        raise Missing(f"it needs {name}; set PLYGROUND_DATA to the folder that holds it")
    return DATA / name


def instances(spec: str, name: str) -> list[Any]:
    """The puzzles in a public file."""
    puzzle: Any = load_game(spec)
    return [puzzle.read(lines) for lines in puzzle.split(data(name).read_text(), name)]


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def elo(counts: list[int]) -> str:
    """A difference with its 95% interval, from counts of games or pairs, the worst result first."""
    value, low, high = ratings.difference(counts)
    return f"{value:+.0f} ({low:+.0f} to {high:+.0f})"


def timed(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    began = time.perf_counter()
    return work(*arguments), time.perf_counter() - began


def heading(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    """One row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
