"""New riddles. Clues are added until deduction alone places every item, and then thinned out."""

from collections.abc import Sequence

from ...engine.chance.seeded import Seeded
from .notation import RELATIONS, Hint, Riddle

KINDS = ("=", "=", "=", "next to", "next to", "left of", "right of")


def generate(categories: dict[str, list[str]], seed: int) -> Riddle:
    rng = Seeded(seed)
    house = {
        item: n
        for members in categories.values()
        for n, item in enumerate(rng.shuffled(members), start=1)
    }
    items, hints = [*house], list[Hint]()
    while not is_deducible(categories, hints):
        first, second = items[rng.below(len(items))], items[rng.below(len(items))]
        kind = KINDS[rng.below(len(KINDS))]
        if first == second and len([h for h in hints if isinstance(h.second, int)]) < 2:
            hints.append(Hint(f"{first} = {house[first]}", RELATIONS["="], first, house[first]))
        elif first != second and RELATIONS[kind](house[first], house[second]):
            hints.append(Hint(f"{first} {kind} {second}", RELATIONS[kind], first, second))
    for hint in rng.shuffled(hints):
        fewer = [other for other in hints if other is not hint]
        hints = fewer if is_deducible(categories, fewer) else hints
    return Riddle(categories, hints)


def is_deducible(categories: dict[str, list[str]], hints: Sequence[Hint]) -> bool:
    """No step is a guess, so a riddle that passes has exactly one solution."""
    houses = range(1, len(next(iter(categories.values()))) + 1)
    left: dict[str | int, set[int]] = {
        item: {*houses} for each in categories.values() for item in each
    }
    left |= {house: {house} for house in houses}
    before = 0
    while before != (before := sum(map(len, left.values()))):
        for _, test, a, b in hints:
            left[a] = {x for x in left[a] if any(test(x, y) for y in left[b])}
            left[b] = {y for y in left[b] if any(test(x, y) for x in left[a])}
        for members in categories.values():
            for house in houses:
                takers = [item for item in members if house in left[item]]
                owners = takers if len(takers) == 1 else [i for i in takers if len(left[i]) == 1]
                for item in takers if owners else ():
                    left[item] = {house} if item == owners[0] else left[item] - {house}
    return before == len(left)
