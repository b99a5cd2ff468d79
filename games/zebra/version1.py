"""The riddle of a saved game of version 1, rewritten so that it keeps the meaning it had.

In that version a clue before the first category could be a title, "left of" was always next door,
a number was an item before it was a house, and a category of house numbers was like any other.
"""

import re

from ...engine.files.fields import named_cells
from ...engine.files.textinput import split_lines, without_title
from .notation import POSITIONS, is_category

_CONTENT = r""":|=|[^\s,;"][\s"]*[,;\t][\s"]*[^\s,;"]"""


def upgraded(text: str) -> str:
    lines = [line.text for line in without_title(split_lines(text, "its puzzle"), _CONTENT)]
    listed = map(named_cells, filter(is_category, lines))
    categories = {f"{name} name" if POSITIONS.fullmatch(name) else name: i for name, i in listed}
    kinds = {item: name for name, items in categories.items() for item in items}

    def in_full(number: re.Match[str]) -> str:
        return f"{kinds.get(number[0], 'house')} {number[0]}"

    clues = [" ".join(re.findall(r'[^\s,;"]+', line)) for line in lines if not is_category(line)]
    clues = [re.sub(r"(?i)\b(immediately|directly) ", "", clue.rstrip(".")) for clue in clues]
    clues = [
        re.sub(r"^[0-9]+(?= *(=|!=|[a-z]))|(?<=[=fos] )[0-9]+$|(?<==)[0-9]+$", in_full, c)
        for c in clues
    ]
    return "\n".join(
        [*(f"{name}: {', '.join(items)}" for name, items in categories.items()), *clues]
    )
