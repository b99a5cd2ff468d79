"""The files that a match or a tournament depends on, so that no output is written over them."""

import re
from contextlib import suppress

from ..errors import InputError
from ..files.outputs import note_input
from ..plugins.registry import parse_spec
from .plan import Plan


def note_sources_of(plan: Plan) -> None:
    """The Python files, which the replaying of a log may come to run."""
    for path in plan.files:
        note_input(path)


def note_inputs_of(plan: Plan) -> None:
    """Other processes may read these, and only once the games have begun."""
    note_sources_of(plan)
    for spec in {*plan.agents.values(), *(pairing.game for pairing in plan.pairings)}:
        with suppress(InputError):
            parts = parse_spec(str(spec))
            words = re.findall(r""""[^"]*"|'[^']*'|\S+""", parts.settings.get("command", ""))
            for name in filter(None, (parts.path, *parts.settings.values(), *words)):
                note_input(name.strip("\"'"))
