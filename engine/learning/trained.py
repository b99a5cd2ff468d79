"""A copy of each game's longest trained network is kept, so that it can be offered."""

import functools
import glob
import hashlib
import json
import logging
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files.storage import home, write_whole
from ..game import Game
from ..plugins.registry import identity_of
from ..plugins.rulesdigest import rules_digest

TRAINED, NONE = "trained", "none"
"""What `weights=` takes beside a file: that copy, and the evaluation that needs no network."""
TRAINED_HARD = f"hard:weights={TRAINED}"

_tell_once = functools.cache(logging.getLogger("plyground").warning)


def _place(game: Game[Any]) -> Path:
    identity = json.dumps([identity_of(game), rules_digest(game)], sort_keys=True).encode()
    name = f"{type(game).__name__}-{hashlib.sha256(identity).hexdigest()[:16]}.json"
    return home() / "networks" / name


def trained_file(game: Game[Any]) -> Path | None:
    """The digest of the rules takes a while, so it waits until there is a likely file."""
    likely = (home() / "networks").glob(f"{glob.escape(type(game).__name__)}-*.json")
    return _place(game) if any(likely) and _place(game).is_file() else None


def keep_trained(game: Game[Any], content: bytes, games: int) -> bool:
    """Unless the copy has learned from more games. So a quick try does not displace a long run."""
    with suppress(OSError, InputError):
        from ..networks.file import parse_network, require_made_for

        kept = parse_network(_place(game).read_text("ascii", "replace"))
        require_made_for(game, kept)
        if kept.games > games:
            return False
    with suppress(OSError):
        write_whole(_place(game), content)
        return True
    return False


def offer_trained(game: Game[Any]) -> None:
    if trained_file(game):
        _tell_once(f"You have trained a network for {game.title}. {TRAINED_HARD} plays with it.")
