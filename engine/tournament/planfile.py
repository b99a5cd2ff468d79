"""A tournament from a TOML file. Paths in it are relative to the file."""

import contextlib
import re
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, located, unknown
from ..files.textinput import read_text
from .clock import Clock
from .plan import Plan, make_plan, named, pair_up

_WORDS = {str: "quoted text", list: "a list", dict: "a table", bool: "true or false"}
_WORDS |= {int: "a whole number", float: "a decimal"}
_NUMBER = (int, float)
_STAGE = {"game": (str, list), "agents": (list, dict), "games": int, "opening": int}
_STAGE |= {"gauntlet": bool, "self_play": bool}
_TOP = _STAGE | {"stage": list, "seed": int, "memory": int, "log": str, "clock": (str, *_NUMBER)}
_TOP |= dict.fromkeys(("move_time", "margin", "timeout"), _NUMBER)


class PlanFile(NamedTuple):
    plan: Plan
    has_seed: bool
    log: Path | None


def read_plan(path: str, games: int | None = None) -> PlanFile:
    """`games` overrides the number of games for each pairing."""
    text, folder = read_text(path), Path(path).expanduser().resolve().parent
    with located(path), contextlib.chdir(folder):
        try:
            top = _checked(tomllib.loads(_as_typed(text)), _TOP)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"it is not valid TOML: {error}") from None
        agents, pairings = dict[str, str](), []
        for stage in top.get("stage", [{}]):
            stage = top | _checked(stage, _STAGE)
            if "game" not in stage or "agents" not in stage:
                raise InputError('it needs game = "..." and agents = ["...", "..."]')
            listed = stage["agents"]
            if isinstance(listed, list):  # A stage may list agents that the top table names.
                known = top["agents"] if isinstance(top.get("agents"), dict) else {}
                listed = {name: known.get(s, s) for name, s in named(_texts(listed)).items()}
            for name, spec in zip(listed, _texts([*listed.values()]), strict=True):
                if agents.setdefault(name, spec) != spec:
                    raise InputError(f"two different agents are named {name!r}")
            pairings += pair_up(
                _texts([stage["game"]] if isinstance(stage["game"], str) else stage["game"]),
                [*listed],
                games or stage.get("games"),
                stage.get("opening"),
                stage.get("gauntlet", False),
                stage.get("self_play", False),
            )
        leeway = {key: top[key] for key in ("margin", "timeout") if key in top}
        clock = Clock.of(top.get("move_time"), top.get("clock"), **leeway)
        plan = make_plan(agents, pairings, top.get("seed", 0), clock)
        plan = replace(plan, memory=top.get("memory", plan.memory))
    return PlanFile(plan, "seed" in top, folder / top["log"] if "log" in top else None)


def _as_typed(text: str) -> str:
    """Less what copying from a web page adds: a code fence, and no-break spaces around values."""
    text = re.sub(r"(?m)^```\w*$", "", text)
    return re.sub(r"""("[^"\n]*"|'[^'\n]*')|\u00a0""", lambda found: found[1] or " ", text)


def _checked(table: Any, kinds: dict[str, Any]) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise InputError("write each stage as a table, under [[stage]]")
    for key, value in table.items():
        if key not in kinds:
            raise unknown("setting", key, kinds)
        if not isinstance(value, kinds[key]):
            if key == "stage":
                raise InputError("write each stage under [[stage]], with double brackets")
            wanted = kinds[key] if isinstance(kinds[key], tuple) else (kinds[key],)
            words = " or ".join(dict.fromkeys(_WORDS[kind] for kind in wanted))
            raise InputError(f"{key} must be {words}, not {value!r}")
    return table


def _texts(items: list[Any]) -> list[str]:
    if not items or not all(isinstance(item, str) for item in items):
        raise InputError(f"games and agents are lists of quoted text, not {items!r}")
    return items
