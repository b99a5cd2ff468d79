"""The network that suits a game, worked out from a survey of it."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy

from ..boards.boardgame import BoardGame
from ..boards.layout import Layout
from ..compiled.typed.layout import holds_bits
from ..game import Game
from ..primitives.leaves import CHUNK_BITS, child_key, chunk_key, leaves_of
from ..rules.guard import guarded
from .inputs import NO_SIDE, FieldPlan
from .lines import lines_of
from .network import Design
from .observer import PLACEMENTS_KEY, STATE_KEY, TURN_BASE, TURN_KEY
from .survey import Survey
from .symmetries import are_players_alike, symmetries_of

HIDDEN, HIDDEN_WITH_LINES = 128, 64
MOST_FIELDS = 4000
"""The rarest of any more share the spare inputs."""
FEW_VALUES, KNOTS, HUGE, FEW_FLIPS = 64, 17, 2**24, 3
FEW_RESULTS = 7


def design_for(game: Game[Any], survey: Survey, hidden: int | None = None) -> Design:
    seats, grid = len(game.players), getattr(game, "grid", None)
    marked = [*_bitboards(game.start, STATE_KEY, isinstance(game, BoardGame))]
    boards = _boards(survey, grid, marked) if isinstance(grid, Layout) else []
    fields = [*_board_fields(grid, boards)] if isinstance(grid, Layout) else []
    with guarded(game):
        results = {float(game.utility(end, n)) for end in survey.endings for n in range(seats)}
        worths, is_relative = _worths(game, survey) if len(results) > FEW_RESULTS else ({}, False)
        are_alike = are_players_alike(game, survey)
        symmetries = symmetries_of(game, survey, grid, boards) if grid and boards else [[]]
    fields += _other_fields(game, survey, marked, worths, {field.key for field in fields})
    lines = lines_of(grid) if grid and len(boards) > 1 else []
    low, high, scale = _range(game, results, bool(worths))
    movers = [0 if are_alike else seat for seat in range(seats)]
    has_chance_turns = any(each[TURN_KEY] < TURN_BASE for some in survey.leaves for each in some)
    return Design(
        extras=survey.observer.extras,
        fields=fields,
        lines=lines,
        symmetries=symmetries,
        matrices=[max(movers) + 1 if has_chance_turns else 0, *movers],
        hidden=hidden or (HIDDEN_WITH_LINES if lines else HIDDEN),
        outputs=1 if game.zero_sum else seats,
        low=low,
        high=high,
        scale=scale,
        is_worth_relative=is_relative,
        counts_wins=not scale and results <= {low, (low + high) / 2, high},
    )


def _bitboards(value: Any, key: int, begins_with_pieces: bool = False) -> Iterator[int]:
    """The keys of the fields that are marked `Bits`."""
    if isinstance(value, tuple):
        marks = holds_bits(type(value)) or [False] * len(value)
        for tag, (part, is_marked) in enumerate(zip(value, marks, strict=True), start=1):
            if type(part) is int and (is_marked or (begins_with_pieces and tag <= 2)):
                yield child_key(key, tag)
            yield from _bitboards(part, child_key(key, tag))


def _boards(survey: Survey, grid: Layout, marked: list[int]) -> list[int]:
    """Those bitboards whose bits are cells of the grid."""
    states = [each for some in survey.leaves for each in some]

    def fits(key: int) -> bool:
        chunks = [(chunk_key(key, n), grid.all >> CHUNK_BITS * n) for n in range(_chunks(grid) + 1)]
        return not any(each.get(chunk, 0) & ~cells for chunk, cells in chunks for each in states)

    return [*filter(fits, marked + [PLACEMENTS_KEY] * ("placements" in survey.observer.extras))]


def _chunks(grid: Layout) -> int:
    return -(-grid.bits // CHUNK_BITS)


def _board_fields(grid: Layout, boards: list[int]) -> Iterator[FieldPlan]:
    """The first two bitboards are taken for the two sides' stones."""
    for (number, key), place in itertools.product(enumerate(boards), range(_chunks(grid))):
        side = number if number < 2 else NO_SIDE
        yield FieldPlan(chunk_key(key, place), 1, CHUNK_BITS * place, side)


