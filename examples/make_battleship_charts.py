"""Make the charts of games/battleship/charts.txt: `python examples/make_battleship_charts.py 16`.

A solver fills a grid around a few random digits. Clues are then taken away for as long as the
solution stays the only one. It needs the extra "cpsat".
"""

import random
import sys

from plyground.engine import load_game, solve

FLEET, FEWEST_DIGITS = "433222", 26


def puzzle(colours, digits):
    cells = [f"{colour}{digit}" for colour, digit in zip(colours, digits, strict=True)]
    rows = (",".join(cells[start : start + 9]) for start in range(0, 81, 9))
    return load_game("battleship").first_instance("\n".join([",".join(FLEET), *rows]), "a chart")


def chart(rng):
    answer = None
    while not (answer and answer.values):
        digits = [0] * 81
        for digit, cell in enumerate(rng.sample(range(81), 5), start=1):
            digits[cell] = digit
        answer = solve(blank := puzzle("w" * 81, digits), "cpsat", time=20)
    afloat = {name for ship in blank.details(answer.values)["ships"] for name in ship}
    digits, colours = [*answer.values], ["w"] * 81
    for cell in rng.sample(range(81), 16):
        colours[cell] = "y" if f"r{cell // 9 + 1}c{cell % 9 + 1}" in afloat else "b"
    for cell in rng.sample(range(81), 81):
        fewer = [*digits[:cell], 0, *digits[cell + 1 :]]
        is_ample = sum(map(bool, fewer)) >= FEWEST_DIGITS
        if is_ample and solve(puzzle(colours, fewer), "mac", "count", time=2).count == 1:
            digits = fewer
    return f"{FLEET} {''.join(colours)} {''.join(map(str, digits))}"


if __name__ == "__main__":
    print("# The fleet, the colours and the digits. examples/make_battleship_charts.py made them.")
    for seed in range(int(sys.argv[1])):
        print(chart(random.Random(seed)), flush=True)
