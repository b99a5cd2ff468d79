"""`plyground ugi`."""

import sys
from contextlib import redirect_stdout
from typing import Annotated

import typer

from ...engine.external.relay import relay
from ...engine.external.ugiserver import serve
from ...engine.plugins.registry import is_built_in, load_agent, load_game
from .arguments import GameSpec


def ugi(spec: GameSpec, agent: Annotated[str, typer.Argument(metavar="AGENT")]) -> None:
    """Serve an agent over the Universal Game Interface, on standard input and output."""
    with redirect_stdout(sys.stderr):
        load_agent(agent).accept(load_game(spec))
    if is_built_in(agent):
        serve(spec, agent)
    else:
        relay(spec, agent)
