"""The DIMACS format: `p edge VERTICES EDGES`, then `e A B` for each edge. `c` starts a comment."""

import collections
import re
from collections.abc import Sequence

from ...engine.errors import InputError, located, quote, require_between
from ...engine.files.fields import notice, pass_over
from ...engine.files.textinput import Line, split_lines
from .maps import MOST_REGIONS, Map

_PROBLEM = re.compile(r'^[ \t"]*p[ \t,;"]+(?:[a-z]+[ \t,;"]+)?([0-9]{1,18})\b', re.I | re.M)
_PROBLEMS = ("edge", "edges", "col", "color", "colour", "graph", "band")
_UNUSED = {
    "n": "weights of vertices play no part",
    **dict.fromkeys("dvx", "the way in which the graph was made plays no part"),
}


def dimacs_lines(text: str, source: str) -> list[Line]:
    if found := _PROBLEM.search(text):
        number = text.count("\n", 0, found.start()) + 1
        with located(Line(source, number, "").place):
            require_between("the number of vertices", int(found[1]), 1, MOST_REGIONS)
    return split_lines(text, source)


def read_dimacs(lines: Sequence[Line]) -> Map:
    problem, count, declared = None, 0, 0
    edges, unused = list[tuple[int, int]](), collections.defaultdict[str, list[Line]](list)
    for line in lines:
        kind, *words = re.findall(r'[^\s,;"]+', line.text.lower())
        if kind == "c" or kind.startswith("%"):
            continue
        with located(line.place):
            if kind == "p" and problem is None and len(words) in (2, 3):
                problem, (count, declared) = line, _sizes(words)
            elif kind == "e" and problem and len(words) in (2, 3):
                a, b = sorted(_vertex(word, count) for word in words[:2])
                edges.append((a, b))
                if a == b:
                    unused["a vertex cannot border itself, so this edge is left out"].append(line)
                elif words[2:]:
                    unused["weights of edges play no part"].append(line)
            elif kind == "e" and problem is None:
                raise InputError("a line such as 'p edge 11 20' must come before the edges")
            elif kind in _UNUSED and problem:
                unused[_UNUSED[kind]].append(line)
            elif kind == "p" or problem:
                raise InputError(f"{quote(line.text.strip())} is not an edge such as 'e 1 2'")
            else:
                unused["what comes before the 'p' line is taken for a title"].append(line)
    if problem is None:
        raise InputError(f"{lines[0].source} has no line such as 'p edge 11 20'")
    for reason, passed in unused.items():
        pass_over(passed, reason)
    borders = sorted({(a, b) for a, b in edges if a != b})
    # Many files list each edge in both directions, and count it either once or twice.
    if declared not in (len(edges), len({*edges})):
        doubt = "; the file may be cut short" * (declared > len(edges))
        doubt += ", or count each edge twice" * (declared == 2 * len(edges))
        notice(problem, f"{declared:,} edges were declared and {len(edges):,} found{doubt}")
    return Map([str(region + 1) for region in range(count)], borders)


def format_dimacs(regions: Map) -> str:
    edges = (f"e {a + 1} {b + 1}" for a, b in regions.borders)
    return "\n".join([f"p edge {len(regions.names)} {len(regions.borders)}", *edges])


def _sizes(words: list[str]) -> tuple[int, int]:
    """The numbers of vertices and of edges."""
    if len(words) == 3 and words[0] not in _PROBLEMS:
        raise InputError(f"the problem is {quote(words[0])}, and a graph to colour has 'p edge'")
    require_between("the number of vertices", count := _number(words[-2]), 1, MOST_REGIONS)
    return count, _number(words[-1])


def _number(word: str) -> int:
    if not re.fullmatch("[0-9]{1,18}", word):
        raise InputError(f"{quote(word)} is not a whole number")
    return int(word)


def _vertex(word: str, count: int) -> int:
    if not 1 <= _number(word) <= count:
        raise InputError(f"there is no vertex {word}: they run from 1 to {count}")
    return int(word) - 1
