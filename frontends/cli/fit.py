"""`plyground fit`."""

import math
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from rich import box
from rich.table import Table

from ...engine.errors import InputError, located
from ...engine.files.outputs import check_outputs
from ...engine.files.textinput import name_of
from ...engine.learning.fitting import Observations, from_games, from_table
from ...engine.learning.weights import save_weights
from ...engine.tournament.inputs import note_sources_of
from ...engine.tournament.log import is_log, read_log
from ..text.console import out
from ..wording import count, plain
from .arguments import AsJson, Trust, emit
from .progress import Gauge

if TYPE_CHECKING:
    from ...engine.learning.regression import Fit


class DecimalMark(StrEnum):
    point = "point"
    comma = "comma"


def fit(
    file: Annotated[str, typer.Argument(help="A log of games, or a CSV with named columns.")],
    target: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="What to predict in a CSV; or 1/COLUMN.")
    ] = None,
    features: Annotated[
        str | None, typer.Option(metavar="A,B", help="Use only these; by default all.")
    ] = None,
    each: Annotated[bool, typer.Option("--each", help="Fit each feature alone.")] = False,
    decimal: Annotated[
        DecimalMark | None, typer.Option(help="A table's decimal mark, where 1.200 leaves a doubt.")
    ] = None,
    save: Annotated[
        Path | None, typer.Option("--out", metavar="FILE", help="Write weights for an agent.")
    ] = None,
    trust: Trust = False,
    as_json: AsJson = False,
) -> None:
    """Learn evaluation weights from a log by linear regression, or fit any table."""
    import numpy

    from ...engine.learning import regression

    wanted = [name.strip() for name in (features or "").split(",") if name.strip()]
    # A pipe can be read only once, so it is taken for a table.
    has_games = file != "-" and not Path(file).is_fifo() and is_log(file)
    if has_games and target:
        raise InputError("a log needs no --target: it is the result of each game")
    if save and (each or not has_games):
        raise InputError("--out writes the weights of one fit of a log")
    if has_games:
        observed = _from_log(file, wanted, trust, save)
    else:
        with Gauge("reading columns", None) as gauge:
            mark = decimal.value if decimal else None
            observed = from_table(file, target, wanted, mark, gauge.show)
    names, columns, targets, game = observed
    groups = [[*range(len(names))]]
    if each:
        groups = [[n] for n, column in enumerate(columns) if len({*column}) > 1] or groups
    with located(name_of(file)):
        fits = [
            regression.fit([names[n] for n in g], numpy.transpose([columns[n] for n in g]), targets)
            for g in groups
        ]
    if as_json:
        for found in fits:
            terms = {t.name: dict(zip(t._fields[1:], t[1:], strict=True)) for t in found.terms}
            emit(**found._asdict() | {"terms": terms})
    else:
        out.print(*(_alone(fits) if each else _together(fits[0])), sep="\n", soft_wrap=False)
    if save and game:
        save_weights(save, game, (term[:2] for term in fits[0].terms))


def _from_log(path: str, wanted: list[str], trust: bool, save: Path | None) -> Observations:
    plan, entries = read_log(path)
    note_sources_of(plan)
    check_outputs({"--out": save})
    with Gauge("reading", plan.size) as gauge:
        return from_games(path, entries, wanted, trust, gauge.show)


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
    lines = [table, "", plain(summary, "bold")]
    if unused := ", ".join(found.left_out):
        lines.append(plain(f"Left out, as constant or implied by the others: {unused}", "dim"))
    return lines


def _alone(fits: "list[Fit]") -> list[Any]:
    table = _table("coefficient", "t", "p", "R²", "F")
    for found in fits:
        name, coefficient, _, t, p = found.terms[1]
        figures = f"{coefficient:.5g}", f"{t:,.2f}", _chance(p), f"{found.r_squared:.4f}"
        table.add_row(plain(name), *figures, f"{found.f:,.1f}")
    return [table]
