"""A network as a file: JSON, with each array of weights as compressed whole numbers."""

import base64
import functools
import json
import math
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy

from ..errors import InputError, Unsupported, located
from ..files.storage import field, parse_versioned
from ..files.textinput import read_text
from ..game import Game
from ..plugins.registry import identity_of, require_same_game
from ..plugins.rulesdigest import rules_digest, states_digest
from ..primitives.vectors import LANES
from .inputs import OFF_BOARD, FieldPlan
from .lines import LONGEST_LINE, MOST_LINES
from .network import MOST_HIDDEN, Design, Network
from .observer import EXTRAS

FORMAT, VERSION = "plyground-network", 1
LEVELS = 20
"""A weight is rounded to a multiple of the typical weight, divided by this."""
MOST_WEIGHTS = 2**27


class Saved(NamedTuple):
    network: Network
    made_for: dict[str, Any]
    games: int = 0
    """How many it has learned from."""
    rate_left: float = 1.0
    """The share of the first learning rate that training had fallen to."""
    curve: tuple[tuple[int, float], ...] = ()
    """After so many games, the result against the fixed opponent."""


def identity_for(game: Game[Any], network: Network) -> dict[str, Any]:
    observe = functools.partial(network.observer.observation, game)
    return identity_of(game) | {"rules": rules_digest(game), "states": states_digest(game, observe)}


def require_made_for(game: Game[Any], saved: Saved) -> None:
    made_for = saved.made_for
    require_same_game(game, made_for["game"], made_for["options"])
    if made_for["rules"] != rules_digest(game):
        raise Unsupported(f"it was trained on other rules than {game.title} has now")
    has_extras = all(hasattr(game, name) for name in saved.network.design.extras)
    if not has_extras or made_for["states"] != identity_for(game, saved.network)["states"]:
        raise Unsupported(f"the rules, states or features of {game.title} have changed since")
    if saved.network.seat_count != len(game.players):
        raise Unsupported(f"it is for {saved.network.seat_count} players")


def as_bytes(saved: Saved) -> bytes:
    network = saved.network
    design = network.design._asdict()
    design |= {end: None for end in ("low", "high") if math.isinf(design[end])}
    body = saved.made_for | {
        "games": saved.games,
        "rate_left": saved.rate_left,
        "curve": saved.curve,
        "design": design,
        "output_weights": _packed(network.output_weights, 1000),
        "input_weights": _packed(network.input_weights, LEVELS),
    }
    fields = {"format": FORMAT, "version": VERSION, "checksum": _checksum(body)} | body
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _checksum(body: dict[str, Any]) -> int:
    return zlib.crc32(json.dumps(body, sort_keys=True).encode())


def _packed(weights: numpy.ndarray, levels: int) -> dict[str, Any]:
    """Counts of a step, as 2n or -2n - 1: all their low bytes, and then all their high bytes."""
    typical = float(numpy.sqrt(numpy.mean(numpy.square(weights[weights != 0], dtype=float))))
    step = float(numpy.float32(max(typical / levels, float(abs(weights).max()) / 32_000)))
    counts = numpy.rint(weights / step).astype(numpy.int32)
    planes = (counts << 1 ^ counts >> 31).astype("<u2").view(numpy.uint8).reshape(-1, 2).T
    return {"step": step, "data": base64.b64encode(zlib.compress(planes.tobytes())).decode()}


def _unpack(packed: dict[str, Any], weights: numpy.ndarray) -> None:
    data = zlib.decompressobj().decompress(base64.b64decode(packed["data"]), 2 * weights.size + 1)
    low, high = numpy.frombuffer(data, numpy.uint8).reshape(2, weights.size).astype(numpy.int32)
    _require(0 < packed["step"] < 1e6)
    counts = low | high << 8
    weights[:] = (counts >> 1 ^ -(counts & 1)).astype(numpy.float32) * numpy.float32(packed["step"])


def is_network(text: str) -> bool:
    return f'"{FORMAT}"' in text


def read_network(path: str | Path) -> Saved:
    text = read_text(str(path))
    with located(str(path)):
        return shared_network(text)


def parse_network(text: str) -> Saved:
    fields = parse_versioned(text, FORMAT, VERSION, "a network, as train --out writes")
    body = {name: v for name, v in fields.items() if name not in ("format", "version", "checksum")}
    if field(fields, "checksum", int) != _checksum(body):
        raise InputError("it is damaged: its contents do not match its checksum")
    kinds = {"game": str, "options": dict, "rules": str, "states": str}
    made_for = {name: field(fields, name, kind) for name, kind in kinds.items()}
    games, rate_left = field(fields, "games", int), field(fields, "rate_left", int | float)
    try:
        network = Network(_design(fields["design"]))
        _unpack(fields["input_weights"], network.input_weights)
        _unpack(fields["output_weights"], network.output_weights)
        curve = tuple((int(count), float(result)) for count, result in fields["curve"])
    except (ValueError, TypeError, LookupError, ArithmeticError, zlib.error):
        raise InputError("it is damaged: its parts do not fit together") from None
    return Saved(network, made_for, games, rate_left, curve)


shared_network = functools.lru_cache(maxsize=16)(parse_network)
"""Those who read one text share the network, so none may change it."""


def _design(fields: dict[str, Any]) -> Design:
    """Compiled code checks no index, so each number that leads to one is checked here."""
    design = Design(**fields)
    design = design._replace(
        fields=[FieldPlan(*plan) for plan in design.fields],
        low=-math.inf if fields["low"] is None else design.low,
        high=math.inf if fields["high"] is None else design.high,
    )
    cells, seats, rows = len(design.symmetries[0]), len(design.matrices) - 1, 0
    _require(
        {*design.extras} <= {*EXTRAS} and design.hidden in range(LANES, MOST_HIDDEN + 1, LANES)
    )
    _require(design.outputs == seats > 0 or (design.outputs, seats) == (1, 2))
    _require({*design.matrices} <= {*range(seats + 1)} and design.low < design.high)
    _require(0 < design.scale < math.inf or math.isfinite(design.high - design.low + design.scale))
    _require(cells <= 1024 and all(sorted(each) == [*range(cells)] for each in design.symmetries))
    _require(len(design.lines) <= MOST_LINES and len({*map(len, design.lines)}) <= 1)
    _require(
        all(0 < len(line) <= LONGEST_LINE and {*line} <= {*range(cells)} for line in design.lines)
    )
    for plan in design.fields:
        has_plane = rows > 0 or plan.first_cell <= 0
        _require(
            plan.digit_bits in range(9) and plan.knots in range(1000) and plan.side in range(-1, 2)
        )
        _require(plan.first_cell in range(OFF_BOARD, cells) and has_plane)
        _require(all(map(math.isfinite, plan[5:])) and plan.step > 1e-9)
        rows += cells + plan.knots + 2**plan.digit_bits * 8
    _require(rows * design.hidden * (seats + 1) <= MOST_WEIGHTS * 8)
    return design


def _require(condition: bool) -> None:
    if not condition:
        raise ValueError
