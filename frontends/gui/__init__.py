"""The window, on Pygame."""

import importlib
import os

from ...engine.errors import InputError

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")


def _require_pygame_ce() -> None:
    """The packages pygame and pygame-ce install into one folder, so either can spoil the other."""
    try:
        if getattr(importlib.import_module("pygame"), "IS_CE", False):
            return
        cause = "the package pygame has been installed over it"
    except (ImportError, AttributeError) as error:
        cause = f"it cannot be loaded ({error})"
    raise InputError(
        f"windows and pictures need pygame-ce, but {cause}. To mend that, run "
        "pip uninstall -y pygame pygame-ce, and then pip install pygame-ce"
    )


_require_pygame_ce()
