"""New floors. Each is laid under a robot that follows some plan, so it has a solution."""

from ...engine.chance.seeded import Seeded

WIDTH, HEIGHT, STARTS = 8, 6, 3
START, TARGET, LAVA = 0, 1, 2
GROUNDS = (3, 4, 5, 6, 7, 8)
WAYS = ((-1, 0), (1, 0), (0, -1), (0, 1))

Place = tuple[int, int]


def generate(seed: int) -> list[str]:
    rng, floor = Seeded(seed), None
    while floor is None:
        floor = _paths(rng)
    filling = (*GROUNDS, *GROUNDS, LAVA, LAVA, LAVA)
    return [
        " ".join(
            str(floor.get((row, column), filling[rng.below(len(filling))]))
            for column in range(WIDTH)
        )
        for row in range(HEIGHT)
    ]


def _paths(rng: Seeded) -> dict[Place, int] | None:
    """The cells that the robot passes, or None if it has strayed."""
    ways = rng.shuffled([*WAYS, *(WAYS[rng.below(4)] for _ in range(len(GROUNDS) - 3))])
    plan, floor = dict(zip((START, *GROUNDS), ways, strict=True)), dict[Place, int]()
    for number in range(STARTS):
        place, surface, path = (rng.below(HEIGHT), rng.below(WIDTH)), START, dict[Place, int]()
        while place not in floor:
            if place in path or not (0 <= place[0] < HEIGHT and 0 <= place[1] < WIDTH):
                return None
            path[place] = surface
            if surface == TARGET:
                break
            place = place[0] + plan[surface][0], place[1] + plan[surface][1]
            is_far = len(path) >= 6 and number < STARTS - 1
            surface = TARGET if is_far else GROUNDS[rng.below(len(GROUNDS))]
        if len(path) < 3:
            return None
        floor |= path
    return floor
