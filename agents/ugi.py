"""Any program that speaks UGI, as an agent."""

from typing import Annotated

from ..engine.external.commandline import find_command
from ..engine.external.ugi import Limits, UgiProgram
from .search.options import require_limits


class Ugi(UgiProgram):
    """Another program, which speaks the Universal Game Interface."""

    def __init__(
        self,
        command: Annotated[str, "the program and its arguments"],
        depth: Annotated[int | None, "plies to ask for"] = None,
        time: Annotated[float | None, "seconds a move to ask for"] = None,
        nodes: Annotated[int | None, "positions a move to ask for"] = None,
        options: Annotated[str, "its own options, as Hash:64;Threads:1"] = "",
    ) -> None:
        require_limits(depth, time, nodes)
        settings = (option.partition(":") for option in options.split(";") if option)
        super().__init__(
            find_command(command),
            {name.strip(): value.strip() for name, _, value in settings},
            Limits(depth, time, nodes),
        )
