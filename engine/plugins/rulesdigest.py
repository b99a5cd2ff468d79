"""Hashes that tie a saved file to the rules that it was made for. They are part of the formats."""

import hashlib
from collections.abc import Callable
from typing import Any

from ..game import CHANCE, Game
from ..primitives.leaves import leaves_of
from ..rules.notes import notes_on


def rules_digest(game: Game[Any]) -> str:
    """A hash of a few games, which nearly any change to the rules changes.

    It rests only on the names of moves, the movers and the results.
    """
    if not notes_on(game).digest:
        notes_on(game).digest = _play(game, 20, 200, lambda _: b"")
    return notes_on(game).digest


def states_digest(game: Game[Any], observe: Callable[[Any], Any]) -> str:
    """Likewise, but it also changes with what is observed of the states."""
    return _play(game, 2, 30, lambda state: str(sorted(leaves_of(observe(state)))).encode())


def _play(game: Game[Any], games: int, plies: int, describe: Callable[[Any], bytes]) -> str:
    digest = hashlib.sha256()
    for _ in range(games):
        state = game.start
        for _ in range(plies):
            if game.finished(state):
                seats = range(len(game.players))
                digest.update(
                    " ".join(f"{game.utility(state, n) + 0.0:.6f}" for n in seats).encode()
                )
                break
            digest.update(b"" if state.to_move == CHANCE else describe(state))
            moves = sorted((game.move_name(state, move), move) for move in game.moves(state))
            for name, move in moves:
                odds = game.probability(state, move) if state.to_move == CHANCE else 1
                digest.update(f"{state.to_move:d} {name} {odds:.6f}\n".encode())
            state = game.play(state, moves[int.from_bytes(digest.digest()) % len(moves)][1])
    return digest.hexdigest()[:16]
