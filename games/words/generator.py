"""New puzzles. Words are laid over each other one at a time, so there is always a solution."""

from ...engine.chance.seeded import Seeded
from .notation import Lexicon

SIZE, SLOTS = 7, 6


def generate(lexicon: Lexicon, seed: int) -> list[str]:
    """The lines of its file."""
    rng = Seeded(seed)
    while True:
        letters, lines = dict[int, str](), list[str]()
        for category in rng.shuffled(sorted(lexicon))[:SLOTS]:
            for _ in range(400):
                word = lexicon[category][rng.below(len(lexicon[category]))]
                laid = dict(zip(sorted(rng.shuffled(range(SIZE))[: len(word)]), word, strict=True))
                shared = laid.keys() & letters.keys()
                if len(shared) >= min(len(lines), 1) and all(laid[p] == letters[p] for p in shared):
                    letters |= laid
                    lines.append(f"{category}: {', '.join(str(place + 1) for place in laid)}")
                    break
        if len(letters) == SIZE and len(lines) >= SLOTS - 1:
            return [str(SIZE), *lines]
