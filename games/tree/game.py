"""The tree as a game: where it comes from, and how it looks."""

from collections.abc import Sequence
from typing import Annotated, Literal

from ...engine.chance.seeded import Seeded
from ...engine.editions import Edition
from ...engine.errors import InputError, located, require_between
from ...engine.files.textinput import Line, name_of, read_text
from ...engine.game import CHANCE, Game
from ...engine.scene import Cell, Link, Piece, Scene
from .notation import MOST_NODES, read_tree, trees_in, write_tree
from .rules import MAX, MIN, Node, first_player, leaf, named

TEXTBOOK = "[[3,12,8],[2,4,6],[14,5,2]]"
WIDEST_DRAWN = 18
SIGNS = {MAX: "MAX", MIN: "MIN", CHANCE: "chance"}


class Tree(Game[Node]):
    """A game tree from a textbook, for working through exercises.

    Choose a branch. MAX wants to end at a leaf with a high value, and MIN at one with a low value.
    Searches try the branches from left to right, as a textbook does.
    """

    title = "Game tree"
    players = ("MAX", "MIN")
    zero_sum, repeats, compiled = True, False, False
    is_textbook_tree = True
    editions = (
        Edition("Game tree", {}, ("tree", "first")),
        Edition(
            "Game tree at random", {"depth": "3"}, ("depth", "branching", "chance", "seed", "first")
        ),
    )

    def __init__(
        self,
        tree: Annotated[str | None, "such as [[3,12],[2,4]], or a file that holds one"] = None,
        depth: Annotated[int | None, "of a random tree, chance not counted"] = None,
        branching: Annotated[int | None, "of a random tree"] = None,
        chance: Annotated[bool, "whether a random tree has chance between its moves"] = False,
        seed: Annotated[int, "of a random tree"] = 1,
        first: Annotated[Literal["max", "min"], "who moves at the root"] = "max",
        file: Annotated[str | None, "the same as tree"] = None,
    ) -> None:
        self.first, given = MIN if first == "min" else MAX, tree or file
        is_random = depth is not None or branching is not None or chance
        if (given and is_random) or (tree and file):
            raise InputError("give one tree: written out, in a file, or by depth and branching")
        self.is_from_file = bool(given) and not ({*"[({"} & {*(given or "")} and given[-1] in "])}")
        if is_random:
            self.start = named(_random_tree(self.first, depth, branching, chance, Seeded(seed)))
        elif given and self.is_from_file:
            line, *more = trees_in(read_text(given), name_of(given))
            if more:
                raise InputError(f"{more[0].place}: a second tree begins; give each its own file")
            with located(line.place):
                self.start = read_tree(line.text, self.first)
        else:
            self.start = read_tree(given or TEXTBOOK, self.first)

    def moves(self, state: Node) -> range:
        return range(len(state.children))

    def play(self, state: Node, move: int) -> Node:
        return state.children[move]

    def finished(self, state: Node) -> bool:
        return not state.children

    def utility(self, state: Node, player: int) -> float:
        return state.value if player == MAX else 0 - state.value

    def probability(self, state: Node, move: int) -> float:
        return state.odds[move]

    def priority(self, state: Node, move: int) -> int:
        return -move

    def mover(self, state: Node) -> int:
        return first_player(state)

    def move_name(self, state: Node, move: int) -> str:
        return state.children[move].name

    def parse_move(self, state: Node, text: str) -> int:
        """A branch can also be given by its place, from 1."""
        places = {str(move + 1): move for move in self.moves(state)}
        return places[text.strip()] if text.strip() in places else super().parse_move(state, text)

    def format_position(self, state: Node) -> str:
        return write_tree(state, self.first)

    def parse_position(self, text: str) -> Node:
        return read_tree(text, self.first)

    def _positions_in(self, text: str, source: str) -> Sequence[Line]:
        return trees_in(text, source)

    def portable_options(self) -> dict[str, str]:
        return (
            {"tree": self.format_position(self.start).replace(",", " "), "file": ""}
            if self.is_from_file
            else {}
        )

    def scene(self, state: Node) -> Scene:
        """As many levels as fit side by side."""
        levels = [[state]]
        while below := [child for node in levels[-1] for child in node.children]:
            if len(levels) > 1 and (len(below) > WIDEST_DRAWN or len(levels) > 6):
                break
            levels.append(below)
        cells, links, leaves = list[Cell](), list[Link](), 0

        def place(node: Node, name: str, depth: int) -> int:
            nonlocal leaves
            columns, first = [], len(cells)
            for move, child in enumerate(node.children if depth + 1 < len(levels) else ()):
                own = f"{name} {child.name}" if depth else child.name
                columns.append(place(child, own, depth + 1))
                links.append(Link(name, own, f"{node.odds[move]:.3g}" if node.odds else "", True))
            leaves += not columns
            column = (columns[0] + columns[-1]) // 2 if columns else 100 * (leaves - 1)
            label = node.name if node.children else f"{node.value:g}"
            piece = None if depth else Piece(first_player(node), label)
            corner = SIGNS[node.to_move] if node.children else ""
            cells.insert(first, Cell(name, column, 160 * depth, label, None, piece, corner=corner))
            return column

        place(state, "the root", 0)
        return Scene(cells, "nodes", links=links)


def _random_tree(
    first: int, depth: int | None, branching: int | None, chance: bool, rng: Seeded
) -> Node:
    depth, branching = 3 if depth is None else depth, 2 if branching is None else branching
    require_between("depth", depth, 1, 20)
    require_between("branching", branching, 1, 100)
    if branching**depth * 2 ** ((depth - 1) * chance) > MOST_NODES // 2:
        raise InputError(f"a random tree can have up to {MOST_NODES // 2:,} leaves")

    def grow(turn: int, depth: int) -> Node:
        return Node(turn, tuple(after_a_move(1 - turn, depth - 1) for _ in range(branching)))

    def outcome(turn: int, depth: int) -> Node:
        return grow(turn, depth) if depth else leaf(float(rng.below(20)))

    def after_a_move(turn: int, left: int) -> Node:
        if not chance or (left == 0 and depth > 1):
            return outcome(turn, left)
        tenths = 1 + rng.below(9)
        odds = tenths / 10, (10 - tenths) / 10
        return Node(CHANCE, (outcome(turn, left), outcome(turn, left)), odds=odds)

    return grow(first, depth)
