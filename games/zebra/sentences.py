"""Clues as sentences."""

from .notation import RELATIONS, Hint, Riddle

PHRASES = {
    "colour": ("the {} house", "lives in the {} house"),
    "nation": ("the {}", "is the {}"),
    "drink": ("the {} drinker", "drinks {}"),
    "smoke": ("the {} smoker", "smokes {}"),
    "pet": ("the {} owner", "owns the {}"),
}
"""By category: how to speak of whoever has an item, and how to say that someone has it."""
PHRASES |= {"color": PHRASES["colour"], "nationality": PHRASES["nation"]}
USUAL = ("the house with {}", "has {}")

PLACES = {
    "somewhere left of": "somewhere left of",
    "somewhere right of": "somewhere right of",
    "left of": "just left of",
    "right of": "just right of",
    "not next to": "not next to",
    "next to": "next to",
    "!=": "not",
    "=": "",
}


def sentence(hint: Hint, riddle: Riddle) -> str:
    def phrases(side: str | int) -> tuple[str, str]:
        if isinstance(side, int):
            return f"house {side}", f"is in house {side}"
        kind = next(name for name, members in riddle.categories.items() if side in members)
        noun, verb = PHRASES.get(kind.lower(), USUAL)
        return noun.format(side), verb.format(side)

    place = next(words for name, words in PLACES.items() if RELATIONS[name] is hint.test)
    (subject, own), (other, verb) = phrases(hint.first), phrases(hint.second)
    if not place and own.startswith("lives") and isinstance(hint.second, str):
        subject, verb = other, own
    text = f"{subject} is {place} {other}" if place else f"{subject} {verb}"
    return f"{text[0].upper()}{text[1:]}.".replace("house is in house", "house is house")
