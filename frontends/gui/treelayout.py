"""Where the nodes of a tree go, after Reingold and Tilford (1981).

Subtrees are packed as closely as their outlines allow, and a parent stands over their middle.
"""

from collections.abc import Mapping

from ...engine.tracing.events import Node

Outline = list[list[float]]
"""From a subtree's deepest level up to its root: the left and the right edge."""


def middles(widths: Mapping[Node, float], gap: float) -> dict[Node, float]:
    """`widths` lists each node before its children."""
    children: dict[Node | None, list[Node]] = {}
    for node in widths:
        children.setdefault(node.parent, []).append(node)
    outlines, offsets = dict[Node | None, Outline](), dict[Node, float]()
    for node in (*reversed([*widths]), None):
        outline, below = list[list[float]](), children.get(node, [])
        for child in below:
            own = outlines.pop(child)
            levels = [*zip(reversed(outline), reversed(own), strict=False)]
            offsets[child] = max((left[1] - right[0] + gap for left, right in levels), default=0)
            _shift(own, offsets[child])
            for left, right in levels:
                right[0], left[1] = left[0], right[1]
            outline = max(outline, own, key=len)
        middle = offsets[below[-1]] / 2 if below else 0
        _shift(outline, -middle)
        for child in below:
            offsets[child] -= middle
        outline += [[-widths[node] / 2, widths[node] / 2]] if node else []
        outlines[node] = outline
    places = dict[Node, float]()
    for node in widths:
        places[node] = offsets[node] + (places[node.parent] if node.parent else 0)
    return places


def _shift(outline: Outline, by: float) -> None:
    for edges in outline if by else ():
        edges[0] += by
        edges[1] += by
