"""A graph as a file: a line for each edge, and for the start, the goals and any estimates.

start S        S -> A 2      one way; so is "S A 2"
goal G         A <-> G 1.5   both ways
h A 1          at A 3 0      where to draw it
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...engine.errors import InputError, located, quote, unknown
from ...engine.files.fields import notice, pass_over, require_few, take_for_title
from ...engine.files.textinput import HASH_COMMENT, Line, split_lines, without_title
from .statements import ARROW, FORMS, KEYWORDS, Edge, Fact, node_name, read_number, read_statement

MOST_LINES, LONGEST_LINE = 1_000_000, 10_000

_COMMENT = re.compile(rf"{HASH_COMMENT.pattern}|(?<!\S)//.*|^\s*%.*")
_CONTENT = (
    rf"""(?i)(?!\s*-\s|—){ARROW.pattern}|^[\s"]*(start|goals?|h(?=\())\b|^\s*\S+ - \S+\s*$"""
    r"""|[^\s,;"][\s,;"]+[^\s,;"]+[\s,;"]+[-+.]?[0-9][0-9.,e+-]*[\s,;")\]]*$|[0-9]"?[]}];?\s*$"""
)
_END = re.compile(r'[\s"]*(?:end(?:[ _,;\t]of[ _,;\t](?:input|file))?|eof)[\s,;".]*', re.IGNORECASE)
_DOT = re.compile(r"\s*(?:(?:strict )?(?:di)?graph\b[^{]*\{|\})\s*")
_COUNTS = re.compile(r'[\s"]*[0-9]{1,9}(?:[\s,;"]+[0-9]{1,9})?[\s,;"]*')
_PAIR = re.compile(r'[\s"]*(\w+)[\s,;"]+(\w+)[\s,;"]*')
_COLUMNS = (
    ("from", "source", "src", "origin"),
    ("to", "target", "dst", "dest", "destination"),
    ("cost", "weight", "distance", "length"),
)


class Choices(NamedTuple):
    """What the options say, which overrules a file."""

    start: str = ""
    goals: str = ""
    two_way: bool = False


@dataclass
class Description:
    edges: dict[tuple[str, str], float] = field(default_factory=dict)
    start: str = ""
    goals: list[str] = field(default_factory=list)
    estimates: dict[str, float] = field(default_factory=dict)
    places: dict[str, tuple[float, float]] = field(default_factory=dict)


Edges = list[tuple[Line, Edge]]
Facts = list[tuple[Line, Fact]]


def graph_lines(text: str, source: str) -> list[Line]:
    require_few(text.count("\n") + (not text.endswith("\n")), MOST_LINES, "lines", source)
    require_few(max(map(len, text.split("\n"))), LONGEST_LINE, "characters in a line", source)
    return split_lines(text, source, comment=_COMMENT)


def read_graph(lines: Sequence[Line], choices: Choices, is_built_in: bool = False) -> Description:
    source, edges, facts = lines[0].source, Edges(), Facts()
    _refuse_matrix(lines)
    counts, body = _heading(lines := _before_the_end(lines))
    body = _with_unit_costs(body)
    for line in body:
        with located(line.place):
            statement = read_statement(line.text)
        if isinstance(statement, Fact):
            facts.append((line, statement))
        else:
            edges += [(line, edge) for edge in statement]
    nodes = _nodes(edges)
    _refuse_lost_edges(lines[: len(lines) - len(body) - len(counts)], nodes)
    _check_node_h(edges, facts, nodes, choices)
    if not edges:
        raise InputError(f"{source} needs a line such as 'S -> A 2'")
    _check_counts(counts, len(nodes), len(edges))
    costs, rivals = _costs(edges, choices.two_way)
    if not is_built_in:
        pass_over(rivals, "this edge has another cost too, and the lower is kept")
    graph = Description(costs)
    for line, fact in facts:
        with located(line.place):
            _add_fact(graph, fact, nodes)
    if 0 < len(graph.places) < len(nodes):
        pass_over([ln for ln, fact in facts if fact.keyword == "at"], "not every node has a place")
    _choose(graph, choices, nodes, [] if is_built_in else facts)
    for part, keyword, node in ((graph.start, "start", "S"), (graph.goals, "goal", "G")):
        if not part:
            raise InputError(
                f"{source} needs a line such as '{keyword} {node}', or options such as "
                "graph:start=S,goal=G, with two_way=true if every edge goes both ways"
            )
    return graph


def _refuse_matrix(lines: Sequence[Line]) -> None:
    """Three rows of three numbers are three edges, unless there are zeros down the diagonal."""
    rows = [re.findall(r'[^\s,;"]+', line.text) for line in lines[:10]]
    rows = [row for row in rows if all(re.fullmatch("[0-9.]+", cell) for cell in row)]
    if [*map(len, rows)] == [3] * 3 and all(row[n] == "0" for n, row in enumerate(rows)):
        raise InputError(
            f"{lines[0].source} may be an adjacency matrix or three edges; write each edge with "
            "an arrow, as in '0 -> 1 2'"
        )


