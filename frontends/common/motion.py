"""What moves on the board between one scene and the next.

First the pieces *travel* along their paths. Then the board *settles*: new pieces grow, captured
ones turn over, and any that has changed, as by crowning, swells for a moment.
"""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ...engine.scene import Cell, Piece, Scene

SECONDS = 0.42
"""For a change in which nothing travels."""
SLIDE_SECONDS, LEG_SECONDS, SETTLE_SECONDS = 0.18, 0.3, 0.14
LIFTED = ("checks", "points")
"""The looks whose pieces are lifted one at a time. In the others they all slide together."""
TURNED = ("stones", "crossings", "hexes")
"""The looks whose pieces turn over when they change hands."""

Stacks = dict[str, list[Piece]]
Paths = Sequence[tuple[str, ...]]


class Sprite(NamedTuple):
    """One piece at one moment. A piece at rest has the same cell at both ends."""

    piece: Piece
    start: Cell
    end: Cell
    along: float = 1.0
    """How far it is from start to end, from 0 to 1."""
    levels: tuple[int, int] = (0, 0)
    """How many pieces are under it, at the start and at the end."""
    size: float = 1.0
    breadth: float = 1.0
    """Less than 1 while it turns over."""
    is_carried: bool = False
    """Whether the mouse is dragging it."""

    @property
    def is_travelling(self) -> bool:
        return self.start is not self.end


