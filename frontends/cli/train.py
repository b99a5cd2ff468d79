"""`plyground train`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...engine.errors import GaveUp, require_between
from ...engine.files.outputs import check_outputs, write_output
from ...engine.learning.trained import TRAINED_HARD
from ...engine.plugins.registry import load_game
from ..reports.curve import chart, conclusion, curve_of, picture, require_plottable
from ..text.console import err, out
from ..wording import compact, count, plain
from .arguments import INTERRUPTED, AsJson, GameSpec, Seed, emit
from .progress import Gauge

if TYPE_CHECKING:
    from ...agents.training.run import TrainingRun
    from ...agents.training.trial import Result


def train(
    spec: GameSpec,
    save: Annotated[
        Path,
        typer.Option(
            "--out", metavar="FILE", help="The network. The same command goes on with it."
        ),
    ],
    seconds: Annotated[
        float | None, typer.Option("--time", metavar="SECONDS", help="How long; by default 300.")
    ] = None,
    games: Annotated[
        int | None, typer.Option(metavar="N", help="Stop after so many games instead.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "--threads", metavar="N", help="By default one a core.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the learning curve: PNG, SVG or PDF.")
    ] = None,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Start again, and keep the old file as a backup.")
    ] = False,
    rate: Annotated[
        float | None,
        typer.Option(metavar="SHARE", help="The first learning rate; 0.5, or with dice 0.25."),
    ] = None,
    hidden: Annotated[
        int | None, typer.Option(metavar="N", help="Hidden units of a new network, in 64s.")
    ] = None,
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Learn an evaluation by self-play. Agents then take it as weights=FILE."""
    from ...agents.training.run import TrainingRun

    game = load_game(spec)
    require_between("--rate", rate, 1e-6, 2)
    check_outputs({"--out": save, "--plot": plot})
    if plot:
        require_plottable(plot)
    run = TrainingRun(game, save, seconds, games, jobs, seed, hidden, fresh)
    if run.games_before:
        err.print(plain(f"Going on from the {count(run.games_before, 'game')} in {save}.", "dim"))
    try:
        _follow(run, rate)
    except (KeyboardInterrupt, GaveUp) as error:
        if run.games > run.games_before:
            _save(run, plot)
            err.print(plain(f"{_holding(run)}\nThe same command goes on from there."))
        raise error if isinstance(error, GaveUp) else typer.Exit(INTERRUPTED) from None
    is_kept = _save(run, plot)
    if not as_json:
        out.print(chart(curve_of(run.course), out.width), "", sep="\n")
        out.print(plain(_holding(run)))
    with err.status("playing the untrained hard"):
        result = run.course.final_trial()
    if as_json:
        emit(
            file=str(save),
            games=run.games,
            seconds=run.seconds,
            curve=run.curve,
            trial=run.trial_fields(result),
        )
    else:
        _conclude(run, result, spec, is_kept)


def _holding(run: "TrainingRun") -> str:
    return f"{run.out} holds a network trained on {count(run.games, 'game')}."


def _follow(run: "TrainingRun", rate: float | None) -> None:
    def more() -> Any:
        lines = plain(f"{compact(run.games)} games on {count(run.trainer.threads, 'core')}\n")
        return lines + chart(curve_of(run.course), err.width)

    with Gauge("training, in percent", 100) as gauge:
        for done in run.rounds(rate):
            curve = curve_of(run.course)
            latest = f"{curve.label(curve.points[-1][1])} in the latest short trial"
            gauge.show(int(100 * done), more, f"{compact(run.games)} games, {latest}")


def _save(run: "TrainingRun", plot: Path | None) -> bool:
    is_kept = run.save()
    if plot:
        write_output(plot, picture(curve_of(run.course), run.game.title, plot))
    return is_kept


def _conclude(run: "TrainingRun", result: "Result", spec: str, is_kept: bool) -> None:
    figures, verdict, *remarks = conclusion(run.course, result)
    out.print(plain(figures), plain(verdict, "bold"), *map(plain, remarks), sep="\n")
    if result.verdict != "better":
        out.print(plain("The same command trains it further."))
        return
    agent = TRAINED_HARD if is_kept and "," in str(run.out) else f"hard:weights={run.out}"
    command = ["play", spec, "--vs", agent] if run.game.players[1:] else ["watch", spec, agent]
    out.print(plain(f"Try it: plyground {shlex.join(command)}", "dim"))
