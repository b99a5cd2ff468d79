"""Writing a trace in the kind of file that its name asks for."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError
from ..files.outputs import output
from ..tracing.events import Event
from .dot import DotWriter
from .jsonlines import JsonWriter
from .page import PageWriter
from .text import TextWriter
from .tracer import Subject

WRITERS = {".txt": TextWriter, ".jsonl": JsonWriter, ".dot": DotWriter, ".html": PageWriter}


def require_trace_name(path: str | Path) -> None:
    if Path(path).suffix.lower() not in WRITERS:
        raise InputError(f"a trace is written as .txt, .jsonl, .dot or .html, and {path} is none")


@contextmanager
def trace_file(path: str | Path, subject: Subject) -> Iterator[Callable[[Event], None]]:
    """A listener for a recorder."""
    require_trace_name(path)
    with output(path) as write:
        writer = WRITERS[Path(path).suffix.lower()]
        yield writer(subject, lambda text: write(text.encode(errors="replace")))
