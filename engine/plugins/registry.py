"""Finds games, agents and methods: by name through entry points, or as `path/to/file.py:Class`."""

import functools
import hashlib
import inspect
import os
import re
import sys
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, NamedTuple

from ..agent import Agent
from ..errors import InputError, Unsupported, brief, cannot, located, unknown
from ..game import Game
from ..method import Method
from ..protocol import require_protocol
from .options import format_value, options_of, parse_settings, split_settings

Role = Literal["game", "agent", "method"]
_BASES = {"game": Game, "agent": Agent, "method": Method}

USER_MODULE_PREFIX = "plyground_user_"

_FILE_SPEC = re.compile(
    r"(?P<path>.+?\.py)(?::(?P<name>\w*)(?=:|$))?(?::(?P<settings>.*))?", re.DOTALL
)


class Spec(NamedTuple):
    """A GAME or AGENT as typed, in parts."""

    name: str
    """A registered name, or the name of a class in `path`."""
    path: str | None
    settings: dict[str, str]

    def __str__(self) -> str:
        settings = ",".join(f"{name}={value}" for name, value in self.settings.items())
        return ":".join(part for part in (self.path, self.name, settings) if part)


def parse_spec(text: str) -> Spec:
    """
    >>> parse_spec("war:rules=duel")
    Spec(name='war', path=None, settings={'rules': 'duel'})
    >>> parse_spec("my games/nim.py:Nim:stones=9")
    Spec(name='Nim', path='my games/nim.py', settings={'stones': '9'})
    """
    text = text.strip()
    in_file = _FILE_SPEC.fullmatch(text)
    if in_file and not re.match(r"[\w-]+:\s*\w+\s*=", text):  # Not as in war:board=a.py
        settings = split_settings(in_file["settings"] or "")
        return Spec(in_file["name"] or "", in_file["path"], settings)
    name, _, settings = text.partition(":")
    return Spec(name.strip(), None, split_settings(settings))


def load_game(spec: str) -> Game[Any]:
    """The game that a specification names, such as `war:rules=duel` or `nim.py:Nim`."""
    game = _construct("game", spec)
    with located(spec):
        require_protocol(game)
    return game


def load_agent(spec: str) -> Agent:
    """The agent that a specification names, such as `alphabeta:depth=4` or `mine.py:Mine`."""
    agent = _construct("agent", spec)
    if type(agent).choose is Agent.choose:
        raise InputError(f"{spec} is not an agent: it needs a method choose(self, turn)")
    return agent


def load_method(spec: str) -> Method:
    """The method that a specification names, such as `astar:weight=2`."""
    return _construct("method", spec) if ".py" in spec else _installed_method(spec)


@functools.cache
def _installed_method(spec: str) -> Method:
    return _construct("method", spec)


@functools.cache
def is_built_in(agent: str) -> bool:
    """Whether an agent is not from a user's file or from another package."""
    spec = parse_spec(agent)
    point = _entry_point("agent", spec.name)
    return spec.path is None and (point is None or point.value.startswith("plyground."))


def has_run_user_files() -> bool:
    return any(name.startswith(USER_MODULE_PREFIX) for name in sys.modules)


@functools.cache
def registered(role: Role) -> dict[str, EntryPoint]:
    """The installed games, agents or methods by name. Nothing is imported until it is loaded."""
    return {point.name: point for point in entry_points(group=f"plyground.{role}s")}


def service(name: str) -> Any:
    """A part that lives above the engine, and so is found as a plugin is."""
    points = entry_points(group="plyground.services", name=name)
    if not points:
        raise InputError(f"this installation has no {name}; install Plyground again")
    return points[name].load()


def _entry_point(role: Role, name: str) -> EntryPoint | None:
    return registered(role).get(name) or registered(role).get(name.lower())


