"""What a regression is run on: the positions of a log, or the rows of a table."""

import logging
import math
from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ..errors import InputError, located
from ..files.columns import is_numeric, read_columns
from ..files.numerals import Mark
from ..files.sheets import Sheet, find_name, read_sheet
from ..files.textinput import name_of, read_text
from ..files.totals import without_totals
from ..game import CHANCE, Game
from ..records import refuse_code
from ..referee import Referee
from ..tournament.log import Entry, record_of
from .weights import INTERCEPT, feature_names

log = logging.getLogger("plyground")


class Observations(NamedTuple):
    names: list[str]
    columns: list[Sequence[float]]
    """The values of each feature."""
    targets: Sequence[float]
    game: Game[Any] | None = None


def from_games(
    source: str,
    entries: Iterable[Entry],
    wanted: Sequence[str],
    trust: bool,
    on_game: Callable[[int], None],
) -> Observations:
    """For each choice after a game's random opening: the features, and how the mover ended."""
    first, names = None, ()
    rows, targets, games = array("d"), array("d"), dict[str, Game[Any]]()
    for done, entry in enumerate(entries):
        on_game(done)
        if entry["reason"] != "finished":
            continue
        with located(f"{source}, game {entry['number']}"):
            if not trust:
                refuse_code([entry["game"]])
            referee = _replayed(entry, games.get(entry["game"]))
            game = games[entry["game"]] = referee.game
            first = first or game
            if type(game).__name__ != type(first).__name__:
                raise InputError(f"it is not {first.title}, as the first game is")
        names, utilities = names or feature_names(game), referee.utilities
        states = [referee.start, *(step.state for step in referee.history[:-1])]
        for state in states[entry["opening"] :]:
            if state.to_move != CHANCE:
                rows.extend(game.features(state))
                targets.append(utilities[state.to_move])
    if first is None:
        raise InputError(f"{source} holds no finished game")
    if not math.isfinite(sum(rows)):
        raise InputError("features gave something that is not a finite number")
    chosen = [find_name("feature", name, names) for name in wanted or names]
    columns: list[Sequence[float]] = [rows[n :: len(names)] for n in chosen]
    return Observations([names[n] for n in chosen], columns, targets, first)


def _replayed(entry: Entry, game: Game[Any] | None) -> Referee:
    referee, logged = record_of(entry).restore(game), [*entry["utility"].values()]
    if not (referee.finished and all(map(math.isclose, referee.utilities, logged))):
        raise InputError("it does not end as the log says; have the rules changed since?")
    return referee


def from_table(
    path: str,
    target: str | None,
    wanted: Sequence[str],
    decimal: Mark | None = None,
    on_column: Callable[[int], None] = lambda _: None,
) -> Observations:
    """The target is a column, or `1/column`. By default every other column of numbers is used."""
    sheet = read_sheet(read_text(path), name_of(path), (target or "").removeprefix("1/"))
    if target is None:
        raise InputError(f"name a column to predict with --target: {', '.join(sheet.names)}")
    is_inverse = target.startswith("1/") and target not in sheet.names
    aim = sheet.find(target.removeprefix("1/") if is_inverse else target)
    sheet = without_totals(sheet)
    chosen = [*map(sheet.find, wanted)] or _numeric_columns(sheet, aim)
    names = [sheet.names[n] for n in chosen]
    if not chosen:
        raise InputError(f"{name_of(path)} has no other column of numbers")
    if aim in chosen and not is_inverse:
        raise InputError(f"{target} is the target, so it cannot be a feature too")
    if INTERCEPT in names:
        raise InputError(f"every fit has an {INTERCEPT}; rename that column, or leave it out")
    values = zip(*read_columns(sheet, [aim, *chosen], decimal, on_column), strict=True)
    rows: list[Any] = []
    skipped = []
    for (line, _), row in zip(sheet.rows, values, strict=True):
        if is_inverse and row[0] == 0:
            raise InputError(f"{line.place}: {target} would divide by 0")
        if None in row:
            skipped.append(line)
        else:
            rows.append(row)
    if skipped:
        log.warning(
            f"Rows left out for a missing value: {len(skipped):,}, from {skipped[0].place}."
        )
    targets, *columns = [*zip(*rows, strict=True)] or [()] * (1 + len(chosen))
    return Observations(names, [*columns], [1 / y if is_inverse else y for y in targets])


def _numeric_columns(sheet: Sheet, aim: int) -> list[int]:
    """Any other column that holds something is named in a notice."""
    chosen, texts, unnamed = [], [], []
    for n, name in enumerate(sheet.names):
        if n == aim or not (any(cells := sheet.column(n)) or name):
            continue
        if not name:
            unnamed.append(str(n + 1))
        elif is_numeric(cells):
            chosen.append(n)
        else:
            texts.append(name)
    if unnamed:
        log.warning(f"Columns left out, as they have no name: number {', '.join(unnamed)}.")
    if texts:
        log.warning(f"Columns left out, as not mostly numbers: {', '.join(texts)}.")
    return chosen
