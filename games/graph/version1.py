"""The graph of a saved game of version 1, rewritten so that it keeps the meaning it had.

That version took the first arrow of a line for an edge, and a third word for its cost. It took
`h A 3` for an estimate even beside a node h, and a comma in an estimate for a decimal comma.
"""

import re

from ...engine.files.fields import split_cells
from ...engine.files.textinput import split_lines, without_title
from .statements import KEYWORDS, node_name

_ARROW = re.compile(r"\s*(<-+>|↔|-+>|→|--+)\s*")
_CONTENT = (
    r"""(?i)->|→|↔|--|^[\s"]*(start|goals?)\b|\S[\s,;"]+\S+[\s,;"]+[-+.]?[0-9][0-9.,e+]*[\s,;"]*$"""
)


def upgraded(text: str) -> str:
    lines = dict[object, str]()  # A later estimate or place replaced an earlier one.
    for line in without_title(split_lines(text, "its puzzle"), _CONTENT):
        arrow, (first, *rest) = _ARROW.search(line.text), _words(line.text) or [""]
        keyword = "" if arrow else KEYWORDS.get(first.lower(), "")
        numbers = " ".join(rest[1:]).replace(",", ".")
        is_edge = len(rest) == 2 and rest[1][0].isdigit() and not rest[0][0].isdigit()
        if keyword in ("start", "goal") and not is_edge:
            lines[line] = " ".join([keyword, *(f'"{name}"' for name in rest)])
        elif keyword == "h" and first != "H" and rest:
            lines["h", rest[0]] = f"h({rest[0]}) = {numbers}"
        elif keyword == "at" and len(rest) == 3:
            lines["at", rest[0]] = f'at "{rest[0]}" {numbers}'
        else:
            way = "<->" if arrow and not re.fullmatch("-+>|→", arrow[1]) else "->"
            lines[line] = f'"{first}" {way} "{"".join(rest[:1])}" {numbers or 1}'
    return "\n".join(lines.values())


def _words(text: str) -> list[str]:
    parts = _ARROW.split(re.sub(r"\s*[:=]\s*", " ", text, count=1) if ":" in text else text)[::2]
    if len(parts) > 1:
        parts = [part.replace('"', "") if part.count('"') % 2 else part for part in parts]
    words = [word for part in parts for word in split_cells(part)]
    if len(parts) > 1 and len(words) > 2 and " " in words[-1]:
        words[-1:] = words[-1].split()
    if len(words) == 1 or (words and words[0].split()[0].lower() in KEYWORDS):
        words[:1] = words[0].split(maxsplit=1 if len(words) > 1 else -1)
    return [*map(node_name, words)]
