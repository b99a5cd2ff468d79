"""`--trace`, `--trace-out` and `--trace-limit`, which `analyze` and `solve` share."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Annotated, Any

import typer

from ...engine.errors import InputError, require_between
from ...engine.files.outputs import check_outputs
from ...engine.inspection.saving import require_trace_name, trace_file
from ...engine.inspection.text import TextWriter, in_brief
from ...engine.inspection.tracer import Subject
from ...engine.tracing.events import Event
from ...engine.tracing.recorder import USUAL_LIMIT, Recorder
from ..text.console import err, write_trace
from ..wording import count, plain

_PANEL: dict[str, Any] = {"rich_help_panel": "Tracing"}
Shows = Annotated[bool, typer.Option("--trace", help="Print the search, step by step.", **_PANEL)]
TraceOut = Annotated[
    str | None,
    typer.Option(metavar="FILE", help="Write the steps as .html, .txt, .jsonl or .dot.", **_PANEL),
]
TraceLimit = Annotated[
    int | None,
    typer.Option(metavar="N", help=f"Stop at N events ({USUAL_LIMIT:,}); 0 for all.", **_PANEL),
]


class Tracing:
    """What the command line asks for. It is false if that is nothing."""

    def __init__(self, shows: bool, path: str | None, limit: int | None, as_json: bool) -> None:
        require_between("--trace-limit", limit, 0, 10**15)
        self.shows, self.path, self.as_json = (
            shows or (limit is not None and not path),
            path,
            as_json,
        )
        self.limit = USUAL_LIMIT if limit is None else limit
        if path is not None:
            require_trace_name(path)
            check_outputs({"--trace-out": path})

    def __bool__(self) -> bool:
        return self.shows or bool(self.path)

    def require_one(self, what: str) -> None:
        if self.path:
            raise InputError(f"--trace-out takes one search, and {what}")

    @contextmanager
    def recording(
        self, subject: Subject, fields: dict[str, Any], is_puzzle: bool = False
    ) -> Iterator[Recorder]:
        """With `--json`, the steps that were to be shown are added to the fields."""
        listeners: list[Callable[[Event], object]] = []
        if self.shows and self.as_json:
            steps = fields["trace"] = list[str]()
            listeners.append(
                lambda event: steps.extend(in_brief(event) if is_puzzle else [event.text])
            )
        elif self.shows:
            listeners.append(TextWriter(subject, write_trace))
        with ExitStack() as stack:
            if self.path:
                listeners.append(stack.enter_context(trace_file(self.path, subject)))
            recorder = Recorder(lambda event: [tell(event) for tell in listeners], self.limit)
            yield recorder
        is_cut = fields["trace_cut"] = bool(recorder.latest and recorder.latest.facts["cut"])
        if self.shows and not self.as_json:
            print(flush=True)
        if self.path:
            err.print(plain(f"Wrote {count(recorder.events, 'event')} to {self.path}.", "dim"))
        if is_cut:
            err.print(plain("The trace was cut short. --trace-limit 0 gives all of it.", "dim"))
