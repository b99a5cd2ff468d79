"""Grow Rush Hour puzzles by random change, keeping one for each length of solution.

    python examples/make_rushhour_cards.py SECONDS > cards.txt

The built-in cards were made this way, and thinned out to forty.
"""

import random
import sys
import time

from plyground.engine import load_game, solve

NAMES = "BCDEFGHIJKLMNPQRS"
rng, rush_hour = random.Random(1), load_game("rushhour")


def changed(board):
    """The board with a vehicle taken away, or one added, or some of them slid."""
    roll = rng.random()
    if roll < 0.3:
        puzzle = rush_hour.pose(board)
        state = puzzle.start
        for _ in range(rng.randint(1, 12)):
            state = puzzle.play(state, rng.choice([*puzzle.moves(state)] or [state.places & 7]))
        return puzzle.format_position(state)
    if roll < 0.7:
        board = board.replace(rng.choice([*sorted({*board} - {"A"})]), "o")
    for _ in range(30 * (roll > 0.35)):
        row, column, length = rng.randrange(6), rng.randrange(6), rng.choice((2, 2, 3))
        step, along = rng.choice(((1, column), (6, row)))
        cells = [6 * row + column + step * n for n in range(length)]
        if along + length <= 6 and (step, row) != (1, 2) and {board[c] for c in cells} == {"o"}:
            name = next(name for name in NAMES if name not in board)
            return "".join(name if c in cells else letter for c, letter in enumerate(board))
    return board


cards, deadline = {}, time.monotonic() + float(sys.argv[1])
while time.monotonic() < deadline:
    board, moves = "o" * 12 + "AA" + "o" * 22, 1
    for _ in range(6000):
        answer = solve(rush_hour.pose(rival := changed(board)), "bfs:nodes=150000")
        if answer.status == "solved" and answer.cost >= moves - rng.expovariate(0.8):
            board, moves = rival, int(answer.cost)
            # One run gives few cards, so that they do not all look alike.
            if moves not in cards or rng.random() < 0.002:
                cards[moves] = board
for moves in sorted(cards):
    print(moves, cards[moves])
