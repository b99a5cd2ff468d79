"""`plyground fit`."""

import math
from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich import box
from rich.table import Table

from ...engine.errors import InputError, cannot, located
from ...engine.records import refuse_code
from ...engine.sheets import Sheet, read_sheet
from ...engine.textinput import name_of, read_lines
from ...engine.tournament.log import is_log, read_log, record_of
from ...engine.weights import feature_names, observations, save_weights
from ..text.console import err, out, plain
from ..wording import count
from .arguments import AsJson, Trust, emit
from .progress import Gauge

if TYPE_CHECKING:
    from ...engine.regression import Fit

Data = tuple[list[str], list[Sequence[float]], Sequence[float]]
"""The names of the features, a column for each, and the targets."""


def fit(
    file: Annotated[str, typer.Argument(help="A log of games, or a CSV with named columns.")],
    target: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="What to predict in a CSV; or 1/COLUMN.")
    ] = None,
    features: Annotated[
        str | None, typer.Option(metavar="A,B", help="Use only these; by default all.")
    ] = None,
    each: Annotated[bool, typer.Option("--each", help="Fit each feature alone.")] = False,
    save: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Write weights for an agent.")
    ] = None,
    trust: Trust = False,
    as_json: AsJson = False,
) -> None:
    """Learn evaluation weights from a log by linear regression, or fit any table."""
    import numpy

    from ...engine import regression

    wanted, game = features and [name.strip() for name in features.split(",") if name.strip()], None
    if file != "-" and is_log(file):
        if target:
            raise InputError("a log needs no --target: it is the result of each game")
        game, (names, columns, targets) = _from_log(file, wanted or None, trust)
    else:
        names, columns, targets = _from_sheet(file, target, wanted or None)
    if save and (each or game is None):
        raise InputError("--out writes the weights of one fit of a log")
    if save and save.resolve() == Path(file).resolve():
        raise InputError("--out would replace the log; name another file")
    groups = [[column] for column in range(len(names))] if each else [[*range(len(names))]]
    if each:
        groups = [group for group in groups if len({*columns[group[0]]}) > 1] or groups
    with located(name_of(file)):
        fits = [
            regression.fit([names[n] for n in g], numpy.transpose([columns[n] for n in g]), targets)
            for g in groups
        ]
    for found in fits if as_json else ():
        terms = {
            term.name: dict(zip(term._fields[1:], term[1:], strict=True)) for term in found.terms
        }
        emit(**found._asdict() | {"terms": terms})
    if not as_json:
        out.print(*(_alone(fits) if each else _together(fits[0])), sep="\n", soft_wrap=False)
    if save and game:
        try:
            save_weights(save, game, (term[:2] for term in fits[0].terms))
        except OSError as error:
            raise cannot("write", save, error) from None


def _from_log(path: str, wanted: list[str] | None, trust: bool) -> tuple[Any, Data]:
    (plan, entries), game, names = read_log(path), None, ()
    rows, targets, games = array("d"), array("d"), dict[str, Any]()
    with Gauge("reading", plan.size) as gauge:
        for done, entry in enumerate(entries):
            gauge.show(done)
            if entry["reason"] != "finished":
                continue
            with located(f"{path}, game {entry['number']}"):
                refuse_code([entry["game"]] * (not trust))
                referee = record_of(entry).restore(games.get(entry["game"]))
                games[entry["game"]], game = referee.game, game or referee.game
                if type(referee.game).__name__ != type(game).__name__ or not referee.finished:
                    raise InputError(f"it is not a whole game of {game.title}, as the first is")
            names = names or feature_names(game)
            for values, utility in observations(referee, entry["opening"]):
                rows.extend(values)
                targets.append(utility)
    if game is None:
        raise InputError(f"{path} holds no finished game")
    chosen = [*map(Sheet([*names], []).find, wanted or names)]
    return game, ([names[n] for n in chosen], [rows[n :: len(names)] for n in chosen], targets)


def _from_sheet(path: str, target: str | None, wanted: list[str] | None) -> Data:
    sheet = read_sheet(read_lines(path), name_of(path))
    if target is None:
        raise InputError(f"name a column to predict with --target: {', '.join(sheet.names)}")
    is_inverse = target.startswith("1/") and target not in sheet.names
    aim = sheet.find(target.removeprefix("1/") if is_inverse else target)
    usual = (n for n, name in enumerate(sheet.names) if name and n != aim and sheet.is_numeric(n))
    chosen = [*map(sheet.find, wanted)] if wanted else [*usual]
    if not chosen:
        raise InputError(f"{name_of(path)} has no other column of numbers")
    rows = []
    for (line, _), row in zip(
        sheet.rows, zip(*map(sheet.numbers, [aim, *chosen]), strict=True), strict=True
    ):
        if is_inverse and row[0] == 0:
            raise InputError(f"{line.place}: {target} would divide by 0")
        rows += [row] * (None not in row)
    if skipped := len(sheet.rows) - len(rows):
        err.print(plain(f"Left out for a missing value: {count(skipped, 'row')}.", "yellow"))
    targets, *columns = zip(*rows, strict=True) if rows else [()] * (1 + len(chosen))
    return (
        [sheet.names[n] for n in chosen],
        [*columns],
        [1 / y if is_inverse else y for y in targets],
    )


def _table(*titles: str) -> Table:
    table = Table("feature", box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for title in titles:
        table.add_column(title, justify="right", no_wrap=True)
    return table


def _chance(p: float) -> str:
    return "" if math.isnan(p) else "<1e-99" if p < 1e-99 else f"{p:.2g}"


def _together(found: "Fit") -> list[Any]:
    table = _table("coefficient", "std. error", "t", "p")
    for name, coefficient, error, t, p in found.terms:
        table.add_row(plain(name), f"{coefficient:.5g}", f"{error:.3g}", f"{t:,.2f}", _chance(p))
    test = f"F {found.f:,.1f} (p {_chance(found.f_p)})"
    summary = f"R² {found.r_squared:.4f}, {test}, {count(found.rows, 'row')}"
    unused = f"Left out, as constant or implied by the others: {', '.join(found.left_out)}"
    return [table, "", plain(summary, "bold"), *[plain(unused, "dim")] * bool(found.left_out)]


def _alone(fits: "list[Fit]") -> list[Any]:
    table = _table("coefficient", "t", "p", "R²", "F")
    for found in fits:
        name, coefficient, _, t, p = found.terms[1]
        figures = f"{coefficient:.5g}", f"{t:,.2f}", _chance(p), f"{found.r_squared:.4f}"
        table.add_row(plain(name), *figures, f"{found.f:,.1f}")
    return [table]
