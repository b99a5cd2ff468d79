"""`plyground show`."""

from ...engine.game import CHANCE
from ...engine.looks import has_notation, scene_of
from ...engine.plugins.registry import load_game
from ..text.board import picture
from ..text.console import out
from ..wording import plain, some_of
from .arguments import AsJson, GameSpec, Moves, Position, Seed, by_player, emit, seeded, set_up


def show(
    spec: GameSpec,
    position: Position = None,
    moves: Moves = "",
    seed: Seed = None,
    as_json: AsJson = False,
) -> None:
    """Show a position and its legal moves."""
    referee = set_up(load_game(seeded(spec, seed)), position, moves, seed)
    game, state, legal = referee.game, referee.state, referee.legal_moves
    if not as_json:
        out.print(picture(referee))
        if game.scene(state) or (has_notation(game) and scene_of(game, state)):
            out.print(plain(f"\nPosition: {game.format_position(state)}"))
        if legal:
            out.print(plain(f"Moves: {some_of([*legal])}"))
        return
    sometimes = {
        "utility": by_player(game, referee.utilities) if referee.finished else None,
        "scores": by_player(game, game.points(state)),
    }
    if referee.to_move == CHANCE:
        sometimes["probabilities"] = {n: game.probability(state, m) for n, m in legal.items()}
    emit(
        position=game.format_position(state),
        to_move=referee.mover_name,
        finished=referee.finished,
        moves=[*legal],
        **{name: value for name, value in sometimes.items() if value is not None},
    )
