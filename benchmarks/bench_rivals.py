"""`hard` at 0.1 s a move, at Connect Four, against easyAI's Negamax and OpenSpiel's MCTSBot.

Negamax looks 6 plies ahead, however long that takes. It is deterministic, so each pair of games
begins with another two plies. Its game is written here on lists, with easyAI's usual scoring of
a loss, because its own example game takes many seconds a move.
"""

import itertools
from collections import Counter

from bench_mcts import match
from easyAI import Negamax
from measure import heading, row

from plyground.engine import Referee, load_agent, load_game

AGENT, SECONDS = "hard:time=0.1", 0.1
EASY_GAMES, MCTS_GAMES = 40, 40


class Columns:
    """What easyAI needs of a game."""

    def __init__(self) -> None:
        self.columns: list[list[int]] = [[] for _ in range(7)]
        self.current_player, self.losses = 1, [False]

    def possible_moves(self) -> list[int]:
        return [column for column in range(7) if len(self.columns[column]) < 6]

    def make_move(self, column: int) -> None:
        self.columns[column].append(self.current_player)
        lines = ((1, 0), (0, 1), (1, 1), (1, -1))
        self.losses.append(
            any(self.run(column, x, y) + self.run(column, -x, -y) > 2 for x, y in lines)
        )

    def run(self, column: int, across: int, up: int) -> int:
        x, y, length = column + across, len(self.columns[column]) - 1 + up, 0
        while (
            0 <= x < 7
            and 0 <= y < len(self.columns[x])
            and self.columns[x][y] == self.current_player
        ):
            x, y, length = x + across, y + up, length + 1
        return length

    def unmake_move(self, column: int) -> None:
        self.columns[column].pop()
        self.losses.pop()

    def switch_player(self) -> None:
        self.current_player = 3 - self.current_player

    def is_over(self) -> bool:
        return self.losses[-1] or not self.possible_moves()

    def scoring(self) -> int:
        return -100 * self.losses[-1]


def main() -> None:
    game, agent, results = load_game("connect4"), load_agent(AGENT), Counter[str]()
    openings = [*itertools.product(range(7), repeat=2)][::2]
    for number in range(EASY_GAMES):
        referee, theirs, opening = Referee(game, seed=number), Columns(), [*openings[number // 2]]
        agent.prepare(game)
        while not referee.finished:
            if opening:
                move = opening.pop()
            else:
                is_ours = referee.to_move == number % 2
                move = referee.turn().ask(agent).move if is_ours else Negamax(6)(theirs)
            referee.play(move)
            theirs.make_move(move)
            theirs.switch_player()
        assert theirs.is_over()
        results["draw" if referee.winner is None else str(referee.winner == number % 2)] += 1
    heading("Against", "Wins", "Draws", "Losses", "Score")
    score = (results["True"] + results["draw"] / 2) / EASY_GAMES
    row("`Negamax(6)`", results["True"], results["draw"], results["False"], f"{score:.0%}")
    print("\nAgainst MCTSBot:\n")
    match(AGENT, MCTS_GAMES, SECONDS)
