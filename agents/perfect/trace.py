"""The steps that the null-window solver tells of, and a narrator that puts them into words."""

from typing import Any

from ...engine.tracing.events import Node, Question, after
from ...engine.tracing.recorder import Narrator, Recorder


class Trace:
    def begin(self) -> None:
        """A new question about a root."""

    def enter(self, state: Any, target: int) -> None:
        """Can this state's mover score at least the target?"""

    def leave(self, bound: int, why: int) -> None:
        """The answer for the latest state that has none."""


SEARCHED, FROM_BOUNDS, FROM_TABLE = range(3)
_REASONS = ("its moves show", "the game's own bounds show", "the transposition table knows")


class SolverNarrator(Narrator, Trace):
    def __init__(self, recorder: Recorder, game: Any) -> None:
        super().__init__(recorder)
        self.game, self.path = game, list[tuple[Node, int]]()

    def begin(self) -> None:
        self.recorder.begin_round()
        self.path.clear()

    def enter(self, state: Any, target: int) -> None:
        game, parent, label = self.game, self.path[-1][0] if self.path else None, "root"
        if parent:
            moves = (m for m in game.moves(parent.state) if game.play(parent.state, m) == state)
            label = game.move_name(parent.state, next(moves))
        node = self.add(parent, label, state, "open", f"≥ {target}?")
        self.path.append((node, target))
        text = f"{after(node)}, can {game.players[state.to_move]} score at least {target}?"
        self.tell("enter", text, node, target=target)

    def leave(self, bound: int, why: int) -> None:
        node, target = self.path.pop()
        is_yes, mover = bound >= target, self.game.players[node.state.to_move]
        self.mark(
            node, "done", f"{'≥' if is_yes else '≤'} {bound}" + " (table)" * (why == FROM_TABLE)
        )
        text = f"{after(node)}, {'yes' if is_yes else 'no'}: {_REASONS[why]} that {mover} "
        text += f"scores at {'least' if is_yes else 'most'} {bound}"
        text += ", so any other moves cannot matter" * (is_yes and why == SEARCHED)
        asked = f"{after(node)}, can {mover} score at least {target}?"
        question = Question(asked, "yes" if is_yes else "no", ("yes", "no"))
        facts = {"value": bound, "bound": "lower" if is_yes else "upper"}
        kind = "table-hit" if why == FROM_TABLE else "return"
        self.tell(kind, f"{text}.", node, question=question if why == SEARCHED else None, **facts)
