"""A command as a person types it, turned into a program and its arguments. No shell is run."""

import os
import re
import shlex
import shutil
import sys

from ..errors import InputError

_WINDOWS_WORD = re.compile(r"""'([^']*)'(?!\S)|((?:"[^"]*"|[^\s"])+)|(")""")


def split_command(command: str, windows: bool = sys.platform == "win32") -> list[str]:
    r"""The words, without their quotes. On Windows a backslash is part of a path.

    >>> split_command(r'"C:\My Games\engine.exe" --fast', windows=True)
    ['C:\\My Games\\engine.exe', '--fast']
    """
    if not windows:
        return shlex.split(command)
    words = _WINDOWS_WORD.findall(command)
    if any(unpaired for _, _, unpaired in words):
        raise ValueError("No closing quotation")
    return [quoted or word.replace('"', "") for quoted, word, _ in words]


def find_command(command: str) -> list[str]:
    """The words, of which the first is a program that exists. A path alone needs no quotes."""
    try:
        is_path = os.path.isfile(command)  # noqa: PTH113 (it never raises)
        words = [command] if is_path else split_command(command)
        here = os.path.abspath(words[0]) if words else ""  # noqa: PTH100 (links are not followed)
        program = (shutil.which(words[0]) or shutil.which(here)) if words else None
    except ValueError as error:
        raise InputError(f"cannot read the command: {error}") from None
    if not program:
        raise InputError(f"there is no program to run at {command!r}")
    return [program, *words[1:]]