def _with_unit_costs(lines: Sequence[Line]) -> Sequence[Line]:
    """In a list where no edge has a cost or an arrow, each line is two nodes."""
    pairs = {line: found for line in lines if (found := _PAIR.fullmatch(line.text))}
    pairs = {line: pair for line, pair in pairs.items() if pair[1].lower() not in KEYWORDS}
    others = (line.text.split()[0].lower().rstrip(":") for line in lines if line not in pairs)
    if not pairs or not all(word in KEYWORDS for word in others):
        return lines
    return [
        n._replace(text="{} -> {}".format(*pairs[n].groups())) if n in pairs else n for n in lines
    ]


def _refuse_lost_edges(titles: Sequence[Line], nodes: Collection[str]) -> None:
    for line in titles:
        words = re.findall(r"[^\W\d]\w*", line.text)
        if len(words) == 2 and any(word in nodes for word in words) and len(line.text.split()) < 3:
            raise InputError(f"{line.place}: {quote(line.text.strip())} is not understood; {FORMS}")


def _before_the_end(lines: Sequence[Line]) -> list[Line]:
    """The lines up to any such as END OF INPUT, and without the frame of a Graphviz file."""
    end = next((n for n, line in enumerate(lines) if _END.fullmatch(line.text)), len(lines))
    pass_over(lines[end + 1 :], "this comes after the end marker, and is left out")
    return [line for line in lines[:end] if not _DOT.fullmatch(line.text)]


def _heading(lines: list[Line]) -> tuple[list[Line], Sequence[Line]]:
    """The lines that count the nodes and edges, and those that follow them and any title."""
    content = f"{_CONTENT}|^{_COUNTS.pattern}$"
    if _with_unit_costs(lines) is not lines:  # Then a first line of two numbers may be an edge.
        return _heading_of_pairs(lines)
    header = next((n for n, line in enumerate(lines[:4]) if _names_columns(line)), None)
    if header is None or any(re.search(content, line.text) for line in lines[:header]):
        body = without_title(lines, content)
    else:
        for title in lines[:header]:
            take_for_title(title)
        body = lines[header + 1 :]
    counts = list[Line]()
    for line in body[:2]:
        if not _COUNTS.fullmatch(line.text) or len(_numbers([*counts, line])) > 2:
            break
        counts.append(line)
    return counts, body[len(counts) :]


def _heading_of_pairs(lines: list[Line]) -> tuple[list[Line], Sequence[Line]]:
    first = re.findall(r"\w+", lines[0].text.lower())
    if first[0] in _COLUMNS[0] and first[-1] in _COLUMNS[1]:
        return [], lines[1:]
    rest = [line for line in lines[1:] if _COUNTS.fullmatch(line.text)]
    if _COUNTS.fullmatch(lines[0].text) and _numbers(lines[:1]) == [
        len({*_numbers(rest)}),
        len(rest),
    ]:
        notice(lines[0], "this is taken for the numbers of nodes and edges, and not for an edge")
        return lines[:1], lines[1:]
    return [], lines


def _names_columns(line: Line) -> bool:
    cells = re.findall(r'[^\s,;"]+', line.text.lower())
    order = [n for cell in cells for n, names in enumerate(_COLUMNS) if cell in names]
    if len(cells) != 3 or len(order) < 2 or re.search("[0-9]", cells[-1]):
        return False
    if order != sorted(order):
        raise InputError(f"{line.place}: put the columns in the order from, to, cost")
    return True


def _numbers(lines: Sequence[Line]) -> list[int]:
    return [int(number) for line in lines for number in re.findall("[0-9]+", line.text)]


def _check_counts(lines: Sequence[Line], nodes: int, edges: int) -> None:
    if lines and (declared := _numbers(lines)) not in ([nodes], [edges], [nodes, edges]):
        counts = " and ".join(map(str, declared))
        notice(lines[0], f"this declares {counts}, but {nodes} nodes and {edges} edges were found")


def _nodes(edges: Edges) -> dict[str, None]:
    spellings = dict[str, str]()
    for line, edge in edges:
        for name in (edge.source, edge.target):
            if (other := spellings.setdefault(name.casefold(), name)) != name:
                raise InputError(f"{line.place}: {name} and {other} differ only in letter case")
    return dict.fromkeys(spellings.values())