def _other_fields(
    game: Game[Any], survey: Survey, marked: list[int], worths: dict[int, float], taken: set[int]
) -> Iterator[FieldPlan]:
    numbers = defaultdict[int, list[int]](list)
    for key, number in (leaf for some in survey.leaves for each in some for leaf in each.items()):
        numbers[key].append(number)
    wide = marked + [key for key in numbers if chunk_key(key, 1) in numbers]
    packed = {chunk_key(key, place) for key in wide for place in range(32)}
    digit_bits = getattr(game, "digit_bits", 1)
    commonest = Counter({key: len(seen) for key, seen in sorted(numbers.items())})
    for key in dict.fromkeys([*worths, *dict(commonest.most_common(MOST_FIELDS))]):
        if key in taken or key == TURN_KEY:
            continue
        seen = numbers[key] or [0]
        if key in worths:
            yield _quantity(key, seen)._replace(worth=worths[key])
        elif key in packed or (min(seen) > 0 and max(seen) >= HUGE):
            yield FieldPlan(key, digit_bits)
        elif min(seen) > 0 and max(seen) > FEW_VALUES and _flips(survey, key) <= FEW_FLIPS:
            yield _quantity(key, seen)._replace(digit_bits=digit_bits)  # It might be either.
        else:
            yield _quantity(key, seen)


def _quantity(key: int, seen: list[int]) -> FieldPlan:
    low, high, values = min(seen), max(seen), {*seen}
    unit = math.sqrt(sum(number * number for number in seen) / len(seen)) * 2
    step = math.gcd(*(number - low for number in values)) or 1
    if (high - low) // step > FEW_VALUES:
        return FieldPlan(key, knots=KNOTS, low=low, step=(high - low) / (KNOTS - 1), unit=unit)
    knots = (high - low) // step + 1
    return FieldPlan(key, knots=knots, low=low, step=step, unit=unit if knots > 4 else 0)


def _flips(survey: Survey, key: int) -> float:
    """How many bits change at a time. Few do in a bitboard, even one that changes sides."""
    counts = []
    for states in survey.leaves:
        numbers = [each.get(key, 0) for each in states]
        for earlier, last, number in zip(numbers, numbers[1:], numbers[2:], strict=False):
            counts.append(min((number ^ last).bit_count(), (number ^ earlier).bit_count()))
    return sum(counts) / max(1, sum(map(bool, counts)))


def _worths(game: Game[Any], survey: Survey) -> tuple[dict[int, float], bool]:
    """If the utility is a sum of fields, such as a score, only what is to come need be learned.

    Returns each field's weight in that sum, and whether the sum is the mover's utility.
    """
    if not game.zero_sum and len(game.players) > 1:
        return {}, False
    ends = [dict(leaves_of(state, STATE_KEY)) for state in survey.endings]
    columns = {key: [end.get(key, 0) for end in ends] for key in sorted({*itertools.chain(*ends)})}
    keys = [k for k, column in columns.items() if len({*column}) > 2 and max(column) < HUGE]
    if not 0 < len(keys) <= len(ends) / 2:
        return {}, False
    table, fits = numpy.array([columns[key] for key in keys], float).T, []
    for is_relative in (False, True):
        movers = (survey.observer.whose_turn.of(game, end) for end in survey.endings)
        pairs = zip(survey.endings, movers, strict=True)
        wanted = [float(game.utility(end, max(mover, 0) * is_relative)) for end, mover in pairs]
        weights = numpy.linalg.lstsq(table, wanted, rcond=None)[0].round(9)
        if numpy.allclose(table @ weights, wanted, atol=1e-4):
            fits.append(
                ({k: float(w) for k, w in zip(keys, weights, strict=True) if w}, is_relative)
            )
    return min(fits, key=lambda fit: _roughness(survey, *fit), default=({}, False))


def _roughness(survey: Survey, worths: dict[int, float], is_relative: bool) -> float:
    """If one player always moves last, both views fit. In the wrong one, the sum jumps about."""
    jumps = 0.0
    for states in survey.leaves:
        signs = (-1 if is_relative and each[TURN_KEY] > TURN_BASE else 1 for each in states)
        sums = [sum(each.get(key, 0) * worth for key, worth in worths.items()) for each in states]
        jumps += abs(numpy.diff([*map(math.prod, zip(signs, sums, strict=True))])).sum()
    return jumps


def _range(game: Game[Any], results: set[float], has_worths: bool) -> tuple[float, float, float]:
    """The worst and best utility, and the scale of an output: 0 for a game with few results."""
    low, high = map(float, game.utility_range)
    if has_worths or len(results) > FEW_RESULTS:
        return low, high, float(numpy.std(sorted(results)))
    if not math.isfinite(high - low):
        if len(game.players) == 1:  # Good play may score what no random game does.
            return low, high, max(results) - min(results) or 1.0
        low, high = (min(results), max(results)) if len(results) > 1 else (-1.0, 1.0)
    if game.zero_sum:
        high = max(high, -low)
        low = -high
    return low, high, 0.0
