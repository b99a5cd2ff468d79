"""The board as a person handles it: choosing, dragging, pencil marks, and what is seen to move."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from ...engine.game import CHANCE
from ...engine.looks import scene_of
from ...engine.referee import states_of
from ...engine.scene import Cell, Scene
from ...engine.tracing.maps import is_map, with_route
from .desk import Activity, Desk
from .motion import Motion, Paths
from .picker import ARROWS, ERASER, Picker
from .scenes import from_the_other_side, sits_at_the_top, with_piece_moved
from .setup import GameSetup

MOMENT = 0.3
"""Seconds for each scene of a sequel."""
MOST_PENCILLED = 36
STAMP_KEYS = "#~"


class Tabletop(Activity):
    def __init__(self, setup: GameSetup) -> None:
        self.setup, self.referee, self.game, self.desk = setup, setup.referee, setup.game, Desk()
        self.picker, self.notice = Picker(), ""
        self.has_buttons = self.is_steered = self.is_pencilling = False
        people = [seat for seat in range(len(setup.seats)) if setup.is_person(seat)]
        is_alone = len(people) == 1 < len(setup.seats)
        opening = scene_of(self.game, self.game.start) if is_alone else None
        self.is_turned = setup.is_turned or bool(opening and sits_at_the_top(opening, people[0]))
        self.motion = Motion()
        """Its scene is the board as it is shown, which may be part of the way through a move."""
        self.carried: str | None = None
        """The cell whose piece the mouse is dragging."""
        self._pressed: tuple[str, bool] | None = None
        self._dropped_on: str | None = None
        self._sequel: Iterator[Scene] | None = None

    def play(self, move: int | None) -> None:
        raise NotImplementedError

    def _marks_changed(self) -> None:
        """Pencil marks are part of a saved game."""

    # Choosing and dragging.

    def enter(self, move: int | None) -> None:
        """Make the move that the picker has given; or with the pencil, only note its key."""
        cell = self.picker.opened or self.picker.cursor
        keys = [key for key, each in self.picker.keypads.get(cell, {}).items() if each == move]
        if self.is_pencilling and cell and keys and keys[0] != ERASER:
            self.toggle_mark(cell, keys[0])
        else:
            self.play(move)

    def choose(self, name: str | None) -> None:
        """Click a cell or a button, or press Enter on it."""
        before, move = self.picker.selected, self.picker.choose(name)
        self.notice = ""
        if move is not None:
            self.enter(move)
        elif self.picker.selected != before:
            self._show()
        elif name is not None and name == self.picker.held:
            pass  # It is the only piece that can move, so it stays chosen.
        elif not (self.referee.finished or self.picker.opened or self.is_steered):
            turn = self.picker.legal
            self.notice = "That is not a legal move." if turn else "It is not your turn."

    def grab(self, name: str) -> None:
        """Press the mouse on a cell. That chooses it, and may begin a drag."""
        was_held = name == self.picker.held
        if not was_held:
            self.choose(name)
        self._pressed = name, was_held
        self.carried = name if name == self.picker.held else None

    def drop(self, name: str | None) -> None:
        """Let the mouse go, on a cell or with None elsewhere."""
        is_sliding, slide = self._is_sliding, self._slide_to(name)
        pressed, carried, self._pressed, self.carried = self._pressed, self.carried, None, None
        if slide is not None:
            self.play(slide)
        elif pressed is None or name is None or (is_sliding and name != pressed[0]):
            self._show() if is_sliding else None
        elif name == pressed[0]:
            if pressed[1] and carried:  # A second click puts the piece down again.
                self.choose(name)
        elif self.picker.is_steered:
            self._swipe(pressed[0], name)
        elif carried and (route := self.picker.route_to(name)):
            for stop in route[:-1]:
                self.picker.choose(stop)
            self._dropped_on = name
            self.choose(name)
            self._dropped_on = None
        elif carried:
            self.notice = "That is not a legal move."

    def point(self, name: str) -> bool:
        """Rest the mouse on a cell or a button. Returns whether that moved the cursor."""
        moved, self.picker.cursor = self.picker.cursor != name, name
        if moved and self._is_sliding:
            move, state = self._slide_to(name), self.referee.state
            scene = scene_of(self.game, state if move is None else self.game.play(state, move))
            self.motion = Motion(scene, self.motion.scene)
        return moved

    def deselect(self) -> None:
        self.picker.deselect()
        self.carried = None
        self._show()

    def _swipe(self, start: str, end: str) -> None:
        cells = self.picker.cells
        if start in cells and end in cells:
            across, down = (
                cells[end].column - cells[start].column,
                cells[end].row - cells[start].row,
            )
            arrow = max(ARROWS, key=lambda key: ARROWS[key][0] * across + ARROWS[key][1] * down)
            self.play(self.picker.buttons.get(arrow))

    @property
    def _is_sliding(self) -> bool:
        """Whether the mouse is dragging a long piece, such as a car."""
        held = self.picker.cells.get(self.carried or "")
        piece = held and self.scene and self.scene.by_place()[held.column, held.row].piece
        return bool(piece and piece.width * piece.height > 1)

    def _slide_to(self, name: str | None) -> int | None:
        """A long piece goes as far as the mouse has, or as near to that as it can."""
        cells = self.picker.cells
        if not (self._is_sliding and self.scene and name in cells):
            return None
        held, places = cells[self.carried or ""], self.scene.by_place()
        piece = places[held.column, held.row].piece
        is_across = bool(piece and piece.width > 1)

        def along(cell: Cell) -> int:
            return cell.column if is_across else cell.row

        body = [along(cell) for cell in places.values() if cell.piece is piece]
        slides: dict[int, int | None] = {0: None}
        for target in self.picker.targets:
            lead = along(cells[target])
            slides[lead - (max(body) if lead > max(body) else min(body))] = self.picker.move_at(
                target
            )
        wanted = along(cells[name]) - along(held)
        return slides[min(slides, key=lambda slide: abs(slide - wanted))]

    # Pencil marks.

    @property
    def can_pencil(self) -> bool:
        keys = {key for keypad in self.picker.keypads.values() for key in keypad} - {ERASER}
        is_typed = self.picker.takes_keys and bool(self.scene and self.scene.look == "tiles")
        return is_typed and len(keys) <= MOST_PENCILLED and max(map(len, keys), default=2) == 1

    def toggle_pencil(self) -> None:
        self.is_pencilling, self.notice = not self.is_pencilling, ""

    def toggle_mark(self, cell: str | None, mark: str | None) -> None:
        """A key or a stamp. With None, all of the cell's are rubbed out."""
        if cell in self.picker.cells and self.scene:
            given = [*self.picker.cells[cell].pencil.replace(" ", "")]
            old, stamps = self.setup.marks.pop(cell, given), self.scene.stamps
            new = [each for each in old if each != mark and not {each, mark} <= stamps.keys()]
            if mark is not None and (marks := new + [mark] * (mark not in old)):
                self.setup.marks[cell] = marks
            self._show()
            self._marks_changed()

    def mark_by_mouse(self, name: str) -> None:
        """The right button goes through a board's stamps, or else opens a cell for the pencil."""
        self.picker.cursor = name
        if stamps := [*self.scene.stamps] if self.scene and self.picker.legal else []:
            now = [n for n, stamp in enumerate(stamps) if stamp in self.setup.marks.get(name, ())]
            self.toggle_mark(name, stamps[min(now[0] + 1, len(stamps) - 1) if now else 0])
        elif self.can_pencil:
            self.is_pencilling = not (self.is_pencilling and self.picker.opened == name)
            self.choose(name)

    def _marked(self, scene: Scene, cell: Cell) -> Cell:
        marks = self.setup.marks.get(cell.name, ())
        if (stamp := next((m for m in marks if m in scene.stamps), None)) and not cell.swatch:
            cell = replace(
                cell,
                swatch=scene.stamps[stamp],
                corner=STAMP_KEYS[[*scene.stamps].index(stamp) % len(STAMP_KEYS)],
            )
        keys = [key for key in self.picker.keypads.get(cell.name, ()) if key != ERASER]
        if cell.label or not {*marks} & {*keys}:
            return cell
        pencil = "".join(key if key in marks else " " for key in keys)
        return replace(cell, pencil=pencil.ljust(math.ceil(math.sqrt(len(keys))) ** 2))

    # What is shown.

    def _set_out(self, is_shown_whole: bool) -> None:
        """The position has changed."""
        history, game, start = self.referee.history, self.game, self.referee.start
        self.scene = self._facing(scene_of(game, self.referee.state))
        if (
            self.scene
            and self.scene.links
            and is_map(self.scene, game.format_position(self.referee.state))
        ):
            states = states_of(self.referee)
            self.scene = with_route(self.scene, [*map(game.format_position, states)])
        decided = [index for index, step in enumerate(history) if step.mover != CHANCE]
        before = history[decided[-1] - 1].state if decided and decided[-1] else start
        self.scene_before = scene_of(game, before)
        """As it was before the last move by a player."""
        last = game.preview(before, history[decided[-1]].move) if decided else None
        self.last_paths = last.paths if last else ()
        """Where that move took its pieces."""
        is_theirs = self.setup.is_person(self.referee.to_move)
        self.picker.show(self.scene, self.referee.legal_moves if is_theirs else {})
        self.has_buttons = self.has_buttons or bool(self.picker.buttons) or self.picker.takes_keys
        self.is_steered = self.picker.is_steered or (self.is_steered and not is_theirs)
        self.carried = None
        self._show(self.last_paths if is_shown_whole else ())
        if is_shown_whole:
            self.show_sequel()

    def show_sequel(self) -> None:
        if self.scene and self.scene.sequel:
            self._sequel, self._moment = iter(self.scene.sequel()), -math.inf

    def _go_on_with_sequel(self) -> None:
        if self._sequel and time.monotonic() >= self._moment + MOMENT:
            if scene := next(self._sequel, None):
                self.motion, self._moment = Motion(scene, self.motion.scene), time.monotonic()
            else:
                self._show()

    def _facing(self, scene: Scene | None) -> Scene | None:
        return from_the_other_side(scene) if scene and self.is_turned else scene

    def _show(self, paths: Paths = ()) -> None:
        """Set the board moving towards the position, with as much of a move as has been chosen."""
        scene, picker, self._sequel = self.scene, self.picker, None
        self.is_under_way = False
        """Whether part of a move is on the board."""
        if scene and scene.midway and picker.steps:
            scene, self.is_under_way = self._facing(scene.midway(picker.steps)), True
        elif scene and scene.look == "checks" and len(picker.selected) > 1:
            scene = with_piece_moved(scene, picker.selected[0], picker.selected[-1])
            self.is_under_way = True
        elif scene and self.setup.marks:
            scene = replace(scene, cells=[self._marked(scene, cell) for cell in scene.cells])
        if scene and self.motion.scene and scene.cells == self.motion.scene.cells:
            self.motion.scene = scene  # What is moving goes on.
        else:
            self.motion = Motion(scene, self.motion.scene, paths, self._dropped_on)
