"""The log: JSON Lines, the set-up first and then one line for each game. It is only added to."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, located
from ..files.journal import Journal, read_entries
from ..files.storage import field, parse_versioned, strings
from ..files.textinput import open_text
from ..records import Record, portable
from .clock import Clock
from .plan import USUAL_MEGABYTES, Pairing, Plan

FORMAT, VERSION = "plyground-log", 1
Entry = dict[str, Any]


def header(plan: Plan) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "type": "setup",
        "entrants": plan.agents,
        "pairings": [pairing._asdict() for pairing in plan.pairings],
        "seed": plan.seed,
        "clock": asdict(plan.clock),
        "files": plan.files,
        "sprt": plan.sprt,
        "memory": plan.memory,
    }


def _plan_of(line: str) -> Plan:
    fields = parse_versioned(line, FORMAT, VERSION, "a log of games")
    try:
        pairings = [
            Pairing(p["game"], tuple(strings(p, "agents")), field(p, "games", int), p["opening"])
            for p in field(fields, "pairings", list)
        ]
        clock = Clock(**field(fields, "clock", dict))
        sprt = fields["sprt"] and (fields["sprt"][0] + 0.0, fields["sprt"][1] + 0.0)
    except (LookupError, TypeError):
        raise InputError("its set-up is damaged") from None
    agents, files = field(fields, "entrants", dict), field(fields, "files", dict)
    memory = field({"memory": USUAL_MEGABYTES} | fields, "memory", int)
    return Plan(agents, pairings, field(fields, "seed", int), clock, files, sprt, memory)


def is_log(path: str | Path) -> bool:
    with open_text(path) as file:
        return FORMAT in file.readline(2**24)


def read_log(path: str | Path) -> tuple[Plan, Iterator[Entry]]:
    """The plan, and the games as they are read. Nothing that the log names is run."""
    with open_text(path) as file, located(f"{path}, line 1"):
        plan = _plan_of(file.readline())
    return plan, _entries(path, plan)


def _entries(path: str | Path, plan: Plan) -> Iterator[Entry]:
    seen = set()
    for place, entry in read_entries(path, lambda entry: _checked(entry, plan)):
        if entry["number"] in seen:
            raise InputError(f"{path}, line {place}: game {entry['number']} comes twice")
        seen.add(entry["number"])
        yield entry


def _checked(entry: Entry, plan: Plan) -> Entry:
    """Raise unless an entry has all that a reader relies on, and put its tables in seat order."""
    for name in ("utility", "scores", "nodes", "seconds"):  # A tool may have sorted the keys.
        entry[name] = entry[name] and {player: entry[name][player] for player in entry["players"]}
    agents, moves = entry["agents"], entry["moves"]
    numbers = [*entry["utility"].values(), *entry["nodes"].values(), *entry["seconds"].values()]
    texts = [*agents, *moves, entry["game"], entry["reason"], entry["winner"] or ""]
    is_whole = (
        {*map(type, texts)} == {str}
        and 1 <= entry["number"] <= plan.size
        and isinstance(entry["number"] + entry["pair"] + entry["seed"] + entry["opening"], int)
        and len(numbers) == 3 * len(agents) > 0
        and abs(sum(numbers)) < 1e300
        and len(entry["movers"]) == len(moves)
        and all(agent in plan.agents for agent in agents)
        and (not entry["forfeit"] or entry["forfeit"]["player"] in entry["utility"])
        and (not entry["forfeit"] or isinstance(entry["forfeit"]["detail"], str))
        and isinstance(entry["scores"], dict | None)
    )
    if not is_whole:
        raise ValueError
    return entry


def record_of(entry: Entry) -> Record:
    return Record(entry["game"], entry["agents"], entry["seed"], None, entry["moves"], [])


class Log(Journal):
    def __init__(self, path: Path) -> None:
        super().__init__(path, "log")

    def resume(self, plan: Plan, any_seed: bool, on_entry: Callable[[Entry], None]) -> Plan:
        """Begin the log, or go over the games in it. With `any_seed`, the log's seed is taken."""
        if self.begin(header(plan)):
            return plan
        logged, entries = read_log(self.path)
        # A log may hold a relative path in a program's command.
        with located(f"{self.path}, line 1"):
            agents = {name: portable(str(spec)) for name, spec in logged.agents.items()}
        logged = replace(logged, agents=agents)
        plan = replace(plan, seed=logged.seed) if any_seed else plan
        if differences := [key for key, was in header(logged).items() if header(plan)[key] != was]:
            if differences == ["files"]:
                changed = plan.files.items() ^ logged.files.items()
                differences = sorted({path for path, _ in changed})
            raise InputError(
                f"{self.path} is the log of another set-up (it differs in: "
                f"{', '.join(differences)}). Use another file, or the command that began it"
            )
        for entry in entries:
            on_entry(entry)
        self.mend()
        return plan
