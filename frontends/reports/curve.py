"""A learning curve: in the terminal, and as a picture."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rich.text import Text

from ...engine.errors import InputError, missing_extra
from ..wording import compact, count, plain, signed

if TYPE_CHECKING:
    from ...agents.training.course import Course
    from ...agents.training.trial import Result

VERDICTS = {
    "better": "The network is better.",
    "unclear": "The network is no better, as far as these games can tell.",
    "worse": "The network is no better, and in fact worse.",
}
BLOCKS, HEIGHT, MOST_WIDTH = " ▁▂▃▄▅▆▇█", 8, 64
FEWEST_POINTS = 4
PICTURES = ("png", "svg", "pdf")


class Curve(NamedTuple):
    points: Sequence[tuple[int, float]]
    """After so many games, the result against the fixed opponent."""
    counts_wins: bool
    even: float

    @property
    def caption(self) -> str:
        measure = "Score against" if self.counts_wins else "Lead in points over"
        return f"{measure} the untrained hard, at equal positions"

    def label(self, result: float) -> str:
        return f"{result:.0%}" if self.counts_wins else signed(result, 2 if abs(result) < 10 else 0)

    def trend(self) -> list[float]:
        """Each point is only a few games, so it is averaged with those around it."""
        results, reach = [result for _, result in self.points], min(2, len(self.points) // 8)
        nearby = (results[n - min(n, reach) : n + 1 + min(n, reach)] for n in range(len(results)))
        return [sum(some) / len(some) for some in nearby]

    def limits(self) -> tuple[float, float]:
        results = [self.even, *(result for _, result in self.points)]
        if self.counts_wins:
            return 0, 1
        room = (max(results) - min(results)) / 10 or 1
        return min(results) - room, max(results) + room


def curve_of(course: "Course") -> Curve:
    trial = course.trial
    return Curve(course.trainer.saved.curve, trial.counts_wins, trial.counts_wins / trial.seats)


def conclusion(course: "Course", result: "Result") -> list[str]:
    """The figures of the final trial, its verdict, and any remark."""
    mean, low, high = map(curve_of(course).label, result[1:4])
    measure = f"scores {mean}" if result.counts_wins else f"leads by {mean} points a game"
    terms = f"in {count(result.games, 'game')} at {course.limit} a move"
    remark = "At equal time a network sees fewer positions, since each costs more."
    return [
        f"Against the untrained hard it {measure} (95%: {low} to {high}), {terms}.",
        VERDICTS[result.verdict],
        *[remark] * bool(course.seconds and result.verdict == "worse"),
    ]


def chart(curve: Curve, width: int) -> Text:
    """Columns of blocks: green where the network is ahead."""
    if len(curve.points) < FEWEST_POINTS:
        return Text()
    import numpy

    (low, high), games, results = curve.limits(), [n for n, _ in curve.points], curve.trend()
    columns = max(12, min(MOST_WIDTH, width - 12))
    heights = numpy.interp(numpy.linspace(0, games[-1], columns), games, results)
    even_row = min(HEIGHT - 1, int(HEIGHT * (curve.even - low) / (high - low)))
    labels = {HEIGHT - 1: high, 0: low, even_row: curve.even}
    lines = [plain(curve.caption)]
    for row in reversed(range(HEIGHT)):
        line = plain(f"{curve.label(labels[row]) + ' ┤' if row in labels else '│':>10}", "dim")
        for height in heights:
            eighths = round(8 * (HEIGHT * (height - low) / (high - low) - row))
            color = "not dim green" if height > curve.even else "not dim yellow"
            line.append(BLOCKS[max(0, min(eighths, 8))], color)
        lines.append(line)
    lines.append(plain(f"{'':10}0{compact(games[-1]) + ' games':>{columns - 1}}", "dim"))
    return Text("\n").join(lines)


def require_plottable(path: Path) -> None:
    if (path.suffix[1:].lower() or "png") not in PICTURES:
        raise InputError(f"--plot writes .{', .'.join(PICTURES)}, and not {path.suffix}")
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise missing_extra("--plot", "plots") from None


def picture(curve: Curve, title: str, path: Path) -> bytes:
    from matplotlib.figure import Figure

    games, results = [n for n, _ in curve.points], [result for _, result in curve.points]
    figure = Figure(figsize=(7, 4), dpi=150, layout="constrained")
    axes = figure.subplots()
    axes.axhline(curve.even, color="#69707f", linewidth=1, linestyle="--", label="even")
    axes.plot(games, results, "o", color="#9dbcf0", markersize=4, clip_on=False, label="a trial")
    axes.plot(games, curve.trend(), color="#2466d9", linewidth=2, clip_on=False, label="trend")
    axes.set(xlabel="Games of self-play", ylim=curve.limits(), xlim=(0, None))
    axes.set_title(f"{title}\n{curve.caption}", loc="left", fontsize=11, pad=12, parse_math=False)
    axes.xaxis.set_major_formatter(lambda n, _: compact(n))
    axes.yaxis.set_major_formatter(lambda result, _: curve.label(result))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", frameon=False)
    figure.savefig(content := io.BytesIO(), format=path.suffix[1:].lower() or "png")
    return content.getvalue()
