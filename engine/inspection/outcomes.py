"""The top of a trace that begins with chance: a search after each outcome, and their average."""

from collections.abc import Callable
from typing import Any

from ..game import CHANCE, Game
from ..rules.notes import is_textbook_tree
from ..tracing.events import Node, number
from ..tracing.recorder import Recorder


class Outcomes:
    def __init__(
        self,
        game: Game[Any],
        player: int,
        recorder: Recorder,
        search: Callable[[Any], float | None],
    ) -> None:
        self.game, self.player, self.recorder, self.search = game, player, recorder, search
        self.is_one_tree = is_textbook_tree(game)
        """Elsewhere a search deepens, and so has trees of its own."""

    def worth(self, state: Any, parent: Node | None = None, label: str = "root") -> float | None:
        game, recorder = self.game, self.recorder
        if game.finished(state):
            utility = game.utility(state, self.player)
            if parent:
                recorder.add(parent, label, state, "done", number(utility))
            return utility
        if state.to_move != CHANCE:
            recorder.graft = (parent, label) if parent else None
            value = self.search(state)
            recorder.graft = None
            return value
        node = (
            recorder.add(parent, label, state, "open", role="chance") if self.is_one_tree else None
        )
        total = 0.0
        for move in game.moves(state):
            name, odds = game.move_name(state, move), game.probability(state, move)
            recorder.tell("enter", f"Suppose that chance gives {name}.", node)
            value = self.worth(game.play(state, move), node, f"{name} ({number(odds)})")
            if value is None:
                total = None
            elif total is not None:
                total += odds * value
                if node:
                    recorder.mark(node, "open", number(total))
                text = f"{name} adds {number(odds)} × {number(value)} to the average for "
                text += f"{game.players[self.player]}, which makes {number(total)}."
                recorder.tell("average", text, node, probability=odds, value=total)
        return total
