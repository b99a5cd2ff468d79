"""What a traced search would have cost without its move ordering, or without pruning."""

import math
from contextlib import suppress
from typing import Any

from ...engine.game import CHANCE, Game, variant_of
from ...engine.primitives.budget import MAX_PLY, Stopped
from ...engine.tracing.recorder import recording
from .table import TranspositionTable

PATIENCE = 30_000
"""Both are found in Python, which is given so many nodes, or ten times those of the search."""


def costs_of(search: Any, state: Any, depth: int, nodes: int, every_move: bool) -> list[list[str]]:
    rows, most = [["This search", f"{nodes:,}"]], max(PATIENCE, 10 * nodes)
    if search.prunes and (search.order.is_sorted or search.table.is_used):
        plain = unordered_nodes(search, state, depth, most, every_move)
        rows.append(["Without ordering or table", _amount(plain, most)])
    if search.prunes or search.table.is_used:
        rows.append(["Without pruning", _amount(tree_size(search.game, state, depth, most), most)])
    return rows


def _amount(nodes: int | None, most: int) -> str:
    return f"over {most:,}" if nodes is None else f"{nodes:,}"


def unordered_nodes(search: Any, state: Any, depth: int, most: int, every_move: bool) -> int | None:
    game = variant_of(search.game)
    game.compiled = False
    with recording(None):
        twin = search.unordered(game, TranspositionTable(0, counts_plies=search.counts_plies))
    twin.begin(state.to_move, any_depth=False)
    twin.budget.node_limit, alpha = most, -math.inf
    with suppress(Stopped):
        for move in game.moves(state):
            twin.budget.spend()
            value = twin.value(game.play(state, move), depth - 1, alpha)
            alpha = alpha if every_move else max(alpha, value)
        return twin.budget.nodes
    return None


def tree_size(game: Game[Any], root: Any, depth: int, most: int) -> int | None:
    """The nodes that minimax visits, or None if that takes more than so many moves to count.

    A subtree that recurs is counted from memory, so the answer can be far above that.
    """
    known: dict[tuple[Any, int], int] = {}
    made = 0

    def below(state: Any, depth: int, ply: int) -> int:
        nonlocal made
        if depth == 0 or ply == MAX_PLY or game.finished(state):
            return 0
        if (state, depth) not in known:
            left, moves = depth - (state.to_move != CHANCE), [*game.moves(state)]
            made += len(moves) if left else 1
            if made > most:
                raise Stopped
            deeper = (below(game.play(state, move), left, ply + 1) for move in moves if left)
            known[state, depth] = len(moves) + sum(deeper)
        return known[state, depth]

    with suppress(Stopped):
        return below(root, depth, 0)
    return None
