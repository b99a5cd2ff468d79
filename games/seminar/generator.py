"""New wishes. Some books are liked by all, or there would be nothing to weigh up."""

from ...engine.chance.seeded import Seeded
from .notation import Wishes

STUDENTS = ("Amara", "Bruno", "Chloé", "Dmitri", "Esra", "Farid", "Greta")
BOOKS = ("A1", "A2", "B1", "B2", "C1", "C2", "D1", "D2")


def generate(seed: int) -> Wishes:
    rng = Seeded(seed)
    fame, wishes = {book: rng.random() for book in BOOKS}, Wishes()
    for student in STUDENTS:
        liking = {book: fame[book] + rng.random() for book in BOOKS}
        wishes[student] = {
            b: n for n, b in enumerate(sorted(BOOKS, key=liking.__getitem__), start=1)
        }
    return wishes
