"""Which puzzles a person has solved, kept in one small file."""

import hashlib
import json
from contextlib import suppress

from ...engine.errors import InputError
from ...engine.files.storage import field, home, parse_versioned, write_whole
from ...engine.files.textinput import read_text
from ...engine.plugins.registry import find_class, parse_spec
from ...engine.records import portable
from .specs import values_of, with_values

FORMAT, VERSION = "plyground-solved", 1


def key_of(spec: str, own_instance: str = "") -> str:
    """`own_instance` is the text of one that the options do not tell."""
    parts = parse_spec(portable(spec))
    for_people = getattr(find_class("game", parts), "for_people", {})
    values = {name: value for name, value in values_of(parts).items() if name not in for_people}
    digest = hashlib.sha256(own_instance.encode(errors="replace")).hexdigest()[:16]
    return str(with_values(parts._replace(name=parts.name.lower()), values)) + f" #{digest}" * bool(
        own_instance
    )


def _read() -> dict[str, bool]:
    if not (path := home() / "solved.json").exists():
        return {}
    return field(parse_versioned(read_text(path), FORMAT, VERSION, "a list"), "solved", dict)


def solved() -> dict[str, bool]:
    """By key: whether it was solved as well as it can be."""
    with suppress(InputError):
        return _read()
    return {}


def remember(key: str, is_best: bool) -> None:
    """A file that cannot be read is left as it is."""
    with suppress(InputError, OSError):
        known = _read()
        if known.get(key) not in (True, is_best):
            fields = {"format": FORMAT, "version": VERSION, "solved": known | {key: is_best}}
            write_whole(home() / "solved.json", json.dumps(fields, indent=1).encode())
