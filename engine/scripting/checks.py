"""Testing a game's rules from Python."""

from ..errors import InputError, require_between
from ..game import Game
from ..plugins import conformance
from ..plugins.objects import AnyGame, as_game, as_position
from ..plugins.perft import Perft
from ..primitives.budget import MAX_PLY
from ..referee import Referee
from ..words import printable


def perft(start: AnyGame | Referee, depth: int) -> int:
    """How many sequences of exactly so many moves there are. An outcome of chance is a move.

    >>> perft("tictactoe", 3)
    504
    """
    require_between("depth", depth, 0, MAX_PLY)
    game, state = as_position(start)
    return Perft(game).count(state, depth).leaves


class Findings(list[conformance.Finding]):
    """Each has a `topic`, a `status` and a `message`."""

    @property
    def passed(self) -> bool:
        return all(finding.status != "failed" for finding in self)

    def __repr__(self) -> str:
        return printable("\n".join(f"{f.status:<7}{f.topic}: {f.message}" for f in self))


def check_game(game: AnyGame, games: int = 20, seed: int = 0) -> Findings:
    """Test a game against the protocol in some random games, and tell whether it compiles."""
    require_between("games", games, 1, 10**6)
    try:
        rules = as_game(game)
    except InputError as error:
        if not isinstance(game, Game):
            raise
        return Findings([conformance.Finding("rules", "failed", str(error))])
    return Findings(conformance.check_game(rules, games, seed))
