"""What the benchmarks share."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

DATA = Path(os.environ.get("PLYGROUND_DATA", Path(__file__).parents[2] / "shared" / "data"))


class Missing(Exception):
    """Something that a benchmark needs is not here."""


def data(name: str) -> Path:
    if not (DATA / name).exists():
        raise Missing(f"it needs {name}; set PLYGROUND_DATA to the folder that holds it")
    return DATA / name


def timed(work: Callable[..., T], *arguments: object) -> tuple[T, float]:
    began = time.perf_counter()
    return work(*arguments), time.perf_counter() - began


def heading(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    """One row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
