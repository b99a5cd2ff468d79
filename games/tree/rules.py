"""A state is a subtree, and a move is the place of a branch, from the left."""

import itertools
import string
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...engine.game import CHANCE

MAX, MIN = 0, 1


@dataclass(frozen=True)
class Node:
    to_move: int
    children: tuple["Node", ...] = ()
    value: float = 0.0
    """Of a leaf, for MAX."""
    odds: tuple[float, ...] = ()
    """Of a chance node: the probability of each child."""
    given_name: str = ""
    name: str = field(default="", compare=False)


def leaf(value: float, name: str = "") -> Node:
    return Node(MAX, (), value, (), name)


def first_player(node: Node) -> int:
    while node.to_move == CHANCE:
        node = node.children[0]
    return node.to_move


def named(root: Node) -> Node:
    """As Russell and Norvig name them: A, B, C level by level, and b1, b2 for the leaves of B."""
    nodes = [root]
    for node in nodes:
        nodes += node.children
    taken = {node.given_name.casefold() for node in nodes}
    letters = (name for name in _letters() if name.casefold() not in taken)
    names = {id(node): node.given_name or next(letters) for node in nodes if node.children}

    def rename(node: Node, as_leaf: str) -> Node:
        name = names.get(id(node)) or node.given_name or as_leaf
        children = enumerate(node.children, start=1)
        below = tuple(rename(child, _free(name.lower(), n, taken)) for n, child in children)
        return replace(node, children=below, name=name)

    return rename(root, "A")


def _free(stem: str, number: int, taken: set[str]) -> str:
    name = f"{stem}{'.' * stem[-1].isdigit()}{number}"
    while name in taken:
        name += "'"
    return name


def _letters() -> Iterator[str]:
    for length in itertools.count(1):
        yield from map("".join, itertools.product(string.ascii_uppercase, repeat=length))
