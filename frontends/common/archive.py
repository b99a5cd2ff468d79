"""A log, opened to look through."""

from pathlib import Path

from ...engine.errors import InputError, located
from ...engine.records import refuse_code
from ...engine.tournament.log import Entry, read_log, record_of
from ...engine.tournament.standings import Standings
from ..reports.tables import outcome
from .setup import GameSetup

MOST_LISTED = 2000


class Archive:
    def __init__(self, path: str | Path, trust: bool) -> None:
        self.path, self.trust = Path(path), trust
        self.plan, entries = read_log(path)
        self.standings, self.listed = Standings(self.plan.agents), list[Entry]()
        for entry in entries:
            self.standings.add(entry)
            if len(self.listed) < MOST_LISTED:
                self.listed.append(entry)

    def replay(self, number: int) -> GameSetup:
        entry = next((entry for entry in read_log(self.path)[1] if entry["number"] == number), None)
        if entry is None:
            raise InputError(f"{self.path} has no game {number}; it holds {self.standings.games:,}")
        with located(f"{self.path}, game {number}"):
            if not self.trust:
                refuse_code([entry["game"]])
            setup = GameSetup.of(record_of(entry), is_replay=True)
        setup.ending = "" if entry["reason"] == "finished" else outcome(entry)
        return setup
