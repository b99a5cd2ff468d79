"""One line of a graph's file: some edges, or a fact about nodes."""

import re
from typing import NamedTuple

from ...engine.errors import InputError, quote
from ...engine.files.fields import split_cells
from ...engine.files.textinput import parse_number

FORMS = "write 'S -> A 2', 'start S', 'goal G' or 'h A 3', with quotes around a name of two words"
ARROW = re.compile(r"(<[-=]+>|↔|[-=]+>|[→⟶]|<-+|←|--+|—|(?<=\s)-(?=\s))")
KEYWORDS = {
    "start": "start",
    "goal": "goal",
    "goals": "goal",
    "h": "h",
    "heuristic": "h",
    "at": "at",
}

_NUMBER = r"[-+]?[.,]?[0-9][0-9.,eE+-]*"
_ESTIMATE = re.compile(rf'[\s"]*[hH]\((.+)\)[\s=:,;"]*({_NUMBER}?)[\s,;"]*')
_WRAPPED_COST = re.compile(
    rf"""[(\[{{]\s*(?:['"]?(?:weight|cost|label)['"]?\s*[=:]\s*)?"?({_NUMBER})"?\s*[)\]}}][\s,;]*$"""
)
_TUPLE = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]][\s,;]*")


class Edge(NamedTuple):
    source: str
    target: str
    cost: str
    """As it is written, or "" if it is left out."""
    arrow: str = ""

    @property
    def is_two_way(self) -> bool:
        return bool(self.arrow) and _points_left(self.arrow) == _points_right(self.arrow)


class Fact(NamedTuple):
    keyword: str
    words: list[str]
    may_be_edge: bool = False
    """As `h A 3` is, if there is a node h."""


def read_statement(text: str) -> Fact | list[Edge]:
    """
    >>> read_statement("h(A) = 3")
    Fact(keyword='h', words=['A', '3'], may_be_edge=False)
    >>> [edge[:3] for edge in read_statement("A -> B 2 <- C 5")]
    [('A', 'B', '2'), ('C', 'B', '5')]
    """
    if found := _ESTIMATE.fullmatch(text):
        return Fact("h", [node_name(found[1].strip(" \"'")), found[2]])
    if found := _TUPLE.fullmatch(text):
        text = found[1].replace("'", '"')
    elif found := _WRAPPED_COST.search(text):
        text = f"{text[: found.start()]} {found[1]}"
    if len(parts := ARROW.split(text)) > 1:
        return _chain(parts[::2], parts[1::2])
    words = _words(text)
    if words and (keyword := KEYWORDS.get(words[0].lower())) and _is_fact(keyword, words):
        return Fact(keyword, words[1:], words[0] == "h" and len(words) == 3)
    if len(words) != 3:
        raise InputError(f"{quote(text.strip())} is not understood; {FORMS}")
    if re.fullmatch(r"\s*[0-9]+\s*:\s*[0-9]+[\s,]+[0-9]+\s*", text):
        raise _list_or_cost(*words)
    return [_edge(*words)]


def read_number(text: str) -> float:
    if re.fullmatch("[-+]?[1-9][0-9]{0,2},[0-9]{3}", text):
        raise InputError(
            f"the comma in {text} may mark thousands or decimals; "
            f"write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    return parse_number(text)


def node_name(word: str) -> str:
    """A name is one word, so that it can be typed as a move."""
    return re.sub(r"[\s;]+|,(?![0-9]+$)", "_", word)


def _words(text: str) -> list[str]:
    words = split_cells(re.sub("[:=]", " ", text, count=1))
    if len(words) == 1 or (words and words[0].split()[0].lower() in KEYWORDS):
        words[:1] = words[0].split(maxsplit=1 if len(words) > 1 else -1)
    return [*map(node_name, words)]


def _is_fact(keyword: str, words: list[str]) -> bool:
    """`H G 3` is an edge from a node H, and `h G 3` an estimate."""
    if keyword in ("start", "goal"):
        return not (len(words) == 3 and words[2][0].isdigit() and not words[1][0].isdigit())
    return words[0] != "H" if keyword == "h" else len(words) == 4


def _chain(parts: list[str], arrows: list[str]) -> list[Edge]:
    """Nodes joined by arrows. A cost follows the node that ends its edge."""
    stops = [_stop(part) for part in parts]
    if len(stops[0]) != 1 or not all(1 <= len(stop) <= 2 for stop in stops):
        written = parts[0] + "".join(map(str.__add__, arrows, parts[1:]))
        raise InputError(f"{quote(written.strip())} is not understood; {FORMS}")
    names, costs = [stop[0] for stop in stops], ["".join(stop[1:]) for stop in stops[1:]]
    if any(costs) and not all(costs):
        raise InputError(
            "a cost in a chain may be that of one edge, of each or of all together; "
            "give each edge its own, as in 'A -> B 2 -> C 3'"
        )
    is_uniform = len({*arrows}) == 1 and all(name.isdigit() for name in names)
    for arrow, name in zip(arrows, names[1:-1], strict=False):
        if not _points_right(arrow) and re.fullmatch(rf"\(?{_NUMBER}\)?", name) and not is_uniform:
            raise InputError(
                f"{name} may be a node or a cost; write one edge a line, as in 'A -> B 2'"
            )
    if re.fullmatch(r"\s*[0-9]+ *, *[0-9]+\s*", parts[-1]) and names[0].isdigit():
        raise _list_or_cost(names[-2], names[-1], costs[-1])
    return [*map(_edge, names, names[1:], costs, arrows)]


def _stop(text: str) -> list[str]:
    """A node in a chain, and perhaps a cost."""
    text = re.sub("[:=]", " ", text.replace('"', "") if text.count('"') % 2 else text, count=1)
    words = split_cells(text)
    if len(words) > 1 and " " in words[-1]:
        words[-1:] = words[-1].split()
    elif len(words) == 1 and '"' not in text:
        words = words[0].split()
    return [*map(node_name, words)]


def _edge(source: str, target: str, cost: str, arrow: str = "") -> Edge:
    for name in (source, target):
        if re.search(r"^[-<>=|~:]+$|^[<>]|[<>]$|^[\[{]|[\]}]$", name) and not _TUPLE.match(name):
            raise InputError(f"{quote(name)} is neither a node nor an arrow; {FORMS}")
    if _points_left(arrow) and not _points_right(arrow):
        source, target = target, source
    return Edge(source, target, cost, arrow)


def _list_or_cost(source: str, target: str, last: str) -> InputError:
    return InputError(
        f"{last} may be a cost or another neighbour of {source}; "
        f"write '{source} -> {target} {last}', or a line for each neighbour"
    )


def _points_left(arrow: str) -> bool:
    return arrow.startswith(("<", "←", "↔"))


def _points_right(arrow: str) -> bool:
    return arrow.endswith((">", "→", "⟶", "↔"))