def _check_node_h(edges: Edges, facts: Facts, nodes: Collection[str], choices: Choices) -> None:
    """`h A 3` is an estimate and `H A 3` an edge, but either may be meant as the other."""
    ends = [word for _, fact in facts if fact.keyword in ("start", "goal") for word in fact.words]
    ends += [choices.start, *choices.goals.split("/")]
    bare = [(line, edge) for line, edge in edges if not edge.arrow]
    line, fact = next(((line, fact) for line, fact in facts if fact.may_be_edge), (None, None))
    if line and fact:
        node, number = fact.words
        ways = f"write 'h({node}) = {number}' for an estimate, or 'h -> {node} {number}'"
        if ("h" in nodes and bare) or ("h" in ends and "h" not in map(str.lower, nodes)):
            raise InputError(f"{line.place}: h is also a node, so this may be an edge; {ways}")
        if "h" in nodes or (bare and choices.two_way and "g" in nodes):
            notice(line, f"this is taken for an estimate, not for an edge from a node h; {ways}")
    is_reached = "h" in map(str.lower, ends) or any(edge.target == "H" for _, edge in edges)
    if not is_reached:
        lines = [line for line, edge in bare if edge.source == "H"]
        pass_over(lines, "a capital H is taken for a node, and an estimate needs a small h")


def _costs(edges: Edges, two_way: bool) -> tuple[dict[tuple[str, str], float], list[Line]]:
    """The lowest cost of each edge, and the lines that give an edge a second cost."""
    costs, rivals = dict[tuple[str, str], float](), list[Line]()
    has_commas = any("," in edge.cost for _, edge in edges)
    for line, edge in edges:
        source, target = edge.source, edge.target
        with located(line.place):
            if (cost := read_number(edge.cost or "1")) < 0:
                raise InputError(
                    f"the edge from {source} to {target} has a negative cost, {cost:g}"
                )
            if has_commas and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", edge.cost):
                raise InputError(
                    f"other costs have decimal commas, so the point in {edge.cost} may mark "
                    "thousands or decimals; write them all with decimal points alone"
                )
        pairs = [(source, target), (target, source)][: 1 + (two_way or edge.is_two_way)]
        if any(costs.get(pair, cost) != cost for pair in pairs):
            rivals.append(line)
        for pair in pairs:
            costs[pair] = min(cost, costs.get(pair, cost))
    if any(edge.cost for _, edge in edges):
        unpriced = dict.fromkeys(line for line, edge in edges if not edge.cost)
        pass_over([*unpriced], "an edge with no cost is taken to cost 1")
    if not two_way and any(edge.is_two_way for _, edge in edges):
        bare = [line for line, edge in edges if not edge.arrow]
        pass_over(bare, "an edge with no arrow is taken to go one way")
    return costs, rivals


def _add_fact(graph: Description, fact: Fact, nodes: Collection[str]) -> None:
    keyword, words = fact.keyword, fact.words
    if keyword in ("start", "goal") and words:
        words = _node_list(words, nodes)
    if not words or len(words) != {"start": 1, "goal": len(words), "h": 2, "at": 3}[keyword]:
        raise InputError(f"{quote(' '.join([keyword, *words]))} is not understood; {FORMS}")
    name = find_node(words[0], nodes)
    if keyword == "start":
        if graph.start not in ("", name):
            raise InputError(f"the start is {graph.start} already")
        graph.start = name
    elif keyword == "goal":
        graph.goals += [find_node(word, nodes) for word in words]
    elif keyword == "at":
        place = read_number(words[1]), read_number(words[2])
        if graph.places.setdefault(name, place) != place:
            raise InputError(f"{name} has another place already")
    elif (estimate := read_number(words[1])) < 0:
        raise InputError(f"the estimate for {name} is negative")
    elif graph.estimates.setdefault(name, estimate) != estimate:
        raise InputError(f"the estimate for {name} is {graph.estimates[name]:g} already")


def _node_list(words: list[str], nodes: Collection[str]) -> list[str]:
    """`New York` is one node if the graph has it, and `3,4` is two unless it has that."""
    if (whole := "_".join(words)) in nodes and not all(word in nodes for word in words):
        return [whole]
    return [name for word in words for name in ([word] if word in nodes else word.split(","))]


def _choose(graph: Description, choices: Choices, nodes: Collection[str], facts: Facts) -> None:
    own = {"start": {graph.start}, "goal": {*graph.goals}}
    if choices.start:
        with located("start="):
            graph.start = find_node(node_name(choices.start), nodes)
    if choices.goals:
        words = [choices.goals] if choices.goals in nodes else re.split("[/,]", choices.goals)
        names = (name for word in words for name in _node_list(word.split(), nodes))
        with located("goal="):
            graph.goals = [find_node(name, nodes) for name in names]
    for keyword, chosen in (("start", {graph.start}), ("goal", {*graph.goals})):
        if chosen != own[keyword]:
            lines = [line for line, fact in facts if fact.keyword == keyword]
            pass_over(lines, f"the option {keyword}= overrules this")


def find_node(name: str, nodes: Collection[str]) -> str:
    if name in nodes:
        return name
    alike = [node for node in nodes if node.casefold() == name.casefold()]
    if len(alike) != 1:
        raise unknown("node", name, nodes)
    return alike[0]