class Motion:
    def __init__(
        self,
        scene: Scene | None = None,
        before: Scene | None = None,
        paths: Paths = (),
        dropped_on: str | None = None,
    ) -> None:
        """Without paths, they are guessed. A piece that was dropped on a cell is there already."""
        self.scene, self.before, self._began = scene, before, time.monotonic()
        self._cells = {cell.name: cell for cell in scene.cells} if scene else {}
        self._was = {cell.name: cell for cell in before.cells} if before else {}
        self._look = scene.look if scene else "tiles"
        paths = [path for path in paths if all(name in self._cells for name in path)]
        legs = self._legs(paths or self._guess_paths())
        self._dropped = [leg for leg in legs if leg[1] == dropped_on][:1]
        legs = [leg for leg in legs if leg not in self._dropped]
        self._rounds = [[leg] for leg in legs] if self._look in LIFTED else [legs] * bool(legs)
        """The legs that are travelled at the same time."""
        self._round_seconds = LEG_SECONDS if self._look in LIFTED else SLIDE_SECONDS
        self._travel = len(self._rounds) * self._round_seconds
        is_still = all(self.was(cell) == cell for cell in self._cells.values())
        settling = SETTLE_SECONDS if legs or self._dropped else SECONDS
        self.seconds = 0.0 if is_still else self._travel + settling

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def progress(self) -> float:
        """From 0 to 1."""
        return min(1.0, self.elapsed / self.seconds) if self.seconds else 1.0

    @property
    def dice(self) -> Sequence[int]:
        """The dice stay on the board until their move has been seen."""
        scene = self.before if self.elapsed < min(self._travel, self.seconds) else self.scene
        return scene.dice if scene else ()

    def roller(self, mover: int) -> int:
        """Whose dice they are: the player's whose pieces travel, or else the mover's."""
        is_travelling = self.elapsed < min(self._travel, self.seconds)
        piece = self._was[self._rounds[0][0][0]].piece if is_travelling else None
        return piece.owner if piece and self.scene and not self.scene.dice else mover

    def was(self, cell: Cell) -> Cell:
        return self._was.get(cell.name, cell)

    def sprites(self, carried: str | None = None) -> list[Sprite]:
        """Every piece as it is now, from back to front. `carried` is a cell to drag one from."""
        elapsed, cells = self.elapsed, self._cells
        if elapsed >= self.seconds or carried:
            sprites = list(self._at_rest({name: _stack(cell) for name, cell in cells.items()}))
        elif elapsed < self._travel:
            sprites = self._travelling(elapsed / self._round_seconds)
        else:
            sprites = list(self._settling((elapsed - self._travel) / (self.seconds - self._travel)))
        if held := [sprite for sprite in sprites if sprite.end.name == carried]:
            sprites.remove(held[-1])
            sprites.append(held[-1]._replace(is_carried=True))
        return sprites

    def _legs(self, paths: Paths) -> list[tuple[str, str]]:
        """A piece that is lifted lands on each cell of its path. One that slides does not stop."""
        stops = paths if self._look in LIFTED else [path[:1] + path[-1:] for path in paths]
        return [(start, end) for path in stops for start, end in pairwise(path) if start != end]

    def _guess_paths(self) -> Paths:
        """Pair each piece that has arrived somewhere with the nearest of its kind that has left."""

        def kinds(cell: Cell) -> list[tuple[int, str]]:
            if self._look in LIFTED:
                return [(piece.owner, "") for piece in _stack(cell)]
            return [(piece.owner, piece.label) for piece in _stack(cell) if piece.label]

        left, arrived = [], []
        for cell in self._cells.values():
            old, new = kinds(self.was(cell)), kinds(cell)
            kept = min(len(old), len(new)) if old[:1] == new[:1] else 0
            left += [(kind, cell) for kind in old[kept:]]
            arrived += [(kind, cell) for kind in new[kept:]]
        paths = []
        for kind, end in arrived:
            if starts := [cell for other, cell in left if other == kind]:
                start = min(starts, key=lambda cell: math.dist(_place(cell), _place(end)))
                left.remove((kind, start))
                paths.append((start.name, end.name))
        ends = {end for _, end in paths}
        return sorted(paths, key=lambda path: path[0] in ends)  # Hit first, and then be hit.

    def _stacks_after(self, rounds: int) -> Stacks:
        stacks = {name: _stack(self.was(cell)) for name, cell in self._cells.items()}
        for legs in [self._dropped, *self._rounds[:rounds]]:
            for sprite in self._lift(stacks, legs):
                stacks[sprite.end.name].append(sprite.piece)
        return stacks

    def _lift(self, stacks: Stacks, legs: list[tuple[str, str]]) -> list[Sprite]:
        """Take the piece for each leg off its stack."""
        lifted = []
        for start, end in legs:
            if stack := stacks[start]:
                # Where both players have a piece, the one to go is the one that will arrive.
                arrival = self._cells[end].piece
                piece = next((p for p in stack if arrival and p.owner == arrival.owner), stack[-1])
                stack.remove(piece)
                levels = len(stack), sum(other.owner == piece.owner for other in stacks[end])
                lifted.append(Sprite(piece, self._cells[start], self._cells[end], 0, levels))
        return lifted

    def _at_rest(self, stacks: Stacks) -> Iterator[Sprite]:
        for name, stack in stacks.items():
            cell = self._cells[name]
            for index, piece in enumerate(stack):
                level = stack[:index].count(piece)
                yield Sprite(piece, cell, cell, levels=(level, level))

    def _travelling(self, rounds: float) -> list[Sprite]:
        done = min(int(rounds), len(self._rounds) - 1)
        share = rounds - done
        stacks, landed = self._stacks_after(done), self._stacks_after(len(self._rounds))
        lifted = self._lift(stacks, self._rounds[done])
        sprites = []
        for sprite in self._at_rest(stacks):
            cell, piece = sprite.end, sprite.piece
            if piece in landed[cell.name] and self._is_taken(cell, piece):
                # It shrinks away in the second half of the leg that passes nearest to it.
                size = 1 - eased(2 * (rounds - self._nearest_round(cell)) - 1)
                sprite = sprite._replace(size=size)
            sprites.append(sprite)
        along = gentle(share) if self._look in LIFTED else eased(share)
        return sprites + [sprite._replace(along=along) for sprite in lifted]

    def _is_taken(self, cell: Cell, piece: Piece) -> bool:
        if cell.piece is None:
            return True
        return cell.piece.owner != piece.owner and self._look not in TURNED

    def _nearest_round(self, cell: Cell) -> int:
        def detour(number: int) -> float:
            start, end = (_place(self._cells[name]) for name in self._rounds[number][0])
            here = _place(cell)
            return math.dist(start, here) + math.dist(here, end) - math.dist(start, end)

        return min(range(len(self._rounds)), key=detour)

    def _settling(self, share: float) -> Iterator[Sprite]:
        landed = self._stacks_after(len(self._rounds))
        placed = [cell for cell in self._cells.values() if cell.piece and not landed[cell.name]]
        for name, cell in self._cells.items():
            old = landed[name][-1] if landed[name] else None
            if old and not cell.piece and not self._rounds:
                yield Sprite(old, cell, cell, size=1 - eased(2 * share))
            for sprite in self._at_rest({name: _stack(cell)}):
                if old is None:
                    sprite = sprite._replace(size=eased(share * (1 + (self._look in TURNED))))
                elif old.owner != sprite.piece.owner and self._look in TURNED:
                    # The turning spreads outwards from the piece that was placed.
                    away = math.dist(_place(cell), _place(placed[0])) if placed else 0
                    turn = _clamp((share - min(0.08 * away, 0.45)) / 0.55)
                    face = old if turn < 0.5 else sprite.piece
                    sprite = sprite._replace(piece=face, breadth=abs(math.cos(math.pi * turn)))
                elif old.label != sprite.piece.label:
                    sprite = sprite._replace(size=1 + 0.16 * math.sin(math.pi * share))
                yield sprite


def _stack(cell: Cell) -> list[Piece]:
    piece = cell.piece
    if piece is None:
        return []
    return [piece] if piece.count == 1 else [replace(piece, count=1)] * piece.count


def _place(cell: Cell) -> tuple[int, int]:
    return cell.column, cell.row


def _clamp(progress: float) -> float:
    return max(0.0, min(progress, 1.0))


def eased(progress: float) -> float:
    """Quick at first, and gentle at the end."""
    return 1 - (1 - _clamp(progress)) ** 3


def gentle(progress: float) -> float:
    """Slow at both ends."""
    return (1 - math.cos(math.pi * progress)) / 2


def fallen(progress: float) -> float:
    """A fall under gravity, and one small bounce."""
    if progress < 0.7:
        return (progress / 0.7) ** 2
    bounce = (progress - 0.7) / 0.3
    return 1 - 0.2 * bounce * (1 - bounce)
