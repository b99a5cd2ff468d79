"""`plyground train`."""

import random
import shlex
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ...engine.errors import GaveUp, InputError, located, require_between
from ...engine.files.outputs import back_up, check_outputs, is_stream, write_output
from ...engine.game import Game
from ...engine.learning.trained import TRAINED_HARD, keep_trained
from ...engine.plugins.registry import load_game
from ...engine.tournament.runner import usable_cores
from ..reports.curve import Curve, chart, picture, require_plottable
from ..text.console import err, out
from ..wording import compact, count, plain
from .arguments import INTERRUPTED, AsJson, GameSpec, Seed, emit
from .progress import Gauge

if TYPE_CHECKING:
    from ...agents.training.course import Course
    from ...agents.training.trial import Result
    from ...engine.networks.file import Saved

USUAL_SECONDS, SAVE_SECONDS = 300, 30
VERDICTS = {
    "better": "The network is better.",
    "unclear": "The network is no better, as far as these games can tell.",
    "worse": "The network is no better, and in fact worse.",
}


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
    from ...agents.training.course import Course
    from ...agents.training.trainer import Trainer

    game = load_game(spec)
    require_between("--time", seconds, 0.01, 10**7)
    require_between("--games", games, 1, 10**12)
    require_between("--jobs", jobs, 1, 256)
    require_between("--rate", rate, 1e-6, 2)
    if hidden is not None and hidden not in range(64, 513, 64):
        raise InputError(f"--hidden must be a multiple of 64 up to 512, not {hidden}")
    check_outputs({"--out": save, "--plot": plot})
    if plot:
        require_plottable(plot)
    earlier = None if fresh else _earlier(game, save, hidden)
    seed = random.randrange(2**32) if seed is None else seed % 2**63
    trainer = Trainer(game, seed, jobs or usable_cores(), earlier, hidden)
    if earlier:
        err.print(plain(f"Going on from the {count(earlier.games, 'game')} in {save}.", "dim"))
    elif fresh and _holds_something(save):
        back_up(save)
    course = Course(game, trainer, seconds or (None if games else USUAL_SECONDS), games)
    try:
        _follow(course, rate, save)
    except (KeyboardInterrupt, GaveUp) as error:
        if trainer.saved.games > (earlier.games if earlier else 0):
            _save(course, save, plot)
            err.print(plain(f"{_holding(course, save)}\nThe same command goes on from there."))
        raise error if isinstance(error, GaveUp) else typer.Exit(INTERRUPTED) from None
    is_kept = _save(course, save, plot)
    if not as_json:
        out.print(chart(_curve(course), out.width), "", sep="\n")
        out.print(plain(_holding(course, save)))
    with err.status("playing the untrained hard"):
        result = course.final_trial()
    if as_json:
        trial = result._asdict() | {"verdict": result.verdict, "limit": course.limit}
        emit(file=str(save), games=trainer.saved.games, curve=trainer.saved.curve, trial=trial)
    else:
        _conclude(course, result, spec, save, is_kept)


def _holding(course: "Course", save: Path) -> str:
    return f"{save} holds a network trained on {count(course.trainer.saved.games, 'game')}."


def _holds_something(path: Path) -> bool:
    path = path.expanduser()
    return path.is_file() and not is_stream(path) and path.stat().st_size > 0


def _earlier(game: Game[Any], path: Path, hidden: int | None) -> "Saved | None":
    from ...engine.networks.file import parse_network, require_made_for

    if not _holds_something(path):
        return None
    content = path.expanduser().read_bytes()
    text = content.decode("utf-16" if content[:1] in b"\xfe\xff" else "utf-8-sig", "replace")
    try:
        with located(str(path)):
            require_made_for(game, saved := parse_network(text))
            if hidden not in (None, saved.network.width):
                raise InputError(f"it has {saved.network.width} hidden units, not {hidden}")
    except InputError as error:
        raise InputError(f"{error}. Name another file, or start again with --fresh") from None
    return saved


def _follow(course: "Course", rate: float | None, save: Path) -> None:
    trainer, saved_at = course.trainer, time.monotonic()

    def more() -> Any:
        lines = plain(f"{compact(trainer.saved.games)} games on {count(trainer.threads, 'core')}\n")
        return lines + chart(_curve(course), err.width)

    with Gauge("training, in percent", 100) as gauge:
        for done in course.run(rate):
            curve = _curve(course)
            latest = f"{curve.label(curve.points[-1][1])} in the latest short trial"
            gauge.show(int(100 * done), more, f"{compact(trainer.saved.games)} games, {latest}")
            if time.monotonic() - saved_at > SAVE_SECONDS and not is_stream(save):
                _save(course, save, None)
                saved_at = time.monotonic()


def _curve(course: "Course") -> Curve:
    trial = course.trial
    return Curve(course.trainer.saved.curve, trial.counts_wins, trial.counts_wins / trial.seats)


def _save(course: "Course", save: Path, plot: Path | None) -> bool:
    """Returns whether a copy is kept for the menu."""
    from ...engine.networks.file import as_bytes

    write_output(save, content := as_bytes(course.trainer.saved))
    if plot:
        write_output(plot, picture(_curve(course), course.game.title, plot))
    return keep_trained(course.game, content, course.trainer.saved.games)


def _conclude(course: "Course", result: "Result", spec: str, save: Path, is_kept: bool) -> None:
    mean, low, high = map(_curve(course).label, result[1:4])
    measure = f"scores {mean}" if result.counts_wins else f"leads by {mean} points a game"
    terms = f"in {count(result.games, 'game')} at {course.limit} a move"
    out.print(plain(f"Against the untrained hard it {measure} (95%: {low} to {high}), {terms}."))
    out.print(plain(VERDICTS[result.verdict], "bold"))
    if result.verdict != "better":
        if course.seconds and result.verdict == "worse":
            out.print(plain("At equal time a network sees fewer positions, since each costs more."))
        out.print(plain("The same command trains it further."))
        return
    agent = TRAINED_HARD if is_kept and "," in str(save) else f"hard:weights={save}"
    command = ["watch", spec, agent] if course.trial.seats == 1 else ["play", spec, "--vs", agent]
    out.print(plain(f"Try it: plyground {shlex.join(command)}", "dim"))
