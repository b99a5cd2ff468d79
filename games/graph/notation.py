"""A graph as a file: a line for each edge, and for the start, the goals and any estimates.

start S        S -> A 2      one way; so is "S A 2"
goal G         A <-> G 1.5   both ways
h A 1          at A 3 0      where to draw it
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...engine.errors import InputError, located, quote, require_between, unknown
from ...engine.files.fields import split_cells
from ...engine.files.textinput import Line, parse_number, without_title

MOST_LINES = 1_000_000

_ARROW = re.compile(r"\s*(<-+>|↔|-+>|→|--+)\s*")
_KEYWORDS = {
    "start": "start",
    "goal": "goal",
    "goals": "goal",
    "h": "h",
    "heuristic": "h",
    "at": "at",
}
_CONTENT = (
    r"""(?i)->|→|↔|--|^[\s"]*(start|goals?)\b|\S[\s,;"]+\S+[\s,;"]+[-+.]?[0-9][0-9.,e+]*[\s,;"]*$"""
)
_FORMS = "write 'S -> A 2', 'start S', 'goal G' or 'h A 3'"


@dataclass
class Description:
    edges: dict[tuple[str, str], float] = field(default_factory=dict)
    start: str = ""
    goals: list[str] = field(default_factory=list)
    estimates: dict[str, float] = field(default_factory=dict)
    places: dict[str, tuple[float, float]] = field(default_factory=dict)


def read_graph(lines: Sequence[Line]) -> Description:
    require_between(f"the number of lines in {lines[0].source}", len(lines), 1, MOST_LINES)
    graph, facts, spellings = Description(), [], dict[str, str]()
    for line in without_title(lines, _CONTENT):
        with located(line.place):
            arrow, words = _ARROW.search(line.text), _words(line.text)
            keyword = "" if arrow or not words else _KEYWORDS.get(words[0].lower(), "")
            if _is_fact(keyword, words):
                facts.append((line, keyword, words[1:]))
            else:
                _add_edge(graph, words, arrow[1] if arrow else "")
                for name in words[:2]:
                    if (other := spellings.setdefault(name.casefold(), name)) != name:
                        raise InputError(f"{name} and {other} differ only in letter case")
    nodes = dict.fromkeys(name for edge in graph.edges for name in edge)
    for line, keyword, words in facts:
        with located(line.place):
            _add_fact(graph, keyword, words, nodes)
    for part, example in (
        (graph.edges, "S -> A 2"),
        (graph.start, "start S"),
        (graph.goals, "goal G"),
    ):
        if not part:
            raise InputError(f"{lines[0].source} needs a line such as '{example}'")
    return graph


def _words(text: str) -> list[str]:
    parts = _ARROW.split(re.sub(r"\s*[:=]\s*", " ", text, count=1) if ":" in text else text)[::2]
    if len(parts) > 1:
        parts = [part.replace('"', "") if part.count('"') % 2 else part for part in parts]
    words = [word for part in parts for word in split_cells(part)]
    if len(parts) > 1 and len(words) > 2 and " " in words[-1]:
        words[-1:] = words[-1].split()
    if len(words) == 1 or (words and words[0].split()[0].lower() in _KEYWORDS):
        words[:1] = words[0].split(maxsplit=1 if len(words) > 1 else -1)
    return [re.sub(r"[\s;]+|,(?![0-9]+$)", "_", word) for word in words]


def _is_fact(keyword: str, words: list[str]) -> bool:
    """`H G 3` is an edge from a node H, and `h G 3` an estimate."""
    if keyword in ("start", "goal"):
        return not (len(words) == 3 and words[2][0].isdigit() and not words[1][0].isdigit())
    return words[0] != "H" if keyword == "h" else keyword == "at" and len(words) == 4


def _add_edge(graph: Description, words: list[str], arrow: str) -> None:
    if len(words) != 3 and not (arrow and len(words) == 2):
        raise InputError(f"{quote(' '.join(words))} is not understood; {_FORMS}")
    source, target, cost = *words[:2], parse_number(words[2]) if words[2:] else 1.0
    if re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", words[-1]):
        raise InputError(f"the comma in {words[-1]} may mark thousands or decimals; use a point")
    if cost < 0:
        raise InputError(f"the edge from {source} to {target} has a negative cost, {cost:g}")
    is_two_way = bool(arrow) and not re.fullmatch("-+>|→", arrow)
    for edge in [(source, target), (target, source)][: 1 + is_two_way]:
        graph.edges[edge] = min(cost, graph.edges.get(edge, cost))


def _add_fact(graph: Description, keyword: str, words: list[str], nodes: dict[str, None]) -> None:
    if not words or len(words) != {"start": 1, "goal": len(words), "h": 2, "at": 3}[keyword]:
        raise InputError(f"{quote(' '.join([keyword, *words]))} is not understood; {_FORMS}")
    name = find_node(words[0], nodes)
    if keyword == "start":
        if graph.start not in ("", name):
            raise InputError(f"the start is {graph.start} already")
        graph.start = name
    elif keyword == "goal":
        graph.goals += [find_node(word, nodes) for word in words]
    elif keyword == "at":
        graph.places[name] = parse_number(words[1]), parse_number(words[2])
    elif (estimate := parse_number(words[1])) < 0:
        raise InputError(f"the estimate for {name} is negative")
    else:
        graph.estimates[name] = estimate


def find_node(name: str, nodes: dict[str, None] | dict[str, int]) -> str:
    if name in nodes:
        return name
    alike = [node for node in nodes if node.casefold() == name.casefold()]
    if len(alike) != 1:
        raise unknown("node", name, nodes)
    return alike[0]
