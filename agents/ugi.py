"""Any program that speaks UGI, as an agent."""

import os
import shlex
import shutil
from pathlib import Path
from typing import Annotated

from ..engine.errors import InputError
from ..engine.external.ugi import Program
from .search.options import require_limits


class Ugi(Program):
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
        try:
            words = (
                [command]
                if Path(command).is_file()
                else shlex.split(command, posix=os.name != "nt")
            )
        except (ValueError, OSError) as error:
            raise InputError(f"cannot read the command: {error}") from None
        if not words or not (
            program := shutil.which(words[0]) or shutil.which(Path(words[0]).resolve())
        ):
            raise InputError(f"there is no program to run at {command!r}")
        limits = {"depth": depth, "movetime": time and max(1, round(1000 * time)), "nodes": nodes}
        settings = (option.partition(":") for option in options.split(";") if option)
        super().__init__(
            [program, *words[1:]],
            [f"setoption name {name.strip()} value {value.strip()}" for name, _, value in settings],
            " ".join(f"{name} {value}" for name, value in limits.items() if value),
        )
