"""Any program that speaks GTP, as an agent."""

from typing import Annotated

from ..engine.errors import require_between
from ..engine.external.commandline import find_command
from ..engine.external.gtp import GtpProgram


class Gtp(GtpProgram):
    """Another program for Othello or Hex, which speaks the Go Text Protocol."""

    def __init__(
        self,
        command: Annotated[str, "the program and its arguments"],
        time: Annotated[int | None, "whole seconds a move to ask for"] = None,
        setup: Annotated[str, "its own commands to send before each game, with ; between"] = "",
    ) -> None:
        require_between("time", time, 1, 1_000_000)
        commands = (" ".join(text.split()) for text in setup.split(";"))
        super().__init__(find_command(command), [text for text in commands if text], time)