def find_class(role: Role, spec: Spec) -> type:
    base = _BASES[role]
    if spec.path is not None:
        kind = _class_in_file(spec.path, spec.name, base)
    elif point := _entry_point(role, spec.name):
        try:
            kind = point.load()
        except (ImportError, AttributeError) as error:
            raise InputError(f"the {role} {spec.name} is installed but broken: {error}") from None
    elif spec.name.startswith("<"):
        raise InputError(f"the {role} {spec.name} was a Python object, which no file holds")
    else:
        raise unknown(role, spec.name, registered(role))
    if issubclass(kind, base):
        return kind
    return type(kind.__name__, (kind, base), {"__module__": kind.__module__})


def summary(kind: type) -> str:
    """The first paragraph of a class's own docstring."""
    return " ".join(inspect.cleandoc(kind.__doc__ or "").partition("\n\n")[0].split())


def _construct(role: Role, text: str) -> Any:
    if not isinstance(text, str | os.PathLike):
        raise InputError(f"load_{role} takes a name or a path, not {brief(text)}")
    spec = parse_spec(text := os.fspath(text))
    kind = find_class(role, spec)
    with located(spec.name or kind.__name__):
        made = kind(**(arguments := parse_settings(kind, spec.settings)))
    if role == "game":
        vars(made)["_arguments"] = arguments
    if role != "method":
        vars(made)["_specification"] = text
    return made


def identity_of(game: Game[Any]) -> dict[str, Any]:
    """What tells a game from its variants, in a file that is made for one of them."""
    given = vars(game).get("_arguments", {}) | dict(game.portable_options())
    options = {
        name: given.get(name, option.default) for name, option in options_of(type(game)).items()
    }
    return {
        "game": type(game).__name__,
        "options": {k: format_value(v) for k, v in options.items()},
    }


def require_same_game(game: Game[Any], name: str, options: dict[str, Any]) -> None:
    """An option that the file does not know, being newer, must have its default."""
    own, known = identity_of(game), options_of(type(game))
    if name != own["game"]:
        raise Unsupported(f"it is for {name}, not {own['game']}")
    if "_arguments" not in vars(game):
        return  # It was constructed directly, so its options are not known.
    for option, value in own["options"].items():
        if (theirs := options.get(option, format_value(known[option].default))) != value:
            raise Unsupported(f"it is for {option}={theirs}, not {option}={value}")


def _class_in_file(path: str, name: str, base: type) -> type:
    module = _run_file(path)
    classes = {key: kind for key, kind in vars(module).items() if inspect.isclass(kind)}
    own = {key: kind for key, kind in classes.items() if kind.__module__ == module.__name__}
    telltale = {Game: "utility", Agent: "choose", Method: "solve"}[base]
    fitting = [key for key, kind in own.items() if hasattr(kind, telltale)]
    if not name and not fitting:
        raise InputError(f"{path} has no class with a method {telltale}")
    if not name and len(fitting) > 1:
        raise InputError(f"say which class in {path} you mean, as in {path}:{fitting[0]}")
    if name and name not in classes:
        with located(path):
            raise unknown("class", name, fitting or own)
    return classes[name or fitting[0]]


def _run_file(path: str) -> ModuleType:
    """Import a user's file, once for each version of it, and never from stale bytecode."""
    try:
        file = Path(path).expanduser().resolve()
        source = file.read_bytes()
    except (OSError, ValueError, RuntimeError) as error:
        raise cannot("read", path, error) from None
    name = USER_MODULE_PREFIX + hashlib.sha256(bytes(file) + source).hexdigest()[:16]
    if name not in sys.modules:
        try:
            code = compile(source, str(file), "exec")
        except (SyntaxError, ValueError) as error:
            place = f", line {line}" if (line := getattr(error, "lineno", None)) else ""
            raise InputError(f"{path}{place}: {getattr(error, 'msg', error)}") from None
        if str(file.parent) not in sys.path:
            sys.path.append(str(file.parent))  # So that it can import its neighbours.
        sys.modules[name] = module = ModuleType(name)
        module.__file__ = str(file)
        try:
            exec(code, vars(module))
        except BaseException:
            del sys.modules[name]
            raise
    return sys.modules[name]
