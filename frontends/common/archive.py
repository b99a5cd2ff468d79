"""The standings and the games of a tournament: from its log, or as it is played."""

import threading
from contextlib import closing
from functools import partial
from pathlib import Path

from ...engine.errors import InputError, located
from ...engine.records import refuse_code
from ...engine.tournament.arena import Abandoned, Arena
from ...engine.tournament.contest import contest
from ...engine.tournament.log import Entry, read_log, record_of
from ...engine.tournament.plan import Plan
from ...engine.tournament.standings import Standings
from ..reports.tables import Grid, outcome, remarks, standings_grid
from ..wording import printable, problem_of
from . import saves
from .actions import Action
from .desk import Activity
from .setup import GameSetup

MOST_LISTED = 2000


class Archive(Activity):
    def __init__(self, path: str | Path, trust: bool, plan: Plan | None = None) -> None:
        """With a plan, the log is yet to be written."""
        self.path, self.trust = Path(path), trust or saves.is_own(Path(path))
        self.plan, entries = (plan, ()) if plan else read_log(path)
        self.standings, self.listed = Standings(self.plan.agents), list[Entry]()
        self.index, self.notice = 0, ""
        self._summary: tuple[int, Grid, list[str]] = (-1, [], [])
        for entry in entries:
            self._add(entry)

    def _add(self, entry: Entry) -> None:
        self.standings.add(entry)
        if len(self.listed) < MOST_LISTED:
            self.listed.append(entry)

    def replay(self, number: int) -> GameSetup:
        entry = next((entry for entry in self.listed if entry["number"] == number), None)
        entry = entry or next((e for e in read_log(self.path)[1] if e["number"] == number), None)
        if entry is None:
            raise InputError(f"{self.path} has no game {number}; it holds {self.standings.games:,}")
        with located(f"{self.path}, game {number}"):
            if not self.trust:
                refuse_code([entry["game"]])
            setup = GameSetup.of(record_of(entry), is_replay=True)
        setup.ending = "" if entry["reason"] == "finished" else outcome(entry)
        return setup

    def select(self, index: int) -> None:
        self.index, self.notice = max(0, min(index, len(self.listed) - 1)), ""

    def open(self, index: int) -> None:
        self.select(index)
        try:
            self.desk.open(self.replay(self.listed[self.index]["number"]))
        except InputError as error:
            self.notice = printable(str(error))

    def actions(self) -> list[Action]:
        return [
            *[Action("enter", "Replay", partial(self.open, self.index))] * bool(self.listed),
            Action("escape", "Menu", self.desk.show_menu),
            *super().hidden_actions()[::-1],
        ]

    def hidden_actions(self) -> list[Action]:
        steps = {"up": -1, "down": 1, "pageup": -10, "pagedown": 10, "home": -(10**9), "end": 10**9}
        return [Action(key, "", partial(self.select, self.index + by)) for key, by in steps.items()]

    # What to draw.

    @property
    def title(self) -> str:
        return printable(self.path.name)

    @property
    def summary(self) -> tuple[Grid, list[str]]:
        """The standings, and some remarks."""
        if self._summary[0] != (games := self.standings.games):
            said = remarks(self.standings, self.plan)
            if len(self.listed) < games:
                said[0] += f" The first {len(self.listed):,} are listed."
            self._summary = games, standings_grid(self.standings.ranked()), said
        return self._summary[1:]

    def line(self, index: int) -> tuple[str, str, str]:
        """A game's number, who played, and how it ended."""
        entry = self.listed[index]
        names = dict(zip(entry["utility"], entry["agents"], strict=True))
        ending, winner = outcome(entry), entry["winner"]
        if winner in names and ending.startswith(f"{winner} wins"):
            ending = f"{names[winner]}{ending.removeprefix(winner)} as {winner}"
        return str(entry["number"]), printable(" v ".join(entry["agents"])), printable(ending)


class LiveTournament(Archive):
    """One game at a time is played in a thread, so that a core is left for the screen."""

    def __init__(self, plan: Plan, log: Path, has_seed: bool = False) -> None:
        super().__init__(log, True, plan)
        self._played = list[Entry]()
        self._arena: Arena | None = None
        self._is_stopped, self._problem, self.is_running = False, "", True
        self._thread = threading.Thread(
            target=self._play, args=[has_seed], name="worker", daemon=True
        )
        self._thread.start()

    def _play(self, has_seed: bool) -> None:
        def arena_for(plan: Plan) -> Arena:
            self._arena = Arena(plan)
            if self._is_stopped:
                self._arena.abandon()
            return self._arena

        try:
            entries = contest(
                self.plan, self._played.append, has_seed, self.path, arena_for=arena_for
            )
            with closing(entries):
                for _ in entries:
                    pass
        except Abandoned:
            pass
        except Exception as error:
            self._problem = problem_of(error)

    def poll(self) -> bool:
        was_running, self.is_running = self.is_running, self._thread.is_alive()
        fresh = self._played[:]
        del self._played[: len(fresh)]
        follows = self.index >= len(self.listed) - 1
        for entry in fresh:
            self._add(entry)
        if fresh and follows:
            self.index = len(self.listed) - 1
        if was_running and not self.is_running:
            self.notice = self._problem or printable(f"The log is {self.path}")
        return was_running

    def stop(self) -> None:
        self._is_stopped = True
        if self._arena:
            self._arena.abandon()

    def close(self) -> None:
        self.stop()

    def actions(self) -> list[Action]:
        return [Action("s", "Stop", self.stop)] * self.is_running + super().actions()

    @property
    def title(self) -> str:
        state = (
            "playing"
            if self.is_running
            else "finished"
            if self.standings.games == self.plan.size
            else "stopped"
        )
        return f"Tournament · {state}"
