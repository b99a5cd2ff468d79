"""A trace as one web page that needs nothing else.

Steps share most of their boards and tables, so each part goes once into a *pool*, and is then
known by its place there. Users' text reaches the page as data, or inside SVG that is escaped.
"""

import functools
import json
import math
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from ..csp.puzzle import ConstraintPuzzle
from ..looks import scene_of, text_of
from ..pictures.pool import Pool
from ..pictures.svg import TEXT_STYLE, drawing_of
from ..puzzle import Puzzle
from ..rules.notes import is_textbook_tree
from ..scene import Scene
from ..tracing.events import Event, Node, Table
from ..words import printable
from .tracer import Subject

MOST_CELLS = 400
"""A larger board is not drawn at each node."""


def has_small_boards(subject: Subject) -> bool:
    scene = scene_of(subject.game, subject.state)
    return bool(scene and scene.look not in ("nodes", "table") and len(scene.cells) <= MOST_CELLS)


def board_leads(subject: Subject) -> bool:
    """Whether the board tells more than the tree does, as a map and a sudoku's domains do."""
    scene, game = scene_of(subject.game, subject.state), subject.game
    return isinstance(game, ConstraintPuzzle) or bool(
        isinstance(game, Puzzle) and scene and scene.look == "nodes"
    )


class PageWriter:
    def __init__(self, subject: Subject, write: Callable[[str], object]) -> None:
        self.subject, self.write, self.has_boards = subject, write, has_small_boards(subject)
        self.pool = Pool()
        self._of_state = functools.lru_cache(maxsize=4096)(self._board_of_state)
        folder = files("plyground.engine.inspection")
        page = (folder / "page.html").read_text("utf-8").replace("TEXT_STYLE", TEXT_STYLE)
        page = page.replace("/*SCRIPT*/", (folder / "page.js").read_text("utf-8"))
        head, self.tail = page.split("/*DATA*/")
        self.is_tree = is_textbook_tree(subject.game)
        about = {
            "title": printable(subject.title),
            "boards": self.has_boards,
            "wide": board_leads(subject),
        }
        write(f"{head}[{_json(about)}")

    def __call__(self, event: Event) -> None:
        question = event.question
        if question and isinstance(question.answer, float) and not math.isfinite(question.answer):
            question = None
        step = {
            "text": printable(event.text),
            "node": event.node and event.node.number,
            "born": [self._birth(change.node) for change in event.changes if change.is_new],
            "looks": [[c.node.number, c.status, c.note] for c in event.changes],
            "board": self._main_board(event),
            "tables": [*map(self._table, event.tables)],
            "question": question,
            "pool": self.pool.take(),
        }
        self.write(",\n" + _json({name: part for name, part in step.items() if part or part == 0}))
        if event.kind == "end":
            self.write(f"]{self.tail}")

    def _birth(self, node: Node) -> list[Any]:
        board = self._of_state(node.state, False) if self.has_boards else None
        parent = node.parent and node.parent.number
        return [node.number, parent, printable(node.label), node.role, node.round, board]

    def _main_board(self, event: Event) -> int | None:
        if self.is_tree:
            return None
        if event.board:
            return self._board(event.board(), True)
        return self._of_state(event.node.state if event.node else self.subject.state, True)

    def _board_of_state(self, state: Any, is_large: bool) -> int | None:
        if state is None:
            return None
        if scene := scene_of(self.subject.game, state):
            return self._board(scene, is_large)
        return self.pool.place(text_of(self.subject.game, state)[:2000])

    def _board(self, scene: Scene | None, is_large: bool) -> int | None:
        if scene is None:
            return None
        view_box, parts = drawing_of(scene, is_labelled=is_large)
        notes = tuple(scene.notes) if is_large else ()
        return self.pool.place((view_box, tuple(map(self.pool.place, parts)), notes))

    def _table(self, table: Table) -> int:
        rows = tuple(self.pool.place(tuple(row)) for row in table.rows)
        return self.pool.place((table.title, tuple(table.heading), rows))


def _json(value: Any) -> str:
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
