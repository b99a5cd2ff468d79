"""Path search against the `slidingpuzzle` package, and against a dict and a deque.

Each search runs once beforehand, so that compiling and building databases are not counted. Times
are for whole calls of `solve`, with setting up and replaying the solution.
"""

import random
import statistics
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

import numpy
import slidingpuzzle
from measure import data, heading, instances, peak_megabytes, row, timed

from plyground.agents.paths.breadthfirst import census
from plyground.engine import load_game, solve
from plyground.engine.method import Task

HARDEST = "14 15 8 12 10 11 9 13 2 6 5 1 3 7 4 0"
EASIEST_KORF = (12, 55)


def plain_bfs(start: Any, neighbours: Callable[[Any], Any], is_goal: Callable[[Any], bool]) -> int:
    """The depth of the first goal; or with none, the number of states."""
    depths, queue = {start: 0}, deque([start])
    while queue:
        if is_goal(state := queue.popleft()):
            return depths[state]
        for child in neighbours(state):
            if child not in depths:
                depths[child] = depths[state] + 1
                queue.append(child)
    return len(depths)


def slides(tiles: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    line, column = divmod(blank := tiles.index(0), 3)
    for r, c in ((line - 1, column), (line + 1, column), (line, column - 1), (line, column + 1)):
        if 0 <= r < 3 and 0 <= c < 3:
            after = list(tiles)
            after[blank], after[3 * r + c] = after[3 * r + c], 0
            yield tuple(after)


def drives(board: str) -> Iterator[str]:
    for name in sorted({*board} - {"o", "x"}):
        first, last = board.index(name), board.rindex(name)
        step = 1 if last - first < 6 else 6
        for way, front, back in ((step, last, first), (-step, first, last)):
            cells = list(board)
            while 0 <= front + way < 36 and cells[front + way] == "o":
                if step == 1 and (front + way) // 6 != front // 6:
                    break
                cells[front + way], cells[back] = name, "o"
                front, back = front + way, back + way
                yield "".join(cells)


def compare(work: str, ours: float, peer: float) -> None:
    row(work, f"{ours:.3f} s", f"{peer:.2f} s", f"{peer / ours:,.0f}")


def main() -> None:
    korf = instances("sliding:goal=first", "sliding/korf100.txt")
    solve(korf[0])
    answers, seconds = timed(lambda: [solve(puzzle) for puzzle in korf])
    assert sum(answer.cost for answer in answers) == 5305
    nodes = sum(answer.nodes for answer in answers)
    print(f"Korf's 100: {seconds:.1f} s, {nodes:,} nodes, {peak_megabytes():.0f} MB at the peak\n")
    heading("Work", "Plyground", "Peer", "Ratio")

    ours = peer = 0.0
    for puzzle in (korf[number - 1] for number in EASIEST_KORF):
        answer, seconds = timed(solve, puzzle)
        # The package's goal has the blank last, which is this board turned round and renumbered.
        board = numpy.array([-tile % 16 for tile in reversed(puzzle.tiles(puzzle.start))])
        result, peer_seconds = timed(slidingpuzzle.search, board.reshape(4, 4))
        assert len(result.solution) >= answer.cost
        ours, peer = ours + seconds, peer + peer_seconds
    compare("Two of Korf's easiest, against `slidingpuzzle`'s A*", ours, peer)

    eight, pairs = load_game("sliding"), []
    for _ in range(8):
        found, seconds = timed(census, Task(eight))
        states, peer = timed(plain_bfs, tuple(range(9)), slides, lambda _: False)
        assert found.states == states == 181_440
        pairs.append((seconds, peer))
    compare(
        "The whole 8-puzzle (median of 7)", *map(statistics.median, zip(*pairs[1:], strict=True))
    )

    name, ours, peer = "rushhour/fogleman_sample.txt", 0.0, 0.0
    lots = instances("rushhour", name)
    solve(lots[0])
    for puzzle, line in zip(lots, data(name).read_text().splitlines(), strict=True):
        answer, seconds = timed(solve, puzzle, "bfs")
        moves, peer_seconds = timed(plain_bfs, line.split()[1], drives, lambda b: b[17] == "A")
        assert answer.cost == moves
        ours, peer = ours + seconds, peer + peer_seconds
    compare(f"{len(lots)} Rush Hour positions", ours, peer)

    print()
    for size in (4, 5):
        puzzles = [
            load_game(f"sliding:size={size},seed={random.Random(n).getrandbits(30)}")
            for n in range(50)
        ]
        puzzles += [puzzles[0].pose(HARDEST)] * (size == 4)
        longest = max(timed(solve, puzzle, "subgoals")[1] for puzzle in puzzles)
        print(f"subgoals, the slowest of {len(puzzles)} {size}x{size} boards: {longest:.2f} s")
