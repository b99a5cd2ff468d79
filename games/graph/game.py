"""A weighted graph as a puzzle. A move is the number of an edge.

Nodes are numbered in alphabetical order, and edges by their source and then their target.
"""

import bisect
import copy
import functools
import heapq
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Literal, NamedTuple, Self

from ...engine.boards.graphlayout import MOST_DRAWN, on_grid, spread_out
from ...engine.editions import Edition, following
from ...engine.errors import InputError, Unsupported
from ...engine.files.textinput import Line, natural_order, shipped_lines
from ...engine.puzzle import Puzzle, Written
from ...engine.scene import Cell, Link, Piece, Scene
from .notation import Choices, Description, find_node, graph_lines, read_graph
from .version1 import upgraded

FAR_TOWNS = ("Oradea", "Timisoara", "Lugoj", "Zerind", "Drobeta", "Neamt", "Mehadia", "Arad")


class State(NamedTuple):
    node: int
    to_move: int = 0


class Graph(Puzzle[State]):
    """Find the cheapest route to the goal.

    Click a neighbour to travel to it, and pay the cost of the edge. The goal has a star.
    """

    title = "Graph"
    editions = (
        Edition("Route in a small graph", {}, ("start", "goal", "two_way")),
        Edition("Route in Romania", {"map": "romania"}, ("start", "goal")),
    )
    misfit = ""
    """Why the options do not fit the built-in map, which matters only if no file replaces it."""

    def __init__(
        self,
        map: Annotated[Literal["exercise", "romania"], "or name a FILE"] = "exercise",
        start: Annotated[str | None, "a node, in place of the graph's own start"] = None,
        goal: Annotated[str | None, "a node, or several as G/H, in place of its goals"] = None,
        two_way: Annotated[bool, "whether every edge goes both ways"] = False,
    ) -> None:
        self.choices = Choices(start or "", goal or "", two_way)
        lines = shipped_lines(__package__, f"{map}.txt")
        try:
            self._build(read_graph(lines, self.choices, is_built_in=True))
        except InputError as error:  # The nodes may be those of a file that is yet to be read.
            self._build(read_graph(lines, Choices()))
            self.misfit = f"{error}. Or name the FILE that has it"

    def _build(self, graph: Description) -> Self:
        choices = self.choices
        vars(self).clear()
        self.graph, self.choices = graph, choices
        self.names = sorted({name for edge in graph.edges for name in edge}, key=natural_order)
        self.numbers = number = {name: number for number, name in enumerate(self.names)}
        edges = sorted((number[a], number[b], cost) for (a, b), cost in graph.edges.items())
        self.sources, self.targets, self.costs = map(tuple, zip(*edges, strict=True))
        self.first_edges = tuple(
            bisect.bisect_left(self.sources, n) for n in range(len(number) + 1)
        )
        self.estimates = tuple(graph.estimates.get(name, 0.0) for name in self.names)
        goals = {*graph.goals}
        self.is_goal = tuple(name in goals for name in self.names)
        self.start = State(number[graph.start])
        self.goal = State(number[goals.pop()]) if len(goals) == 1 else None
        self.equal_costs = len({*self.costs}) == 1
        self.compiled = len(edges) > 20_000  # Fewer take less time than a compile.
        self.admissible = not graph.estimates or self._never_guesses_high()
        self.methods = ("astar",) if graph.estimates and self.admissible else ("ucs",)
        return self

    def _never_guesses_high(self) -> bool:
        """Whether the heuristic is admissible, by Dijkstra's algorithm backwards from the goals.

        The path methods will not serve: they stop at one goal, and a game may not import them.
        """
        arrivals = [list[int]() for _ in self.names]
        for edge, target in enumerate(self.targets):
            arrivals[target].append(edge)
        frontier, truth = [(0.0, node) for node, goal in enumerate(self.is_goal) if goal], {}
        while frontier:
            cost, node = heapq.heappop(frontier)
            if node not in truth:
                truth[node] = cost
                for edge in arrivals[node]:
                    heapq.heappush(frontier, (cost + self.costs[edge], self.sources[edge]))
        return all(h <= truth.get(node, math.inf) + 1e-9 for node, h in enumerate(self.estimates))

    def another(self, options: Mapping[str, str]) -> Mapping[str, str]:
        return following(
            [{"map": "romania", "start": town, "goal": ""} for town in FAR_TOWNS], options
        )

    def flaw(self) -> str:
        if self.misfit:
            raise InputError(self.misfit)
        return ""

    def moves(self, state: State) -> range:
        return range(self.first_edges[state.node], self.first_edges[state.node + 1])

    def play(self, state: State, move: int) -> State:
        return State(self.targets[move], 0)

    def solved(self, state: State) -> bool:
        return self.is_goal[state.node]

    def cost(self, state: State, move: int) -> float:
        return self.costs[move]

    def heuristic(self, state: State) -> float:
        return self.estimates[state.node]

    def priority(self, state: State, move: int) -> int:
        """Ties are broken alphabetically."""
        return -self.targets[move]

    def backwards(self) -> Self:
        if self.goal is None:
            raise Unsupported("it needs a single goal state, and this graph has several")
        return self._reversed.starting_at(self.goal)._aimed_at(self.start)

    @functools.cached_property
    def _reversed(self) -> Self:
        edges = {(target, source): cost for (source, target), cost in self.graph.edges.items()}
        return copy.copy(self)._build(replace(self.graph, edges=edges, estimates={}))

    def _aimed_at(self, goal: State) -> Self:
        self.goal, self.is_goal = goal, tuple(n == goal.node for n in range(len(self.names)))
        return self

    @staticmethod
    def _upgrade(saved: Written) -> Written:
        return saved._replace(instance=saved.instance and upgraded(saved.instance))

    def split(self, text: str, source: str) -> Iterable[Sequence[Line]]:
        return filter(None, [graph_lines(text, source)])

    def read(self, lines: Sequence[Line]) -> Self:
        return copy.copy(self)._build(read_graph(lines, self.choices))

    def format_position(self, state: State) -> str:
        return self.names[state.node]

    def parse_position(self, text: str) -> State:
        return State(self.numbers[find_node(text.strip(), self.numbers)])

    def move_name(self, state: State, move: int) -> str:
        return self.names[self.targets[move]]

    @functools.cached_property
    def _places(self) -> list[tuple[int, int]]:
        if len(self.graph.places) == len(self.names):
            return on_grid([self.graph.places[name] for name in self.names])
        edges = [*zip(self.sources, self.targets, strict=True)]
        return on_grid(spread_out(len(self.names), edges, self.numbers[self.graph.start]))

    def scene(self, state: State) -> Scene | None:
        if len(self.names) > MOST_DRAWN:
            return None
        cells, links, edges = [], [], self.graph.edges
        for node, (name, place) in enumerate(zip(self.names, self._places, strict=True)):
            piece = Piece(0, name) if node == state.node else None
            cells.append(
                Cell(name, *place, name, None, piece, "goal" if self.is_goal[node] else None)
            )
        for (source, target), cost in edges.items():
            is_directed = source == target or edges.get((target, source)) != cost
            if is_directed or source < target:
                links.append(Link(source, target, f"{cost:g}", is_directed))
        notes = [f"Estimate from here: {self.heuristic(state):g}"] if self.graph.estimates else []
        return Scene(cells, "nodes", notes=[self.misfit] if self.misfit else notes, links=links)
